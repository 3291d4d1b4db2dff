"""The paths that the tip can follow. Each gives a target for any value of a parameter."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from math import atan2, cos, dist, hypot, sin, tau

from pykin.model.angles import unwrap, wrap
from pykin.model.checks import LARGEST, items, numbers
from pykin.model.errors import PykinError
from pykin.model.obstacles import Circle
from pykin.model.pose import Pose

MOST_POINTS = 1_000_000

Place = tuple[float, ...]


class Polyline:
    """Straight lines through (x, y) or (x, y, heading). Point i is at the parameter i."""

    def __init__(self, points: Iterable[Iterable[float]]) -> None:
        given = items(points, "the path", MOST_POINTS)
        if not given:
            raise PykinError("The path has no points.")
        given[0] = items(given[0], "point 1 of the path", 1000)
        parts = ("x", "y", "heading") if len(given[0]) == 3 else ("x", "y")
        self.points: list[Place] = []
        for i, point in enumerate(given, 1):
            plain = type(point) is tuple and len(point) == len(parts)
            if not (plain and all(type(v) is float and abs(v) <= LARGEST for v in point)):
                point = numbers(point, f"point {i} of the path", parts)
            if self.points and len(point) == 3:  # A heading turns the short way.
                point = (*point[:2], unwrap(point[2], self.points[-1][2]))
            self.points.append(point)

        self.end = len(self.points) - 1.0

    def lap(self, within: float) -> float:
        """Return the parameter at which the path starts to repeat itself or closes, or else 0."""
        points = self.points

        def is_same(a: Place, b: Place) -> bool:
            return dist(a[:2], b[:2]) <= within and (len(a) < 3 or abs(wrap(a[2] - b[2])) < 1e-3)

        away = next((i for i, it in enumerate(points) if not is_same(it, points[0])), len(points))
        returns = [i for i in range(away, len(points)) if is_same(points[i], points[0])]
        for period in sorted(
            returns[:20], key=lambda i: round(dist(points[i], points[0]) / within, 3)
        ):
            if all(map(is_same, points, islice(points, period, None))):
                return float(period)
        return 0.0

    def winds(self) -> bool:
        """Return whether the path is much longer than it is wide, as laps of any kind are."""
        xs, ys, *_ = zip(*self.points, strict=True)
        length = sum(dist(a[:2], b[:2]) for a, b in pairwise(self.points))
        return length > 2 * hypot(max(xs) - min(xs), max(ys) - min(ys))

    def at(self, s: float) -> Place:
        i = int(s)
        if i == s:
            return self.points[i]
        ends = zip(self.points[i], self.points[i + 1], strict=True)
        return tuple(a + (s - i) * (b - a) for a, b in ends)

    def knots(self, base: Pose) -> Iterator[tuple[float, bool]]:
        """Yield parameters in order, and whether each is one of the given points.

        Between two of them, the distance from the base only grows or only shrinks.
        """
        yield 0.0, True
        for i, (a, b) in enumerate(pairwise(self.points)):
            dx, dy = b[0] - a[0], b[1] - a[1]
            closest = ((base.x - a[0]) * dx + (base.y - a[1]) * dy) / (dx * dx + dy * dy or 1.0)
            if 1e-6 < closest < 1 - 1e-6:
                yield i + closest, False
            yield i + 1.0, True


class Loop:
    """Once round a circle, counter-clockwise from its right. The parameter runs from 0 to 1."""

    def __init__(self, circle: Circle) -> None:
        self.circle, self.end = circle, 1.0

    def lap(self, within: float) -> float:
        return 1.0

    def winds(self) -> bool:
        return True

    def at(self, s: float) -> Place:
        circle = self.circle
        return circle.x + circle.radius * cos(tau * s), circle.y + circle.radius * sin(tau * s)

    def knots(self, base: Pose) -> Iterator[tuple[float, bool]]:
        closest = atan2(base.y - self.circle.y, base.x - self.circle.x) / tau
        knots = {0.0, 0.5, 1.0} | {round((closest + half) % 1, 9) for half in (0, 0.5)}
        return ((s, s in (0, 1)) for s in sorted(knots))


Curve = Polyline | Loop
