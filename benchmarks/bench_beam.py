"""From a model to all its reactions as SymPy expressions, checks included, against `Beam`."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate

import sympy
from sympy import Expr
from sympy.physics.continuum_mechanics.beam import Beam

import rahmen
from benchmarks.race import Race, timed

E, I, L, w = sympy.symbols("E I L w", positive=True)


def ours(spans: Sequence[Expr]) -> list[Expr]:
    beam = rahmen.Beam(spans=spans, EI=E * I, loads=[{"type": "uniform", "w": w}])
    solution = rahmen.solve(beam)
    return [solution[f"R[{i}]"] for i in range(len(spans) + 1)]


def theirs(spans: Sequence[Expr]) -> list[Expr]:
    places = [0, *accumulate(spans)]
    reactions = sympy.symbols(f"R0:{len(places)}")
    beam = Beam(places[-1], E, I)
    for reaction, place in zip(reactions, places, strict=True):
        beam.apply_load(reaction, place, -1)
    beam.apply_load(-w, 0, 0)
    beam.bc_deflection = [(place, 0) for place in places]
    beam.solve_for_reaction_loads(*reactions)
    return [beam.reaction_loads[reaction] for reaction in reactions]


def races() -> Iterator[Race]:
    distinct = sympy.symbols("L1:7", positive=True)
    point = {symbol: 2 + place**2 for place, symbol in enumerate((*distinct, L, w))}
    for work, spans in (
        ("beam, 6 distinct symbolic spans", distinct),
        ("beam, 40 equal spans", [L] * 40),
    ):
        our_time, our_answer = timed(partial(ours, spans))
        their_time, their_answer = timed(partial(theirs, spans), repeats=2)
        assert [r.xreplace(point) for r in our_answer] == [r.xreplace(point) for r in their_answer]
        yield Race(work, "SymPy `Beam`", our_time, their_time, at_least=50, aim=300)
