"""From a pose to the solution next to it: damped least squares within the limits.

Each step is dq = J^T (J J^T + damping I)^-1 error. Once the gap is small, two joints close it
exactly. Lengths are in reaches, and points are complex numbers x + iy in the base's frame. A
joint's lever runs from it to the tip, and its column of J is that lever, turned a quarter turn.

Nearly all of the solver's time is spent here, so loops are written out, without `zip`.
"""

from cmath import phase, rect
from collections.abc import Collection, Sequence
from math import dist, hypot, inf, pi, remainder, sqrt, tau
from operator import eq

from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.slides.descent import descend_chain
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm

CONVERGED = 1e-13
MOST_STEPS = 200
DAMPING = 0.15  # Times the squared error. No step is then longer than 1.3 radians.
STALL = 0.02  # A descent ends after a few steps in a row that each gain less than this share.
HEADING_WEIGHT = 1 / pi
# Two of three joints may close the gap with a move of this share of that so far (taken as one
# radian at most), and the pose stays near. Two of more joints get half as much.
CLOSING_SHARE = 0.3
SHORT_MOVE = 0.4
FAR = 0.4  # Beyond this miss, steps begin to aim round the base. At twice as much they do so fully.
# Two joints can move the tip every way if they are this far from their limits, and the
# parallelogram of their levers is this large. A pose with two such joints "has room".
OFF_LIMIT, BENT = 1e-6, 1e-5


def descend(
    goal: Goal,
    start: Sequence[float],
    stall: float = STALL,
    converged: float = CONVERGED,
    closes: bool = True,
) -> tuple[Angles, float, bool]:
    """Step downhill from an allowed pose. Return where that ends, its miss, and if it has room.

    A solution with room and a joint to spare is one of infinitely many. Unless it `closes` the last
    gap, it takes longer, and its answer is a smooth function of the target however far that is.
    """
    arm, _, _, heading, near = goal
    if arm.chain:
        return descend_chain(goal, start, stall, converged)
    target, lengths = goal.seen_from_base(), arm.shares
    angles = trial = start
    miss, damping, slow, steps = inf, DAMPING, 0, 0
    share = inf if not near else CLOSING_SHARE if len(lengths) < 4 else CLOSING_SHARE / 2
    turn = new_turn = None
    if heading is not None:
        heading -= arm.base.angle
    while True:
        points, tip, direction, joint = [], 0j, 0.0, 0
        for angle in trial:
            points.append(tip)
            direction += angle
            tip += rect(lengths[joint], direction)
            joint += 1  # noqa: SIM113
        points.append(tip)
        new_miss = abs(target - tip)
        if heading is not None:
            new_turn = remainder(heading - direction, tau)
            new_miss = hypot(new_miss, HEADING_WEIGHT * new_turn)
        slow = slow + 1 if new_miss > miss * (1.0 - stall) else 0
        if new_miss < miss:
            angles, joints, turn, miss = trial, points, new_turn, new_miss
            if miss <= converged:
                has_room = _closed(arm, angles, joints, target, turn, OFF_LIMIT) is not None
                return wrapped(arm, angles), miss, has_room
            if steps and closes:
                moved = dist(angles, start)
                room = share * moved if moved < 1.0 else share
                if 4.0 * miss < room and (done := _closed(arm, angles, joints, target, turn, room)):
                    return wrapped(arm, done), 0.0, True
                if slow or damping > DAMPING:
                    damping *= 2.0 if slow and miss > 1e-4 else 0.5
                if steps == 1 and moved < SHORT_MOVE and near:
                    trial, steps = _step_again(arm, start, angles, joints, target, turn), 2
                    continue
        else:
            damping = 8.0 * damping + 1e-3 / miss
        steps += 1
        if steps > MOST_STEPS or (slow and slow > _slow_steps_allowed(arm, angles, miss, stall)):
            return wrapped(arm, angles), miss, False
        is_far = miss > FAR and turn is None and stall == STALL
        aim = _round_the_base(joints[-1], target, miss) if is_far else target
        trial = _step(arm, angles, joints, aim, turn, damping * miss * miss + 1e-18)


def descend_from_near(goal: Goal, near: Angles) -> tuple[Angles, float, bool]:
    """`descend`. An arm that sticks in line with the target is bent a little, and tried again."""
    ending = descend(goal, inside_limits(goal.arm, near))
    if ending[1] <= CLOSE_ENOUGH or is_on_a_limit(goal.arm, ending[0]):
        return ending
    return descend(goal, inside_limits(goal.arm, [angle + 0.1 for angle in ending[0]]))


def inside_limits(arm: Arm, angles: Sequence[float]) -> Angles:
    """Return the pose with each joint that has passed a limit stopped there."""
    if arm.has_limits:
        lower, upper, joint = arm.lower, arm.upper, 0
        for angle in angles:
            if not lower[joint] <= angle <= upper[joint]:
                return tuple(map(min, map(max, angles, lower), upper))
            joint += 1  # noqa: SIM113
    return tuple(angles)


def is_on_a_limit(arm: Arm, angles: Sequence[float]) -> bool:
    return True in map(eq, arm.lower, angles) or True in map(eq, angles, arm.upper)


def _round_the_base(tip: complex, target: complex, miss: float) -> complex:
    """Return where to aim a long step: out by the change in distance, and round by that in bearing.

    Joint 1 carries the tip round a circle, so this takes fewer steps than aiming straight across,
    and turns the joints less. A bearing counts for less as the target nears the base.
    """
    ratio = target / tip if abs(tip) > CLOSE_ENOUGH else 0j
    if not ratio:
        return target
    size = abs(ratio)
    aim = tip * complex(size, phase(ratio) * (sqrt(size) if size < 1.0 else 1.0))
    return aim if miss > 2.0 * FAR else target + (aim - target) * (miss / FAR - 1.0)


def _slow_steps_allowed(arm: Arm, angles: Sequence[float], miss: float, stall: float) -> int:
    """A slow start from a singularity picks up speed. An arm that leans on a limit seldom does."""
    if miss <= 1e-4 or stall != STALL:
        return 8
    return 0 if miss > 0.02 and is_on_a_limit(arm, angles) else 3


def wrapped(arm: Arm, angles: Sequence[float]) -> Angles:
    """Return the pose with each free joint in [-pi, pi)."""
    pose, limits, joint = [*angles], arm.limits, 0
    if None in limits:
        for angle in angles:
            if not (-pi <= angle < pi or limits[joint]):
                pose[joint] = wrap(angle)
            joint += 1
    return tuple(pose)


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
    stepped, rounds = [*angles], 4
    moving: Collection[int] = range(len(angles))
    while True:
        # J J^T takes any g to (size g + skew conj(g)) / 2, which is inverted by hand below.
        size, skew, total, twist = 2.0 * damping, 0j, 0j, 0.0
        for i in moving:
            lever = tip - joints[i]
            total += lever
            lever *= lever
            size += abs(lever)
            skew += lever
        if turn is None:
            rest = wanted
        else:  # The heading's row of J is all ones. Eliminate it.
            weight = len(moving) + damping / (HEADING_WEIGHT * HEADING_WEIGHT)
            mean = total / weight
            size -= (mean * total.conjugate()).real
            skew -= mean * total
            rest = wanted - mean * turn
        length = abs(skew)
        determinant = size * size - length * length
        if determinant <= 0.0:  # Rounding, at a singularity. More damping will follow.
            return stepped
        pull = (rest.conjugate() * size - skew.conjugate() * rest) * (2.0 / determinant)
        if turn is not None:
            twist = turn / weight - (mean * pull).real
        stopped = []
        for i in moving:
            stepped[i] = angle = angles[i] + ((tip - joints[i]) * pull).real + twist
            if not lower[i] <= angle <= upper[i]:
                stopped.append(i)
        if not stopped:
            return stepped
        moving = {*moving}
        for i in stopped:
            moving.remove(i)
            stepped[i] = lower[i] if stepped[i] < lower[i] else upper[i]
            wanted -= (tip - joints[i]) * (stepped[i] - angles[i])
            if turn is not None:
                turn -= stepped[i] - angles[i]
        rounds -= 1
        if not (moving and rounds):
            return stepped


def _step_again(
    arm: Arm,
    start: Sequence[float],
    angles: Sequence[float],
    joints: list[complex],
    target: complex,
    turn: float | None,
) -> list[float]:
    """Take a short first step anew, with the J of where it led. That stays closer to the start."""
    tip, made, turned = joints[-1], 0j, 0.0
    for i in range(len(angles)):
        move = angles[i] - start[i]
        made += (tip - joints[i]) * move
        turned += move
    miss, turn = abs(target - tip), None if turn is None else turn + turned
    return _step(arm, start, joints, target + made * 1j, turn, DAMPING * miss * miss + 1e-18)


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
    across, second, most, size = (end - origin).conjugate(), 0, 0.0, BENT
    for i in range(first + 1, last):
        bend = ((joints[i] - origin) * across).imag
        if abs(bend) > size and lower[i] + OFF_LIMIT < angles[i] < upper[i] - OFF_LIMIT:
            second, most, size = i, bend, abs(bend)
    if not second:
        return None
    # Where the elbow must go, along the line to the target and across it (Heron's formula).
    inner, outer, line = joints[second] - origin, end - joints[second], target - origin
    l1, l2, r = abs(inner), abs(outer), abs(line)
    longest, shortest = l1 + l2, l1 - l2
    if not abs(shortest) + BENT * BENT < r < longest - BENT * BENT:
        return None
    aside = sqrt((longest + r) * (longest - r) * (r + shortest) * (r - shortest))
    elbow = (
        line * (longest * shortest + r * r + (1j if most > 0.0 else -1j) * aside) / (2.0 * r * r)
    )
    turn_1 = phase(elbow / inner)
    turn_2 = remainder(phase((line - elbow) / outer) - turn_1, tau)
    if turn_1 * turn_1 + turn_2 * turn_2 > room * room:
        return None
    closed = [*angles]
    closed[first] += turn_1
    closed[second] += turn_2
    if turn is None:
        last = second
    else:
        closed[last] += turn - turn_1 - turn_2
    for i in (first, second, last) if arm.has_limits else ():
        if not lower[i] + OFF_LIMIT < closed[i] < upper[i] - OFF_LIMIT:
            return None
    return closed
