"""The `[iteration]` table: how the iterative methods run."""

from typing import Annotated

from pydantic import Field
from sympy import Expr

from derive.model.entries import Entry, Label, Number, Whole, value


class Iteration(Entry):
    sweeps: Whole | None = None
    tolerance: Number | None = None
    order: tuple[Label, ...] | None = None
    start: dict[str, Annotated[Expr, value(None)]] = Field(default_factory=dict)
