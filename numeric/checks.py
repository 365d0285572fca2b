"""Every answer is checked twice: put back into its equations, and against another solver."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from derive.closed_forms import Numbers
from derive.derivation import Derivation
from derive.errors import CheckError, InputError
from derive.exact.expressions import difference
from derive.quantities import Equation
from numeric import stiffness
from numeric.references import At, Reference

TOLERANCE = 1e-9  # of the largest result of the same dimension
_NOISE = 1e-25  # of the largest result of all: what a very stiff spring leaves of a zero
_DIRECT = "The results follow directly, with no equation left to put them into."
_UNSOLVED = "An approximation meets its equations only nearly, so its error is measured instead."


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: float
    theirs: float
    error: float  # relative to the largest result of the same dimension


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str  # a sentence of plain text
    comparisons: tuple[Comparison, ...] = ()

    def as_json(self) -> dict[str, object]:
        return {"name": self.name, "passed": self.passed, "detail": self.detail}


def checked(derivation: Derivation, reference: Reference, solver: str) -> tuple[Check, ...]:
    """The checks of a derivation, all passed. `solver` names what `reference` is."""
    working = derivation.working
    checks = [
        substituted(derivation, name, equations)
        for name, equations in ({"substitution": working.equations} | working.laws).items()
    ]
    checks.append(compared(derivation, reference, solver))
    return all_passed(checks)


def all_passed(checks: Sequence[Check]) -> tuple[Check, ...]:
    for check in checks:
        if not check.passed:
            raise CheckError(
                f"the answer failed its {check.name} check and is withheld. {check.detail} "
                "If the model is sound, this is a fault in Rahmen: please report it with the model."
            )
    return tuple(checks)


def substituted(derivation: Derivation, name: str, equations: Iterable[Equation]) -> Check:
    """An exact zero; for a chain of definitions, a zero at two random rational points."""
    forms = derivation.forms
    residuals = [difference(equation.left, equation.right) for equation in equations]
    ratios = [forms.ratio(residual) for residual in residuals]
    doubtful = [r for r, ratio in zip(residuals, ratios, strict=True) if ratio is None or ratio]
    what = "the governing equations" if name == "substitution" else name
    if not residuals:
        return Check(name, True, _UNSOLVED if derivation.approximate else _DIRECT)
    if not doubtful:
        return Check(name, True, f"The results satisfy {what} exactly.")
    second = Numbers(forms, derivation.working.facts.sample(seed=2))
    if all(numbers(r).is_zero() for numbers in (forms.generic, second) for r in doubtful):
        return Check(name, True, f"The results satisfy {what} at two random rational points.")
    return Check(name, False, f"The results do not satisfy {what}.")


def compared(derivation: Derivation, reference: Reference, solver: str) -> Check:
    """Against an independent solver, at the model's numbers and random ones for the rest."""
    numbers = derivation.forms.comparable
    try:
        with stiffness.precision():
            found = reference(derivation.model, At(numbers.point))
    except stiffness.Unstable:
        return Check(solver, False, f"The independent {solver} solver finds a mechanism.")
    theirs = {name: float(value) for name, value in found.items() if name in derivation.quantities}
    if any(map(math.isinf, theirs.values())):
        raise InputError("a result is too large for floating point. Use other units.")
    symbols = {
        name: derivation.quantities[name].symbol for name in derivation.quantities if name in theirs
    }
    comparisons = compare(derivation, dict(numbers.floats(symbols)), theirs)
    if not comparisons:
        return Check(solver, False, f"The independent {solver} solver gives none of the results.")

    failed = [c for c in comparisons if not c.error <= TOLERANCE]
    worst = max(failed or comparisons, key=lambda comparison: comparison.error)
    subject = f"an independent {solver} solver"
    if derivation.approximate:
        distance = f"{max(100 * worst.error, 1e-10):.2g}%"
        detail = f"This approximation is within {distance} of {subject}, at {worst.name}."
        return Check(solver, all(math.isfinite(c.error) for c in comparisons), detail, comparisons)
    if failed:
        detail = f"{worst.name} is {worst.ours:.10g}, but {subject} gives {worst.theirs:.10g}."
        return Check(solver, False, detail, comparisons)
    detail = f"All {len(comparisons)} results agree with {subject} to nine digits or better."
    return Check(solver, True, detail, comparisons)


def compare(
    derivation: Derivation, ours: Mapping[str, float], theirs: Mapping[str, float]
) -> tuple[Comparison, ...]:
    floor = _NOISE * max(map(abs, theirs.values()), default=0) + 1e-100
    scales: dict[object, float] = {}
    for name in ours:
        dimension = derivation.quantities[name].dimension
        scales[dimension] = max(scales.get(dimension, floor / TOLERANCE), abs(theirs[name]))
    return tuple(
        Comparison(
            name,
            value,
            theirs[name] if abs(theirs[name]) > floor else 0.0,
            abs(value - theirs[name]) / scales[derivation.quantities[name].dimension],
        )
        for name, value in ours.items()
    )
