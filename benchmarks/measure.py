"""Interleaved timing, and the rows of the table."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import NamedTuple


class Row(NamedTuple):
    """One line of the table. `met` decides the exit status, and is None if there is no target."""

    work: str
    ours: str
    theirs: str
    outcome: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        return f"| {' | '.join(self[:5])} |"


def interleaved(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Return each one's median time in seconds. They take turns, so drift hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            start = perf_counter()
            work()
            taken.append(perf_counter() - start)
    return [median(taken) for taken in times]


def duration(seconds: float) -> str:
    size, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{seconds * size:.3g} {unit}"
