"""A frame on the stiffness solver."""

from collections.abc import Callable
from typing import cast

from flint import arb

from derive.frame.model import Directed, FixedEnd, Frame, OnMember, Spread
from derive.model.plane import DIRECTIONS
from numeric.references import At, loads
from numeric.references.plane import node_results, supported_nodes
from numeric.stiffness import Member

Intensity = Callable[[arb], tuple[arb, arb]]


def reference(model: Frame, at: At) -> dict[str, arb]:
    frame = supported_nodes(model, model.loads, at)
    members = []
    for given in model.members:
        a, b = given.ends
        (x0, y0), (x1, y1) = frame.nodes[a], frame.nodes[b]
        length = ((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0)).sqrt()
        rigidity = at(given.EI) if given.K is None else at(given.K) * length
        members.append(Member(frame, a, b, rigidity, None, (a in given.hinges, b in given.hinges)))
    for load in model.loads:
        if isinstance(load, OnMember):
            _carry(members[model.place_of(load.member)], load, at)
    frame.solve()

    results = node_results(model, frame)
    for given, member in zip(model.members, members, strict=True):
        for end, (a, b) in enumerate((given.ends, given.ends[::-1])):
            along, across, couple = member.end_forces(end)
            sign = -1 if end else 1
            results[f"N[{a},{b}]"], results[f"V[{a},{b}]"] = -sign * along, sign * across
            results[f"M[{a},{b}]"], results[f"theta[{a},{b}]"] = couple, member.end_rotation(end)
    return results


class _Reversed:
    """A member that takes positions from its second node."""

    def __init__(self, member: Member) -> None:
        self.member, self.length = member, member.length
        self.cos, self.sin = -member.cos, -member.sin

    def point_load(
        self, at: arb, fx: arb | int = 0, fy: arb | int = 0, couple: arb | int = 0
    ) -> None:
        self.member.point_load(self.length - at, fx, fy, couple)

    def line_load(self, start: arb, end: arb, intensity: Intensity, *, linear: bool) -> None:
        length = self.length
        self.member.line_load(
            length - end, length - start, lambda x: intensity(length - x), linear=linear
        )

    def prestrain(self, curvature: arb) -> None:
        self.member.prestrain(-curvature)


def _carry(member: Member, load: OnMember, at: At) -> None:
    seen = member if load.member == member.ends else cast(Member, _Reversed(member))
    x, y = normal = seen.sin, -seen.cos
    if isinstance(load, FixedEnd):  # as the end forces that it would need held
        first, second = at(load.M1), at(load.M2)
        shear = (first + second) / seen.length
        reactions = (arb(0) if r is None else at(r) for r in (load.R1, load.R2))
        ends = ((arb(0), -shear, first), (seen.length, shear, second))
        for reaction, (place, extra, moment) in zip(reactions, ends, strict=True):
            seen.point_load(place, x * (reaction + extra), y * (reaction + extra), -moment)
        return
    if isinstance(load, Directed) and load.direction != "normal":
        x, y = DIRECTIONS[load.direction]
    if isinstance(load, Spread) and load.per == "projection":
        width = abs(x * normal[0] + y * normal[1])
        x, y = x * width, y * width
    loads.apply(load, seen, at, (x, y))
