"""`--float` on a long beam against PyCBA."""

from collections.abc import Iterator

import numpy as np
from pycba import BeamAnalysis

import rahmen
from benchmarks.race import Race, timed

SPANS = [4 + place % 7 / 2 for place in range(500)]
LOADS = [10 + place % 5 for place in range(500)]


def ours() -> list[float]:
    loads = [{"type": "uniform", "span": s, "w": w} for s, w in enumerate(LOADS, 1)]
    solution = rahmen.solve(rahmen.Beam(spans=SPANS, EI=20_000, loads=loads), float=True)
    return [solution[f"R[{i}]"] for i in range(len(SPANS) + 1)]


def theirs() -> np.ndarray:
    loads = [[s, 1, w] for s, w in enumerate(LOADS, 1)]
    beam = BeamAnalysis(SPANS, 20_000, [-1, 0] * (len(SPANS) + 1), loads)
    beam.analyze()
    return beam.beam_results.R


def races() -> Iterator[Race]:
    (our_time, our_answer), (their_time, their_answer) = timed(ours), timed(theirs)
    np.testing.assert_allclose(our_answer, their_answer, rtol=1e-9)
    yield Race("`--float`, beam of 500 spans", "PyCBA", our_time, their_time, at_least=10, aim=50)
