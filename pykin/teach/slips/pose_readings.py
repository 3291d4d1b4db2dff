"""Ways to find poses in whatever a function returned."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from pykin.teach.exercises import Rows
from pykin.teach.slips.trials import Trial, numbers_in

Pose = Sequence[float]


def readings_for(links: int) -> Iterator[tuple[str, Callable[[Trial], Sequence[Pose]]]]:
    """Yield ways to find poses in an answer, each with the slip that it implies."""

    def chunks(trial: Trial) -> list[Pose]:
        numbers = numbers_in(trial.answer)
        return [numbers[i : i + links] for i in range(0, len(numbers), links)]

    def long_enough(trial: Trial) -> Rows:
        return [it for it in _groups(trial.answer) if len(it) >= links]

    def some(part: slice, trial: Trial) -> Rows:
        return [it[:links] for it in long_enough(trial)[part]]

    def has_words(answer: Any) -> bool:
        parts = answer if isinstance(answer, list | tuple) else ()
        return isinstance(answer, str) or any(map(has_words, parts))

    yield "", lambda it: it.rows or []
    yield "extra-values", lambda it: chunks(it) if has_words(it.answer) else []
    yield "shape", chunks
    yield (
        "shape",
        lambda it: [numbers_in(it.answer)[i :: len(chunks(it))] for i in range(len(chunks(it)))],
    )
    for part in (
        slice(None),
        slice(1),
        slice(2),
        slice(-2, None),
        slice(0, None, 2),
        slice(1, None, 2),
    ):
        yield "extra-values", partial(some, part)
    yield "extra-values", lambda it: [q[-links:] for q in long_enough(it)]


def _groups(answer: Any, depth: int = 4) -> Rows:
    """Return the innermost runs of numbers."""
    parts = [*answer.values()] if isinstance(answer, dict) else answer
    if not depth or not isinstance(parts, list | tuple):
        return []
    own = tuple(numbers_in([it for it in parts if not isinstance(it, complex)], depth=1))
    return [*([own] if own else []), *(it for part in parts for it in _groups(part, depth - 1))]
