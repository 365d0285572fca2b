"""A whole process that solves two spans, against one that only imports SymPy."""

import compileall
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.race import Race, timed


def process(*arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, *arguments])


def races() -> Iterator[Race]:
    for layer in ("derive", "numeric", "rahmen"):  # as pip leaves them, and SymPy too
        compileall.compile_dir(Path(__file__).parent.parent / layer, quiet=1)
    our_time, printed = timed(partial(process, "-m", "rahmen", "solve", "example:two-spans"), 9)
    their_time, _ = timed(partial(process, "-c", "import sympy"), 9)
    assert b"-L^2*w/8" in printed
    work = "`rahmen solve` on two spans, whole process"
    yield Race(work, '`python -c "import sympy"`', our_time, their_time, 1 / 2.5, 1 / 1.5)
