"""Any chain with slides, limits aside: close a polygon whose sides can stretch.

The turning joints are its corners. A side with a slide in it can have any length beyond its least.
One more side runs from the first corner to the target, and holds the slides that nothing turns.
"""

from cmath import phase
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from pykin.ik.construction import construct
from pykin.ik.goal import Goal
from pykin.ik.slides.pairs import along_to_circle, figure_of, moved, shares_of
from pykin.model.angles import Angles, wrap
from pykin.model.arm import trusted_arm
from pykin.model.pose import Pose


class _Side(NamedTuple):
    vector: complex
    rails: dict[int, complex]


def unlimited_pose(goal: Goal) -> Angles:
    """Return a pose that reaches the target if any does, and otherwise the closest."""
    arm, joints = goal.arm, range(len(goal.arm))
    figure = figure_of(goal, goal.near or arm.middle, joints)
    turns = [joint for joint in figure.unknown if not arm.slides[joint]]
    slides = [joint for joint in joints if arm.slides[joint]]
    corners = [*(figure.points[joint] for joint in turns), figure.end]
    spans = pairwise([*turns, len(arm) if figure.last is None else figure.last])
    before = [
        _Side(b - a, {i: figure.rails[i] for i in slides if first < i < after})
        for (a, b), (first, after) in zip(pairwise(corners), spans, strict=True)
    ]
    unturned = {i: -figure.rails[i] for i in slides if all(i not in it.rails for it in before)}
    sides = [*before, _Side(figure.wanted - corners[0], unturned)]
    moves: dict[int, float] = {}
    for i, side in enumerate(sides):
        lengths = [abs(it.vector) for it in sides]
        if side.rails and 2.002 * max(lengths) >= fsum(lengths):
            others = [*lengths[:i], *lengths[i + 1 :]]
            shortest = max(0.0, 2 * max(others, default=0.0) - fsum(others))
            slid = _stretched(side, (shortest + fsum(others)) / 2)
            moves |= slid
            sides[i] = side._replace(
                vector=side.vector + sum(side.rails[k] * slid[k] for k in slid)
            )
    if turns:
        moves |= zip(turns, _turns_to_close(sides), strict=True)
    return moved(goal, figure, [*moves], [*moves.values()])


def _stretched(side: _Side, length: float) -> dict[int, float]:
    """Return how far the side's slides go to give it this length, or the nearest that they can."""
    (first, rail), *others = side.rails.items()
    move = (length - abs(side.vector)) * (side.vector / abs(side.vector) if side.vector else 1)
    if others:
        second, across = max(others, key=lambda other: abs((other[1] / rail).imag))
        if shares := shares_of(move, rail, across):
            return {first: shares[0], second: shares[1]}
    return {first: min(along_to_circle(side.vector, rail, length), key=abs)}


def _turns_to_close(sides: list[_Side]) -> list[float]:
    """With their lengths settled, the sides are a plain arm."""
    *links, line = (side.vector for side in sides)
    angles = tuple(wrap(b - a) for a, b in pairwise([0.0, *map(phase, links)]))
    plain = trusted_arm([*map(abs, links)], [None] * len(links), Pose())
    pose = construct(Goal(plain, line.real, line.imag, near=angles))
    return [new - old for new, old in zip(pose, angles, strict=True)]
