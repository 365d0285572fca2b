"""`Scale`: the numbers at which a model is drawn, and the labels that go with them."""

from typing import Any

import numpy as np
from sympy import Expr, Symbol

from derive.latex.printer import Printer, decimal
from derive.latex.width import width
from derive.working import Working
from numeric.floating import Floats
from numeric.lambdify import Arrays

_WIDEST_LABEL = 6.5  # ems


class Scale:
    """Calling it gives an expression's number: at the model's values, or at plain stand-ins."""

    def __init__(self, working: Working, digits: int = 4, *, plain: bool = True) -> None:
        self.working, self.digits = working, digits
        self.show = Printer(working.model, slashed=True)
        facts = working.facts
        self.point = facts.sample(fixed=facts.values, plain=plain)
        self.stand_ins = [symbol for symbol in facts.symbols if symbol not in facts.values]
        self._floats = Floats(working, self.point)

    def __call__(self, expr: Expr) -> float:
        return float(self._floats(expr).real)

    def curve(self, expr: Expr, x: Symbol, places: np.ndarray) -> np.ndarray:
        """`expr` at many places along the coordinate `x`."""
        known: dict[Symbol, Any] = {s: np.float64(self(s)) for s in expr.free_symbols - {x}}
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.real(Arrays(known | {x: places})(expr)), places.shape)

    def label(self, expr: Expr) -> str:
        """LaTeX for a result: its number, or else its closed form if short, or else nothing."""
        closed = self.working.forms.expression(expr) if self.stand_ins else expr
        if not self.stand_ins or not self.working.forms.symbols_in(closed) & set(self.stand_ins):
            return decimal(self(closed), self.digits)
        return latex if width(latex := self.show(closed)) <= _WIDEST_LABEL else ""

    @property
    def remark(self) -> str:
        """Says which stand-ins shape the drawing, as matplotlib text; empty if there are none."""
        shown = [f"${self.show(s)} = {decimal(float(self.point[s]))}$" for s in self.stand_ins]
        return f"drawn for {', '.join(shown[:8])}{', …' * (len(shown) > 8)}" if shown else ""
