"""What Rahmen raises. Every message is meant for the engineer who wrote the input."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class RahmenError(Exception):
    """The base of every error that Rahmen raises on purpose."""


class InputError(RahmenError, ValueError):
    """Bad input. `problem` gives the cause and the mend; `entry` and `file` say where."""

    def __init__(self, problem: str, entry: str = "", file: str = "") -> None:
        super().__init__(problem)
        self.problem, self.entry, self.file = problem, entry, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.entry, self.problem) if part)


class MechanismError(InputError):
    """The structure can move without straining."""


class LimitError(InputError):
    """The input is past one of the limits in `derive.limits`."""


class RahmenWarning(UserWarning):
    """The work was done, but the user should know something about it."""


class CheckError(RahmenError):
    """An answer failed one of its own checks, and is withheld."""


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Name `file` in any `InputError` that names none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise


def nearest(word: str, known: Iterable[str]) -> str:
    """The mend for an unknown word: the closest valid one, and the choices if they are few."""
    choices = list(known)
    folded = {choice.casefold(): choice for choice in reversed(choices)}
    close = get_close_matches(word[:80].casefold(), folded, n=1, cutoff=0.5)
    listed = ", ".join(choices[:14]) + (", ..." if len(choices) > 14 else "")
    hint = f"Did you mean '{folded[close[0]]}'? " if close else ""
    return f"{hint}Choose from: {listed}." if choices else "There is none to choose from."


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value)[:61])
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
