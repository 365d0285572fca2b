"""A beam as a plane frame, with a node at every point and every hinge."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise

from flint import arb

from derive.beam.model import Beam, Couple, OnSpan, Settlement
from derive.model.loads import Concentrated
from numeric.references import At, loads
from numeric.stiffness import Member, PlaneFrame


def reference(
    beam: Beam, at: At, sections: Mapping[int, Sequence[arb]] | None = None
) -> dict[str, arb]:
    """`sections` adds results inside spans, named `M(s, k)` for the k-th place in span s."""
    frame, count = PlaneFrame(), len(beam.lengths)
    hinged_points = {beam.point(hinge.point) for hinge in beam.hinges if hinge.point is not None}
    frame.node(0, 0, 0)
    spans = [
        _Span(frame, beam, at, s, hinged_points, (sections or {}).get(s, ()))
        for s in range(1, count + 1)
    ]
    sunk, turned = [arb(0)] * (count + 1), [arb(0)] * (count + 1)
    for load in beam.loads:
        if isinstance(load, Settlement):
            i = beam.point(load.point)
            sunk[i] += 0 if load.value is None else at(load.value)
            turned[i] += 0 if load.rotation is None else at(load.rotation)
        else:
            for s in beam.spans_under(load):
                spans[s - 1].carry(load)
    for i, support in enumerate(beam.points):
        spring, rotation_spring = (k and at(k) for k in (support.spring, support.rotation_spring))
        if support.bears_force:
            frame.support(i, spring, -sunk[i], y=1)
        if support.bears_moment:
            frame.support(i, rotation_spring, turned[i], turn=1)
    frame.solve()

    results = {}
    for i in range(count + 1):
        results[f"R[{i}]"], results[f"Rm[{i}]"] = frame.reaction(i, "y"), frame.reaction(i, "turn")
        results[f"v[{i}]"] = frame.displacement(i, "y")
    for s, span in enumerate(spans, 1):
        first, last, side = span.members[0], span.members[-1], "_right" if s > 1 else ""
        results[f"M{side}[{s - 1}]"] = first.end_forces(0)[2] + span.couples[0]
        results[f"M[{s}]"] = -last.end_forces(1)[2] - span.couples[1]
        results[f"theta{side}[{s - 1}]"] = first.end_rotation(0)
        results[f"theta[{s}]"] = last.end_rotation(1)
        for k, place in enumerate((sections or {}).get(s, ())):
            member = span.members[_index(span.places, place) - 1]
            _, shear, couple = member.end_forces(1)
            results[f"V({s}, {k})"], results[f"M({s}, {k})"] = -shear, -couple
            results[f"theta({s}, {k})"] = member.end_rotation(1)
            results[f"v({s}, {k})"] = frame.displacement(member.ends[1], "y")
    return results


class _Span:
    def __init__(
        self,
        frame: PlaneFrame,
        beam: Beam,
        at: At,
        s: int,
        hinged_points: set[int],
        sections: Sequence[arb],
    ) -> None:
        self.at, self.length = at, at(beam.lengths[s - 1])
        self.couples = [arb(0), arb(0)]  # exactly on its two ends
        hinges = [at(hinge.at) for hinge in beam.hinges if hinge.span == s]
        hinges += [arb(0)] * (s - 1 in hinged_points) + [self.length] * (s in hinged_points)
        self.places = [arb(0)]
        for place in sorted([*hinges, *sections, self.length], key=arb.mid):
            if not place.overlaps(self.places[-1]):
                self.places.append(place)
        nodes: list[Hashable] = [s - 1, *((s, k) for k in range(2, len(self.places))), s]
        for node, place in zip(nodes[1:], self.places[1:], strict=True):
            frame.node(node, frame.nodes[s - 1][0] + place, 0)
        hinged = [any(place.overlaps(hinge) for hinge in hinges) for place in self.places]
        self.members = [
            Member(frame, *ends, EI=at(beam.rigidities[s - 1]), EA=0, hinged=released)
            for ends, released in zip(pairwise(nodes), pairwise(hinged), strict=True)
        ]

    def carry(self, load: OnSpan) -> None:
        parts = list(zip(self.members, self.places, strict=False))
        if isinstance(load, Concentrated):
            place = self.at(load.at)
            parts = [part for part in parts if not part[1] > place][-1:]
            for end, end_place in enumerate((0, self.length)):
                if isinstance(load, Couple) and place.overlaps(arb(end_place)):
                    self.couples[end] += self.at(load.M)
        for member, offset in parts:
            loads.apply(load, member, self.at, offset=offset, whole_length=self.length)


def _index(places: list[arb], place: arb) -> int:
    return next(k for k, other in enumerate(places) if other.overlaps(place))
