"""What a function did with each case, and what is concluded from that."""

from collections.abc import Callable
from math import nan
from typing import Any, NamedTuple

from pykin.model.angles import wrap
from pykin.teach.exercises import Case, Rows

TOLERANCE = 1e-6
LOOSE = 0.012  # For answers that were rounded to two decimals, or made with 3.14.


class Trial(NamedTuple):
    """One call.

    Attributes:
        answer: what it returned, as plain Python values.
        rows: that answer as the exercise reads it, if it can.
        fault: what is wrong, in words, or "" if the case passes.
        error: what it raised, if anything.
        on_purpose: whether the student's own `raise` or `assert` did that.
        warned: whether NumPy warned, as it does before it returns a nan.
    """

    case: Case
    answer: Any = None
    rows: Rows | None = None
    fault: str = ""
    line: int | None = None
    error: BaseException | None = None
    on_purpose: bool = False
    warned: bool = False


Call = Callable[[Case], Trial]  # Tries the function on one more case.


class Finding(NamedTuple):
    """The first slip, a case that shows it, and a sentence on what is right so far."""

    slip: str = ""
    case: Case | None = None
    so_far: str = ""


def same_angle(a: float, b: float, tolerance: float = TOLERANCE) -> bool:
    return abs(wrap(a - b)) < tolerance


def same_rows(given: Rows, wanted: Rows) -> bool:
    return len(given) == len(wanted) and all(
        len(a) == len(b) and all(abs(x - y) < TOLERANCE for x, y in zip(a, b, strict=True))
        for a, b in zip(given, wanted, strict=True)
    )


def numbers_in(answer: Any, depth: int = 5) -> list[float]:
    """Return every number in an answer, in order, whatever holds it.

    >>> numbers_in({"up": (1, 2), "down": [3, "rad", 4j]})
    [1.0, 2.0, 3.0, 0.0, 4.0]
    """
    if isinstance(answer, complex):
        return [answer.real, answer.imag]
    if isinstance(answer, int | float) and not isinstance(answer, bool):
        return [float(answer) if abs(answer) < 1e100 else nan]
    if not depth or not isinstance(answer, list | tuple | dict):
        return []
    parts = answer.values() if isinstance(answer, dict) else answer
    return [it for part in parts for it in numbers_in(part, depth - 1)]
