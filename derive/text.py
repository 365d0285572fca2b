"""Closed forms as plain text."""

import keyword

from sympy import Expr, Symbol
from sympy.printing.str import StrPrinter


class _Readable(StrPrinter):
    def _print_Symbol(self, expr: Symbol) -> str:
        # No binding of names lets SymPy's reader take `lambda` bare.
        return f"Symbol('{expr.name}')" if keyword.iskeyword(expr.name) else str(expr.name)


def exact_text(expr: Expr) -> str:
    """Text that SymPy reads once the symbols' names are bound."""
    return str(_Readable().doprint(expr))


def typed_text(expr: Expr) -> str:
    """As one would type it in a model file."""
    return str(expr).replace("**", "^")
