"""Try a student's function on an exercise's cases, and say what went wrong."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pykin.model.errors import PykinError, shown
from pykin.teach.calling import trial_of
from pykin.teach.exercises import EXERCISES, Case
from pykin.teach.judging import written
from pykin.teach.slips import ADVICE, diagnose


@dataclass(frozen=True, repr=False)
class Report:
    """The outcome of `check`. It is true when every case passed.

    Attributes:
        message: what is right so far, a failure in words, and advice if its slip is known.
        slip: that slip's name, or "".
        case: a case that fails and shows the slip, with its `lengths` and `values`, or None.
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
    """Check a solution to "fk2", "fk", "ik2", "ik3", "jacobian2" or "jacobian".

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
    trials = [trial_of(task, function, case) for case in task.cases]
    failed, total = [it for it in trials if it.fault], len(trials)
    if not failed:
        return Report(total, total, f"All {total} cases pass.")
    slip, case, so_far = diagnose(task, trials, lambda case: trial_of(task, function, case))
    shown_by = next((it for it in failed if it.case == case), failed[0])
    call = f"{task.name}({', '.join(map(written, task.arguments(shown_by.case)))})"
    passed, advice = total - len(failed), ADVICE.get(slip, "")
    sentences = [
        f"{passed} of {total} cases pass.",
        so_far,
        f"With {shown_by.case.tests}, {call} fails.",
        "" if slip == "no-return" else shown_by.fault,
        "" if advice in shown_by.fault else advice,
    ]
    message = " ".join(filter(None, sentences))
    return Report(passed, total, message, slip.partition(":")[0], shown_by.case, shown_by.line)
