"""The slips that any function can have, and the way on to those of its exercise."""

import re
from collections.abc import Sequence
from math import isfinite

from pykin.teach.exercises import Case, Exercise
from pykin.teach.slips.poses import slips_in_poses
from pykin.teach.slips.sums import slips_in_sums
from pykin.teach.slips.trials import Call, Finding, Trial, numbers_in


class NoKeyboard(EOFError):
    """What input() raises in a student's code."""


def diagnose(task: Exercise, trials: Sequence[Trial], call: Call) -> Finding:
    """Return the first thing that is wrong."""
    first = trials[0]
    if isinstance(first.error, NoKeyboard):
        return Finding("input")
    if isinstance(first.error, TypeError) and re.search(r"for \^|bitwise_xor", str(first.error)):
        return Finding("caret")
    returned = [it for it in trials if it.error is None]
    solved = [it for it in returned if task.expected(it.case)]
    if len(solved) > 2 and all(it.answer is None for it in solved):
        return Finding("no-return", solved[0].case)
    if solved and _grows(solved[0], call):
        return Finding("remembers")
    constant = {frozenset(numbers_in(it.answer)) for it in solved}
    if len(solved) > 4 and len(constant) == 1 and solved[0].rows:
        return Finding("constant")
    finding = slips_in_poses(task, trials, call) if task.is_inverse else slips_in_sums(task, trials)
    if finding.slip in ("", "wrong-length", "refuses-reachable") and _ignores_lengths(solved, call):
        return Finding("ignores-lengths")
    if not finding.slip and _needs_equal_links(trials, call):
        return Finding("equal-links", so_far="It is right for links of equal length.")
    return finding


def _grows(trial: Trial, call: Call) -> bool:
    sizes = [len(numbers_in(it.answer)) for it in (trial, call(trial.case), call(trial.case))]
    return sizes[0] < sizes[1] < sizes[2]


def _needs_equal_links(trials: Sequence[Trial], call: Call) -> bool:
    cases = [it.case._replace(lengths=(1.1, 1.1, *it.case.lengths[2:])) for it in trials[:4]]
    return all(it.fault for it in trials[:4]) and not any(call(case).fault for case in cases)


def _ignores_lengths(trials: Sequence[Trial], call: Call) -> bool:
    distinct = {
        tuple(numbers): it
        for it in trials
        if (numbers := numbers_in(it.answer))
        and isfinite(sum(numbers))
        and any(it % 1 for it in numbers)
    }

    def with_longer_links(case: Case) -> tuple[float, ...]:
        longer = case._replace(lengths=tuple(1.05 * size for size in case.lengths))
        return tuple(numbers_in(call(longer).answer))

    return len(distinct) > 2 and all(
        numbers == with_longer_links(it.case) for numbers, it in [*distinct.items()][:2]
    )
