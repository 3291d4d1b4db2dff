"""How far the links are from obstacles. A link is a line segment, thickened, with round ends."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from math import hypot, inf, nextafter
from typing import NamedTuple

from pykin.kinematics.forward import XY, bodies
from pykin.model.arm import Arm, joint_values
from pykin.model.enclosures import FEW
from pykin.model.obstacles import Circle, Crowd, Obstacle, Polygon, checked_obstacles


class Clearance(NamedTuple):
    """The smallest gap, and the link and obstacle (counted from 1) that it lies between.

    A distance of zero or less is a collision, which no move smaller than its size can undo.
    With no obstacles, the distance is infinite and both numbers are 0.
    """

    distance: float
    link: int
    obstacle: int


def clearance(arm: Arm, angles: Iterable[float], obstacles: Iterable[Obstacle]) -> Clearance:
    """Return the exact gap between the arm and the nearest obstacle.

    >>> clearance(Arm([1, 1], thickness=0.5), [0, 0], [Circle(1.5, 1, 0.25)])
    Clearance(distance=0.5, link=2, obstacle=1)
    """
    return smallest_gap(arm, joint_values(arm, angles), checked_obstacles(obstacles))


def smallest_gap(
    arm: Arm, angles: Sequence[float], obstacles: Sequence[Obstacle], deep: bool = True
) -> Clearance:
    """`clearance` for arguments already checked. Unless `deep`, any collision will do."""
    best, best_link, best_obstacle = inf, 0, 0
    for link, body in enumerate(bodies(arm, angles), 1):
        start = body[0]
        for end in body[1:]:
            if type(obstacles) is Crowd:
                gap, number = _nearest_of_many(start, end, obstacles, best, deep)
                if gap < best:
                    best, best_link, best_obstacle = gap, link, number
            else:
                for number, obstacle in enumerate(obstacles, 1):
                    if (gap := segment_gap(start, end, obstacle, best, deep)) < best:
                        best, best_link, best_obstacle = gap, link, number
            start = end
        if best <= 0 and not deep:
            break
    return Clearance._make((best - arm.thickness / 2, best_link, best_obstacle))


def _nearest_of_many(
    start: XY, end: XY, crowd: Crowd, best: float, deep: bool
) -> tuple[float, int]:
    """Return the gap from a segment to the nearest obstacle, and its number, if below `best`."""
    number, waiting = 0, [(-inf, crowd.tree)]
    while waiting and waiting[0][0] < best:
        _, part = heappop(waiting)
        for half in part.halves:
            heappush(waiting, (_to_segment(half[:2], start, end) - half.radius, half))
        for i in () if part.halves else part.numbers:
            if (gap := segment_gap(start, end, crowd[i], best, deep)) < best:
                best, number = gap, i + 1
    return best, number


def segment_gap(
    start: XY, end: XY, obstacle: Obstacle, enough: float = inf, deep: bool = True
) -> float:
    """Return the signed distance from a segment to an obstacle.

    Beyond `enough`, the answer may be only a bound, such as the gap to the circle around it.
    """
    gap = _to_segment((obstacle.x, obstacle.y), start, end) - obstacle.radius
    if isinstance(obstacle, Circle) or gap > enough:
        return gap
    corners = obstacle.corners
    if len(corners) <= 4 * FEW:
        return _polygon_gap(start, end, corners)
    kept = _corners_near(start, end, obstacle, max(enough, 0.0))
    if (gap := _polygon_gap(start, end, [corners[i] for i in sorted(kept)])) > 0 or not deep:
        return min(gap, nextafter(max(enough, 0.0), inf))
    kept |= _corners_near(start, start, obstacle) | _corners_near(end, end, obstacle)
    return _polygon_gap(start, end, [corners[i] for i in sorted(kept)])


def _corners_near(start: XY, end: XY, polygon: Polygon, nearest: float = inf) -> set[int]:
    """A run of corners that is further off than some other corner may be cut short by its chord.

    That changes neither the nearest edge nor what is inside.
    """
    corners, waiting = polygon.corners, [(0.0, polygon.tree)]
    kept = {0, len(corners) - 1}
    while waiting and waiting[0][0] <= nearest:
        _, run = heappop(waiting)
        numbers = [run.halves[1].numbers[0]] if run.halves else run.numbers
        kept.update(numbers)
        nearest = min(nearest, *(_to_segment(corners[i], start, end) for i in numbers))
        for half in run.halves:
            heappush(waiting, (_to_segment(half[:2], start, end) - half.radius, half))
    return kept


def _polygon_gap(start: XY, end: XY, corners: Sequence[XY]) -> float:
    (sx, sy), (ex, ey) = start, end
    from_start = from_end = from_corners = inf
    crossing = -1.0
    start_inside = end_inside = False
    a = corners[-1]
    a_gap = _to_segment(a, start, end)
    for b in corners:
        (ax, ay), (bx, by) = a, b
        b_gap = _to_segment(b, start, end)
        start_gap, end_gap = _to_segment(start, a, b), _to_segment(end, a, b)
        from_start, from_end = min(from_start, start_gap), min(from_end, end_gap)
        from_corners = min(from_corners, b_gap)
        start_left = (bx - ax) * (sy - ay) > (by - ay) * (sx - ax)
        end_left = (bx - ax) * (ey - ay) > (by - ay) * (ex - ax)
        # A point is inside if a ray from it to the right passes an odd number of edges.
        start_inside ^= (ay > sy) != (by > sy) and start_left == (by > ay)
        end_inside ^= (ay > ey) != (by > ey) and end_left == (by > ay)
        if start_left != end_left:
            a_left = (ex - sx) * (ay - sy) > (ey - sy) * (ax - sx)
            b_left = (ex - sx) * (by - sy) > (ey - sy) * (bx - sx)
            # Two segments stay crossed until an end of one reaches the other. Segments on one
            # line can seem crossed by rounding, but then their boxes do not overlap.
            if a_left != b_left and _boxes_overlap(start, end, a, b):
                crossing = max(crossing, min(a_gap, b_gap, start_gap, end_gap))
        a, a_gap = b, b_gap
    depth = max(crossing, from_start if start_inside else -1.0, from_end if end_inside else -1.0)
    return -depth if depth >= 0 else min(from_start, from_end, from_corners)


def _boxes_overlap(p: XY, q: XY, a: XY, b: XY) -> bool:
    return all(
        min(p[i], q[i]) <= max(a[i], b[i]) and min(a[i], b[i]) <= max(p[i], q[i]) for i in (0, 1)
    )


def _to_segment(point: XY, start: XY, end: XY) -> float:
    sx, sy = start
    x, y, dx, dy = point[0] - sx, point[1] - sy, end[0] - sx, end[1] - sy
    along = x * dx + y * dy
    if along <= 0:
        return hypot(x, y)
    squared = dx * dx + dy * dy
    share = 1.0 if along >= squared else along / squared
    return hypot(x - share * dx, y - share * dy)
