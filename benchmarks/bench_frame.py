"""Storey frames: closed forms against `linsolve`, and numbers against anaStruct and PyNite.

Our times run from the model's table of keys to the answers, checks included.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import sympy
from sympy import Expr, S

import rahmen
from benchmarks.race import Race, timed

BAY, HEIGHT = 6, 4
_STIFF = 1e9  # EA over EI, so that the peers' members are all but inextensible


def storeys(floors: int, bays: int, column: Any, beam: Any, w: Any) -> dict[str, Any]:
    """A frame on fixed bases, with wind at each floor and a load on each beam."""
    grid = [[f"{i}-{j}" for i in range(bays + 1)] for j in range(floors + 1)]
    beams = [ends for row in grid[1:] for ends in pairwise(row)]
    return {
        "kind": "frame",
        "nodes": {
            n: (BAY * i, HEIGHT * j) for j, row in enumerate(grid) for i, n in enumerate(row)
        },
        "members": [
            {"ends": ends, "EI": column}
            for below, above in pairwise(grid)
            for ends in zip(below, above, strict=True)
        ]
        + [{"ends": ends, "EI": beam} for ends in beams],
        "supports": dict.fromkeys(grid[0], "fixed"),
        "loads": [{"type": "nodal", "node": row[0], "Fx": 10} for row in grid[1:]]
        + [{"type": "uniform", "member": ends, "w": w} for ends in beams],
    }


def closed_forms(model: dict[str, Any], names: list[str]) -> list[Expr]:
    solution = rahmen.solve(model)
    return [solution[name] for name in names]


def in_symbols() -> Race:
    """`linsolve` is handed the finished equations, and solves for the same unknowns."""
    model = storeys(4, 3, "EI_c", "EI_b", "w")
    derivation = rahmen.solve(model).derivation
    (system,) = set(derivation.working.systems.values())
    plain = {name: sympy.Symbol(name.name) for name in system.unknowns}
    equations = [
        sympy.expand(
            sum(derivation.forms.expression(c) * plain.get(key, S.One) for key, c in row.items())
        )
        for row in system.rows
    ]
    names = [derivation.working.quantities[name].name for name in plain]
    our_time, ours = timed(partial(closed_forms, model, names))
    their_time, (theirs,) = timed(lambda: sympy.linsolve(equations, *plain.values()), repeats=1)
    point = dict(zip(derivation.model.symbols.values(), map(S, (2, 3, 7)), strict=True))
    assert [x.xreplace(point) for x in ours] == [x.xreplace(point) for x in theirs]
    return Race(
        "frame, 4 storeys by 3 bays, three symbols",
        "`sympy.linsolve`",
        our_time,
        their_time,
        20,
        100,
    )


def all_distinct() -> Race:
    """No peer finishes this, so it runs against a clock."""
    model = storeys(4, 3, 1, 1, 1)
    for number, member in enumerate(model["members"], 1):
        member["EI"] = f"EI{number}"
    seconds, answer = timed(lambda: rahmen.solve(model).as_json(), repeats=2)
    assert answer["definitions"]
    return Race(
        "that frame with 28 distinct stiffnesses, as a chain", "five seconds", seconds, 5, 1, 5
    )


def our_sways(model: dict[str, Any]) -> list[float]:
    solution = rahmen.solve(model, float=True)
    return [solution[f"u[{node}]"] for node in model["nodes"]]


def anastruct_sways(model: dict[str, Any]) -> list[float]:
    from anastruct import SystemElements

    system, nodes, number, element = SystemElements(), model["nodes"], {}, {}
    for member in model["members"]:
        ends, EI = member["ends"], member["EI"]
        element[ends] = system.add_element([nodes[n] for n in ends], EA=_STIFF * EI, EI=EI)
        added = system.element_map[element[ends]]
        number |= dict(zip(ends, (added.node_id1, added.node_id2), strict=True))
    system.add_support_fixed([number[node] for node in model["supports"]])
    for load in model["loads"]:
        if load["type"] == "nodal":
            system.point_load(number[load["node"]], Fx=load["Fx"])
        else:
            system.q_load(-load["w"], element[load["member"]], direction="y")
    system.solve()
    return [system.get_node_displacements(number[node])["ux"] for node in nodes]


def pynite_sways(model: dict[str, Any]) -> list[float]:
    from Pynite import FEModel3D

    frame = FEModel3D()
    frame.add_material("unit", 1, 1, 0.3, 0)
    for node, (x, y) in model["nodes"].items():
        frame.add_node(node, x, y, 0)
        fixed = node in model["supports"]
        frame.def_support(node, fixed, fixed, True, True, True, fixed)
    for EI in {member["EI"] for member in model["members"]}:
        frame.add_section(str(EI), _STIFF * EI, EI, EI, EI)
    for member in model["members"]:
        frame.add_member(str(member["ends"]), *member["ends"], "unit", str(member["EI"]))
    for load in model["loads"]:
        if load["type"] == "nodal":
            frame.add_node_load(load["node"], "FX", load["Fx"])
        else:
            frame.add_member_dist_load(str(load["member"]), "FY", -load["w"], -load["w"])
    frame.analyze_linear(check_stability=False)
    return [frame.nodes[node].DX["Combo 1"] for node in model["nodes"]]


def in_floats() -> Race:
    model = storeys(30, 6, 90_000, 150_000, 20)
    our_time, ours = timed(partial(our_sways, model))
    times = {}
    for peer, sways in (("anaStruct", anastruct_sways), ("PyNite", pynite_sways)):
        times[peer], theirs = timed(partial(sways, model), repeats=2)
        assert np.allclose(ours, theirs, rtol=1e-3, atol=1e-9), peer
    peer = min(times, key=times.__getitem__)
    return Race("`--float`, frame of 30 storeys by 6 bays", peer, our_time, times[peer], 3, 20)


def races() -> Iterator[Race]:
    yield from (race() for race in (in_symbols, all_distinct, in_floats))
