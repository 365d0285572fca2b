"""`--float` on a grillage of 700 crossings, against a space frame with next to no torsion."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
from Pynite import FEModel3D

import rahmen
from benchmarks.race import Race, timed

GIRDERS, SPACING, SUPPORTS = range(1, 11), 3, (0, 30, 70, 100)
CROSS_BEAMS = [Fraction(100 * j, 71) for j in range(1, 71)]
EI, EQ, P, LOADED = 1e6, 1e5, 20, CROSS_BEAMS[15]


def ours() -> list[float]:
    grillage = rahmen.Grillage(
        spans=[b - a for a, b in pairwise(SUPPORTS)],
        girders=[{"y": SPACING * i, "EI": EI} for i in GIRDERS],
        cross_beams=[{"x": x, "EI": EQ} for x in CROSS_BEAMS],
        loads=[{"type": "point", "girder": 1, "x": LOADED, "P": P}],
    )
    solution = rahmen.solve(grillage, float=True)
    return [solution[f"R[{i},{s}]"] for i, s in product(GIRDERS, range(len(SUPPORTS)))]


def theirs() -> list[float]:
    frame, stations = FEModel3D(), sorted([*SUPPORTS, *CROSS_BEAMS])
    frame.add_material("unit", 1, 1, 0.3, 0)
    for name, rigidity in (("girder", EI), ("cross", EQ)):
        frame.add_section(name, rigidity, rigidity, rigidity, 1e-3)
    for i, x in product(GIRDERS, stations):
        frame.add_node(f"{i} {x}", float(x), 0, SPACING * i)
        frame.def_support(f"{i} {x}", True, x in SUPPORTS, True, False, True, False)
    for i, (a, b) in product(GIRDERS, pairwise(stations)):
        frame.add_member(f"girder {i} {a}", f"{i} {a}", f"{i} {b}", "unit", "girder")
    for (i, k), x in product(pairwise(GIRDERS), CROSS_BEAMS):
        frame.add_member(f"cross {i} {x}", f"{i} {x}", f"{k} {x}", "unit", "cross")
    frame.add_node_load(f"1 {LOADED}", "FY", -P)
    frame.analyze_linear(check_stability=False)
    return [frame.nodes[f"{i} {x}"].RxnFY["Combo 1"] for i, x in product(GIRDERS, SUPPORTS)]


def races() -> Iterator[Race]:
    our_time, our_answer = timed(ours)
    their_time, their_answer = timed(theirs, repeats=1)
    np.testing.assert_allclose(our_answer, their_answer, atol=1e-5 * P)
    work = "`--float`, grillage of 700 crossings"
    yield Race(work, "PyNite", our_time, their_time, at_least=3, aim=20)
