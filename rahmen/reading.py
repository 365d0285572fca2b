"""Users' files as text and as tables of keys, however they were saved."""

import json
import sys
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from derive import limits
from derive.errors import InputError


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
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("this is not UTF-8 text. Save it as UTF-8.") from None


def model_table(text: str) -> dict[str, Any]:
    """TOML or JSON, with decimals kept exact."""
    is_json = text.lstrip().startswith("{")
    try:
        if is_json:
            return dict(json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats))
        return tomllib.loads(text, parse_float=Decimal)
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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key '{key}' is given twice. Keep one.")
        table[key] = value
    return table
