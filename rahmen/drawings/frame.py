"""A frame's drawings: its loads, its sways, its moments and its deflected shape."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure
from sympy import Expr

from derive.derivation import Derivation
from derive.exact.expressions import total
from derive.frame.frames import FrameDerivation
from derive.frame.model import Frame
from derive.frame.narration.shared import MOST_SWAYS_SHOWN
from derive.frame.sections import Members
from derive.frame.skeleton import Bar, End
from derive.latex.printer import decimal
from derive.model.scope import X
from rahmen.documents.tree import Options
from rahmen.drawings.frame_loads import draw_loads
from rahmen.drawings.plane import Plane
from rahmen.drawings.scale import Scale
from rahmen.drawings.style import COMPRESSION, FAINT, INK, SHAPE, TENSION

_MOST_LABELLED = 45  # members


def draw(derivation: Derivation, name: str, options: Options) -> Figure:
    assert isinstance(derivation, FrameDerivation)
    members = derivation.members
    panels = min(len(members.analysis.sways), MOST_SWAYS_SHOWN) if name == "sways" else 1
    sheet = _Sheet(members, options, panels, 2.7 if name == "sways" else 0)
    getattr(sheet, name)()
    sheet.untangle()
    return sheet.figure


class _Sheet(Plane):
    """Each public method draws the figure of its name."""

    def __init__(self, members: Members, options: Options, panels: int, tallest: float) -> None:
        self.solved, self.analysis, self.options = members, members.analysis, options
        frame, self.bars = self.analysis.working.model, self.analysis.skeleton.bars
        assert isinstance(frame, Frame)
        self.frame = frame
        scale = Scale(self.analysis.working, min(options.digits, 4))
        floors = len({y for _, y in frame.nodes.values()})
        tallest = tallest or min(2.2 + 0.7 * floors, 7.5)
        super().__init__(frame, [m.ends for m in frame.members], scale, tallest, panels)
        shortest = min(scale(bar.length) for bar in self.bars) / self.point
        self.is_roomy = len(self.bars) <= _MOST_LABELLED and shortest > 12
        typical = float(np.median([scale(bar.length) for bar in self.bars]))
        self.swing = min(0.3 * typical, 30 * self.point)  # of the largest result drawn

    def structure(self) -> None:
        self._frame(INK, 2.0 if self.is_roomy else 1.0)
        draw_loads(self, self.frame, labelled=self.is_roomy)
        self.names()
        for axis, offset in enumerate(((0, -30), (40, 0))) if self.is_roomy else ():
            lines = sorted(
                {self.scale(p[axis]): p[axis] for p in self.frame.nodes.values()}.items()
            )
            edge = (min, max)[axis](place[1 - axis] for place in self.places.values())
            for (a, start), (b, end) in pairwise(lines):
                ends = ((a, edge), (b, edge)) if axis == 0 else ((edge, a), (edge, b))
                self.dimension(ends[0], ends[1], self.scale.show.given(end - start), offset)

    def sways(self) -> None:
        for _, sway in zip(self.panels(), self.analysis.sways, strict=False):
            self._frame(FAINT, 0.8)
            moves = {n.key: np.array([*map(self.scale, move)]) for n, move in sway.moves.items()}
            size = min(self.swing, 16 * self.point) / max(np.hypot(*m) for m in moves.values())
            moved = {n: place + size * moves.get(n, 0) for n, place in self.places.items()}
            for ends in self.members:
                self.line(*(moved[node] for node in ends), color=SHAPE, width=1.4)
            xs, ys = np.transpose(list(self.places.values()))
            below = ((xs.min() + xs.max()) / 2, ys.min())
            self.formula(below, self.analysis.amounts[sway].latex, (0, -22), color=SHAPE)

    def moments(self) -> None:
        self._frame(INK, 1.4 if self.is_roomy else 0.6)
        curves = {bar: self._curve(bar, "M") for bar in self.bars}
        largest = max(np.abs(moment).max() for _, moment in curves.values())
        side = 1 if self.options.moments == "tension" else -1
        for bar, (x, moment) in curves.items():
            start, along, right = self._axes(bar.ends[0])
            base = start + np.outer(x, along)
            line = base + np.outer(side * self.swing * moment / (largest or 1), right)
            outline = np.array([base[0], *line, base[-1]])
            self.axes.fill(*outline.T, fc=(COMPRESSION, 0.13), ec=COMPRESSION, lw=0.9)
            for k, latex, inward in self._moment_labels(bar, moment) if self.is_roomy else ():
                if latex and abs(moment[k]) > 1e-3 * largest:
                    outward = side * np.sign(moment[k]) * right
                    away = outward + 0.6 * inward * along
                    self.beside(line[k], latex, away, 2 * away, size=8, optional=True)
        units = self.frame.units
        unit = f" in {units.force}·{units.length}" if units and not self.scale.stand_ins else ""
        note = f"magnitudes{unit}, on the {self.options.moments} side"
        self.figure.text(0.01, 0.01, note, color=FAINT, size=8)

    def deflection(self) -> None:
        self._frame(FAINT, 0.8)
        shapes = []
        for bar in self.bars:
            x, v = self._curve(bar, "v")
            start, along, right = self._axes(bar.ends[0])
            move = np.array([self.scale(by[bar.nodes[0]]) for by in self.solved.displacements])
            shapes.append((start + np.outer(x, along), move @ along * along - np.outer(v, right)))
        largest = max(np.hypot(*moves.T).max() for _, moves in shapes)
        for places, moves in shapes:
            self.line(*(places + 0.7 * self.swing * moves / (largest or 1)), color=SHAPE, width=1.4)
        if not self.scale.stand_ins:
            unit = f" {self.frame.units.length}" if self.frame.units else ""
            note = f"largest displacement ${decimal(largest, 3)}${unit}"
            self.figure.text(0.01, 0.01, note, color=FAINT, size=8)

    def preparation(self) -> None:
        """An iteration's coefficients, written on the frame as on a worksheet."""
        self._frame(FAINT, 1.0)
        for where, names in self.analysis.worksheet().items() if self.is_roomy else ():
            for row, name in enumerate(names):
                latex = self.scale.label(name) if self.scale.stand_ins else ""
                latex = latex or decimal(self.scale(name), 3)
                if isinstance(where, End):
                    start, along, right = self._axes(where)
                    place = start + 0.2 * self.scale(where.bar.length) * along
                    side = right * np.sign(right @ (1, 0.9))
                    self.beside(place, latex, side, 2 * side, size=7, color=TENSION)
                elif isinstance(where, Bar):
                    start, along, right = self._axes(where.ends[0])
                    place = start + 0.5 * self.scale(where.length) * along
                    side = right * np.sign(right @ (1, -0.9))
                    latex = f"{name.latex[0]} = {latex}"
                    offset = (
                        (3, 4.5 * (len(names) - 1) - 9 * row) if where.is_upright else -16 * side
                    )
                    self.formula(
                        place, latex, offset, size=7, ha="left" if where.is_upright else "center"
                    )
                else:
                    latex, offset = f"{name.latex} = {latex}", (-3, -7 - 9 * row)
                    self.formula(self.places[where.key], latex, offset, size=7, ha="right")

    def _frame(self, color: str, width: float) -> None:
        self.outline(color, width)
        self.supports()
        for end in (end for bar in self.bars for end in bar.ends if end.hinged):
            start, along, _ = self._axes(end)
            is_pin = sum(not other.hinged for other in end.node.ends) < 2
            self.hinge(start, (0 if is_pin and not end.node.clamped else 5) * along)

    def _axes(self, end: End) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Where an end lies, and the unit directions along its member and to the right of that."""
        start, far = (self.places[node.key] for node in end.nodes)
        x, y = (far - start) / np.hypot(*(far - start))
        return start, np.array([x, y]), np.array([y, -x])

    def _curve(self, bar: Bar, effect: str) -> tuple[np.ndarray, np.ndarray]:
        """Places along a member, twice where the effect jumps, and its values there."""
        solved = self.solved.span(bar.ends[0])
        terms = [(self.scale(start), value) for start, value in solved.brackets(effect, X)]
        breaks = sorted({self.scale(bar.length), *(start for start, _ in terms)})
        places = [np.linspace(a, b, 101 if self.is_roomy else 13) for a, b in pairwise(breaks)]
        formulas: list[Expr] = [total(v for start, v in terms if start <= x[0]) for x in places]
        values = [
            self.scale.curve(formula, X, x) for formula, x in zip(formulas, places, strict=True)
        ]
        return np.concatenate(places), np.concatenate(values)

    def _moment_labels(self, bar: Bar, moment: np.ndarray) -> Iterator[tuple[int, str, int]]:
        """At both ends, and at a peak between them: the index, the label and the way inward."""
        for end, k in zip(bar.ends, (0, -1), strict=True):
            name = self.analysis.moments[end]
            if np.isclose(abs(self.scale(name)), abs(moment[k])):
                yield k, self.scale.label(-name if self.scale(name) < 0 else name), 1 + 2 * k
        for k in (int(moment.argmax()), int(moment.argmin())) if not self.scale.stand_ins else ():
            if min(abs(moment[k] - moment[[0, -1]])) > 1e-6 * abs(moment[k]):
                yield k, decimal(abs(moment[k]), 3), 0
