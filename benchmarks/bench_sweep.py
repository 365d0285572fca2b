"""A million three-span designs, against a loop over PyCBA. Times are for one design.

PyCBA solves the whole beam each time, whichever result is wanted, and is timed on a sample of the
designs. Our times include testing each design's validity. The beam is solved in symbols once,
beforehand, except in the row that says otherwise.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pycba

import rahmen
from benchmarks.race import Race, timed

DESIGNS, SAMPLE = 1_000_000, 300
BEAM = {"kind": "beam", "spans": ["L1", "L2", "L3"], "loads": [{"type": "uniform", "w": "w"}]}
EI = 17_500.0


def from_the_model(**arguments: np.ndarray) -> dict[str, np.ndarray]:
    return rahmen.solve(BEAM).lambdify(["M[1]"])(**arguments)


def theirs(designs: np.ndarray) -> dict[str, np.ndarray]:
    rows = []
    for *spans, w in designs.T:
        beam = pycba.BeamAnalysis(spans, EI, [-1, 0] * 4, [[span, 1, w] for span in (1, 2, 3)])
        beam.analyze()
        results = beam.beam_results
        rows.append([results.vRes[0].M[-2], *results.R, *-results.D[1::2]])
    names = ["M[1]", *(f"{result}[{i}]" for result in ("R", "theta") for i in range(4))]
    return dict(zip(names, np.transpose(rows), strict=True))


def races() -> Iterator[Race]:
    designs = np.random.default_rng(1).uniform(4, 10, (4, DESIGNS))
    their_time, their_answer = timed(partial(theirs, designs[:, :SAMPLE]), repeats=3)
    arguments = dict(zip(("L1", "L2", "L3", "w"), designs, strict=True), EI=EI)
    solution = rahmen.solve(BEAM)
    for work, ours in (
        ("one support moment", solution.lambdify(["M[1]"])),
        ("one support moment, the solve included", from_the_model),
        ("all 16 results", solution.lambdify()),
    ):
        our_time, our_answer = timed(partial(ours, **arguments))
        for name in our_answer.keys() & their_answer.keys():
            np.testing.assert_allclose(our_answer[name][:SAMPLE], their_answer[name], 1e-9, 1e-12)
        yield Race(
            f"a design among a million: {work}",
            "PyCBA loop (the whole beam each time)",
            our_time / DESIGNS,
            their_time / SAMPLE,
            at_least=10_000,
            aim=50_000,
        )
