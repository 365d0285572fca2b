"""What every benchmark shares."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import _lru_cache_wrapper
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Race:
    """One row of the table. Both sides' answers have been compared by the time that it exists."""

    work: str
    peer: str
    ours: float  # seconds
    theirs: float
    at_least: float
    aim: float

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


def timed(work: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    """The best time and the answer. Every cache, SymPy's and ours, is cleared before each run."""
    best = float("inf")
    for _ in range(repeats):
        gc.collect()
        for candidate in gc.get_objects():
            if type(candidate) is _lru_cache_wrapper and _is_algebra(candidate):
                candidate.cache_clear()
        start = time.perf_counter()
        answer = work()
        best = min(best, time.perf_counter() - start)
    return best, answer


def _is_algebra(cached: object) -> bool:
    return str(cached.__module__).partition(".")[0] in ("sympy", "derive", "numeric", "rahmen")
