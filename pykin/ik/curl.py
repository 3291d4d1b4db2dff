"""A quick first try for a distant target: curl the arm evenly, then close the gap exactly.

Links that all bend alike lie along an arc, and the arc's chord says how much bend the target's
distance asks for. That is only an estimate, so two joints finish the job in closed form. A joint
that would pass a limit stops there, and another takes its place. Most targets need one round, at
a fraction of the cost of a search. Points are complex numbers, x + iy, in the base's frame.
"""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import accumulate
from math import inf, remainder, tau
from operator import le
from typing import Any

from pykin.ik.two_links import pair_turns, triangle
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm

# A target within this share of the reach from the tip is left to the search, which moves least.
SMALL_MOVE = 0.2
# A pose is no arc if its bends differ by more than this many radians over the number of links.
UNEVEN = 3.0
FEW = 8  # With more links than this, two joints alone would have to turn too far.
ROUNDS = 4


def curl_to(arm: Arm, x: float, y: float, near: Angles | None) -> Angles | None:
    """Return an allowed pose with its tip on (x, y), or None if this way does not find one."""
    base_x, base_y, base_angle = arm.base
    target = complex(x - base_x, y - base_y)
    if base_angle:
        target *= rect(1.0, -base_angle)
    start = near or arm.middle
    if (
        near
        and abs(target - sum(map(rect, arm.lengths, accumulate(near)))) < SMALL_MOVE * arm.reach
    ):
        return None
    crooked = near and (max(near[1:]) - min(near[1:])) * len(near) > UNEVEN
    pose = _two_joints(arm, target, start) if crooked and len(start) <= FEW else None
    if not pose and (not crooked or len(start) == 3):  # Three links have little shape to lose.
        side = 1 if sum(start) >= start[0] else -1
        pose = _curled(arm, target, start, side) or _curled(arm, target, start, -side)
    if pose and None in arm.limits:
        return tuple([q if limit else wrap(q) for q, limit in zip(pose, arm.limits, strict=True)])
    return tuple(pose) if pose else None


def bend_for(chord: Any) -> Any:
    """Return the angle that an arc of length 1 turns through, if its ends are `chord` apart.

    This inverts chord = sin(a/2) / (a/2) to within 2%, for a float or an array.

    >>> round(bend_for(0.0), 1), round(bend_for(0.6366), 1)
    (6.3, 3.1)
    """
    slack = 1 - chord
    return (24 * slack) ** 0.5 * (1 + slack * (0.11 + 0.173 * slack))


def _two_joints(arm: Arm, target: complex, near: Angles) -> list[float] | None:
    """Curling would spoil a crooked pose. Keep it, and turn the two joints that must turn least."""
    lower, upper = arm.lower, arm.upper
    if not all(map(le, lower, near)) or not all(map(le, near, upper)):
        return None
    *joints, tip = accumulate(map(rect, arm.lengths, accumulate(near)), initial=0j)
    best, least = None, inf
    for i, at in enumerate(joints[:3]):
        goal = target - at
        for k in range(i + 1, len(joints)):
            inner, outer = joints[k] - at, tip - joints[k]
            if not abs(abs(inner) - abs(outer)) < abs(goal) < abs(inner) + abs(outer):
                continue
            for a, b in pair_turns(inner, outer, goal):
                a, b = remainder(a, tau), remainder(b, tau)
                if (
                    a * a + b * b < least
                    and lower[i] < near[i] + a < upper[i]
                    and lower[k] < near[k] + b < upper[k]
                ):
                    best, least = list(near), a * a + b * b
                    best[i], best[k] = near[i] + a, near[k] + b
        if best:
            break
    return best


def _curled(arm: Arm, target: complex, start: Sequence[float], side: int) -> list[float] | None:
    """`done` holds the joints that have stopped at a limit. The others are the arm that is left."""
    lengths, lower, upper, span = arm.lengths, arm.lower, arm.upper, arm.reach
    done: list[float] = []
    angles, second = list(start), 0
    for _ in range(ROUNDS):
        count, distance = len(lengths), abs(target)
        if distance >= span or count < 2:
            return None
        if not second:
            second = count // 2
            extra = side * bend_for(distance / span) / count - (sum(angles) - angles[0]) / (
                count - 1
            )
            angles = [
                lo if (q := angle + extra) < lo else hi if q > hi else q
                for angle, lo, hi in zip(angles, lower, upper)  # noqa: B905 (strict is slow)
            ]
        links = list(map(rect, lengths, accumulate(angles)))
        inner, outer = sum(links[:second]), sum(links[second:])
        l1, l2 = abs(inner), abs(outer)
        psi, bend = triangle(l1, l2, distance)
        middle = angles[second] + remainder(phase(inner) - phase(outer) + side * bend, tau)
        if not (lower[second] < middle < upper[second] and abs(l1 - l2) < distance < l1 + l2):
            angles[second] = min(max(middle, lower[second]), upper[second])
            second = second % (count - 1) + 1
            continue
        first = start[len(done)]
        first += remainder(angles[0] + phase(target) - phase(inner) - side * psi - first, tau)
        if not lower[0] < first < upper[0]:
            first += tau if first < upper[0] else -tau
        if lower[0] < first < upper[0]:
            angles[0], angles[second] = first, middle
            return done + angles
        below, above = abs(remainder(first - lower[0], tau)), abs(remainder(first - upper[0], tau))
        done.append(lower[0] if below < above else upper[0])
        target = target * rect(1.0, -done[-1]) - lengths[0]
        span, second = span - lengths[0], 0
        lengths, lower, upper, angles = lengths[1:], lower[1:], upper[1:], angles[1:]
    return None
