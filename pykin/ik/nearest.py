"""The allowed pose that comes closest to a target which cannot be reached."""

from itertools import combinations, product
from math import hypot, pi

from pykin.ik.chain import extreme_pose
from pykin.ik.goal import Goal, slack_of
from pykin.ik.search import FAR, Search
from pykin.ik.two_links import aim, solve_pair
from pykin.model.angles import Angles


def nearest_outside(goal: Goal, restarts: int) -> Angles:
    """Return the closest allowed pose to a target outside the ring."""
    return goal.fitted(extreme_pose(goal)) or nearest_allowed(goal, restarts)


def nearest_allowed(goal: Goal, restarts: int) -> Angles:
    """Return the closest pose within the limits.

    It is exact for up to three links and a position. Otherwise it is the best that a search finds.
    """
    if goal.heading is not None or len(goal.arm) > 3:
        return Search(goal).run(min(restarts, 24))[0]
    base = goal.arm.base
    shrink = FAR * goal.arm.reach / (hypot(goal.x - base.x, goal.y - base.y) or 1.0)
    if shrink < 1:  # From so far away, rounding would make all poses miss alike.
        goal = goal._replace(
            x=base.x + (goal.x - base.x) * shrink, y=base.y + (goal.y - base.y) * shrink
        )
    poses = [goal.clamped(pose) for pose in _candidates(goal)]
    misses = [goal.miss(pose) for pose in poses]
    tie = min(misses) + slack_of(goal.arm) / 4
    return min((p for p, m in zip(poses, misses, strict=True) if m <= tie), key=goal.displacement)


def _candidates(goal: Goal) -> list[Angles]:
    """At the closest pose each joint is on a limit, or in line with the tip and the target."""
    limits = goal.arm.limits
    joints = range(len(limits))
    poses = []
    for joint in joints:
        held = [(0.0,) if i == joint else limits[i] or () for i in joints]
        poses += [aim(goal, pose, joint) for pose in product(*held)]
    for pair in combinations(joints, 2):
        in_line = (0.0, pi) if 0 in pair else ()
        held = [(0.0,) if i in pair else (*(limits[i] or ()), *in_line) for i in joints]
        for pose in product(*held):
            poses += solve_pair(goal, pose, *pair)
    return poses
