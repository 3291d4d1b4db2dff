"""The same arm as other books describe it: Denavit-Hartenberg, and the product of exponentials."""

from collections.abc import Iterable
from typing import NamedTuple

from pykin.kinematics.forward import forward, joint_points
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.pose import Pose


class DHRow(NamedTuple):
    """One row of a Denavit-Hartenberg table. In the plane, d and alpha are always zero."""

    theta: float
    d: float
    a: float
    alpha: float


def dh_table(arm: Arm, angles: Iterable[float], *, modified: bool = False) -> tuple[DHRow, ...]:
    """Return the table that leads from the base's frame to the tip's.

    A standard row is Rz(theta) Tx(a): it turns, then walks along its own link. A modified row is
    Tx(a) Rz(theta): it walks along the link before, then turns, so one more row reaches the tip.

    >>> [(row.theta, row.a) for row in dh_table(Arm([2, 1]), [0.5, 0.25], modified=True)]
    [(0.5, 0.0), (0.25, 2.0), (0.0, 1.0)]
    """
    q = joint_values(arm, angles)
    thetas, lengths = ((*q, 0.0), (0.0, *arm.lengths)) if modified else (q, arm.lengths)
    return tuple(DHRow(theta, 0.0, a, 0.0) for theta, a in zip(thetas, lengths, strict=True))


def screw_axes(arm: Arm) -> tuple[tuple[float, ...], ...]:
    """Return each joint's screw axis (wx, wy, wz, vx, vy, vz) in the world, with all angles zero.

    The tip's pose is exp([S1] q1) ... exp([SN] qN) M, where M is `home_pose`. For a joint at the
    point p, v = -w x p.

    >>> screw_axes(Arm([2, 1]))[1]
    (0.0, 0.0, 1.0, 0.0, -2.0, 0.0)
    """
    check_arm(arm)
    *joints, _ = joint_points(arm, [0.0] * len(arm))
    return tuple((0.0, 0.0, 1.0, y, 0.0 - x, 0.0) for x, y in joints)


def home_pose(arm: Arm) -> Pose:
    """Return M, the tip's pose with all angles zero."""
    check_arm(arm)
    return forward(arm, [0.0] * len(arm))
