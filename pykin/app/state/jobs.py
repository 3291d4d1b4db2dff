"""Long work, done a slice at a time between the visitor's actions."""

from collections.abc import Callable, Generator
from time import perf_counter
from typing import Any, Generic, TypeVar

from pykin.model.errors import PykinError

T = TypeVar("T")

SLICE = 0.003  # Seconds: short enough that a drag which arrives meanwhile still makes its frame.


class Job(Generic[T]):
    """A generator at work. Whatever it yields other than None is a result so far."""

    def __init__(self, key: object, work: Generator[Any, None, T]) -> None:
        self.key, self.work = key, work
        self.value: T | None = None
        self.problem = ""
        self.done = False

    def advance(self) -> bool:
        """Work for one slice, and return whether there is something new to show."""
        deadline, news = perf_counter() + SLICE, False
        try:
            while perf_counter() < deadline:
                if (so_far := next(self.work)) is not None:
                    self.value, news = so_far, True
        except StopIteration as end:
            self.value, self.done = end.value, True
        except PykinError as error:
            self.problem, self.done = str(error), True
        return news or self.done


class Jobs:
    """A session's jobs by name. Only those that the current view asked for get any time."""

    def __init__(self) -> None:
        self.known: dict[str, Job[Any]] = {}
        self.wanted: set[str] = set()

    def has(self, name: str, key: object) -> bool:
        return name in self.known and self.known[name].key == key

    def want(
        self, name: str, key: object, start: Callable[[], Generator[Any, None, T]], eager: bool
    ) -> Job[T]:
        """Return the named job, begun anew if `key` has changed. An eager one starts at once."""
        self.wanted.add(name)
        if not self.has(name, key):
            self.known[name] = Job(key, start())
            if eager:
                self.known[name].advance()
        return self.known[name]

    @property
    def waiting(self) -> list[Job[Any]]:
        return [job for name, job in self.known.items() if name in self.wanted and not job.done]
