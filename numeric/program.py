"""Closed forms as a straight-line program: what lambdify runs and the exporters print."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sympy import Add, Expr, Mul, Rational, S, Symbol

from derive.derivation import Derivation
from derive.facts import Condition
from derive.quantities import Quantity

_LARGE = 10**60


@dataclass(frozen=True)
class Program:
    inputs: tuple[Symbol, ...]  # the symbols that the outputs need, and their coordinates
    assignments: Mapping[Symbol, Expr]  # each after those that it uses
    outputs: Mapping[str, Expr]
    conditions: tuple[Condition, ...]  # the range of validity


def program(derivation: Derivation, quantities: Mapping[str, Quantity]) -> Program:
    forms = derivation.forms
    outputs = {name: derivation.closed_form(quantity) for name, quantity in quantities.items()}
    conditions = dict.fromkeys(
        (
            *_signs(derivation),
            *derivation.conditions,
            *(condition for quantity in quantities.values() for condition in quantity.conditions),
        )
    )
    definitions = forms.definitions([*outputs.values(), *(c.margin for c in conditions)])
    bounded = forms.symbols_in(*(condition.margin for condition in conditions))
    coordinates = bounded - set(derivation.model.symbols.values())  # even if an output is constant
    return Program(
        tuple(sorted(forms.symbols_in(*outputs.values()) | coordinates, key=str)),
        {name: _balanced(expr) for name, expr in definitions.items()},
        {name: _balanced(expr) for name, expr in outputs.items()},
        tuple(conditions),
    )


def _signs(derivation: Derivation) -> Iterable[Condition]:
    model = derivation.model
    for name, symbol in model.symbols.items():
        if symbol.is_positive:
            yield Condition(S.Zero, symbol, strict=not model.scope.may_be_zero(name))


def _balanced(expr: Expr) -> Expr:
    """With huge whole coefficients taken out of sums, where they would overflow a float."""
    if not any(max(abs(number.p), number.q) > _LARGE for number in expr.atoms(Rational)):
        return expr
    if expr.is_Add:
        terms = [_balanced(term).as_coeff_Mul() for term in expr.args]
        scale = max(abs(coefficient) for coefficient, _ in terms)
        return Mul(scale, Add(*(c / scale * rest for c, rest in terms)), evaluate=False)
    parts = [_balanced(part) if part.args else part for part in expr.args]
    if expr.is_Mul:
        numbers, rests = zip(*(part.as_coeff_Mul() for part in parts), strict=True)
        return Mul(Mul(*numbers), Mul(*rests), evaluate=False)
    return expr.func(*parts) if parts else expr
