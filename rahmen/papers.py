"""The papers' printed figures beside the engine's, as data and as a report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from derive.steps import Item, Step, Table, text
from numeric.published import NOT_COMPUTED, VERDICTS, Figure, citation, figures
from rahmen.writing import PathLike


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
    totals = [[paper, *(str(counts[paper, v]) for v in VERDICTS)] for paper in papers]
    totals.append(["all", *(str(sum(counts[p, v] for p in papers)) for v in VERDICTS)])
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
        items: list[Item] = []
        if errata := [figure for figure in own if figure.verdict in ("misprint", "error")]:
            items.append(_table(errata, f"Errata of {paper}.", with_case=True))
        for case in dict.fromkeys(figure.case for figure in own):
            items.append(_table([f for f in own if f.case == case], f"{paper}, {text(case)}."))
        yield Step(paper, f"{text(citation(paper))}.", items)


def _table(rows: Sequence[Figure], caption: str, *, with_case: bool = False) -> Table:
    def cells(figure: Figure) -> list[str | float]:
        bound = f", within {figure.bound:g}" if figure.bound else ""
        noted = with_case or figure.verdict in NOT_COMPUTED
        return [
            text(f"{figure.case}, {figure.where}" if with_case else figure.where),
            text(figure.quantity),
            text(figure.printed),
            "" if figure.computed is None else figure.computed,
            text(figure.verdict + bound + (f": {figure.note}" if noted and figure.note else "")),
        ]

    head = ("Where", "Quantity", "Printed", "Computed", "Verdict")
    return Table(head, [cells(figure) for figure in rows], caption)
