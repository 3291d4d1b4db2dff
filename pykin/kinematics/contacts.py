"""Where a free arm is closest to the obstacles, and how each of those gaps changes with the joints.

Points are complex numbers, x + iy.
"""

from collections.abc import Hashable, Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise

from pykin.kinematics.forward import bodies
from pykin.kinematics.jacobian import columns
from pykin.model.arm import Arm
from pykin.model.obstacles import Circle, Obstacle


def contacts(
    arm: Arm, angles: Sequence[float], obstacles: Sequence[Obstacle]
) -> Iterator[tuple[Hashable, float, list[float]]]:
    """Yield the narrowest gaps: a name for the place, the gap, and its rate for each joint."""
    if not obstacles:
        return
    lines = bodies(arm, angles)
    found = (
        (abs(on_link - other) - radius, (link, piece, number, part), on_link, other)
        for link, body in enumerate(lines)
        for piece, (start, end) in enumerate(pairwise(complex(*point) for point in body))
        for number, obstacle in enumerate(obstacles)
        for part, (on_link, other, radius) in enumerate(_facing(start, end, obstacle))
    )
    count = 12 + 3 * min(len(arm), 20)
    for gap, place, on_link, other in nsmallest(count, found, key=lambda it: it[0]):
        away, link = (on_link - other) / (abs(on_link - other) or 1.0), place[0]
        moves = columns(arm, angles, on_link)[: link + 1]
        if arm.slides[link] and place[1] == 0 and on_link != complex(*lines[link][1]):
            moves.pop()  # A slide moves only the end of its own rod.
        rates = [(move * away.conjugate()).real for move in moves]
        yield place, gap - arm.thickness / 2, rates + [0.0] * (len(arm) - len(rates))


def _facing(
    start: complex, end: complex, obstacle: Obstacle
) -> Iterator[tuple[complex, complex, float]]:
    """Yield a point of the link, the obstacle's point that faces it, and the radius about that."""
    if isinstance(obstacle, Circle):
        centre = complex(obstacle.x, obstacle.y)
        yield _closest(centre, start, end), centre, obstacle.radius
        return
    corners = [complex(*corner) for corner in obstacle.corners]
    for a, b in pairwise([*corners, corners[0]]):
        yield _closest(a, start, end), a, 0.0
        yield end, _closest(end, a, b), 0.0  # The link's start is the end of the one before.


def _closest(point: complex, start: complex, end: complex) -> complex:
    share = ((point - start) / (end - start)).real if end != start else 0.0
    return end if share >= 1 else start + max(share, 0.0) * (end - start)
