"""Tables fitted to the page: long text wraps, a wide table is split, and a narrow one is folded."""

import re
from collections.abc import Iterator, Sequence

from derive.latex.width import text_width, width
from rahmen.documents.tree import TEXT_WIDTH, Column, Grid, Inline, Math

_ROOM = 1.08 * TEXT_WIDTH  # tables are set a size smaller than the text
_GAP = 1.25
_NARROWEST_WRAP = 8.0
_NUMERAL = re.compile(r"([-+0-9.,/^(){} ]|\\(times|sqrt|frac|left|right))+(\\ \\mathrm.*)?")


def grids(
    head: Sequence[Inline], rows: Sequence[Sequence[Inline]], caption: Inline, fold_from: int
) -> Iterator[Grid]:
    columns = [[words, *(row[place] for row in rows)] for place, words in enumerate(head)]
    columns = [column for column in columns if any(column[1:])]
    if not columns:
        return
    natural = sum(_natural(column) + _GAP for column in columns)
    folds = min(int(_ROOM // (natural + 2)), 3) if len(rows) >= fold_from else 1
    if folds > 1:
        height = -(-len(rows) // folds)
        blank: list[Inline] = [()] * (height + 1)
        columns = [
            [column[0], *column[1 + start : 1 + start + height], *blank][: height + 1]
            for start in range(0, len(rows), height)
            for column in [blank, *columns]
        ][1:]
    widths = [_least(column) + _GAP for column in columns]
    parts = _parts(widths, len(columns))
    even = _parts(widths, -(-(len(columns) - 1) // len(parts)))  # rather than one column left over
    for places in even if len(even) == len(parts) else parts:
        part = [columns[place] for place in places]
        top, *body = zip(*part, strict=True)
        yield Grid(_fitted(part), top, body, caption)
        caption = ()


def _parts(widths: Sequence[float], most: int) -> list[list[int]]:
    """Up to `most` columns at a time, as many as fit beside the first, which each part repeats."""
    parts = [[0]]
    for place in range(1, len(widths)):
        part = parts[-1]
        if part[1:] and (len(part) > most or sum(widths[p] for p in [*part, place]) > _ROOM):
            parts.append([0])
        parts[-1].append(place)
    return parts


def _fitted(columns: list[list[Inline]]) -> list[Column]:
    natural, least = [_natural(c) for c in columns], [_least(c) for c in columns]
    # One very long cell must not starve the other columns.
    widths = [max(low, min(most, _ROOM)) for most, low in zip(natural, least, strict=True)]
    excess = sum(widths) + _GAP * len(widths) - _ROOM
    share = min(1.0, max(0.0, excess) / (sum(widths) - sum(least) or 1))
    fitted = (most - share * (most - low) for most, low in zip(widths, least, strict=True))
    return [
        Column("r" if _is_numeric(column) else "l", size, size < whole)
        for column, size, whole in zip(columns, fitted, natural, strict=True)
    ]


def _natural(column: Sequence[Inline]) -> float:
    return max(sum(map(_width, cell)) for cell in column) * 1.03 + 0.2


def _least(column: Sequence[Inline]) -> float:
    """Its width with its text wrapped."""
    pieces = (
        p
        for cell in column
        for part in cell
        for p in (part.split() if isinstance(part, str) else [part])
    )
    unbreakable = max(map(_width, pieces), default=0.0) * 1.03 + 0.3
    return min(_natural(column), max(unbreakable, _NARROWEST_WRAP))


def _width(part: object) -> float:
    if isinstance(part, Math):
        return width(part.latex)
    return text_width(part) if isinstance(part, str) else 2.0


def _is_numeric(column: Sequence[Inline]) -> bool:
    texts = [c[0].latex if isinstance(c[0], Math) else str(c[0]) for c in column[1:] if c]
    return bool(texts) and all(_NUMERAL.fullmatch(text) for text in texts)
