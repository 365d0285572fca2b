"""A model's symbols. Their assumptions depend on every entry, so a model is read twice."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import comb, prod
from typing import Literal

import sympy
from sympy import Expr, Rational, Symbol

from derive import limits
from derive.errors import InputError, quoted
from derive.facts import Condition, Facts
from derive.parser import FUNCTIONS, GREEK, UnitSymbol, exact_number, parse
from derive.units import FORCE, LENGTH, NUMBER, RIGIDITY, UNITS, Dimension

Use = Literal["size", "position", "count", "index", "real"]
_ASSUMPTIONS: dict[Use, dict[str, bool]] = {
    "count": {"positive": True, "integer": True},
    "index": {"integer": True},
    "size": {"positive": True},
    "position": {"positive": True},
    "real": {"real": True},
}
_FORMULAS = (str, Expr)
_FUNCTION_TYPES = {function for function in FUNCTIONS.values() if isinstance(function, type)}


@dataclass(frozen=True)
class Role:
    """What an entry holds. A size must be positive; the symbols in a position are."""

    dimension: Dimension | None = None  # None: anything
    use: Use = "real"
    along: bool = False  # may hold the coordinate x


X = sympy.Dummy("x", real=True)  # along a member; never equal to a symbol that a user calls x
current: ContextVar[Scope] = ContextVar("scope")


class Scope:
    """Gathers the entries on the first reading, and binds their symbols on the second."""

    def __init__(self, has_units: bool) -> None:
        self.has_units = has_units
        self.roles: dict[str, list[Role]] = {}
        self.originals: dict[str, Symbol] = {}  # the caller's own SymPy symbols
        self.symbols: dict[str, Symbol] = {}
        self.dimensions: dict[str, Dimension] = {}  # of the symbols whose values carry units
        self.base: tuple[Fraction, Fraction] = (Fraction(1), Fraction(1))
        self.facts = Facts((), {})
        self.settled = False
        self.needs_binding = False  # plain numbers need no second reading
        self._uses_coordinate = False
        self._alone: dict[str, Dimension] = {}
        self._read: dict[tuple[object, Role], Expr] = {}  # in this reading: values repeat

    def read(self, given: object, role: Role) -> Expr:
        is_formula = isinstance(given, _FORMULAS)
        if is_formula and (known := self._read.get((given, role))) is not None:
            return known
        expr = self.parsed(given)
        if not expr.is_Rational:
            expr = self.bind(expr, role) if self.settled else self.gather(expr, role)
        if is_formula:
            self._read[given, role] = expr
        return expr

    def allows_positive(self, expr: Expr) -> bool:
        if expr.is_Rational:
            return expr.p > 0
        if not self.settled or (expr.is_Symbol and expr.is_positive):
            return True
        return self.facts.allows(Condition(sympy.S.Zero, expr, strict=True))

    def gather(self, expr: Expr, role: Role) -> Expr:
        """Note the symbols in `expr` as the model's."""
        self.needs_binding = True
        if (bare := expr.as_coeff_Mul()[1]).is_Symbol and role.dimension is not None:
            self._alone.setdefault(bare.name, role.dimension)
        for symbol in sorted(expr.free_symbols, key=lambda s: s.name):
            if role.along and symbol.name == X.name:
                self._uses_coordinate = True
            elif not isinstance(symbol, UnitSymbol):
                roles = self.roles.setdefault(symbol.name, [])
                roles += [] if role in roles else [role]
        return expr

    def settle(self) -> None:
        if self._uses_coordinate and X.name in self.roles:
            raise InputError(
                "x is the coordinate in a function load, and also a symbol elsewhere in the "
                "model. Rename the symbol.",
                "loads",
            )
        for name, roles in self.roles.items():
            if GREEK.get(name) in self.roles:
                raise InputError(f"{name} and {GREEK[name]} would print alike. Use one spelling.")
            use = next(use for use in _ASSUMPTIONS if any(role.use == use for role in roles))
            self.symbols[name] = Symbol(name, **_ASSUMPTIONS[use])
        self.settled = True
        self._read.clear()

    def bind(self, expr: Expr, role: Role) -> Expr:
        """`expr` in the model's symbols and units."""
        found = self.dimension_of(expr)
        if None not in (found, role.dimension) and found != role.dimension:
            raise InputError(
                f"{_shown(expr)} has the dimension {found}, but this entry needs "
                f"{role.dimension}. Check its units, and those under [values]."
            )
        table = self.symbols | ({X.name: X} if role.along else {})
        return self.converted(expr).replace(lambda e: e.is_Symbol, lambda s: table.get(s.name, s))

    def converted(self, expr: Expr) -> Expr:
        """With each unit replaced by its size in the model's units."""
        force, length = self.base
        sizes = {}
        for symbol in expr.atoms(UnitSymbol):
            if symbol.name in self.roles:
                raise InputError(
                    f"{symbol} is a unit here and a symbol elsewhere in the model. For the symbol "
                    f"write 2*{symbol}; for the unit, rename the symbol."
                )
            unit = UNITS[symbol.name]
            size = unit.size / force**unit.dimension.force / length**unit.dimension.length
            sizes[symbol] = Rational(size)
        return expr.xreplace(sizes)

    def dimension_of(self, expr: Expr) -> Dimension | None:
        """None where a bare number, or a symbol without units, leaves it open."""
        if not self.has_units or expr.is_number:
            return None
        if isinstance(expr, UnitSymbol):
            return UNITS[expr.name].dimension
        if expr.is_Symbol:
            return self.dimensions.get(expr.name)
        parts = [self.dimension_of(part) for part in expr.args if not part.is_number]
        known = [part for part in parts if part is not None]
        if expr.is_Add:
            if len(set(known)) > 1:
                raise InputError(f"{_shown(expr)} adds {known[0]} to another dimension. Mend it.")
            return known[0] if known else None
        if len(known) < len(parts):
            return None
        if expr.is_Mul:
            return prod(known, start=NUMBER)
        if expr.is_Pow and expr.exp.is_Rational:
            return known[0] ** Fraction(expr.exp.p, expr.exp.q)
        return known[0] if isinstance(expr, sympy.Abs) else None

    def parsed(self, given: object) -> Expr:
        """A number, text or SymPy expression, in plain symbols."""
        if type(given) in (int, float) and abs(given) < 1e100:  # type: ignore[arg-type]
            return exact_number(repr(given))
        if isinstance(given, str):
            return self._from_text(given)
        if isinstance(given, Expr):
            return self._from_sympy(given)
        if isinstance(given, numbers.Rational) and not isinstance(given, bool):
            limits.DIGITS.enforce(int(given.numerator).bit_length() * 0.3)
            return Rational(int(given.numerator), int(given.denominator))
        if isinstance(given, numbers.Real | Decimal) and not isinstance(given, bool):
            if not Decimal(str(given)).is_finite():
                raise InputError(f"{given} is not a finite number. Give one.")
            return exact_number(str(given))
        raise InputError(
            f'{quoted(given)} is not a value. Give a number, or an expression in quotes: "2*L".'
        )

    def _from_text(self, text: str) -> Expr:
        expr = parse(text, units=True)
        if expr.is_Symbol or expr.is_Rational:
            return expr
        if not self.has_units and (units := expr.atoms(UnitSymbol)):
            if all(unit.name in "Nt" and f" {unit}" not in text for unit in units):
                return parse(text)  # 2N and 2t are products, as 2L is
            raise InputError(
                f"{quoted(text)} has a unit, but the model has no [units]. Add a [units] table "
                'with length = "m" and force = "kN", say. For a symbol of that name, write '
                f"2*{min(units, key=str)}."
            )
        limits.EXPANDED_TERMS.enforce(_expanded_terms(expr))
        return expr

    def _from_sympy(self, expr: Expr) -> Expr:
        if expr.is_Rational:
            return expr
        plain = {}
        for node in sympy.preorder_traversal(expr):
            if node.is_Symbol and node.name.isidentifier():
                if self.originals.setdefault(node.name, node) != node:
                    raise InputError(f"two different SymPy symbols are called {node}. Use one.")
                plain[node] = Symbol(node.name)
            elif node.is_Float:
                plain[node] = Rational(repr(float(node)))
            elif (
                not (
                    node.is_Add
                    or node.is_Mul
                    or node.is_Pow
                    or node.is_Rational
                    or node is sympy.pi
                )
                and type(node) not in _FUNCTION_TYPES
            ):
                raise InputError(
                    f"{quoted(node)} cannot stand in a model. Use real numbers, the usual "
                    "functions and plainly named symbols, such as Symbol('E') and Symbol('I')."
                )
        return expr.xreplace(plain)

    def numbers(self, given: Mapping[str, object]) -> dict[str, Expr]:
        """The entries of `[values]` as numbers in the model's units. One may use another."""
        pending, found = {}, dict[str, Expr]()
        name = ""
        try:
            for name, value in given.items():
                pending[name] = self.parsed(value)
            while pending:
                needs = {n: _names(expr) - found.keys() for n, expr in pending.items()}
                name = min(needs, key=lambda n: len(needs[n]))
                if needs[name]:
                    raise InputError(
                        f"{quoted(given[name])} is not a number: {min(needs[name])} is neither "
                        "a known unit nor a symbol with a value. Give a number here, and put "
                        "symbols in the model's own entries."
                    )
                expr = pending.pop(name)
                if (dimension := self.dimension_of(expr)) is not None:
                    self.dimensions[name] = dimension
                found[name] = self.converted(expr).xreplace({Symbol(n): found[n] for n in found})
                if not found[name].is_real:
                    raise InputError(f"{quoted(given[name])} is not a real number. Give one.")
        except InputError as error:
            error.entry = f"values.{name}"
            raise
        return found

    def dimension_of_symbol(self, name: str) -> Dimension | None:
        """From the unit of its value, or else from an entry that it fills alone."""
        return self.dimensions.get(name) or self._alone.get(name)

    def may_be_zero(self, name: str) -> bool:
        """A symbol that only places something may put it at the very start."""
        return all(role.use in ("position", "real") for role in self.roles[name])

    def is_stiffness(self, name: str) -> bool:
        """Whether a symbol stands only in members' EI or EA."""
        return all(r.use == "size" and r.dimension in (RIGIDITY, FORCE) for r in self.roles[name])

    def rank(self, name: str) -> int:
        """A symbol's place in a printed product: loads, then stiffnesses, then lengths."""
        role = self.roles[name][0]
        if all(r.use == "real" for r in self.roles[name]):
            return 1 if role.dimension in (FORCE, FORCE * LENGTH, FORCE / LENGTH) else 3
        return 4 if any(r.dimension == LENGTH and r.use != "real" for r in self.roles[name]) else 2


def _names(expr: Expr) -> set[str]:
    return {symbol.name for symbol in expr.free_symbols if not isinstance(symbol, UnitSymbol)}


def _shown(expr: Expr) -> str:
    return quoted(str(expr).replace("**", "^"))


def _expanded_terms(expr: Expr) -> int:
    sizes = [_expanded_terms(part) for part in expr.args]
    if expr.is_Pow and expr.exp.is_Rational:
        power = int(abs(expr.exp)) or 1
        return min(comb(sizes[0] + power - 1, power), 10**9)
    return sum(sizes) if expr.is_Add else min(prod(sizes), 10**9)
