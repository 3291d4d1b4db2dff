"""Try a student's function on an exercise's cases, and say what went wrong."""

from collections.abc import Callable
from dataclasses import dataclass
from traceback import walk_tb
from typing import Any

from pykin.model.errors import PykinError, shown
from pykin.model.text import counted, fixed
from pykin.teach.exercises import EXERCISES, Case, Exercise, Rows
from pykin.teach.slips import ADVICE, diagnose, same_angle, same_rows


@dataclass(frozen=True, repr=False)
class Report:
    """The outcome of `check`. It is true when every case passed.

    Attributes:
        message: the first failure in words, with advice if its slip is a known one.
        slip: that slip's name, or "".
        case: the first case that failed, with its `lengths` and `values`, or None.
        line: the line on which the function raised an error there, or None.
    """

    passed: int
    total: int
    message: str
    slip: str = ""
    case: Case | None = None
    line: int | None = None

    @property
    def ok(self) -> bool:
        return self.passed == self.total

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self.message


def check(exercise: str, function: Callable[..., Any]) -> Report:
    """Check a solution to "fk2", "fk", "ik2", "ik3" or "jacobian".

    >>> from math import cos, sin
    >>> def fk2(l1, l2, q1, q2):
    ...     return l1 * cos(q1) + l2 * cos(q2), l1 * sin(q1) + l2 * sin(q2)
    >>> check("fk2", fk2).slip
    'absolute-angles'
    """
    if not isinstance(exercise, str) or exercise not in EXERCISES:
        raise PykinError(
            f"The exercise must be one of {', '.join(EXERCISES)}, not {shown(exercise)}."
        )
    if not callable(function):
        raise PykinError(f"Expected the function itself, not {shown(function)}.")
    task = EXERCISES[exercise]
    answers: list[tuple[Case, Rows]] = []
    failures: dict[Case, tuple[str, int | None]] = {}
    for case in task.cases:
        rows, fault, line = attempt(task, function, case)
        if rows is not None:
            answers.append((case, rows))
            fault = fault_in(task, case, rows)
        if fault:
            failures[case] = fault, line
    total = len(task.cases)
    if not failures:
        return Report(total, total, f"All {total} cases pass.")
    case, (fault, line) = next(iter(failures.items()))
    unreachable = task.is_inverse and not task.expected(case)
    slip = "no-reach-check" if unreachable else diagnose(task, answers, set(failures))
    call = f"{task.name}({', '.join(map(_written, task.arguments(case)))})"
    passed = total - len(failures)
    message = f"{passed} of {total} cases pass. With {case.tests}, {call} fails. {fault}"
    return Report(passed, total, f"{message} {ADVICE.get(slip, '')}".strip(), slip, case, line)


def attempt(
    task: Exercise, function: Callable[..., Any], case: Case
) -> tuple[Rows | None, str, int | None]:
    """Return the function's answer to a case. If it has none: None, why, and on which line."""
    try:
        return task.read(function(*task.arguments(case))), "", None
    except (Exception, SystemExit) as error:
        file = getattr(getattr(function, "__code__", None), "co_filename", "")
        return None, *described(error, file)


def described(error: BaseException, file: str) -> tuple[str, int | None]:
    """Return an error as a sentence that starts with its line in the student's file."""
    lines = [n for frame, n in walk_tb(error.__traceback__) if frame.f_code.co_filename == file]
    text = str(error)[:500]
    if isinstance(error, SyntaxError) and error.filename == file and error.lineno:
        lines, text = [error.lineno], error.msg
    if isinstance(error, PykinError) and not lines:
        return text, None
    where = f"Line {lines[-1]}: " if lines else ""
    return f"{where}{type(error).__name__}: {text}".rstrip(".: ") + ".", lines[
        -1
    ] if lines else None


def fault_in(task: Exercise, case: Case, rows: Rows) -> str:
    """Return what is wrong with an answer, or "" if it is right."""
    wanted = task.expected(case)
    if task.is_inverse:
        right = all(_among(pose, wanted) for pose in rows) and all(_among(p, rows) for p in wanted)
        got = _written(rows[:4]) if rows else "no solution"
        due = f"{counted(len(wanted), 'solution')}: {_written(wanted)}" if wanted else "none"
        return "" if right else f"It returned {got}, and there should be {due}."
    if task.name == "jacobian":  # The heading's row is welcome, but not asked for.
        right = same_rows(rows, wanted[:2]) or same_rows(rows, wanted)
        return "" if right else _mismatch(rows[:6], wanted[:2])
    (tip,), (true,) = rows, wanted
    if not same_rows([tip[:2]], [true[:2]]):
        return _mismatch(tip[:6], true[:2])
    if len(tip) > 2 and not same_angle(tip[-1], true[2]):
        return (
            f"x and y are right. Leave out the third value, or make it the heading, {true[2]:.4f}."
        )
    return ""


def _mismatch(given: Any, wanted: Any) -> str:
    if _written(given) == _written(wanted):
        return f"It returned {_written(given)}, which is close but not within 1e-6. Do not round."
    return f"It returned {_written(given)}, not {_written(wanted)}."


def _among(pose: tuple[float, ...], poses: Rows) -> bool:
    return any(all(map(same_angle, pose, other)) for other in poses)


def _written(value: Any) -> str:
    if isinstance(value, float):
        text = fixed(value, 4)
        return text if "e" in text else text.rstrip("0").rstrip(".")
    inside = ", ".join(map(_written, value))
    return f"[{inside}]" if isinstance(value, list) else f"({inside})"
