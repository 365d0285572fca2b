"""Users' files as text, as rows of cells and as tables of keys, however they were saved."""

import codecs
import csv
import datetime
import io
import json
import re
import sys
import tomllib
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from derive import limits
from derive.errors import InputError, RahmenWarning, nearest
from derive.numerals import decimal_mark, plain_numerals
from derive.units import UNITS

_MARKS = {  # the longer first: UTF-32's mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp1252": "Windows-1252", "cp932": "Shift JIS", "euc_jp": "EUC-JP"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_NO_ROW = re.compile(r"\s*(?:#|```|\|[-:| ]+$)")  # a comment, or Markdown's fence or rule
_SEPARATORS = "\t;,|"


class Row(NamedTuple):
    line: int  # as an editor or a spreadsheet numbers it
    cells: list[str]


class Table(NamedTuple):
    head: list[str]
    rows: list[Row]  # each as long as the head


def read_bytes(source: str | Path) -> bytes:
    """A file, or standard input for `-`."""
    try:
        if source == "-":
            content = sys.stdin.buffer.read(limits.FILE_SIZE.most + 1)
        else:
            with Path(source).open("rb") as file:
                content = file.read(limits.FILE_SIZE.most + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}. Check the path.") from None
    limits.FILE_SIZE.enforce(len(content))
    return content


def decoded(content: bytes) -> str:
    """Text with plain line ends. A code page can only be inferred, so it is named in a warning."""
    if is_workbook(content) or content.startswith((b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            "this is a document or a workbook, not text. Save it as plain text, or a table as "
            ".csv or .xlsx."
        )
    try:
        text = content.decode(_unicode_form(content))
    except UnicodeDecodeError:
        text = _from_code_page(content)
    text = text.rstrip("\x1a\0")  # old editors end or pad a file with these
    if "\0" in text:
        raise InputError("this is not text. Save it as UTF-8 text.")
    return re.sub("\r*\n|[\r\x85\u2028\u2029]", "\n", text).translate(_INVISIBLE)


def _unicode_form(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "iso2022_jp" if b"\x1b$B" in content else "utf-8"


def _from_code_page(content: bytes) -> str:
    readings = {}
    for encoding in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[encoding] = content.decode(encoding)
    if re.search(r"[^\0-\x7f\ufffd]", damaged := content.decode(errors="replace")):
        readings = {"utf-8": damaged} | readings
    if not readings or content.startswith((codecs.BOM_UTF8, *_MARKS)):
        raise InputError("its encoding is damaged or unknown. Save it as UTF-8 text.")
    encoding = min(readings, key=lambda name: _oddities(readings[name][:100_000], name))
    text = readings[encoding]
    sample = next((word for word in text.split() if not word.isascii()), "")[:30]
    warnings.warn(
        f"a file is not UTF-8, and is read as {_CODE_PAGES.get(encoding, 'UTF-8 with gaps')}. "
        f"If it does not say {sample!r}, save it as UTF-8.",
        RahmenWarning,
        stacklevel=2,
    )
    return text


def _oddities(text: str, encoding: str) -> int:
    """How much of `text` would be strange in a file that really has this encoding."""
    if encoding == "utf-8":
        return text.count("\ufffd")
    if encoding == "cp1252":
        return len(
            re.findall(r"[‚ƒ†‡ˆ‰‹›Œ˜¡-¦¨-¬¯´¶¸]|[^\0-\x7f\xa0](?=[À-ÿ‘-”])|[ÂÃÎ][¡-¿]", text)
        )
    rare = sum(not b"\x81" <= c.encode("cp932", "replace") < b"\x99" for c in text if c > "\x7f")
    lone_kanji = re.findall(r"(?<![^\0-\x7f])[一-鿿](?![^\0-\x7f])", text)
    return rare + len(lone_kanji) // 2 if len(lone_kanji) > 1 else rare


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def rows(content: bytes) -> list[Row]:
    """The rows of an xlsx workbook or of separated text, trimmed, without the empty ones."""
    return (
        _trimmed(_workbook_rows(content)) if is_workbook(content) else text_rows(decoded(content))
    )


def text_rows(text: str) -> list[Row]:
    """As `rows`. The separator is the one that a `sep=` line declares, or that most lines have."""
    lines = ["" if _NO_ROW.match(line) else line for line in text.split("\n")]
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        bare = [re.sub(r'"[^"]*"|\[[^][]*\]', "", line) for line in lines[:1000]]
        counts = {mark: sum(mark in line for line in bare) for mark in _SEPARATORS}
        # Decimal commas are on as many lines as the true separator, and a title may add one.
        separator = max(counts, key=lambda mark: counts[mark] * (0.6 if mark == "," else 1))
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    found, line = [], 1
    try:
        for cells in reader:
            found.append(Row(line, _rejoined(cells) if separator == "," else cells))
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"this is not a table: {error}. Check its quotes.", f"line {line}"
        ) from None
    return _trimmed(iter(found))


def _rejoined(cells: list[str]) -> list[str]:
    """`M[A,B]` typed without quotes is one cell."""
    joined: list[str] = []
    for cell in cells:
        if joined and re.search(r"\w[\[({][^\])}]{1,80}$", joined[-1][-90:]):
            joined[-1] += f",{cell}"
        else:
            joined.append(cell)
    return joined


def _trimmed(found: Iterator[Row]) -> list[Row]:
    kept = []
    for line, cells in found:
        cells = [" ".join(cell.split()) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(Row(line, cells))
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in kept), default=0)
    return [Row(line, cells[margin:]) for line, cells in kept]


def _workbook_rows(content: bytes) -> Iterator[Row]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.WORKBOOK_SIZE.enforce(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which are not read
            sheets = {title: found for title, found in _worksheets(content) if found}
    except InputError:
        raise
    except Exception:  # a damaged archive raises whatever its layer of zip or XML does
        raise InputError("this is not a readable workbook. Save it as .xlsx or .csv.") from None
    chosen = max(sheets, key=lambda title: len(sheets[title]), default="")
    if len(sheets) > 1:
        message = f"of the workbook's {len(sheets)} sheets only the longest, {chosen!r}, is read."
        warnings.warn(message, RahmenWarning, stacklevel=2)
    return iter(sheets.get(chosen, []))


def _worksheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed).worksheets
        for computed in (True, False)
    )
    size = 0
    for sheet, typed in zip(values, formulas, strict=True):
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # the size that a file declares may be wrong
        typed.reset_dimensions()
        found = []
        for line, pair in enumerate(zip(sheet.values, typed.values, strict=True), 1):
            limits.WORKBOOK_CELLS.enforce(size := size + len(pair[0]) + 1)
            if any(cell is not None for cell in pair[1]):
                found.append((line, *pair))
        # Stored numbers say nothing of the decimal mark in those that were typed as text.
        mark = decimal_mark(cell for _, row, _ in found for cell in row if _begins_a_number(cell))
        texts = (Row(line, list(map(partial(_cell_text, mark), *pair))) for line, *pair in found)
        yield sheet.title, [row for row in texts if any(row.cells)]


def _begins_a_number(cell: object) -> bool:
    return isinstance(cell, str) and bool(re.match(r"\s*[-−+]?[0-9]", cell))


def _cell_text(mark: str | None, value: object, typed: object) -> str:
    if mark and _begins_a_number(value):
        with suppress(InputError):  # its reader will name the line
            return plain_numerals(str(value), mark)
    if value is None:  # a formula has no value until a spreadsheet has saved it
        return str(typed or "").removeprefix("=")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"(a date: {value})"  # never to be taken for a subtraction
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def read_table(source: str | Path, names: Collection[str]) -> Table:
    """A CSV or xlsx table of numbers, with decimal points and no digit groups.

    Its head is the first row that has one of `names`, alone or before a unit in brackets. A row
    of units may follow it instead.
    """
    found = rows(content := read_bytes(source))
    for place, (_, head) in enumerate(islice(found, 100)):
        if any(re.split(r"\s*[\[(]", cell)[0] in names for cell in head):
            body = [row for row in found[place + 1 :] if row.cells != head]
            break
    else:
        hint = nearest(found[0].cells[0] if found else "", names)
        raise InputError(f"no row names the columns by their symbols, whose case counts. {hint}")
    if len(body) > 1 and all(is_unit(cell) or not cell.strip("-–[]()") for cell in body[0].cells):
        units = [cell.strip("-–[]()") for cell in body.pop(0).cells]
        head = [f"{h} [{u}]" if u else h for h, u in zip_longest(head, units, fillvalue="")]
    mark = None if is_workbook(content) else decimal_mark(c for row in body for c in row.cells)
    table = Table(head, [])
    for line, cells in body:
        try:
            require_fit(cells, head)
            cells = [plain_numerals(cell, mark) for cell in cells]
        except InputError as error:
            error.entry = f"line {line}"
            raise
        table.rows.append(Row(line, cells + [""] * (len(head) - len(cells))))
    return table


def is_unit(text: str) -> bool:
    first = re.match(r"[\[(]?([A-Za-z]+)", text)
    return len(text) < 16 and bool(first and first[1].casefold() in map(str.casefold, UNITS))


def require_fit(cells: list[str], head: list[str]) -> None:
    if len(cells) > len(head):
        raise InputError(
            f"the row has {len(cells)} cells under {len(head)} headings. If a comma in it belongs "
            "to a number, put the number in quotes."
        )


def model_table(text: str) -> dict[str, Any]:
    """TOML or JSON, with decimals kept exact."""
    text = re.sub(r"(?m)^[ \t]*(?:```\w*|//.*)$", "", text)  # as pasted from a page
    is_json = text.lstrip().startswith("{")
    try:
        if is_json:
            table = json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats)
        else:
            table = _toml(text)
        texts = list(_number_texts(table))
    except InputError:
        raise
    except RecursionError:
        raise limits.NESTING.error() from None
    except (tomllib.TOMLDecodeError, json.JSONDecodeError) as error:
        hint = "" if is_json else ' Symbols and expressions go in quotes, as in spans = ["L"].'
        raise InputError(
            f"this is not valid {'JSON' if is_json else 'TOML'}: {error}.{hint}"
        ) from None
    except (ValueError, ArithmeticError):
        raise limits.DIGITS.error() from None
    # A bare number has a point because the format demands it, so only text shows the writer's mark.
    mark = decimal_mark(holder[key] for holder, key, _ in texts)
    for holder, key, entry in texts:
        try:
            holder[key] = plain_numerals(holder[key], mark if "," in holder[key] else None)
        except InputError as error:
            error.entry = entry
            raise
    return dict(table)


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError:  # TOML has no `L = 6,5`, but it can only mean one thing
        bare = r"(?m)(^[ \t]*\w+ *= *)(-?[0-9]+(?:[,.'’ \xa0\u202f][0-9]+)+)(?=[ \t]*(?:#|$))"
        mended = re.sub(bare, r'\1"\2"', text.replace("\xa0", " ").replace("\u3000", " "))
        return tomllib.loads(mended, parse_float=Decimal)


def _number_texts(holder: Any, entry: str = "") -> Iterator[tuple[Any, Any, str]]:
    """Where each string stands that begins with a number and is no title, name or equation."""
    is_table = isinstance(holder, dict)
    for key, value in holder.items() if is_table else enumerate(holder):
        if str(key).casefold() in ("title", "names"):
            continue
        if isinstance(value, dict | list | str):
            inner = f"{entry}.{key}".lstrip(".") if is_table else f"{entry} #{key + 1}"
            if not isinstance(value, str):
                yield from _number_texts(value, inner)
            elif _begins_a_number(value) and "[" not in value:
                yield holder, key, inner


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key '{key}' is given twice. Keep one.")
        table[key] = value
    return table
