"""A truss at the model's numbers: what is parallel, what can move, and which links are spare.

Only choices are made here. One that is sound at these numbers is sound for the symbols at large.
"""

import random
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

import flint
from flint import acb, arb
from sympy import Expr, Symbol

from derive.errors import MechanismError
from derive.exact.balls import ball
from derive.facts import Point
from derive.narration import listed
from derive.truss.links import Link, links_of
from derive.truss.model import Truss

K = TypeVar("K", bound=Hashable)

BITS = 640
_CANCELLED = arb(2) ** -400  # of its terms: a difference below this is zero
_MOST_NAMED = 40


class Layout:
    """`joints` run along the truss, whatever their names or their order in the model."""

    def __init__(self, truss: Truss, point: Point) -> None:
        self.point, self.links = point, links_of(truss)
        self.places = {joint: tuple(map(self.value, xy)) for joint, xy in truss.nodes.items()}
        rough = {joint: tuple(map(float, xy)) for joint, xy in self.places.items()}
        width, height = (max(c) - min(c) for c in zip(*rough.values(), strict=True))
        self.joints = sorted(rough, key=lambda joint: rough[joint][:: 1 if width >= height else -1])
        self.rank = {joint: place for place, joint in enumerate(self.joints)}
        self.runs = {link: tuple(map(self.value, link.run)) for link in self.links}
        self.at: dict[str, list[Link]] = {joint: [] for joint in self.joints}
        for link in sorted(self.links, key=self.position):
            for joint in link.joints:
                self.at[joint].append(link)

    def value(self, expr: Expr) -> arb:
        def lookup(symbol: Symbol) -> acb:
            return ball(self.point[symbol], lookup)

        with flint.ctx.workprec(BITS):
            number = ball(expr, lookup).real
        return arb(0) if number.contains(0) else number

    def position(self, link: Link) -> list[int]:
        return sorted(self.rank[joint] for joint in link.joints)

    def parallel(self, a: Link, b: Link) -> bool:
        (ax, ay), (bx, by) = self.runs[a], self.runs[b]
        with flint.ctx.workprec(BITS):
            return bool((ax * by - ay * bx).contains(0))

    def is_sloping(self, link: Link) -> bool:
        return not any(part.is_zero() for part in self.runs[link])

    def length(self, link: Link) -> float:
        """Rounded, so that equal lengths tie."""
        return float(f"{abs(complex(*map(float, self.runs[link]))):.9g}")

    def preferred(self, links: Iterable[Link]) -> list[Link]:
        """Those that a hand calculation would keep come first, and would release last."""
        pins = [joint for joint in self.joints if sum(not l.is_bar for l in self.at[joint]) == 2]

        def key(link: Link) -> tuple[object, ...]:
            if link.is_bar:
                return 1, self.is_sloping(link), self.length(link), self.position(link)
            (joint,) = link.joints
            if sum(other.is_bar for other in self.at[joint]) == 1:  # the foot of a lone bar
                return 0, self.rank[joint]
            is_spring = link.stiffness is not None
            return 2, [joint] != pins[:1], is_spring, link.letter == "Rx", -self.rank[joint]

        return sorted(links, key=key)

    def redundants(self) -> list[Link]:
        """The links whose release leaves a determinate truss. Refuses a mechanism."""
        links = self.preferred(self.links)
        freedoms = [(joint, axis) for joint in self.joints for axis in (0, 1)]
        with flint.ctx.workprec(BITS):
            rows = [
                {
                    (joint, axis): sign * part
                    for joint, sign in zip(link.joints, (1, -1), strict=False)
                    for axis, part in enumerate(self.runs[link])
                }
                for link in links
            ]
            pivots = _eliminated(rows, freedoms)
            if len(pivots) < len(freedoms):
                raise self._mechanism({joint for joint, _ in _movable(pivots, freedoms)})
        kept = {links[place] for place, _ in pivots.values()}
        return sorted((link for link in links if link not in kept), key=self.position)

    def _mechanism(self, moving: set[str]) -> MechanismError:
        joints = [joint for joint in self.places if joint in moving]
        count, needed = len(self.links), 2 * len(self.joints)
        if count < needed:
            cause = (
                f"It has {count} bars and support restraints, and its {len(self.joints)} joints "
                f"need {needed}. Add a bar or a support."
            )
        else:
            cause = (
                "It has enough bars and supports, but they are badly placed: look for a panel "
                "with no diagonal, bars in one line, or links that are parallel or meet in one "
                "point. Move or add one."
            )
        return MechanismError(
            f"the truss is a mechanism: joint{'s' * bool(joints[1:])} "
            f"{listed(joints, _MOST_NAMED)} can move without straining anything. {cause}"
        )


def independent(rows: Sequence[Mapping[K, arb]], columns: Sequence[K]) -> list[int]:
    """The place of each row that is no combination of those before it."""
    with flint.ctx.workprec(BITS):
        return sorted(place for place, _ in _eliminated(rows, columns).values())


Pivots = dict[
    K, tuple[int, dict[K, arb]]
]  # by column: the row's place, and its rest over the pivot


def _eliminated(given: Sequence[Mapping[K, arb]], columns: Sequence[K]) -> Pivots[K]:
    """Sparse elimination that always pivots on the earliest row, so only late ones go unused."""
    rows = [{c: entry.mid() for c, entry in row.items() if not entry.contains(0)} for row in given]
    holders: dict[K, set[int]] = {column: set() for column in columns}
    for place, row in enumerate(rows):
        for column in row:
            holders[column].add(place)
    pivots: Pivots[K] = {}
    for column in columns:
        if not holders[column]:
            continue
        chosen, *others = sorted(holders[column])
        pivot = rows[chosen].pop(column)
        rest = {c: entry / pivot for c, entry in rows[chosen].items()}
        pivots[column] = chosen, rest
        for c in rest:
            holders[c].remove(chosen)
        for place in others:
            row = rows[place]
            lead = row.pop(column)
            for c, entry in rest.items():
                row[c] = _less(row.get(c, arb(0)), lead * entry)
                holders[c].add(place)
                if row[c].is_zero():
                    del row[c]
                    holders[c].remove(place)
    return pivots


def _movable(pivots: Pivots[K], columns: Sequence[K]) -> list[K]:
    """The columns that are not zero in a random solution of the homogeneous equations."""
    chance = random.Random(0)
    motion = {c: arb(0 if c in pivots else chance.uniform(1, 2)) for c in columns}
    for column, (_, rest) in reversed(pivots.items()):
        for c, entry in rest.items():
            motion[column] = _less(motion[column], entry * motion[c])
    return [column for column in columns if not motion[column].is_zero()]


def _less(a: arb, b: arb) -> arb:
    difference = (a - b).mid()  # midpoints: the error bounds would only swell
    return arb(0) if abs(difference) < _CANCELLED * abs(a) else difference
