"""Points and poses in the plane."""

from collections.abc import Iterable
from math import cos, sin
from typing import NamedTuple, Self

from pykin.model.angles import wrap
from pykin.model.checks import number, numbers

Matrix = tuple[tuple[float, ...], ...]


class Point(NamedTuple):
    """A position: x to the right, y up."""

    x: float
    y: float


class _Triple(NamedTuple):
    x: float
    y: float
    angle: float


class Pose(_Triple):
    """A frame: where its origin is, and how far it is turned (radians, counter-clockwise).

    It maps a point's coordinates in that frame to those in the parent frame: X' = R X + T.

    >>> shoulder, elbow = Pose(1, 2, 0), Pose(3, 0, 0.5)
    >>> shoulder @ elbow
    Pose(x=4.0, y=2.0, angle=0.5)
    """

    __slots__ = ()

    def __new__(cls, x: float = 0.0, y: float = 0.0, angle: float = 0.0) -> Self:
        values = number(x, "a pose's x"), number(y, "a pose's y"), number(angle, "a pose's angle")
        return tuple.__new__(cls, values)

    @property
    def rotation(self) -> Matrix:
        """R, the 2x2 matrix whose columns are the frame's x and y axes."""
        c, s = cos(self.angle), sin(self.angle)
        return (c, 0.0 - s), (s, c)

    @property
    def translation(self) -> Point:
        """T, the frame's origin."""
        return Point(self.x, self.y)

    @property
    def matrix(self) -> Matrix:
        """The 3x3 homogeneous matrix [[R, T], [0, 1]].

        >>> Pose(1, 2, 0).matrix
        ((1.0, 0.0, 1.0), (0.0, 1.0, 2.0), (0.0, 0.0, 1.0))
        """
        top, bottom = self.rotation
        return (*top, self.x), (*bottom, self.y), (0.0, 0.0, 1.0)

    def transform(self, point: Iterable[float]) -> Point:
        """Return the parent's coordinates of a point given in this frame: R X + T."""
        return self._moved(*numbers(point, "the point", ("x", "y")))

    def compose(self, other: Iterable[float]) -> "Pose":
        """Return `other`, a pose given in this frame, as the parent sees it. `a @ b` is the same.

        R02 = R01 R12 and T02 = R01 T12 + T01.
        """
        x, y, angle = as_pose(other, "the pose to compose with")
        return Pose._make((*self._moved(x, y), wrap(self.angle + angle)))

    __matmul__ = compose

    def inverse(self) -> "Pose":
        """Return the parent's pose as this frame sees it: the rotation R^T, the origin -R^T T.

        >>> Pose(1, 2, 0).inverse()
        Pose(x=-1.0, y=-2.0, angle=0.0)
        """
        c, s = cos(self.angle), sin(self.angle)
        x, y = c * self.x + s * self.y, c * self.y - s * self.x
        return Pose._make((0.0 - x, 0.0 - y, wrap(-self.angle)))

    def _moved(self, x: float, y: float) -> Point:
        c, s = cos(self.angle), sin(self.angle)
        return Point(c * x - s * y + self.x, s * x + c * y + self.y)


def as_pose(value: Iterable[float], name: str) -> Pose:
    """Return a Pose for a Pose or any (x, y, angle) triple."""
    if isinstance(value, Pose):
        return value
    return Pose._make(numbers(value, name, ("x", "y", "angle")))
