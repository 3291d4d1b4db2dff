"""Move the joints while the tip stays where it is."""

from collections.abc import Callable, Sequence
from math import dist, hypot

from pykin.ik.descent import descend, inside_limits
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.kinematics.forward import XY, joint_points
from pykin.kinematics.jacobian import columns as columns_of
from pykin.kinematics.singular import scaled_jacobian
from pykin.model.angles import Angles


def drag_joint(
    goal: Goal, angles: Angles, joint: int, point: XY, allowed: Callable[[Angles], bool]
) -> Angles:
    """Move a joint (counted from 0) towards a point, as far as it can go with the tip pinned."""
    stride, units = 0.3, goal.arm.units
    for _ in range(8 if len(angles) < 12 else 3):
        here = complex(*joint_points(goal.arm, angles)[joint])
        error, carriers = complex(*point) - here, joint + goal.arm.slides[joint]
        moves = zip(columns_of(goal.arm, angles, here)[:carriers], units, strict=False)
        columns = [move * unit for move, unit in moves]
        slope = [(column * error.conjugate()).real for column in columns]
        direction = _still_tip(goal, angles, slope + [0.0] * (len(angles) - carriers))
        motion = sum(column * turn for column, turn in zip(columns, direction, strict=False))
        gain = (motion * error.conjugate()).real
        if gain <= 1e-4 * goal.arm.size * abs(motion):
            break
        step = min(gain / abs(motion) ** 2, stride)
        parts = zip(angles, direction, units, strict=True)
        trial = pull_back(goal, [q + step * turn * unit for q, turn, unit in parts])
        if (
            trial
            and allowed(trial)
            and dist(joint_points(goal.arm, trial)[joint], point) < abs(error)
        ):
            angles = trial
        else:
            stride = step / 3
    return angles


def pull_back(goal: Goal, angles: Sequence[float]) -> Angles | None:
    """Return the solution next to a pose that nearly is one, or None if there is none."""
    start = inside_limits(goal.arm, angles)
    pose, miss, _ = descend(goal._replace(near=start), start)
    return pose if miss <= CLOSE_ENOUGH else None


def _still_tip(goal: Goal, angles: Angles, slope: list[float]) -> list[float]:
    """Return the unit direction nearest to `slope` that leaves the tip where it is."""
    rows = scaled_jacobian(goal.arm, angles, len(goal.target))
    direction = _without(slope, rows)
    # A joint that would be pushed through its limit must stay put: one more row to keep still.
    for i, limit in enumerate(goal.arm.limits):
        if limit and angles[i] == limit[direction[i] > 0]:
            rows = [[*row[:i], 0.0, *row[i + 1 :]] for row in rows]
            slope[i] = 0.0
            direction = _without(slope, rows)
    size = hypot(*direction) or 1.0
    return [turn / size for turn in direction]


def _without(vector: Sequence[float], rows: Sequence[Sequence[float]]) -> list[float]:
    """Remove from a vector all that lies along the rows (Gram-Schmidt)."""
    if not rows:
        return list(vector)
    first, *rest = rows
    size = hypot(*first)
    if size == 0:
        return _without(vector, rest)
    unit = [value / size for value in first]

    def across(other: Sequence[float]) -> list[float]:
        along = sum(a * b for a, b in zip(other, unit, strict=True))
        return [a - along * b for a, b in zip(other, unit, strict=True)]

    return _without(across(vector), [across(row) for row in rest])
