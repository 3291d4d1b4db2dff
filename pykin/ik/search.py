"""Descents from one start after another, for the problems that nothing decides exactly."""

from cmath import phase, rect
from collections.abc import Iterator
from itertools import accumulate, count, islice
from random import Random

from pykin.ik.descent import descend, inside_limits
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.model.angles import Angles, fit
from pykin.model.arm import ranges_of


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
            yield inside_limits(arm, [angle + shake for angle in goal.near])
    ranges, bearing = ranges_of(arm), phase(goal.seen_from_base())
    for shares in start_shares(len(ranges)):
        pose = [lo + share * (hi - lo) for share, (lo, hi) in zip(shares, ranges, strict=True)]
        aimed = fit(
            pose[0] + bearing - phase(sum(map(rect, arm.shares, accumulate(pose)))), ranges[0]
        )
        pose[0] = ranges[0][shares[0] > 0.5] if aimed is None else aimed
        yield inside_limits(arm, pose)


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
