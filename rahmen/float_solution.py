"""`FloatSolution`: numbers alone, for structures too large to want formulas."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from pkgutil import resolve_name
from typing import Any

from derive.errors import RahmenWarning, blaming
from derive.model.base import Model
from numeric.checks import all_passed
from numeric.floating import Answer, floating, require_numbers
from rahmen.kinds import kind_of
from rahmen.solving import derive


class FloatSolution(Mapping[str, float]):
    """Maps each result's name to its number."""

    def __init__(self, model: Model, method: str, answer: Answer) -> None:
        self.model, self.method, self._answer = model, method, answer
        self.checks = all_passed(answer.checks)

    def __getitem__(self, name: str) -> float:
        if name in self._answer.values:
            return self._answer.values[name] + 0.0  # never -0.0
        with blaming(self.model.origin):
            return self._answer.on_request(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._answer.values)

    def __len__(self) -> int:
        return len(self._answer.values)

    def __repr__(self) -> str:
        return f"<FloatSolution of a {self.model.kind} by {self.method}: {len(self)} results>"

    value = __getitem__

    def unit(self, name: str) -> str:
        units = self.model.units
        return units.of(self._answer.dimension(name)) if units else ""

    def as_json(self, names: Iterable[str] = ()) -> dict[str, Any]:
        """What `rahmen solve --float --json` prints."""
        units = self.model.units
        return {
            "kind": self.model.kind,
            "method": self.method,
            "symbols": sorted(self.model.symbols),
            "definitions": [],
            "results": {
                name: {"exact": None, "latex": None, "value": self[name]}
                | ({"unit": self.unit(name)} if units else {})
                for name in list(names) or self
            },
            "checks": [check.as_json() for check in self.checks],
            "conditions": [],
            "units": units and units.model_dump(),
            "notes": [*self._answer.notes, *self._answer.warnings],
        }


def solve_in_floats(model: Model, method: str) -> FloatSolution:
    require_numbers(model)
    kind = kind_of(model)
    solver = {next(iter(kind.methods)): kind.floating, **kind.floating_too}.get(method)
    answer = resolve_name(solver)(model) if solver else floating(derive(model, method))
    for warning in answer.warnings:
        warnings.warn(warning, RahmenWarning, stacklevel=3)
    return FloatSolution(model, method, answer)
