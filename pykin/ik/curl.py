"""The cheapest construction: curl the arm evenly, then close the gap exactly.

Links that all bend alike lie along an arc, and the arc's chord says how much bend the target's
distance asks for. That is only an estimate, so two joints finish the job in closed form. A joint
that would pass a limit stops there, and another takes its place. Most targets need one round, at
a fraction of the cost of a search. Points are complex numbers, in reaches and in the base's frame.
"""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import accumulate
from math import remainder, tau
from typing import Any

from pykin.ik.descent import BENT, OFF_LIMIT, wrapped
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles
from pykin.model.arm import Arm

ROUNDS = 4
# The two joints must have room, as in a descent. So the solution is one of infinitely many.
OFF_EDGE = 10 * BENT


def curl_to(arm: Arm, target: complex, links: int) -> Angles | None:
    """Return allowed angles with which the first `links` end on the target, or else None."""
    start = arm.middle[:links]
    side = 1 if sum(start) >= start[0] else -1
    pose = _curled(arm, target, start, side) or _curled(arm, target, start, -side)
    return wrapped(arm, pose) if pose else None


def bend_for(chord: Any) -> Any:
    """Return the angle that an arc of length 1 turns through, if its ends are `chord` apart.

    This inverts chord = sin(a/2) / (a/2) to within 2%, for a float or an array.

    >>> round(bend_for(0.0), 1), round(bend_for(0.6366), 1)
    (6.3, 3.1)
    """
    slack = 1.0 - chord
    return (24.0 * slack) ** 0.5 * (1.0 + slack * (0.11 + 0.173 * slack))


def _curled(arm: Arm, target: complex, start: Sequence[float], side: int) -> list[float] | None:
    """`done` holds the joints that have stopped at a limit. The others are the arm that is left."""
    lengths, lower, upper = arm.shares[: len(start)], arm.lower, arm.upper
    span = sum(lengths)
    done: list[float] = []
    angles, second = list(start), 0
    for _ in range(ROUNDS):
        count, distance = len(lengths), abs(target)
        if distance >= span or count < 2:
            return None
        if not second:
            second = count // 2
            mean = (sum(angles) - angles[0]) / (count - 1)
            extra = side * bend_for(distance / span) / count - mean
            for i in range(count):
                q = angles[i] + extra
                angles[i] = lower[i] if q < lower[i] else upper[i] if q > upper[i] else q
        links = list(map(rect, lengths, accumulate(angles)))
        inner, outer = sum(links[:second]), sum(links[second:])
        l1, l2 = abs(inner), abs(outer)
        psi, bend = triangle(l1, l2, distance)
        middle = angles[second] + remainder(phase(inner) - phase(outer) + side * bend, tau)
        is_bent = abs(l1 - l2) + OFF_EDGE < distance < l1 + l2 - OFF_EDGE
        if not (is_bent and lower[second] + OFF_LIMIT < middle < upper[second] - OFF_LIMIT):
            angles[second] = min(max(middle, lower[second]), upper[second])
            second = second % (count - 1) + 1
            continue
        first = start[len(done)]
        first += remainder(angles[0] + phase(target) - phase(inner) - side * psi - first, tau)
        if not lower[0] < first < upper[0]:
            first += tau if first < upper[0] else -tau
        if lower[0] + OFF_LIMIT < first < upper[0] - OFF_LIMIT:
            angles[0], angles[second] = first, middle
            return done + angles
        below, above = abs(remainder(first - lower[0], tau)), abs(remainder(first - upper[0], tau))
        done.append(lower[0] if below < above else upper[0])
        target = target * rect(1.0, -done[-1]) - lengths[0]
        span, second = span - lengths[0], 0
        lengths, lower, upper, angles = lengths[1:], lower[1:], upper[1:], angles[1:]
    return None
