"""Damped least squares within the limits, for any chain. `pykin.ik.descent` has the idea."""

from collections.abc import Sequence
from math import hypot, inf, pi, sqrt

from pykin.ik.goal import Goal
from pykin.kinematics.forward import walk
from pykin.kinematics.linear import least_solution, rank_of
from pykin.kinematics.singular import scaled_jacobian
from pykin.model.angles import Angles, wrap

MOST_STEPS = 200
DAMPING, OFF_LIMIT, BENT = 0.15, 1e-6, 1e-5


def descend_chain(
    goal: Goal, start: Sequence[float], stall: float, converged: float
) -> tuple[Angles, float, bool]:
    """Return where a descent ends, its miss as a share of the size, and if it has room to move."""
    pose = trial = list(start)
    errors: list[float] = []
    miss, damping, slow = inf, DAMPING, 0
    # A slide with no end may go far beyond the arm's size, and rounding grows with it.
    scale = goal.arm.size if goal.arm.reach < inf else max(goal.arm.size, abs(goal.from_foot))
    for _ in range(MOST_STEPS):
        new_errors = _errors(goal, trial, scale)
        new_miss = hypot(*new_errors)
        slow = slow + 1 if new_miss > miss * (1 - stall) else 0
        if new_miss < miss:
            pose, errors, miss, damping = trial, new_errors, new_miss, damping / 2
        else:
            damping = 8 * damping + 1e-3 / miss
        if miss <= converged or slow > (3 if miss > 1e-4 and stall > 1e-3 else 8):
            break
        trial = _step(goal, pose, errors, scale, damping * miss * miss + 1e-20)
    pose = [q if stop else wrap(q) for q, stop in zip(pose, goal.arm.stops, strict=True)]
    return tuple(pose), miss, miss <= converged and _has_room(goal, pose, len(errors))


def _errors(goal: Goal, pose: Sequence[float], scale: float) -> list[float]:
    (*_, tip), (*_, heading) = walk(goal.arm, pose)
    gap = (goal.from_foot - tip) / scale
    gap = gap if abs(gap) < 1e6 else gap / abs(gap) * 1e6
    turns = [] if goal.heading is None else [wrap(goal.heading - heading) / pi]
    return [gap.real, gap.imag, *turns]


def _step(
    goal: Goal, pose: list[float], errors: list[float], scale: float, damping: float
) -> list[float]:
    """Joints that would pass a limit stop there, and the rest make up for it."""
    arm, count, growth = goal.arm, len(errors), scale / goal.arm.size
    stretch = [growth if slides else 1.0 for slides in arm.slides]
    units = [unit * more for unit, more in zip(arm.units, stretch, strict=True)]
    rows = [
        [entry * more / weight for entry, more in zip(row, stretch, strict=True)]
        for row, weight in zip(
            scaled_jacobian(arm, pose, count), (growth, growth, pi), strict=False
        )
    ]
    stepped, moving = list(pose), list(range(len(pose)))
    for _ in range(4):
        # Damping is a further unknown for each row, which takes up error at a price.
        damped = [
            [*(row[i] for i in moving), *(sqrt(damping) * (k == other) for other in range(count))]
            for k, row in enumerate(rows)
        ]
        for i, move in zip(moving, least_solution(damped, errors, count), strict=False):
            stepped[i] = pose[i] + move * units[i]
        stopped = {i for i in moving if not arm.lower[i] <= stepped[i] <= arm.upper[i]}
        for i in stopped:
            stepped[i] = min(max(stepped[i], arm.lower[i]), arm.upper[i])
            made = (stepped[i] - pose[i]) / units[i]
            errors = [error - row[i] * made for error, row in zip(errors, rows, strict=True)]
        moving = [i for i in moving if i not in stopped]
        if not (stopped and moving):
            break
    return stepped


def _has_room(goal: Goal, pose: Sequence[float], count: int) -> bool:
    """Whether the joints that are off their limits can move the tip every way that is asked."""
    arm = goal.arm
    gaps = (min(q - lo, hi - q) for q, lo, hi in zip(pose, arm.lower, arm.upper, strict=True))
    free = [gap > OFF_LIMIT * unit for gap, unit in zip(gaps, arm.units, strict=True)]
    rows = [
        [entry * is_free for entry, is_free in zip(row, free, strict=True)]
        for row in scaled_jacobian(arm, pose, count)
    ]
    return rank_of(rows, BENT) == count
