"""Round the corners between a path's samples with parabolas, so that velocity never jumps."""

from collections.abc import Iterator
from math import ceil, dist
from typing import NamedTuple

from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles
from pykin.motion.joint_path import JointPath

# In radians. Short pieces let the speed change sooner, but on a curve they make it chatter.
LONGEST_LINE, LONGEST_BEND = 0.02, 0.1
# Two parabolas that leave only a scrap of line between them stretch to meet, by up to this much.
STRETCH = 1.02


class Piece(NamedTuple):
    """q(s) = start + heading s + bend s²/2, for s from 0 to `length`."""

    start: Angles
    heading: Angles
    bend: Angles
    length: float


def pieces_of(path: JointPath) -> Iterator[Piece]:
    """Yield lines and parabolas that join with the same slope, within half of the tolerance."""
    corners = list(path.angles[:1])
    for pose in path.angles:
        if dist(pose, corners[-1]) > 1e-12:
            corners.append(pose)
    still = (0.0,) * len(path.arm)
    before, used = still, 0.0  # The last line's slope, and the half of a parabola that follows it.
    for i in range(len(corners) - 1):
        a, b = corners[i : i + 2]
        length = dist(a, b)
        half = _half_blend(path, a, b, corners[i + 2]) if i + 2 < len(corners) else 0.0
        straight = length - used - half if length > STRETCH * (used + half) else 0.0
        slope = tuple((q - p) / (used + straight + half) for p, q in zip(a, b, strict=True))
        if used:
            bend = tuple((new - old) / (2 * used) for new, old in zip(slope, before, strict=True))
            whole = Piece(_along(a, before, -used), before, bend, 2 * used)
            yield from _divided(whole, ceil(2 * used / LONGEST_BEND))
        if straight:
            # A motion from rest to rest needs a junction in the middle, where it is under way.
            count = max(ceil(straight / LONGEST_LINE), 1 if len(corners) > 2 else 2)
            yield from _divided(Piece(_along(a, slope, used), slope, still, straight), count)
        before, used = slope, half


def _half_blend(path: JointPath, a: Angles, corner: Angles, c: Angles) -> float:
    """How far before and after a corner its parabola reaches, if no joint is to stray too far."""
    first, second = dist(a, corner), dist(corner, c)
    most = min((first + second) / 4, STRETCH / 2 * min(first, second))
    turn = tuple((r - q) / second - (q - p) / first for p, q, r in zip(a, corner, c, strict=True))
    allowed = path.tolerance / 2 / STRETCH
    if path.arm.reach * sum(map(abs, turn)) * most / 4 <= allowed:
        return most
    cut = joint_points(path.arm, _along(corner, turn, most / 4))
    strays = max(map(dist, cut, joint_points(path.arm, corner)))
    return most * min(1.0, 0.95 * allowed / (strays or 1.0))


def _divided(piece: Piece, count: int) -> Iterator[Piece]:
    start, heading, bend, length = piece
    yield Piece(start, heading, bend, length / count)
    for s in (length * k / count for k in range(1, count)):
        here = _along(_along(start, heading, s), bend, s * s / 2)
        yield Piece(here, _along(heading, bend, s), bend, length / count)


def _along(start: Angles, direction: Angles, distance: float) -> Angles:
    return tuple(q + distance * d for q, d in zip(start, direction, strict=True))
