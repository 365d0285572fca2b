"""Solutions between two ends, 0 and n, in a form that cannot overflow.

A symmetric equation's roots come in pairs, rho and 1/rho. With |rho| <= 1, rho^m dies away from
the left end and rho^(n-m) from the right, where cosh and sinh would grow past any float.
"""

from sympy import Expr, Pow, S, sqrt

from derive.exact.expressions import product, quotient, total
from derive.recurrence.equations import Mode


def decaying_root(y: Expr) -> Expr:
    """The root of r + 1/r = y with |r| <= 1, for any real or complex y.

    The two square roots are taken apart, so that their product has the sign of y and nothing
    cancels. It needs complex arithmetic unless y >= 2; for y <= -2 take `-decaying_root(-y)`.
    """
    return quotient(S(2), total([y, product(sqrt(y - 2), sqrt(y + 2))]))


def mirrored(rho: Expr, n: Expr, sign: int = 1) -> Mode:
    """(rho^m + rho^(n-m))/(1 + rho^n), which is 1 at both ends; with `sign` -1, 1 and -1.

    For rho = exp(-a) it is cosh((n/2 - m) a)/cosh(n a/2), or the same in sinh.
    """

    def mode(m: Expr) -> Expr:
        above = total([Pow(rho, m), product(sign, Pow(rho, n - m))])
        return quotient(above, total([S.One, product(sign, Pow(rho, n))]))

    return mode
