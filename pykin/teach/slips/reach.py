"""Slips in telling which targets can be reached."""

import re
from collections.abc import Sequence
from math import isnan

from pykin.teach.exercises import Case, Exercise
from pykin.teach.slips.trials import Call, Finding, Trial, numbers_in


def slips_in_the_reach(task: Exercise, trials: Sequence[Trial], call: Call) -> Finding:
    """Every ordinary target is solved. What is left are those out of reach, and on its edge."""
    so_far = "Both branches are right."
    outside = [it for it in trials if not task.expected(it.case)]
    same_for_all = len({repr(it.answer) for it in outside}) == 1

    def is_noticed(trial: Trial) -> bool:
        if trial.error:
            return trial.on_purpose
        numbers = numbers_in(trial.answer)
        return not trial.warned and (
            not numbers
            or (same_for_all and len({*map(str, numbers)}) == 1)
            or all(map(isnan, numbers))
        )

    for trial in outside:
        if trial.fault and not is_noticed(trial):
            if any(map(is_noticed, outside)):
                so_far += " One side of the reach is checked."
            return Finding("no-reach-check", trial.case, so_far)
    for trial in outside:
        if trial.fault:
            return Finding("not-empty", trial.case, so_far)
    for trial in trials:
        if trial.fault and "boundary" in trial.case.tests:
            is_strict = refuses(call(_just_inside(trial.case)))
            return Finding(
                "refuses-reachable:test" if is_strict else "boundary", trial.case, so_far
            )
    return Finding()


def _just_inside(case: Case) -> Case:
    """A slightly longer second link takes a target off either boundary."""
    l1, l2, *hand = case.lengths
    return case._replace(lengths=(l1, 1.02 * l2, *hand))


def refuses(trial: Trial) -> bool:
    """Whether it took the target for one out of reach, on purpose or by a cosine past 1."""
    if trial.error:
        return trial.on_purpose or _is_domain_error(trial.error)
    numbers = numbers_in(trial.answer)
    is_a_word = isinstance(trial.answer, str | bool | None)
    return trial.rows == [] or is_a_word or any(map(isnan, numbers))


def _is_domain_error(error: BaseException) -> bool:
    return isinstance(error, ValueError) and bool(re.search("domain|expected a", str(error)))
