from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from rahmen.cli import options
from rahmen.cli.terminal import print_json, print_table, progress


def published(
    paper: Annotated[
        str | None, typer.Argument(metavar="[PAPER]", help="Such as takabeya-1935; by default all.")
    ] = None,
    as_json: options.AsJson = False,
    output: Annotated[Path | None, options.output("Also write a report.")] = None,
) -> None:
    """Recompute the papers' printed figures.

    A known misprint or error of a paper is listed and is no failure. A figure that has moved from
    its recorded verdict gives exit status 1.
    """
    from numeric.published import VERDICTS
    from rahmen.papers import published

    with progress("Recomputing"):
        figures = published(paper, output)
    if as_json:
        print_json({"figures": [asdict(figure) | {"moved": figure.moved} for figure in figures]})
    else:
        print_table(
            ("paper", "case", "where", "quantity", "printed", "computed", "verdict"),
            (
                (
                    *(f.paper if paper is None else "", f.case, f.where, f.quantity, f.printed),
                    "" if f.computed is None else f"{f.computed:.7g}",
                    f"MOVED from {f.verdict}" if f.moved else f.verdict,
                )
                for f in figures
                if paper or f.moved or f.verdict in ("misprint", "error", "unrecoverable")
            ),
            right=("printed", "computed"),
        )
        print()
        counts = Counter((figure.paper, figure.verdict) for figure in figures)
        papers = dict.fromkeys(figure.paper for figure in figures)
        rows = ((each, *(str(counts[each, verdict]) for verdict in VERDICTS)) for each in papers)
        print_table(("paper", *VERDICTS), rows, right=VERDICTS)
    if any(figure.moved for figure in figures):
        raise typer.Exit(1)
