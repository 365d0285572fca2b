"""The arguments that several commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from derive.model.base import Model

ModelArgument = Annotated[
    str,
    typer.Argument(
        metavar="MODEL", help="A .toml or .json file, - for standard input, or example:NAME."
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Give a symbol a number. Repeatable."),
]
Method = Annotated[
    str | None,
    typer.Option("--method", metavar="NAME", help="The method; by default the kind's first."),
]
Names = Annotated[
    list[str] | None,
    typer.Option(
        "--get", metavar="NAME", help='A result, such as "M[1]" or "M(1, x)". Repeatable.'
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def loaded(model: str, settings: list[str] | None) -> Model:
    from derive.errors import InputError, quoted
    from rahmen.loading import load

    values = {}
    for setting in settings or ():
        name, equals, value = setting.partition("=")
        if not (equals and name.strip() and value.strip()):
            raise InputError(f"{quoted(setting)} is not NAME=VALUE. Write --set L=6, say.", "--set")
        values[name.strip()] = value.strip()
    return load(model, values)
