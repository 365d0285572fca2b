"""FLINT polynomials back to SymPy, and sums and products built without SymPy's rewriting."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cmp_to_key

from flint import fmpq, fmpq_mpoly
from sympy import Add, Basic, Expr, Mul, Pow, Rational, S, Symbol

_SYMPY_ORDER = cmp_to_key(Basic.compare)


def total(terms: Iterable[Expr]) -> Expr:
    """The sum as written, zeros left out. Many times quicker than `+`, for a working's formulas."""
    return Add._from_args([term for term in terms if term is not S.Zero], True)


def product(*factors: Expr | int) -> Expr:
    """The product as written, ones left out. Many times quicker than `*`."""
    kept = []
    for given in factors:
        factor = Rational(given) if type(given) is int else given
        if factor is S.Zero:
            return factor
        if factor is not S.One:
            kept.append(factor)
    return Mul._from_args(kept, True)


def difference(a: Expr, b: Expr) -> Expr:
    return total((a, product(S.NegativeOne, b)))


def quotient(above: Expr, below: Expr) -> Expr:
    return product(above, S.One if below is S.One else Pow(below, S.NegativeOne, evaluate=False))


def factored(
    above: fmpq_mpoly,
    below: fmpq_mpoly,
    generators: Sequence[Expr],
    is_negative: Callable[[fmpq_mpoly], bool],
    seen: dict[str, tuple[Expr, int]],
) -> Expr:
    """`above / below` as a number times powers of irreducible factors.

    `seen` remembers each factor with its sign, for the results of one system share many.
    """

    def written(polynomial: fmpq_mpoly) -> Expr:
        """With what multiplies a root factored, so that (a^2 + h^2)^(3/2) comes back together."""
        degrees = zip(generators, polynomial.degrees(), strict=False)
        for place, (generator, degree) in enumerate(degrees):
            if (
                degree == 1
                and generator.is_Pow
                and generator.base.is_Add
                and generator.free_symbols
            ):
                beside, rest = divmod(polynomial, polynomial.context().gen(place))
                if len(beside) > 1:
                    times = factored(beside, beside**0, generators, is_negative, seen)
                    return times * generator + written(rest)
        return _polynomial(polynomial, generators)

    coefficient, powers = fmpq(1), []
    for polynomial, side in ((above, 1), (below, -1)):
        content, factors = polynomial.factor()
        coefficient *= content**side
        for factor, power in factors:
            key = str(factor)
            if key not in seen:
                sign = -1 if is_negative(factor) else 1
                seen[key] = written(factor * sign), sign
            base, sign = seen[key]
            coefficient *= sign ** int(power)
            powers.append(_power(base, side * int(power)))
    number, rest = Mul(*powers).as_coeff_Mul()
    number *= Rational(int(coefficient.p), int(coefficient.q))
    # SymPy would spread a lone number over a sum.
    spread = rest.is_Add and number not in (0, 1, -1)
    return Mul(number, rest, evaluate=False) if spread else number * rest


def _power(base: Expr, exponent: int) -> Expr:
    if exponent == 1:
        return base
    # SymPy inspects every term of a sum before it raises it to a power.
    return Pow(base, exponent, evaluate=not (base.is_Add or base.is_Symbol))


def _polynomial(polynomial: fmpq_mpoly, generators: Sequence[Expr]) -> Expr:
    terms = [
        (Rational(int(c.p), int(c.q)), [(place, int(n)) for place, n in enumerate(powers) if n])
        for powers, c in polynomial.terms()
    ]
    powers = {power for _, monomial in terms for power in monomial}
    atoms = {(place, n): _power(generators[place], n) for place, n in powers}
    if len(terms) < 6 or not all(isinstance(generators[place], Symbol) for place, _ in powers):
        surds = {place for place, _ in powers if generators[place].is_number}
        numbers: dict[Expr, list[Expr]] = {}  # gathered, as in (3 - sqrt(2)) P L
        for c, monomial in terms:
            symbols = Mul(*(atoms[power] for power in monomial if power[0] not in surds))
            number = Mul(c, *(atoms[power] for power in monomial if power[0] in surds))
            numbers.setdefault(symbols, []).append(number)
        return Add(*(Add(*parts) * symbols for symbols, parts in numbers.items()))

    # Add and Mul spend their time comparing trees. Ranking the few distinct parts once, and
    # sorting by rank, gives the very expression that they would.
    parts = sorted({*atoms.values(), *(c for c, _ in terms)}, key=_SYMPY_ORDER)
    rank = {part: place for place, part in enumerate(parts)}
    power_rank = {power: rank[atom] for power, atom in atoms.items()}
    constant, singles, products = [], [], []
    for c, monomial in terms:
        ranks = ([] if c is S.One else [rank[c]]) + sorted(power_rank[p] for p in monomial)
        if not monomial:
            constant.append(c)
        elif len(ranks) == 1:
            singles.append(parts[ranks[0]])
        else:
            products.append(ranks)
    products.sort(key=lambda ranks: (len(ranks), ranks))
    built = [Mul._from_args([parts[r] for r in ranks], True) for ranks in products]
    ordered = sorted(singles + built[:1], key=_SYMPY_ORDER)
    if built:
        place = ordered.index(built[0])
        ordered[place : place + 1] = built
    return Add._from_args(constant + ordered, True)


def substituted(expr: Basic, values: Mapping[Symbol, Expr]) -> Expr:
    """`expr` with these values put in, without SymPy reworking it.

    Between symbols of the same name the result is in SymPy's own order, which goes by name.
    """
    seen: dict[int, Expr] = {}

    def visit(node: Basic) -> Expr:
        if not node.args:
            return values.get(node, node)
        if id(node) not in seen:
            parts = [visit(part) for part in node.args]
            if all(map(operator.is_, parts, node.args)):
                seen[id(node)] = node
            elif node.is_Add or node.is_Mul:
                seen[id(node)] = node.func._from_args(parts, True)
            else:
                seen[id(node)] = Pow(*parts, evaluate=False) if node.is_Pow else node.func(*parts)
        return seen[id(node)]

    return visit(expr)
