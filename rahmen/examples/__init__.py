"""The shipped models: every `.toml` file here."""

from importlib import resources

from derive.errors import InputError, nearest, quoted


def example_names() -> list[str]:
    files = resources.files(__name__).iterdir()
    return sorted(file.name.removesuffix(".toml") for file in files if file.name.endswith(".toml"))


def example(name: str) -> str:
    """The text of a shipped model, to start one's own from."""
    if name not in example_names():
        raise InputError(f"unknown example {quoted(name)}. {nearest(name, example_names())}")
    return resources.files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8")
