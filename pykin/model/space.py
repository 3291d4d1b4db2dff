"""Just enough 3D geometry to flatten a URDF, and for a slide in a Denavit-Hartenberg table."""

from math import cos, hypot, sin
from typing import NamedTuple

Vector = tuple[float, ...]

X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def plus(a: Vector, b: Vector, times: float = 1.0) -> Vector:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def scaled(a: Vector, times: float) -> Vector:
    return times * a[0], times * a[1], times * a[2]


def unit(a: Vector) -> Vector:
    size = hypot(*a)
    return a[0] / size, a[1] / size, a[2] / size


class Frame(NamedTuple):
    """A frame's three axes and its origin, in the root's coordinates."""

    x: Vector = X
    y: Vector = Y
    z: Vector = Z
    origin: Vector = (0.0, 0.0, 0.0)

    def turned(self, v: Vector) -> Vector:
        """Return a direction given in this frame."""
        return tuple(v[0] * a + v[1] * b + v[2] * c for a, b, c in zip(*self[:3], strict=True))

    def about(self, axis: Vector, angle: float) -> "Frame":
        """Return the frame turned about a unit axis through its origin (Rodrigues's formula)."""
        c, s = cos(angle), sin(angle)
        axes = (
            plus(plus(scaled(v, c), cross(axis, v), s), axis, dot(axis, v) * (1 - c))
            for v in self[:3]
        )
        x, y, z = axes
        return Frame(x, y, z, self.origin)

    def then(self, xyz: Vector, rpy: Vector) -> "Frame":
        """Return the frame that an <origin> leads to: roll, pitch and yaw about fixed axes."""
        (cr, cp, cy), (sr, sp, sy) = map(cos, rpy), map(sin, rpy)
        return Frame(
            self.turned((cy * cp, sy * cp, -sp)),
            self.turned((cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr)),
            self.turned((cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr)),
            plus(self.origin, self.turned(xyz)),
        )
