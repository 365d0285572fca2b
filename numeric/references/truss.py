"""A truss as a plane frame whose members have no bending stiffness."""

from flint import arb

from derive.truss.model import Temperature, Truss
from numeric.references import At
from numeric.references.plane import node_results, supported_nodes
from numeric.stiffness import Member


def reference(truss: Truss, at: At) -> dict[str, arb]:
    frame = supported_nodes(truss, truss.loads, at)
    members = {}
    for bar in truss.members:
        members[frozenset(bar.ends)] = member = Member(frame, *bar.ends, EA=at(truss.rigidity(bar)))
        member.prestrain(elongation=at(bar.lack_of_fit))
    for load in truss.loads:
        if isinstance(load, Temperature):
            for member in [members[frozenset(load.member)]] if load.member else members.values():
                member.prestrain(elongation=at(load.free_strain) * member.length)
    frame.solve()
    forces = {"N[{},{}]".format(*m.ends): m.end_forces(1)[0] for m in members.values()}
    return forces | node_results(truss, frame)
