"""Things that the links must not touch."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from math import dist

from pykin.model.checks import items, number, numbers, positive
from pykin.model.enclosures import FEW, Enclosure, enclosing
from pykin.model.errors import PykinError, shown
from pykin.model.pose import Point

MOST_OBSTACLES = 1000
MOST_CORNERS = 1000


@dataclass(frozen=True, slots=True)
class Circle:
    """A solid disc.

    >>> Circle(1, 0.5, radius=0.2)
    Circle(x=1.0, y=0.5, radius=0.2)
    """

    x: float
    y: float
    radius: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", number(self.x, "a circle's x"))
        object.__setattr__(self, "y", number(self.y, "a circle's y"))
        object.__setattr__(self, "radius", positive(self.radius, "a circle's radius"))


@dataclass(frozen=True, slots=True, init=False)
class Polygon:
    """A solid polygon, convex or not, from its corners in order.

    `x`, `y` and `radius` describe a circle around it. Where its edges cross, the even-odd rule
    says what is inside.
    """

    corners: tuple[Point, ...]
    x: float = field(repr=False, compare=False)
    y: float = field(repr=False, compare=False)
    radius: float = field(repr=False, compare=False)
    _tree: list[Enclosure] = field(init=False, repr=False, compare=False)

    def __init__(self, corners: Iterable[Iterable[float]]) -> None:
        points = tuple(
            Point(*numbers(corner, f"corner {i} of a polygon", ("x", "y")))
            for i, corner in enumerate(items(corners, "a polygon's corners", MOST_CORNERS), 1)
        )
        if len(points) < 3:
            raise PykinError(f"A polygon needs at least 3 corners, not {len(points)}.")
        xs, ys = zip(*points, strict=True)
        centre = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        object.__setattr__(self, "corners", points)
        object.__setattr__(self, "x", centre[0])
        object.__setattr__(self, "y", centre[1])
        object.__setattr__(self, "radius", max(dist(centre, point) for point in points))
        object.__setattr__(self, "_tree", [])

    @property
    def tree(self) -> Enclosure:
        """Circles round runs of its corners, made at first need."""
        if not self._tree:
            discs = [(x, y, 0.0) for x, y in self.corners]
            self._tree.append(enclosing(discs, range(len(discs)), in_order=True))
        return self._tree[0]


Obstacle = Circle | Polygon


class Crowd(tuple[Obstacle, ...]):
    """So many obstacles that a tree of circles round them pays."""

    @cached_property
    def tree(self) -> Enclosure:
        discs = [(it.x, it.y, it.radius) for it in self]
        return enclosing(discs, range(len(discs)), in_order=False)


def checked_obstacles(obstacles: Iterable[Obstacle] | None) -> tuple[Obstacle, ...]:
    """Return the obstacles as a tuple, refusing anything that is not one."""
    given = [] if obstacles is None else items(obstacles, "the obstacles", MOST_OBSTACLES)
    for i, obstacle in enumerate(given, 1):
        if not isinstance(obstacle, Circle | Polygon):
            raise PykinError(f"Obstacle {i} must be a Circle or a Polygon, not {shown(obstacle)}.")
    return Crowd(given) if len(given) > 2 * FEW else tuple(given)
