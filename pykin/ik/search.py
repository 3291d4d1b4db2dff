"""Descents from one start after another, for the problems that nothing decides exactly."""

from cmath import phase
from collections.abc import Iterator
from itertools import count, islice
from random import Random

from pykin.ik.descent import CONVERGED, descend, inside_limits
from pykin.ik.goal import CLOSE_ENOUGH, SAME_POSE, Goal
from pykin.kinematics.forward import walk
from pykin.model.angles import Angles, fit
from pykin.model.arm import ranges_of

SHAKES, SHAKE = 8, 0.01


def search(goal: Goal, restarts: int) -> tuple[Angles, float, bool]:
    """Return the best descent from `near` and up to `restarts` further starts."""
    best = descend(goal, inside_limits(goal.arm, goal.near or goal.arm.middle))
    for start in islice(starts(goal), restarts):
        if best[1] <= CLOSE_ENOUGH:
            break
        again = descend(goal, start)
        if again[1] < best[1] - CLOSE_ENOUGH or again[1] <= CLOSE_ENOUGH:
            best = again
    if best[1] <= CLOSE_ENOUGH:
        return best
    return descend(goal, best[0], stall=1e-9 if restarts > 8 else 1e-3)


def solutions_found(goal: Goal) -> Iterator[Angles | None]:
    """Yield for ever what each start leads to: a solution, or None."""
    for start in starts(goal):
        pose, miss, _ = descend(goal, start)
        yield pose if miss <= CLOSE_ENOUGH else None


def starts(goal: Goal) -> Iterator[Angles]:
    """Yield the poses to restart from: `near` shaken harder and harder, then any."""
    arm = goal.arm
    if goal.near:
        for shake in 0.1, -0.5:
            yield inside_limits(
                arm, [q + shake * unit for q, unit in zip(goal.near, arm.units, strict=True)]
            )
    ranges = ranges_of(arm)
    for shares in start_shares(len(ranges)):
        pose = [lo + share * (hi - lo) for share, (lo, hi) in zip(shares, ranges, strict=True)]
        if spin := arm.joints[0].spin:
            turn = phase(goal.from_foot) - phase(walk(arm, pose)[0][-1])
            aimed = fit(pose[0] + spin * turn, ranges[0])
            pose[0] = ranges[0][shares[0] > 0.5] if aimed is None else aimed
        yield inside_limits(arm, pose)


def has_neighbours(goal: Goal, pose: Angles) -> bool:
    """Return whether a solution with no room to move has others next to it, by shaking it."""
    arm, random = goal.arm, Random(0).uniform
    for _ in range(SHAKES):
        shaken = [q + unit * random(-SHAKE, SHAKE) for q, unit in zip(pose, arm.units, strict=True)]
        start = inside_limits(arm, shaken)
        other, miss, has_room = descend(goal._replace(near=start), start)
        if has_room or (miss <= CONVERGED and goal.apart(other, pose) > 10 * SAME_POSE):
            return True
    return False


def start_shares(links: int) -> Iterator[list[float]]:
    """Yield starting poses for ever, each angle as a share of its range. Always the same ones."""
    for curl in 0.5, 0.75, 0.25:
        yield [curl] * links
    random = Random(links).random
    for attempt in count():
        if attempt % 3 == 0:
            yield [random() for _ in range(links)]
        elif attempt % 3 == 1:
            # The edge of the workspace is reached with joints on their limits.
            yield [float(random() < 0.5) for _ in range(links)]
        else:
            # A long arm with random angles is nearly straight, so curl it in two runs instead.
            split, first, second = random() * links, random(), random()
            yield [random()] + [first if i < split else second for i in range(1, links)]
