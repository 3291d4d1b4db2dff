"""Improve a pose while the tip stays where it is. The optimum that this finds is local."""

from collections.abc import Callable, Sequence
from itertools import islice
from math import dist, hypot, inf, isfinite

from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.objectives import Cost
from pykin.ik.search import Search
from pykin.kinematics.distances import XY, smallest_gap
from pykin.kinematics.forward import joint_points
from pykin.kinematics.jacobian import jacobian
from pykin.model.angles import Angles
from pykin.model.obstacles import Obstacle

NUDGE = 1e-6


def improve(
    goal: Goal,
    angles: Angles,
    cost: Cost,
    steps: int,
    allowed: Callable[[Angles], bool] = lambda _: True,
    enough: float = -inf,
) -> Angles:
    """Walk down the cost's gradient within the null space of J, pulling the tip back each time."""
    least, stride = cost(angles), 0.3
    for _ in range(steps):
        if least < enough:
            break
        # Measuring the slope over a good part of the stride carries the walk along a crease, such
        # as the one where two obstacles are equally close.
        direction = _downhill(goal, angles, cost, max(NUDGE, stride / 4))
        moved = [angle + stride * turn for angle, turn in zip(angles, direction, strict=True)]
        trial = pull_back(goal, moved)
        if trial and allowed(trial) and (value := cost(trial)) < least:
            angles, least, stride = trial, value, min(stride * 1.5, 1.0)
        elif (stride := stride / 3) < NUDGE:
            break
    return angles


def drag_joint(
    goal: Goal, angles: Angles, joint: int, point: XY, allowed: Callable[[Angles], bool]
) -> Angles:
    """Move a joint (counted from 0) towards a point, as far as it can go with the tip pinned."""
    stride = 0.3
    for _ in range(8 if len(angles) < 12 else 3):
        joints = [complex(*at) for at in joint_points(goal.arm, angles)]
        error = complex(*point) - joints[joint]
        columns = [(joints[joint] - at) * 1j for at in joints[:joint]]
        slope = [(column * error.conjugate()).real for column in columns]
        direction = _still_tip(goal, angles, slope + [0.0] * (len(angles) - joint))
        motion = sum(column * turn for column, turn in zip(columns, direction, strict=False))
        gain = (motion * error.conjugate()).real
        if gain <= 1e-4 * goal.arm.reach * abs(motion):
            break
        step = min(gain / abs(motion) ** 2, stride)
        trial = pull_back(
            goal, [q + step * turn for q, turn in zip(angles, direction, strict=True)]
        )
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
    start = tuple(map(min, map(max, angles, goal.arm.lower), goal.arm.upper))
    pose, miss = Search(goal._replace(near=start)).descend(start)
    if miss > CLOSE_ENOUGH:
        return None
    return goal._replace(near=start).clamped(pose)


def find_free(
    goal: Goal, first: Angles, obstacles: Sequence[Obstacle], restarts: int
) -> tuple[Angles, bool]:
    """Return a solution that touches no obstacle and True, or the least bad one and False."""

    def overlap(angles: Angles) -> float:
        return -smallest_gap(goal.arm, angles, obstacles).distance

    search = Search(goal._replace(near=None))
    steps = min(max(restarts, 2), 25)
    best = improve(goal, first, overlap, steps, enough=0.0)
    for attempt, start in enumerate(islice(search.starts(), restarts)):
        if overlap(best) < 0:
            break
        pose, hit = search.run(0, start)
        if hit:
            # A fresh start is far cheaper than working a pose free, so most get only a look.
            effort = steps if attempt % 16 == 15 else 0
            best = min(best, improve(goal, pose, overlap, effort, enough=0.0), key=overlap)
    return best, overlap(best) < 0


def _downhill(goal: Goal, angles: Angles, cost: Cost, nudge: float) -> list[float]:
    slope = []
    for i, angle in enumerate(angles):
        lower, upper = goal.arm.lower[i], goal.arm.upper[i]
        ends = max(angle - nudge, lower), min(angle + nudge, upper)
        behind, ahead = (cost((*angles[:i], end, *angles[i + 1 :])) for end in ends)
        usable = ends[0] < ends[1] and isfinite(behind - ahead)
        slope.append((behind - ahead) / (ends[1] - ends[0]) if usable else 0.0)
    return _still_tip(goal, angles, slope)


def _still_tip(goal: Goal, angles: Angles, slope: list[float]) -> list[float]:
    """Return the unit direction nearest to `slope` that leaves the tip where it is."""
    rows = list(jacobian(goal.arm, angles)[: 2 if goal.heading is None else 3])
    direction = _without(slope, rows)
    # A joint that would be pushed through its limit must stay put: one more row to keep still.
    for i, limit in enumerate(goal.arm.limits):
        if limit and angles[i] == limit[direction[i] > 0]:
            rows = [(*row[:i], 0.0, *row[i + 1 :]) for row in rows]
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
