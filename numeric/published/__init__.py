"""The papers' printed figures, each beside what the engine computes at run time.

A paper is a module here, with a CSV file of the same name. The file holds only what was printed
and a model-labelled verdict; the module's `computed()` gives numbers by `(case, quantity)`.

agrees         within one unit of the last printed digit
rounding       further off, but within the row's `bound`, by the paper's own rounding
misprint       a damaged figure, in the print or in its transcription; later work uses the right one
error          a slip that the paper carries on
unrecoverable  the inputs are lost, so it cannot be computed
skipped        scratch arithmetic or a quotation that no method of the engine defines
"""

import csv
import math
import pkgutil
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module, resources
from types import ModuleType

from derive.errors import InputError, nearest, quoted

PAPERS = tuple(
    module.name.replace("_", "-")
    for module in pkgutil.iter_modules(__path__)
    if resources.files(__name__).joinpath(f"{module.name}.csv").is_file()
)
VERDICTS = ("agrees", "rounding", "misprint", "error", "unrecoverable", "skipped")
NOT_COMPUTED = ("unrecoverable", "skipped")


@dataclass(frozen=True)
class Figure:
    paper: str
    case: str
    where: str
    quantity: str
    printed: str
    computed: float | None
    verdict: str
    bound: float | None  # for "rounding": the largest gap that the verdict allows
    note: str

    @property
    def moved(self) -> bool:
        """Whether the computed value no longer bears out the recorded verdict."""
        if self.verdict in NOT_COMPUTED:
            return self.computed is not None
        if self.computed is None or not math.isfinite(self.computed):
            return True
        value, unit = printed_number(self.printed)
        gap = abs(self.computed - value)
        if self.verdict == "rounding":
            return self.bound is None or gap > self.bound
        if self.verdict == "agrees":
            return gap > unit * (1 + 1e-9)
        return gap < min(unit, 1) * (1 - 1e-9)  # the zero that ends -210 may be a true digit


def printed_number(printed: str) -> tuple[float, float]:
    """The value, and one unit of its last digit. A fraction or a zero is exact."""
    text = printed.replace(",", ".")
    value = float(Fraction(text))
    if "/" in text or not text.strip("+-0"):
        return value, 1e-12 * max(abs(value), 1)
    mantissa, _, exponent = text.lower().partition("e")
    whole, point, decimals = mantissa.partition(".")
    last = -len(decimals) if point else len(re.findall("0*$", whole)[0])
    return value, 10.0 ** (last + int(exponent or 0))


def citation(paper: str) -> str:
    return str(_module(paper).CITATION)


def figures(paper: str | None = None) -> list[Figure]:
    """The figures of one paper, or of all."""
    if paper is None:
        return [figure for each in PAPERS for figure in figures(each)]
    module = _module(paper)
    computed: Mapping[tuple[str, str], float] = module.computed()
    table = resources.files(__name__).joinpath(f"{paper.replace('-', '_')}.csv")
    return [
        Figure(
            paper,
            row["case"],
            row["where"],
            row["quantity"],
            row["printed"],
            computed.get((row["case"], row["quantity"])),
            row["verdict"],
            float(row["bound"]) if row["bound"] else None,
            row["note"],
        )
        for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    ]


def _module(paper: str) -> ModuleType:
    if paper not in PAPERS:
        raise InputError(f"unknown paper {quoted(paper)}. {nearest(paper, PAPERS)}")
    return import_module(f"{__name__}.{paper.replace('-', '_')}")
