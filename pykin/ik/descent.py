"""From a pose to the solution next to it: damped least squares within the limits.

Each step is dq = J^T (J J^T + damping I)^-1 error. Once the gap is small, two joints close it
exactly. Lengths are in reaches, and points are complex numbers x + iy in the base's frame. A
joint's lever runs from it to the tip, and its column of J is that lever, turned a quarter turn.

Nearly all of the solver's time is spent here, so loops are written out.
"""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import accumulate
from math import dist, hypot, inf, pi, remainder, tau
from operator import eq, le

from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm

CONVERGED = 1e-13
MOST_STEPS = 200
DAMPING = 0.15  # Times the squared error. No step is then longer than 1.3 radians.
STALL = 0.02  # A descent ends after a few steps in a row that each gain less than this share.
HEADING_WEIGHT = 1 / pi
# Two joints alone may make this share of the move, and turn this far, and it still stays near.
CLOSING_SHARE, CLOSING_TURN = 0.3, 0.3
# Two joints can move the tip every way if they are this far from their limits, and the
# parallelogram of their levers is this large. A pose with two such joints "has room".
OFF_LIMIT, BENT = 1e-6, 1e-5


def descend(
    goal: Goal, start: Sequence[float], stall: float = STALL, converged: float = CONVERGED
) -> tuple[Angles, float, bool]:
    """Step downhill from an allowed pose. Return where that ends, its miss, and if it has room.

    A solution with room and a joint to spare is one of infinitely many.
    """
    arm, heading = goal.arm, goal.heading
    target, lengths = goal.seen_from_base(), arm.shares
    angles = trial = start
    miss, damping, slow, room = inf, DAMPING, 0, 0.0
    turn = new_turn = None
    for _ in range(MOST_STEPS):
        points = list(accumulate(map(rect, lengths, accumulate(trial)), initial=0j))
        new_miss = abs(target - points[-1])
        if heading is not None:
            new_turn = remainder(heading - arm.base.angle - sum(trial), tau)
            new_miss = hypot(new_miss, HEADING_WEIGHT * new_turn)
        slow = slow + 1 if new_miss > miss * (1 - stall) else 0
        if new_miss < miss:
            angles, joints, turn, miss = trial, points, new_turn, new_miss
            if miss <= converged:
                has_room = _closed(arm, angles, joints, target, turn, OFF_LIMIT) is not None
                return _wrapped(arm, angles), miss, has_room
            if angles is not start:
                room = CLOSING_SHARE * dist(angles, start)
                room = inf if not goal.near else room if room < CLOSING_TURN else CLOSING_TURN
                damping *= 2 if slow and miss > 1e-4 else 0.5 if damping > DAMPING or slow else 1
            if miss < room / 4 and (closed := _closed(arm, angles, joints, target, turn, room)):
                return _wrapped(arm, closed), 0.0, True
        else:
            damping = 8 * damping + 1e-3 / miss
        if slow and slow > _slow_steps_allowed(arm, angles, miss, stall):
            break
        trial = _step(arm, angles, joints, target, turn, damping * miss * miss + 1e-18)
    return _wrapped(arm, angles), miss, False


def descend_from_near(goal: Goal, near: Angles) -> tuple[Angles, float, bool]:
    """`descend`. An arm that sticks in line with the target is bent a little, and tried again."""
    ending = descend(goal, inside_limits(goal.arm, near))
    if ending[1] <= CLOSE_ENOUGH or is_on_a_limit(goal.arm, ending[0]):
        return ending
    return descend(goal, inside_limits(goal.arm, [angle + 0.1 for angle in ending[0]]))


def inside_limits(arm: Arm, angles: Sequence[float]) -> Angles:
    """Return the pose with each joint that has passed a limit stopped there."""
    if arm.has_limits and not (all(map(le, arm.lower, angles)) and all(map(le, angles, arm.upper))):
        return tuple(map(min, map(max, angles, arm.lower), arm.upper))
    return tuple(angles)


def is_on_a_limit(arm: Arm, angles: Sequence[float]) -> bool:
    return any(map(eq, arm.lower, angles)) or any(map(eq, angles, arm.upper))


def _slow_steps_allowed(arm: Arm, angles: Sequence[float], miss: float, stall: float) -> int:
    """A slow start from a singularity picks up speed. An arm that leans on a limit seldom does."""
    if miss <= 1e-4 or stall != STALL:
        return 8
    return 0 if miss > 0.02 and is_on_a_limit(arm, angles) else 3


def _wrapped(arm: Arm, angles: Sequence[float]) -> Angles:
    if None in arm.limits and not (-pi <= min(angles) and max(angles) < pi):
        return tuple([q if limit else wrap(q) for q, limit in zip(angles, arm.limits, strict=True)])
    return tuple(angles)


def _step(
    arm: Arm,
    angles: Sequence[float],
    joints: list[complex],
    target: complex,
    turn: float | None,
    damping: float,
) -> list[float]:
    """Take one step. Joints that would pass a limit stop there, and the rest make up for it."""
    tip, lower, upper = joints[-1], arm.lower, arm.upper
    wanted = (target - tip) * -1j  # What the levers, each times its joint's turn, should add up to.
    stepped = list(angles)
    moving: Sequence[int] = range(len(angles))
    for _ in range(4):
        # J J^T takes any g to (size g + skew conj(g)) / 2, which is inverted by hand below.
        size, skew, total, rest = 2 * damping, 0j, 0j, wanted
        for i in moving:
            lever = tip - joints[i]
            size += abs(lever) ** 2
            skew += lever * lever
            total += lever
        if turn is not None:  # The heading's row of J is all ones. Eliminate it.
            weight = len(moving) + damping / HEADING_WEIGHT**2
            mean = total / weight
            size -= (mean * total.conjugate()).real
            skew -= mean * total
            rest -= mean * turn
        determinant = size * size - abs(skew) ** 2
        if determinant <= 0:  # Rounding, at a singularity. More damping will follow.
            break
        pull = (size * rest.conjugate() - skew.conjugate() * rest) * (2 / determinant)
        twist = 0.0 if turn is None else turn / weight - (mean * pull).real
        stopped = []
        for i in moving:
            angle = angles[i] + ((tip - joints[i]) * pull).real + twist
            stepped[i] = angle
            if not lower[i] <= angle <= upper[i]:
                stopped.append(i)
        if not stopped:
            break
        for i in stopped:
            stepped[i] = lower[i] if stepped[i] < lower[i] else upper[i]
            wanted -= (tip - joints[i]) * (stepped[i] - angles[i])
            if turn is not None:
                turn -= stepped[i] - angles[i]
        if not (moving := sorted(set(moving).difference(stopped))):
            break
    return stepped


def _closed(
    arm: Arm,
    angles: Sequence[float],
    joints: list[complex],
    target: complex,
    turn: float | None,
    room: float,
) -> list[float] | None:
    """Close the gap with the first joint that can turn and the best-bent one, as with two links.

    The last that can turn makes up a heading. Return None if they would turn more than `room`.
    """
    lower, upper, end = arm.lower, arm.upper, joints[-1]
    first, last = 0, len(angles)
    if turn is not None:
        last -= 1
        while last and not lower[last] + OFF_LIMIT < angles[last] < upper[last] - OFF_LIMIT:
            last -= 1
        target -= (end - joints[last]) * rect(1.0, turn)
        end = joints[last]
    while first < last and not lower[first] + OFF_LIMIT < angles[first] < upper[first] - OFF_LIMIT:
        first += 1
    origin = joints[first]
    across, second, most = (end - origin).conjugate(), 0, BENT
    for i in range(first + 1, last):
        bend = abs(((joints[i] - origin) * across).imag)
        if bend > most and lower[i] + OFF_LIMIT < angles[i] < upper[i] - OFF_LIMIT:
            second, most = i, bend
    if not second:
        return None
    inner, outer, line = joints[second] - origin, end - joints[second], target - origin
    l1, l2, r = abs(inner), abs(outer), abs(line)
    if not abs(l1 - l2) + BENT**2 < r < l1 + l2 - BENT**2:
        return None
    psi, bend = triangle(l1, l2, r)
    bend_now = phase(outer / inner)
    if bend_now < 0:
        psi, bend = -psi, -bend
    turn_1, turn_2 = remainder(phase(line / inner) - psi, tau), bend - bend_now
    if hypot(turn_1, turn_2) > room:
        return None
    closed = list(angles)
    closed[first] += turn_1
    closed[second] += turn_2
    if turn is None:
        last = second
    else:
        closed[last] += turn - turn_1 - turn_2
    for i in first, second, last:
        if not lower[i] + OFF_LIMIT < closed[i] < upper[i] - OFF_LIMIT:
            return None
    return closed
