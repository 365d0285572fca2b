"""Lets a model typeset itself in a notebook, though the drawings belong to a higher layer."""

from collections.abc import Callable
from typing import Any

renderers: list[Callable[[Any], str]] = []  # `rahmen` puts its own here


def markdown(model: object) -> str | None:
    return renderers[-1](model) if renderers else None
