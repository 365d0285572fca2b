"""Each kind's results by a route that shares no mechanics with `derive`.

A reference takes a model and `At`, and returns numbers by result name. It reads the model's
entries itself, so that a slip in sorting them out is caught too.
"""

from collections.abc import Callable, Mapping
from typing import Any

from flint import acb, arb
from sympy import Expr, Symbol

from derive.exact.balls import ball
from derive.facts import Point
from derive.model.scope import X


class At:
    """Calling it gives a model's value at one point, and at `x` along a member."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self._known: dict[Expr, arb] = {}

    def __call__(self, expr: Expr, x: arb | None = None) -> arb:
        def lookup(symbol: Symbol) -> acb:
            return acb(x) if symbol == X else ball(self.point[symbol], lookup)

        if x is not None:
            return ball(expr, lookup).real
        if expr not in self._known:
            self._known[expr] = ball(expr, lookup).real
        return self._known[expr]


Reference = Callable[[Any, At], Mapping[str, Any]]
