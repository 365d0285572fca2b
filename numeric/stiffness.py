"""A direct stiffness solver for plane frames that shares no mechanics with `derive`.

Everything that stores energy is a `Spring` on a combination of displacements: a member is three
of them, and a support is one. What is rigid is very stiff instead. The arithmetic carries some
150 digits, so that costs nothing in accuracy, and no structure is too ill-conditioned to check.
Work inside `with precision():`. x points right, y up, and rotations and couples are clockwise.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cache

import flint
from flint import arb

Freedom = Hashable
Vector = dict[Freedom, arb]

_ZERO = arb(0)
_BITS = 512
_RIGID = 2**160  # times the stiffest real spring
_VANISHED = 2.0**-300  # of a pivot's first value


def precision() -> AbstractContextManager[None]:
    return flint.ctx.workprec(_BITS)


class Unstable(ArithmeticError):
    """The stiffness matrix is singular."""


@dataclass(eq=False)
class Spring:
    """Its force is `stiffness * (strain . displacements - rest)`. No stiffness means rigid."""

    strain: Vector
    stiffness: arb | None
    rest: arb = field(default_factory=arb)
    force: arb = field(default_factory=arb)


class Network:
    """Springs and loads on named freedoms. Enough by itself for a grillage."""

    def __init__(self) -> None:
        self.springs: list[Spring] = []
        self.loads: Vector = {}
        self.displacements: Vector = {}

    def spring(self, strain: Vector, stiffness: arb | None, rest: arb | int = 0) -> Spring:
        nonzero = {freedom: share for freedom, share in strain.items() if share != 0}
        self.springs.append(Spring(nonzero, stiffness, arb(rest)))
        return self.springs[-1]

    def load(self, freedom: Freedom, amount: arb) -> None:
        self.loads[freedom] = self.loads.get(freedom, _ZERO) + amount

    def solve(self) -> None:
        """Fill in `displacements` and each spring's force."""
        elastic = [abs(s.stiffness).mid() for s in self.springs if s.stiffness is not None]
        rigid = _RIGID * max(elastic, default=arb(1))
        matrix: dict[Freedom, Vector] = {}
        loads = dict(self.loads)
        for spring in self.springs:
            stiffness = rigid if spring.stiffness is None else spring.stiffness
            for i, share in spring.strain.items():
                row, pull = matrix.setdefault(i, {}), stiffness * share
                loads[i] = loads.get(i, _ZERO) + pull * spring.rest
                for j, other in spring.strain.items():
                    row[j] = row[j] + pull * other if j in row else pull * other
        if any(freedom not in matrix and not load.contains(0) for freedom, load in loads.items()):
            raise Unstable
        self.displacements = moved = _solved(matrix, loads)
        for spring in self.springs:
            strain = -spring.rest
            for i, share in spring.strain.items():
                strain += share * moved[i]
            spring.force = (rigid if spring.stiffness is None else spring.stiffness) * strain


def _solved(matrix: dict[Freedom, Vector], loads: Vector) -> Vector:
    """Symmetric elimination, always of the freedom with the fewest neighbours."""
    freedoms = list(matrix)
    number = {freedom: place for place, freedom in enumerate(freedoms)}
    first = {freedom: abs(row[freedom]).mid() for freedom, row in matrix.items()}
    queue = [(len(matrix[freedom]), place) for place, freedom in enumerate(freedoms)]
    heapq.heapify(queue)
    eliminated = []
    while queue:
        degree, place = heapq.heappop(queue)
        i = freedoms[place]
        if i not in matrix or degree != len(matrix[i]):
            continue
        row = matrix.pop(i)
        pivot = row.pop(i).mid()  # midpoints: the error bounds would only swell
        if not abs(pivot) > _VANISHED * first[i]:
            raise Unstable
        shares = {j: entry.mid() / pivot for j, entry in row.items()}
        load = loads[i].mid()
        for j, share in shares.items():
            other = matrix[j]
            del other[i]
            loads[j] -= share * load
            for k, entry in row.items():
                other[k] = other.get(k, _ZERO) - share * entry
            heapq.heappush(queue, (len(other), number[j]))
        eliminated.append((i, load / pivot, shares))
    moved: Vector = {}
    for i, alone, shares in reversed(eliminated):
        for j, share in shares.items():
            alone -= share * moved[j]
        moved[i] = alone.mid()
    return moved


class PlaneFrame(Network):
    """A node's freedoms are `(node, "x")`, `(node, "y")` and `(node, "turn")`."""

    def __init__(self) -> None:
        super().__init__()
        self.nodes: dict[Hashable, tuple[arb, arb]] = {}
        self._supports: dict[Hashable, list[Spring]] = {}

    def node(self, name: Hashable, x: arb | float, y: arb | float) -> None:
        self.nodes[name] = arb(x), arb(y)

    def support(
        self, node: Hashable, stiffness: arb | None = None, moved: arb | int = 0, **along: arb | int
    ) -> None:
        """Restrain one direction, such as `y=1`, `turn=1` or `x=cos, y=sin`."""
        strain: Vector = {(node, axis): share for axis, share in along.items()}
        self._supports.setdefault(node, []).append(self.spring(strain, stiffness, moved))

    def displacement(self, node: Hashable, axis: str) -> arb:
        return self.displacements.get((node, axis), _ZERO)

    def reaction(self, node: Hashable, axis: str) -> arb:
        springs = self._supports.get(node, ())
        return -sum((s.force * s.strain.get((node, axis), 0) for s in springs), _ZERO)


class Member:
    """A straight prismatic member. Without `EI` it is a bar, and without `EA` inextensible.

    With `EA=0` it only bends, as in a straight beam. Its own axes run from `start` to `end` and,
    across it, to the left of that direction.
    """

    def __init__(
        self,
        frame: PlaneFrame,
        start: Hashable,
        end: Hashable,
        EI: arb | None = None,
        EA: arb | int | None = None,
        hinged: tuple[bool, bool] = (False, False),
    ) -> None:
        self.frame, self.ends = frame, (start, end)
        (x0, y0), (x1, y1) = frame.nodes[start], frame.nodes[end]
        self.length = length = ((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0)).sqrt()
        self.cos, self.sin = (x1 - x0) / length, (y1 - y0) / length
        self.turns = [
            (self, node) if own else (node, "turn")
            for node, own in zip(self.ends, hinged, strict=True)
        ]
        self._loads = [[_ZERO] * 3, [_ZERO] * 3]  # along, across and turning, at each end
        self._stretch = self._arch = self._sway = Spring({}, None)
        if EA is None or EA != 0:
            self._stretch = frame.spring(
                self._global(-1, 0, 1, 0), None if EA is None else EA / length
            )
        if EI is not None:
            a, b = self.turns
            self._arch = frame.spring({a: 1, b: -1}, EI / length)
            chord = self._global(_ZERO, -2 / length, _ZERO, 2 / length)
            self._sway = frame.spring({a: 1, b: 1} | chord, 3 * EI / length)

    def point_load(
        self, at: arb, fx: arb | int = 0, fy: arb | int = 0, couple: arb | int = 0
    ) -> None:
        """Shared between the ends by the work that it does through Hermite's cubics."""
        self._share([(at, arb(fx), arb(fy))], arb(couple))

    def line_load(
        self, start: arb, end: arb, intensity: Callable[[arb], tuple[arb, arb]], *, linear: bool
    ) -> None:
        """`intensity` gives the x and y parts per unit length at a distance along the member."""
        forces = []
        for place, weight in _gauss() if linear else _tanh_sinh():
            at, length = start + place * (end - start), weight * (end - start)
            fx, fy = intensity(at)
            forces.append((at, fx * length, fy * length))
        self._share(forces, _ZERO)

    def prestrain(self, curvature: arb | int = 0, elongation: arb | int = 0) -> None:
        """A shape that it takes unloaded. Positive curvature sags, with `start` on the left."""
        self._arch.rest += curvature * self.length
        self._stretch.rest += elongation

    def end_forces(self, end: int) -> tuple[arb, arb, arb]:
        """What the node puts on end 0 or 1: along the member, across it, and the couple."""
        sign = 1 if end else -1
        along, across, couple = self._loads[end]
        return (
            sign * self._stretch.force - along,
            sign * 2 * self._sway.force / self.length - across,
            self._sway.force - sign * self._arch.force - couple,
        )

    def end_rotation(self, end: int) -> arb:
        return self.frame.displacements[self.turns[end]]

    def _global(self, *local: arb | int) -> Vector:
        """Components along and across at both ends, turned into the frame's axes."""
        vector: Vector = {}
        for node, along, across in zip(self.ends, local[::2], local[1::2], strict=True):
            vector[node, "x"] = along * self.cos - across * self.sin
            vector[node, "y"] = along * self.sin + across * self.cos
        return vector

    def _share(self, forces: list[tuple[arb, arb, arb]], couple: arb) -> None:
        """From the forces' moments about the start: a0, a1 along the member, m0 to m3 across."""
        length = self.length
        a0 = a1 = m0 = m1 = m2 = m3 = _ZERO
        for at, fx, fy in forces:
            along, across = fx * self.cos + fy * self.sin, fy * self.cos - fx * self.sin
            t = at / length
            a0, a1, m0 = a0 + along, a1 + along * t, m0 + across
            m1, m2, m3 = m1 + (first := across * t), m2 + first * t, m3 + first * t * t
        if not couple.is_zero():  # a pair of forces, so each moment's derivative
            pair = couple / length
            m1, m2, m3 = m1 - pair, m2 - 2 * t * pair, m3 - 3 * t * t * pair
        far = 3 * m2 - 2 * m3
        shares = [a0 - a1, m0 - far, (2 * m2 - m1 - m3) * length, a1, far, (m2 - m3) * length]
        for freedom, amount in self._global(*shares[0:2], *shares[3:5]).items():
            self.frame.load(freedom, amount)
        for end, own in enumerate((shares[:3], shares[3:])):
            self.frame.load(self.turns[end], own[2])
            self._loads[end] = [a + b for a, b in zip(self._loads[end], own, strict=True)]


@cache
def _gauss() -> list[tuple[arb, arb]]:
    """Places and weights on 0..1, exact for a cubic times a straight line."""
    rule = (arb.legendre_p_root(3, k, weight=True) for k in range(3))
    return [((1 + place) / 2, weight / 2) for place, weight in rule]


@cache
def _tanh_sinh() -> list[tuple[arb, arb]]:
    """Places and weights on 0..1 for any smooth load, even one as steep at an end as a root."""

    def rule(step: arb) -> Iterator[tuple[arb, arb]]:
        for k in range(-256, 257):
            u = arb.pi() / 2 * (k * step).sinh()
            yield (1 + u.tanh()) / 2, step * arb.pi() / 4 * (k * step).cosh() / u.cosh() ** 2

    return list(rule(arb(1) / 64))
