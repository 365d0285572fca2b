"""Programs as functions of NumPy arrays or mpmath numbers. No source text is made or run."""

from __future__ import annotations

import builtins
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import mpmath
import numpy as np
import sympy
from sympy import Basic, Expr, Symbol

from derive.errors import InputError, nearest, quoted
from derive.exact.balls import number
from derive.facts import Condition, Point
from derive.parser import normalised
from numeric.program import Program

_RELATIONS = {
    **{"<": operator.lt, "<=": operator.le, "==": operator.eq},
    **{"!=": operator.ne, ">=": operator.ge, ">": operator.gt},
}
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh"}
_NUMPY_NAMES = {"Abs": "abs", "Max": "maximum", "Min": "minimum", "re": "real", "im": "imag"}
_ROUNDING = 1e-12  # a design this near a boundary of validity is on it
_GUARD_DIGITS = 20


class _Arithmetic(ABC):
    """Evaluates expressions, each distinct part once."""

    def __init__(self, inputs: Mapping[Symbol, Any]) -> None:
        self.known: dict[Basic, Any] = dict(inputs)

    def __call__(self, expr: Basic) -> Any:
        if expr not in self.known:
            self.known[expr] = self._computed(expr)
        return self.known[expr]

    @abstractmethod
    def constant(self, expr: Expr) -> Any: ...

    @abstractmethod
    def function(self, name: str) -> Callable[..., Any]: ...

    @abstractmethod
    def choose(
        self, condition: Any, if_true: Callable[[], Any], if_false: Callable[[], Any]
    ) -> Any: ...

    def satisfies(self, condition: Condition) -> Any:
        small, large = self(condition.small), self(condition.large)
        if condition.strict and condition.small == 0:
            return large > 0
        # Results that differ on either side of an assumed order agree on its boundary.
        return small <= large + _ROUNDING * abs(large)

    def _computed(self, expr: Basic) -> Any:
        if expr is sympy.true or expr is sympy.false:
            return bool(expr)
        if expr.is_Relational:
            return _RELATIONS[expr.rel_op](self(expr.lhs), self(expr.rhs))
        if isinstance(expr, sympy.And | sympy.Or):
            join = operator.and_ if isinstance(expr, sympy.And) else operator.or_
            return reduce(join, map(self, expr.args))
        if expr.is_Piecewise:
            return self._first_case(expr.args)
        if expr.is_number:
            return self.constant(expr)
        if expr.is_Add or expr.is_Mul:
            return reduce(operator.add if expr.is_Add else operator.mul, map(self, expr.args))
        if expr.is_Pow:
            return self._power(self(expr.base), expr.exp)
        if isinstance(expr, sympy.KroneckerDelta):
            return 1.0 * (self(expr.args[0]) == self(expr.args[1]))
        name = type(expr).__name__
        if name in _RECIPROCALS:
            return 1 / self.function(_RECIPROCALS[name])(self(expr.args[0]))
        if name in ("Max", "Min"):
            return reduce(self.function(name), map(self, expr.args))
        return self.function(name)(*map(self, expr.args))

    def _first_case(self, cases: Any) -> Any:
        if not cases:
            return self.constant(sympy.nan)
        (value, condition), *others = cases
        return self.choose(self(condition), lambda: self(value), lambda: self._first_case(others))

    def _power(self, base: Any, exponent: Expr) -> Any:
        if exponent == sympy.S.Half:
            return self.function("sqrt")(base)
        if exponent.is_Integer and exponent < 0:
            return 1 / self._power(base, -exponent)
        if exponent.is_Integer and 1 <= exponent <= 6:  # many times quicker than pow
            return reduce(operator.mul, [base] * int(exponent))
        return base ** (int(exponent) if exponent.is_Integer else self(exponent))


class Arrays(_Arithmetic):
    def constant(self, expr: Expr) -> Any:
        if expr.has(sympy.I):
            return np.complex128(complex(expr))
        return np.float64(float(number(expr, {})))

    def function(self, name: str) -> Callable[..., Any]:
        return getattr(np, _NUMPY_NAMES.get(name, name))

    def choose(
        self, condition: Any, if_true: Callable[[], Any], if_false: Callable[[], Any]
    ) -> Any:
        return np.where(condition, if_true(), if_false())


class _Mpmath(_Arithmetic):
    def constant(self, expr: Expr) -> Any:
        return mpmath.mpmathify(expr.evalf(mpmath.mp.dps + 5))

    def function(self, name: str) -> Callable[..., Any]:
        return (
            getattr(builtins, name.lower())
            if name in ("Abs", "Max", "Min")
            else getattr(mpmath, name)
        )

    def choose(
        self, condition: Any, if_true: Callable[[], Any], if_false: Callable[[], Any]
    ) -> Any:
        return if_true() if condition else if_false()


class Function:
    """A program to call with keyword arguments. It returns a dict of results by name.

    A symbol that is left out takes the model's number. A design outside the range of validity
    gives NaN, never a plausible number.
    """

    def __init__(
        self,
        program: Program,
        symbols: Mapping[str, Symbol],
        defaults: Point,
        backend: str = "numpy",
        digits: int | None = None,
    ) -> None:
        if backend not in ("numpy", "mpmath"):
            raise InputError(f"unknown backend {quoted(backend)}. Choose numpy or mpmath.")
        self.program, self.defaults, self.backend, self.digits = program, defaults, backend, digits
        self.symbols = dict(symbols) | {symbol.name: symbol for symbol in program.inputs}

    def __call__(self, /, **arguments: Any) -> dict[str, Any]:
        given = dict(self.defaults)
        for name, value in arguments.items():
            # Python cannot take `lambda` as a keyword, but it can take `lambda_`.
            spellings = (normalised(name), name.removesuffix("_"))
            if not (known := [self.symbols[s] for s in spellings if s in self.symbols]):
                raise InputError(
                    f"there is no symbol {quoted(name)}. {nearest(name, self.symbols)}"
                )
            given[known[0]] = value
        if missing := [symbol.name for symbol in self.program.inputs if symbol not in given]:
            raise InputError(f"no number was given for {', '.join(missing)}. Pass {missing[0]}=...")
        return self._on_arrays(given) if self.backend == "numpy" else self._on_mpmath(given)

    def _on_arrays(self, given: Mapping[Symbol, Any]) -> dict[str, Any]:
        arrays = {symbol: _as_floats(symbol, value) for symbol, value in given.items()}
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        with np.errstate(all="ignore"):
            valid, values = self._run(Arrays(arrays))
        results = {}
        for name, value in values.items():
            result = np.array(np.broadcast_to(np.real(value), shape), dtype=float)
            if not (np.all(valid) and np.isfinite(result).all()):
                result[~(np.isfinite(result) & valid)] = np.nan
            results[name] = result[()]
        return results

    def _on_mpmath(self, given: Mapping[Symbol, Any]) -> dict[str, Any]:
        digits = self.digits or mpmath.mp.dps
        with mpmath.workdps(digits + _GUARD_DIGITS):
            inputs = {symbol: _as_mpf(value) for symbol, value in given.items()}
            try:
                valid, values = self._run(_Mpmath(inputs))
            except (ZeroDivisionError, TypeError):  # a pole, or a complex number in a condition
                valid, values = False, dict(self.program.outputs)
        with mpmath.workdps(digits):
            return {name: +mpmath.re(v) if valid else mpmath.nan for name, v in values.items()}

    def _run(self, compute: _Arithmetic) -> tuple[Any, dict[str, Any]]:
        """Whether the design is valid, as far as the symbols given can tell, and the outputs."""
        available = set(compute.known)
        for symbol, expr in self.program.assignments.items():
            if expr.free_symbols <= available:
                compute.known[symbol] = compute(expr)
                available.add(symbol)
        valid: Any = True
        for condition in self.program.conditions:
            if condition.small.free_symbols | condition.large.free_symbols <= available:
                valid = valid & compute.satisfies(condition)
        for symbol in available:
            if symbol.is_integer:
                valid = valid & (compute(symbol) % 1 == 0)
        return valid, {name: compute(expr) for name, expr in self.program.outputs.items()}


def _as_floats(symbol: Symbol, value: Any) -> np.ndarray:
    """Integers become floats first, so that their powers cannot wrap around."""
    try:
        if np.iscomplexobj(value):
            raise TypeError
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{quoted(value)} is not a real number or an array of them.", symbol.name
        ) from None


def _as_mpf(value: Any) -> mpmath.mpf:
    if isinstance(value, Expr):
        return mpmath.mpf(value.evalf(mpmath.mp.dps + 5))
    if isinstance(value, Fraction):
        return mpmath.mpf(value.numerator) / value.denominator
    return mpmath.mpf(value.item() if isinstance(value, np.generic) else value)
