"""The `[live]` table: the moving loads of an envelope, and where they travel."""

from typing import Annotated, Any

from pydantic import model_validator

from derive.errors import InputError
from derive.model.entries import Entry, Force, Label, Length, LineLoad, Number, OneOrEach, one_of


class Live(Entry):
    """`w`, `P` and the axles act together, each where it does most harm."""

    w: OneOrEach[LineLoad] = 0  # type: ignore[assignment]
    P: OneOrEach[Force] = 0  # type: ignore[assignment]
    axles: tuple[Force, ...] = ()
    spacings: tuple[Length, ...] = ()
    shares: OneOrEach[Number] = 1  # type: ignore[assignment]
    rule: Annotated[str, one_of("rule", "linked", "independent")] = "linked"
    live_factor: Number = 1
    dead_factor: OneOrEach[Number] = 1  # type: ignore[assignment]
    path: tuple[Label, ...] = ()  # the nodes of a frame's or truss's deck, in order

    @model_validator(mode="after")
    def _spaced(self) -> Any:
        if len(self.spacings) != max(len(self.axles) - 1, 0):
            raise InputError(
                f"{len(self.axles)} axles need {max(len(self.axles) - 1, 0)} spacings, "
                f"not {len(self.spacings)}. Give the distance from each axle to the next."
            )
        return self
