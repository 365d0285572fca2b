"""Vectors and matrices in a report: as tables where their entries are short, else one to a line."""

from collections.abc import Iterable, Iterator

from sympy import Expr

from derive.latex.printer import Printer
from derive.latex.width import width
from derive.lohse.sheet import Family
from derive.quantities import Name
from derive.steps import Define, Item, Table, Value, text
from derive.working import Working

_WIDEST_CELL = 11.0  # ems
_CORNER = 6  # rows and columns of a matrix that is too large to show whole


def has_numbers(working: Working) -> bool:
    return len(working.facts.values) == len(working.facts.symbols)


def is_short(working: Working, entry: Expr, room: float = _WIDEST_CELL) -> bool:
    """Whether it has a number, or a closed form that fits in a cell."""
    if has_numbers(working):
        return True
    forms = working.forms
    if (ratio := forms.ratio(entry)) is None:
        return False
    closed = ratio.expression()
    has_number = closed.free_symbols <= working.facts.values.keys()
    return has_number or width(Printer(working.model)(closed)) <= room


def listing(
    over: str, *families: Family | None, index: str = "k", worked: bool = True
) -> Iterator[Item]:
    """Vectors side by side, `over` their nodes or panels. Each entry's formula is the same law,
    so one is worked in full.
    """
    given = [family for family in families if family]
    working = given[0].sheet.working
    short = [f for f in given if all(is_short(working, name) for name in f)]
    if examples := [name for family in short if worked for name in _example(family)]:
        yield Define(examples)
    if short:
        rows = [[str(k), *(Value(f(k)) for f in short)] for (k,) in short[0].indices]
        yield Table([f"{over} ${index}$", *(f"${f.latex}_{{{index}}}$" for f in short)], rows)
    for family in given:
        if family not in short:
            yield Define(list(family), worked=False)


def _example(family: Family) -> Iterable[Name]:
    """An entry with neighbours on both sides if there is one, and with something to work out."""
    quantities, names = family.sheet.working.quantities, list(family)
    formulas = ((name, quantities[name].formula) for name in names[1:2] + names)
    return [name for name, formula in formulas if formula.args and formula.atoms(Name)][:1]


def matrix(family: Family, caption: str, most: int = 9) -> Iterator[Item]:
    """Rows k and columns i. Of a matrix with more than `most` rows, the corner."""
    sheet = family.sheet
    shown = sheet.nodes if sheet.n <= most else sheet.nodes[:_CORNER]
    if not all(is_short(sheet.working, family(k, i)) for k in shown for i in shown):
        yield (
            f"In symbols the entries of ${family.latex}$ are too long to print; each can be asked "
            f"for by name, as {text(family.name)}[1,1]."
        )
        return
    if shown != sheet.nodes:
        caption += f" Its first {_CORNER} rows and columns."
    rows = [[str(k), *(Value(family(k, i)) for i in shown)] for k in shown]
    yield Table(["$k$", *(f"$i = {i}$" for i in shown)], rows, caption)
