"""The Jacobian: how the tip moves when each joint turns."""

from cmath import rect
from collections.abc import Iterable, Sequence

from pykin.kinematics.forward import joint_points, walk
from pykin.model.arm import Arm, joint_values
from pykin.model.pose import Matrix


def jacobian(arm: Arm, angles: Iterable[float]) -> Matrix:
    """Return the 3xN Jacobian: rows x, y and heading, a column for each joint.

    Turning a joint swings the tip about it, so its column is the vector from that joint to the
    tip, turned by a quarter turn. A slide's column is the direction of its rail.

    >>> jacobian(Arm([1, 2]), [0, 0])
    ((0.0, 0.0), (3.0, 2.0), (1.0, 1.0))
    """
    q = joint_values(arm, angles)
    if not arm.chain:
        *joints, (tip_x, tip_y) = joint_points(arm, q)
        across, up = [y - tip_y for _, y in joints], [tip_x - x for x, _ in joints]
        return tuple(across), tuple(up), (1.0,) * len(q)
    moves = zip(columns(arm, q), arm.joints, strict=True)
    return tuple(
        zip(*((v.real + 0.0, v.imag + 0.0, it.spin + 0.0) for v, it in moves), strict=True)
    )


def columns(arm: Arm, angles: Sequence[float], point: complex | None = None) -> list[complex]:
    """Return as x + iy how each joint moves the tip, or a point of the world that it carries."""
    if not arm.chain:
        *joints, tip = joint_points(arm, angles)
        end_x, end_y = tip if point is None else (point.real, point.imag)
        return [complex(y - end_y, end_x - x) for x, y in joints]
    points, headings = walk(arm, angles)
    end = points[-1] if point is None else point - complex(arm.foot.x, arm.foot.y)
    parts = zip(arm.joints, points, headings, strict=False)
    return [spin * 1j * (end - at) + axis * rect(1.0, turn) for (spin, axis), at, turn in parts]
