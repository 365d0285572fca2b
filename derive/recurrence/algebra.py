"""`Algebra`: exact arithmetic in which a working's names stay names."""

from collections.abc import Iterable
from functools import reduce

from flint import fmpq, fmpq_mpoly
from sympy import Expr, Rational

from derive.closed_forms import Numbers
from derive.exact.field import Field, Ratio
from derive.working import Working

_OFF_THE_INTEGERS = Rational(318, 997)


class Algebra(Field):
    """Calling it turns an expression into a `Ratio`; each `Name` in it is a generator.

    So what it derives comes out in the working's earlier names, as on paper. It takes counts to be
    generic: sin(n pi/3) is not zero, though it is for some n.
    """

    def __init__(self, working: Working) -> None:
        drawn = working.facts.sample(seed=3)
        point = {s: v + _OFF_THE_INTEGERS if s.is_integer else v for s, v in drawn.items()}
        super().__init__(Numbers(working.forms, point).lookup)
        self.working = working

    def tidy(self, expr: Expr) -> Expr:
        """In lowest terms and factored; exactly 0 if it vanishes."""
        return self.written(self(expr))

    def written(self, ratio: Ratio) -> Expr:
        return ratio.expression() if ratio else Rational(0)

    def clearing(self, ratios: Iterable[Ratio]) -> Ratio:
        """The multiplier that leaves these without fractions or a common factor."""
        parts = [ratio.parts() for ratio in ratios]
        common = reduce(fmpq_mpoly.gcd, (above for above, _ in parts))
        multiple = reduce(lambda a, b: a * b / a.gcd(b), (below for _, below in parts))
        numbers = [c for a, b in parts for c in (a * multiple / b / common).coeffs()]
        return Ratio(self, multiple / abs(reduce(fmpq.gcd, numbers)), common)
