"""The papers' printed figures beside the engine's, as data and as a report."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from derive.latex.names import label_latex, symbol_latex
from derive.latex.printer import decimal
from derive.parser import GREEK
from derive.steps import Item, Step, Table, text
from numeric.published import NOT_COMPUTED, VERDICTS, Figure, citation, figures
from rahmen.writing import PathLike

_NOTATION = re.compile(r"\b([A-Za-z]+)('?)(?:_(\w+))?|([\^_])(-?[0-9]+)")


def published(
    paper: str | None = None, report: PathLike | None = None, **options: Any
) -> list[Figure]:
    """Recompute the printed figures of one paper, or of all, and write a `report` if asked."""
    found = figures(paper)
    if report is not None:
        from rahmen.documents import Options, save
        from rahmen.documents.composer import Composer

        composer = Composer(Options(**{"digits": 7} | options))
        save(composer.document("The published figures, recomputed", _steps(found)), report)
    return found


def _steps(found: Sequence[Figure]) -> Iterator[Step]:
    papers = list(dict.fromkeys(figure.paper for figure in found))
    counts = Counter((figure.paper, figure.verdict) for figure in found)
    totals = [[_name(paper), *(str(counts[paper, v]) for v in VERDICTS)] for paper in papers]
    totals.append(["All", *(str(sum(counts[p, v] for p in papers)) for v in VERDICTS)])
    computed = sum(figure.verdict not in NOT_COMPUTED for figure in found)
    moved = [figure for figure in found if figure.moved]
    yield Step(
        "Totals",
        f"Of {len(found)} listed figures, {computed} were recomputed for this report by the code "
        "that serves users; only the inputs, the printed text and a verdict are stored. "
        + (
            f"{len(moved)} have moved from their verdicts."
            if moved
            else "All bear out their verdicts."
        ),
        [
            Table(("Paper", *VERDICTS), totals),
            "A figure agrees when it lies within one unit of its last printed digit. A rounding "
            "difference is larger, but within the bound stated beside it. A misprint is a damaged "
            "figure that later work does not use; an error is a slip that the paper carries on. "
            "Unrecoverable figures have lost their inputs, and skipped ones are scratch arithmetic "
            "or quotations that no method defines. The verdicts are model-labelled. Only "
            "transcriptions of the papers were at hand, so whether a misprint stood in the print "
            "cannot be told.",
            *([_table(moved, "Figures that have moved from their verdicts.")] if moved else []),
        ],
    )
    for paper in papers:
        own = [figure for figure in found if figure.paper == paper]
        errata = [figure for figure in own if figure.verdict in ("misprint", "error")]
        left_out = [figure for figure in own if figure.verdict in NOT_COMPUTED]
        items: list[Item] = []
        for case in dict.fromkeys(figure.case for figure in own):
            if rows := [f for f in own if f.case == case and f.verdict not in NOT_COMPUTED]:
                items.append(_table(rows, f"{_name(paper)}: {_typeset(case)}."))
        items += _remarks(left_out, f"{_name(paper)}: what is not recomputed.")
        yield Step(_name(paper), f"{text(citation(paper))}.", items)
        if errata:
            yield Step(f"{_name(paper)}: errata", "", _remarks(errata, ""))


def _name(paper: str) -> str:
    """Hirai 1940, or Kojima and Naruoka."""
    return re.sub("-(?=[0-9])", " ", paper.title()).replace("-", " and ")


def _table(figures: Sequence[Figure], caption: str) -> Table:
    """Each figure under the place in the paper that prints it."""
    rows: list[Sequence[str | float]] = []
    for where, run in groupby(figures, key=lambda figure: figure.where):
        rows.append([text(f"In {where}:"), "", "", ""])
        for figure in run:
            verdict = figure.verdict + (f", ±{figure.bound:g}" if figure.bound else "")
            value = figure.computed
            shown = "" if value is None else f"${value:.0f}$" if _is_whole(value) else value
            rows.append([_typeset(figure.quantity), text(figure.printed), shown, verdict])
    return Table(("Quantity", "Printed", "Computed", "Verdict"), rows, caption)


def _remarks(figures: Sequence[Figure], caption: str) -> list[Item]:
    """Figures that share a remark share a row."""

    def told(figure: Figure) -> str:
        if figure.computed is None:
            return _typeset(figure.quantity)
        value = decimal(figure.computed, 7)
        return f"{_typeset(figure.quantity)} is ${value}$, not {text(figure.printed)}"

    rows = [
        [text(f"{case}, {where}"), "; ".join(map(told, run)), _typeset(f"{verdict}. {note}")]
        for (case, where, verdict, note), run in groupby(
            figures, key=lambda f: (f.case, f.where, f.verdict.capitalize(), f.note)
        )
    ]
    return [Table(("Where", "Figures", "Verdict"), rows, caption)] if rows else []


def _is_whole(value: float) -> bool:
    return value.is_integer() and 0 < abs(value) < 1e12


def _typeset(words: str) -> str:
    """Our own description of a figure, with its names and powers as mathematics."""

    def part(match: re.Match[str]) -> str:
        letters, prime, below, script, number = match.groups("")
        if script:
            return f"${{}}{script}{{{number}}}$"
        if not (below or letters in GREEK.values()):
            return match[0]
        base, bar, _ = letters.partition("bar")
        head = rf"\bar{{{symbol_latex(base)}}}" if bar and base else symbol_latex(letters)
        labels = ",".join(map(label_latex, filter(None, below.split("_"))))
        return f"${{{head}}}{prime}" + (f"_{{{labels}}}$" if labels else "$")

    return _NOTATION.sub(part, text(words)).replace("$$", " ")
