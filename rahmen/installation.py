"""Rahmen's lower layers have common names, which a user's own files can hide."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def require_own_layers() -> None:
    home = Path(__file__).resolve().parent.parent
    for layer in ("derive", "numeric"):
        spec = find_spec(layer)
        found = Path(spec.origin).resolve() if spec and spec.origin else None
        if found != home / layer / "__init__.py":
            raise ImportError(
                f"{found or f'a folder named {layer}'} hides Rahmen's own '{layer}' package. "
                "Rename it, or run from another folder."
            )
