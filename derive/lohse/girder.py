"""The girder's geometry, its reduced lengths, and its loads on a simple beam."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from sympy import Expr, Pow, Rational, S

from derive.exact.expressions import difference, product, quotient, total
from derive.lohse.model import Lohse, Point
from derive.lohse.sheet import Family, Sheet
from derive.quantities import Form
from derive.units import AREA, FORCE, INERTIA, LENGTH, MOMENT, NUMBER

_MOST_ROOTS = 12  # distinct slopes in a chord; with more, no closed form in them would be short


def at_crown(sections: Sequence[Expr]) -> Expr:
    """The middle panel's section, or the mean of the middle two."""
    return (sections[len(sections) // 2] + sections[(len(sections) - 1) // 2]) / 2


class Chord:
    """Slopes count away from the other chord: the upper's as it rises, the lower's as it falls."""

    def __init__(self, girder: Girder, side: str, level: Family, ordinates: Sequence[Expr]) -> None:
        model, sheet, lam = girder.model, girder.sheet, girder.panel
        is_upper = side == "upper"
        letter, angle = ("O", "alpha") if is_upper else ("U", "beta")
        self.side, self.mark, self.angle = side, f"^{{{letter.lower()}}}", f"\\{angle}"
        self.bends = model.bends(side)
        self.inertias, self.areas = model.sections(f"{side}_I"), model.sections(f"{side}_A")
        self.is_level = all(ordinate == 0 for ordinate in ordinates)
        self.inertia_grows = is_upper and model.upper_law == "secant"
        self.area_grows = is_upper and model.upper_A_law == "secant"

        def climb(k: int) -> Expr:
            ends = level(k), level(k - 1)
            return difference(*(ends if is_upper else ends[::-1]))

        def length(k: int) -> Expr:
            squares = (Pow(part, 2, evaluate=False) for part in (lam(), climb(k)))
            return lam() if self.is_level else Pow(total(squares), S.Half, evaluate=False)

        def reduced(k: int) -> Expr:
            # Under the secant law the slope cancels between the length and the section.
            length = lam() if self.inertia_grows else self.length(k)
            return product(length, girder.reference() / self.inertias[k - 1])

        slopes = {abs(b - a) for a, b in pairwise([S.Zero, *ordinates, S.Zero])}
        form: Form = "written" if len(slopes) > _MOST_ROOTS else "closed"
        of = f"of the {side} chord in panel {{}}"
        self.length = sheet.family(letter, letter, LENGTH, f"length {of}", length, "p", form=form)
        self.tan = sheet.family(
            f"tan_{angle}",
            rf"\tan{self.angle}",
            NUMBER,
            f"slope {of}",
            lambda k: quotient(climb(k), lam()),
            "p",
        )
        self.sec = sheet.family(
            f"sec_{angle}",
            rf"\sec{self.angle}",
            NUMBER,
            f"secant of the slope {of}",
            lambda k: S.One if self.is_level else quotient(self.length(k), lam()),
            "p",
        )
        self.reduced = sheet.family(
            f"{letter}'",
            f"{letter}'",
            LENGTH,
            f"reduced length {of}",
            reduced,
            "p",
            needs=self.bends,
        )
        self.area = sheet.family(
            f"A_{side}",
            f"A{self.mark}",
            AREA,
            f"area {of}",
            lambda k: product(self.areas[k - 1], self.sec(k) if self.area_grows else 1),
            "p",
            needs=bool(self.areas),
        )

    def sin(self, k: int) -> Expr:
        return quotient(self.tan(k), self.sec(k))


class Girder:
    """`reference` is the second moment to which lengths are reduced; no result depends on it."""

    def __init__(self, model: Lohse, reference: Expr | None = None) -> None:
        self.model, self.sheet = model, Sheet(model)
        sheet, count = self.sheet, int(model.panels)
        if reference is None:
            reference = at_crown(model.sections("lower_I" if model.bends("lower") else "upper_I"))
        self.panel = sheet.scalar(
            "lambda", r"\lambda", LENGTH, "panel length", lambda: model.length
        )
        self.reference = sheet.scalar(
            "I_c", "I_{c}", INERTIA, "reference second moment", lambda: reference
        )
        self.h = sheet.family(
            "h", "h", LENGTH, "length of hanger {}", lambda k: model.hangers[k - 1]
        )
        self.camber = sheet.family(
            "z", "z", LENGTH, "height of the lower chord at node {}", lambda k: model.cambers[k - 1]
        )
        self.lower = Chord(self, "lower", self.camber, model.cambers)
        self.arch = self.h
        if not self.lower.is_level:
            self.arch = sheet.family(
                "y",
                "y",
                LENGTH,
                "height of the upper chord at node {}",
                lambda k: total([self.h(k), self.camber(k)]),
            )
        heights = [h + z for h, z in zip(model.hangers, model.cambers, strict=True)]
        self.upper = Chord(self, "upper", self.arch, heights)
        self.chords = self.upper, self.lower
        self.both_bend = self.upper.bends and self.lower.bends
        self.reduced = sheet.family(
            "l'",
            "l'",
            LENGTH,
            "reduced length of both chords in panel {}",
            lambda k: total(chord.reduced(k) for chord in self.chords),
            "p",
            needs=self.both_bend,
        )

        self.P = sheet.family("P", "P", FORCE, "load at node {}", self.load)
        self.Q = sheet.family(
            "Q", "Q", FORCE, "simple beam's shear in panel {}", self._shear, "p", after="previous"
        )
        self.M0: Family = sheet.family(
            "M0",
            "M^{0}",
            MOMENT,
            "simple beam's moment at node {}",
            lambda k: total([self.M0(k - 1), product(self.panel(), self.Q(k))]),
            after="previous",
        )
        self.unit_M0 = sheet.family(
            "M0",
            "M^{0}",
            LENGTH,
            "simple beam's moment at node {} for a unit load at node {}",
            lambda k, i: product(Rational(min(k, i) * (count - max(k, i)), count), self.panel()),
            "nn",
        )
        self.reactions = [
            sheet.working.define(f"R[{k}]", total([shear, self.load(k)]), FORCE, f"{end} reaction")
            for k, end, shear in (
                (0, "left", self.Q(1)),
                (count, "right", product(-1, self.Q(count))),
            )
        ]

    def load(self, k: int, *chords: str) -> Expr:
        """What stands at a node, on one chord or by default on both."""
        return sum((self._loads[chord][k] for chord in chords or self._loads), S.Zero)

    @cached_property
    def _loads(self) -> dict[str, list[Expr]]:
        loads = {side: [S.Zero] * (self.sheet.n + 2) for side in ("upper", "lower")}
        for load in self.model.loads:
            if isinstance(load, Point):
                loads[load.chord][load.point] += load.P
                continue
            for k in self.model.panels_under(load):
                for node in (k - 1, k):
                    loads[load.chord][node] += load.w * self.model.length / 2
        return loads

    def _shear(self, k: int) -> Expr:
        if k > 1:
            return difference(self.Q(k - 1), self.P(k - 1))
        count = self.sheet.n + 1
        return self.sheet.dot(lambda i: Rational(count - i, count), self.P)
