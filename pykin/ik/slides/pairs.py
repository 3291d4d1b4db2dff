"""Closed forms for a chain of which at most two joints are unknown, a heading aside.

A heading uses up the last turning joint that is free. What is left is one of five figures: a turn,
a slide, two turns (a triangle), a turn and a slide (a line meets a circle), or two slides (two
lines meet). Limits aside, a pose that cannot reach the target comes as close as it can. Points are
complex numbers, x + iy, from the arm's foot.
"""

from cmath import phase, rect
from collections.abc import Sequence
from math import hypot, sqrt
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.two_links import pair_turns
from pykin.kinematics.forward import walk
from pykin.model.angles import Angles, wrap

PARALLEL = 1e-13  # The sine of the angle between two rails that only rounding tells apart.
ROUNDING = 4e-15  # As a share of the lengths involved.


class Figure(NamedTuple):
    """A pose that has the heading, and how the joints `unknown` must move its `end` to `wanted`.

    `last` is the joint that keeps the heading, if any. `end` is then that joint, or else the tip.
    """

    pose: list[float]
    points: list[complex]
    rails: list[complex]
    unknown: list[int]
    last: int | None
    end: complex
    wanted: complex

    def swings(self, turn: int, slide: int) -> bool:
        """Return whether a turning joint takes a slide's rail round with it."""
        return turn < slide and (self.last is None or slide < self.last)


def figure_of(goal: Goal, pose: Sequence[float], free: Sequence[int]) -> Figure:
    """Return the problem that is left when all joints but the `free` ones stay as in `pose`."""
    arm, values = goal.arm, list(pose)
    turning = [joint for joint in free if not arm.slides[joint]]
    last = turning[-1] if turning and goal.heading is not None else None
    points, headings = walk(arm, values)
    if last is not None and goal.heading is not None:
        values[last] += arm.joints[last].spin * wrap(goal.heading - headings[-1])
        points, headings = walk(arm, values)
    rails = [it.axis * rect(1.0, turn) for it, turn in zip(arm.joints, headings, strict=False)]
    end = points[-1 if last is None else last]
    unknown = [joint for joint in free if joint != last]
    return Figure(values, points, rails, unknown, last, end, end + goal.from_foot - points[-1])


def closed_poses(
    goal: Goal, pose: Sequence[float], free: Sequence[int]
) -> tuple[list[Angles], bool]:
    """Return the poses for the `free` joints, and whether each stands for a whole family.

    Of two poses, the first has the elbow down, or the slide further out along its rail.
    """
    arm = goal.arm
    figure = figure_of(goal, [0.0 if i in free else q for i, q in enumerate(pose)], free)
    if len(figure.unknown) > 2:
        return [], True
    tiny = ROUNDING * (arm.size + abs(goal.from_foot)) + arm.slack
    turns = [joint for joint in figure.unknown if not arm.slides[joint]]
    slides = [joint for joint in figure.unknown if arm.slides[joint]]
    if not turns:
        moves, is_family = _slides(figure, slides)
    elif slides:
        moves, is_family = _turn_and_slide(figure, turns[0], slides[0], tiny)
    else:
        moves, is_family = _turns(figure, turns, tiny)
    return [moved(goal, figure, [*turns, *slides], move) for move in moves], is_family


def moved(goal: Goal, figure: Figure, joints: Sequence[int], moves: Sequence[float]) -> Angles:
    """Return the pose after these joints have slid, or turned counter-clockwise, so far."""
    arm, values = goal.arm, list(figure.pose)
    for joint, move in zip(joints, moves, strict=True):
        values[joint] += move * (arm.joints[joint].spin or 1.0)
        if figure.last is not None and not arm.slides[joint]:
            values[figure.last] -= move * arm.joints[figure.last].spin
    return tuple(
        q + 0.0 if slides else wrap(q) for q, slides in zip(values, arm.slides, strict=True)
    )


def reaches(goal: Goal, pose: Angles) -> bool:
    """Return whether a pose misses by no more than rounding accounts for."""
    arm = goal.arm
    slid = hypot(*(value for value, slides in zip(pose, arm.slides, strict=True) if slides))
    return goal.miss(pose) <= 4 * (ROUNDING * (arm.size + slid) + arm.slack)


def along_to_circle(start: complex, rail: complex, radius: float, tiny: float = 0.0) -> list[float]:
    """Return how far a point must go along a rail to be at a distance from the origin.

    >>> along_to_circle(1 + 3j, 1, radius=5)
    [3.0, -5.0]
    """
    along, across = (start / rail).real, abs((start / rail).imag)
    if radius - across <= tiny:
        return [-along]
    half_chord = sqrt((radius - across) * (radius + across))
    return [half_chord - along, -half_chord - along]


def shares_of(move: complex, first: complex, second: complex) -> tuple[float, float] | None:
    """Return how far two slides must go to make a move (Cramer's rule). None if parallel."""
    sine = (second / first).imag
    return (
        None
        if abs(sine) <= PARALLEL
        else (-(move / second).imag / sine, (move / first).imag / sine)
    )


Moves = tuple[Sequence[Sequence[float]], bool]


def _slides(figure: Figure, joints: list[int]) -> Moves:
    move, rails = figure.wanted - figure.end, [figure.rails[joint] for joint in joints]
    if len(joints) < 2:
        return [[(move / rail).real for rail in rails]], False
    shares = shares_of(move, *rails)
    return [shares or ((move / rails[0]).real, 0.0)], shares is None


def _turns(figure: Figure, joints: list[int], tiny: float) -> Moves:
    pivot, elbow = figure.points[joints[0]], figure.points[joints[-1]]
    line, lower = figure.wanted - pivot, figure.end - elbow
    if len(joints) == 1:
        return [[phase(line) - phase(lower)]], abs(lower) <= tiny
    is_family = min(abs(line), abs(elbow - pivot), abs(lower)) <= tiny
    return pair_turns(elbow - pivot, lower, line), is_family


def _turn_and_slide(figure: Figure, turn: int, slide: int, tiny: float) -> Moves:
    rail, pivot = figure.rails[slide], figure.points[turn]
    lever, line = figure.end - pivot, figure.wanted - pivot
    if figure.swings(turn, slide):  # The slide sets the lever's length, and the turn aims it.
        ways = along_to_circle(lever, rail, abs(line), tiny)
        return [(phase(line) - phase(lever + way * rail), way) for way in ways], abs(line) <= tiny
    # The slide brings the target within the lever's length, and the turn does the rest.
    ways = along_to_circle(-line, rail, abs(lever), tiny)
    return [(phase(line - way * rail) - phase(lever), way) for way in ways], abs(lever) <= tiny
