"""Long work is written as a generator that yields often, so that a page can do it in slices."""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")


def finish(work: Generator[object, None, T]) -> T:
    """Run such a generator to its end, and return what it returns."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]


def quietly(work: Generator[object, None, T]) -> Generator[None, None, T]:
    """Do such work as a part of other work, without passing on what it yields."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        yield
