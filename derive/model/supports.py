"""Supports, given by a keyword or by a table that makes some of their restraints elastic."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated

from pydantic import model_validator

from derive.errors import InputError
from derive.model.entries import Entry, RotationSpring, Spring, keyword, one_of

TYPES = ("pin", "roller", "fixed", "guided", "free")


class Support(Entry):
    """A table is a pin unless its `type` says otherwise; a spring replaces a rigid restraint."""

    type: Annotated[str, one_of("support", *TYPES)] = "pin"
    spring: Spring | None = None  # vertical
    rotation_spring: RotationSpring | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_keyword(cls, given: object) -> object:
        if isinstance(given, Mapping) and not given:
            raise InputError(f"the table is empty. Give a spring, or one of: {', '.join(TYPES)}.")
        return given if isinstance(given, Mapping) else {"type": keyword(given, TYPES, "support")}

    @cached_property
    def is_rigid(self) -> bool:
        """Whether it holds the point at its level."""
        return self.type in ("pin", "roller", "fixed") and self.spring is None

    @cached_property
    def is_clamped(self) -> bool:
        """Whether it stops the point from turning."""
        return self.type in ("fixed", "guided") and self.rotation_spring is None

    @cached_property
    def bears_force(self) -> bool:
        return self.is_rigid or self.spring is not None

    @cached_property
    def bears_moment(self) -> bool:
        return self.is_clamped or self.rotation_spring is not None
