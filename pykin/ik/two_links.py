"""Two links and the line to the target make a triangle. Every closed form comes down to it."""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import accumulate
from math import atan2, sqrt

from pykin.ik.goal import Goal
from pykin.model.angles import Angles


def triangle(l1: float, l2: float, r: float) -> tuple[float, float]:
    """Return (psi, q2) for two links that span the distance r, bent elbow-down.

    psi lies between link 1 and the line to the target, so q1 = beta - psi; elbow-up has both
    signs turned. Links that cannot span r come as close as they can, straight or folded.

    This is the law of cosines in half angles. With acos, a nearly straight or folded arm would
    lose half of its digits.

    >>> from math import degrees
    >>> [round(degrees(angle), 6) for angle in triangle(4, 3, 5)]
    [36.869898, 90.0]
    """
    # By how much each side falls short of the other two together.
    spare_r, spare_1, spare_2 = l1 + l2 - r, r - (l1 - l2), r + (l1 - l2)
    if spare_r <= 0.0:
        return 0.0, 0.0
    spare_1 = spare_1 if spare_1 > 0.0 else 0.0
    spare_2 = spare_2 if spare_2 > 0.0 else 0.0
    perimeter = l1 + l2 + r
    psi = 2.0 * atan2(sqrt(spare_r * spare_1), sqrt(perimeter * spare_2))
    q2 = 2.0 * atan2(sqrt(spare_r * perimeter), sqrt(spare_1 * spare_2))
    return psi, q2


def pair_turns(upper: complex, lower: complex, goal: complex) -> list[tuple[float, float]]:
    """Return both ways to turn two joints so that `upper + lower` becomes `goal`.

    With its other joints held, any arm is a two-link arm: `upper` runs from the first of the two
    joints to the second, `lower` from there to the tip. Points are complex numbers, x + iy.
    """
    psi, bend = triangle(abs(upper), abs(lower), abs(goal))
    aim, straighten = phase(goal) - phase(upper), phase(upper) - phase(lower)
    return [(aim - psi, straighten + bend), (aim + psi, straighten - bend)]


def joints_of(goal: Goal, angles: Sequence[float]) -> list[complex]:
    """Return each joint's position and then the tip's, measured from the base, as x + iy."""
    headings = accumulate(angles, initial=goal.arm.base.angle)
    next(headings)
    return list(accumulate(map(rect, goal.arm.lengths, headings), initial=0j))


def solve_pair(goal: Goal, angles: Sequence[float], first: int, second: int) -> list[Angles]:
    """Return the two poses that bring the tip nearest the target by turning only two joints."""
    joints = joints_of(goal, angles)
    target = complex(goal.x - goal.arm.base.x, goal.y - goal.arm.base.y)
    upper, lower = joints[second] - joints[first], joints[-1] - joints[second]
    poses = []
    for turn_first, turn_second in pair_turns(upper, lower, target - joints[first]):
        pose = list(angles)
        pose[first] += turn_first
        pose[second] += turn_second
        poses.append(tuple(pose))
    return poses


def aim(goal: Goal, angles: Sequence[float], joint: int) -> Angles:
    """Return the pose with one joint turned so that the tip lies in line with the target."""
    joints = joints_of(goal, angles)
    target = complex(goal.x - goal.arm.base.x, goal.y - goal.arm.base.y)
    pose = list(angles)
    pose[joint] += phase(target - joints[joint]) - phase(joints[-1] - joints[joint])
    return tuple(pose)
