"""Symbols, quantities' names and users' labels in LaTeX. A user's text never becomes a command."""

import re
from functools import lru_cache

from derive.parser import GREEK

_GREEK_NAMES = {*GREEK.values(), "pi", "Pi", "ell"}
_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def escaped(words: str) -> str:
    """For LaTeX's text mode."""
    return "".join(_ESCAPES.get(character, character) for character in words)


@lru_cache(maxsize=4096)
def _letters(word: str, *, upright: bool) -> str:
    if word in _GREEK_NAMES:
        return "\\" + word
    if word.isascii() and word.isalnum():
        is_word = len(word) > 2 and re.search("[a-z]{2}" if upright else "[a-z]{3}", word)
        return rf"\mathrm{{{word}}}" if is_word else word
    if all(c in GREEK or (c.isascii() and c.isalnum()) for c in word):
        return "".join(f"\\{GREEK[c]} " if c in GREEK else c for c in word).strip()
    return rf"\text{{{escaped(word)}}}"


def label_latex(label: object) -> str:
    """A point's or node's name, for use in a subscript."""
    text = str(label)
    if (text.isascii() and text.isdigit()) or re.fullmatch("[A-Za-z0-9]+'{1,3}", text):
        return text
    return _letters(text, upright=True)


def subscript(*labels: object) -> str:
    """`AB` for single characters, else `10,11`."""
    if len(labels) == 1:
        return label_latex(labels[0])
    short = all(len(str(label)) == 1 and str(label).isascii() for label in labels)
    return ("" if short else ",").join(map(label_latex, labels))


@lru_cache(maxsize=4096)
def symbol_latex(name: str) -> str:
    """`L1` and `L_1` are L sub 1, `theta_A` is theta sub A, and `EI` stays whole."""
    head, *tail = [part for part in name.split("_") if part] or [name]
    if numbered := re.fullmatch(r"(\D+)([0-9]+)", head):
        head, tail = numbered[1], [numbered[2], *tail]
    below = ",".join(_letters(part, upright=True) for part in tail)
    return _letters(head, upright=False) + (f"_{{{below}}}" if below else "")


@lru_cache(maxsize=4096)
def quantity_latex(name: str) -> str:
    """`M[A,B]` is M sub AB, `M_max[2]` is M sub max,2, and `Rx[A]` is R super x sub A."""
    head, _, indices = name.partition("[")
    letter, *words = head.split("_")
    below = [_letters(word, upright=True) for word in words]
    if indices:
        below.append(subscript(*indices.removesuffix("]").split(",")))
    main = f"R^{{{letter[1]}}}" if letter in ("Rx", "Ry") else _letters(letter, upright=False)
    return main + (f"_{{{','.join(below)}}}" if below else "")
