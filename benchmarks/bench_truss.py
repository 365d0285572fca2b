"""From a model to every force and displacement of a Pratt truss, against anaStruct."""

from collections.abc import Iterator
from typing import Any

from anastruct import SystemElements

import rahmen
from benchmarks.race import Race, timed

PANELS = 100
NODES = {f"{c}{i}": [4 * i, y] for i in range(PANELS + 1) for c, y in (("B", 0), ("T", 3))}
BARS = [
    *((f"{chord}{i}", f"{chord}{i + 1}") for i in range(PANELS) for chord in "BT"),
    *((f"B{i}", f"T{i}") for i in range(PANELS + 1)),
    *((f"T{i}", f"B{i + 1}") for i in range(PANELS)),
]
MIDDLE, END = f"B{PANELS // 2}", f"B{PANELS}"


def ours() -> float:
    truss = rahmen.Truss(
        nodes=NODES,
        members=BARS,
        EA=10**6,
        supports={"B0": "pin", END: "roller"},
        loads=[{"type": "nodal", "node": MIDDLE, "Fy": -1}],
    )
    return float(rahmen.solve(truss, float=True)[f"v[{MIDDLE}]"])


def theirs() -> float:
    system: Any = SystemElements(EA=10**6)
    for ends in BARS:
        system.add_truss_element([NODES[joint] for joint in ends])
    first, middle, last = (system.find_node_id(NODES[joint]) for joint in ("B0", MIDDLE, END))
    system.add_support_hinged(first)
    system.add_support_roll(last)
    system.point_load(middle, Fy=-1)
    system.solve()
    return float(system.get_node_displacements(middle)["uy"])


def races() -> Iterator[Race]:
    (our_time, our_sag), (their_time, their_sag) = timed(ours), timed(theirs, repeats=1)
    assert abs(abs(their_sag / our_sag) - 1) < 1e-5
    work = f"`--float`, truss of {len(NODES)} joints"
    yield Race(work, "anaStruct", our_time, their_time, at_least=3, aim=20)
