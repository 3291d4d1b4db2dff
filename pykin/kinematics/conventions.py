"""The same arm as other books describe it: Denavit-Hartenberg, and the product of exponentials."""

from cmath import rect
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import atan2, hypot
from typing import NamedTuple

from pykin.kinematics.forward import forward, walk
from pykin.kinematics.jacobian import columns
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.pose import Pose
from pykin.model.space import Vector, X, Z, cross, dot, plus, unit


class DHRow(NamedTuple):
    """One row of a Denavit-Hartenberg table. For plain links, d and alpha are zero."""

    theta: float
    d: float
    a: float
    alpha: float


def dh_table(arm: Arm, angles: Iterable[float], *, modified: bool = False) -> tuple[DHRow, ...]:
    """Return the table that leads from the base's frame to the tip's.

    A standard row is Rz(theta) Tx(a): it turns, then walks along its own link. A modified row is
    Tx(a) Rz(theta): it walks along the link before, then turns, so one more row reaches the tip.

    In full a standard row is Rz(theta) Tz(d) Tx(a) Rx(alpha), and z is the next joint's axis: in
    the plane for a slide, and downwards for a clockwise turn. If joint 1's is not the base's z, a
    fixed row comes first. If the tip's frame is turned from the last link, one comes last.

    >>> [(row.theta, row.a) for row in dh_table(Arm([2, 1]), [0.5, 0.25], modified=True)]
    [(0.5, 0.0), (0.25, 2.0), (0.0, 1.0)]
    """
    q = joint_values(arm, angles)
    if arm.chain:
        rows = _chain_rows(arm, q)
    else:
        rows = [DHRow(theta, 0.0, a, 0.0) for theta, a in zip(q, arm.lengths, strict=True)]
    if not modified:
        return tuple(rows)
    nothing = DHRow(0.0, 0.0, 0.0, 0.0)
    pairs = pairwise([nothing, *rows, nothing])
    return tuple(DHRow(own.theta, own.d, before.a, before.alpha) for before, own in pairs)


def has_lead_row(arm: Arm) -> bool:
    """Return whether the arm's table begins with a fixed row."""
    return arm.chain is not None and bool(arm.chain.lead.end or arm.joints[0].spin != 1)


def screw_axes(arm: Arm) -> tuple[tuple[float, ...], ...]:
    """Return each joint's screw axis (wx, wy, wz, vx, vy, vz) in the world, with all angles zero.

    The tip's pose is exp([S1] q1) ... exp([SN] qN) M, where M is `home_pose`. For a joint at the
    point p, v = -w x p. For a slide, w is zero and v is its direction.

    >>> screw_axes(Arm([2, 1]))[1]
    (0.0, 0.0, 1.0, 0.0, -2.0, 0.0)
    """
    check_arm(arm)
    moves = zip(arm.joints, columns(arm, [0.0] * len(arm), point=0j), strict=True)
    return tuple((0.0, 0.0, it.spin + 0.0, v.real + 0.0, v.imag + 0.0, 0.0) for it, v in moves)


def home_pose(arm: Arm) -> Pose:
    """Return M, the tip's pose with all angles zero."""
    check_arm(arm)
    return forward(arm, [0.0] * len(arm))


class _Axis(NamedTuple):
    """A line in space, and the x axis to take after it where the common normal leaves a choice."""

    point: Vector
    z: Vector
    spare_x: Vector


def _chain_rows(arm: Arm, angles: Sequence[float]) -> list[DHRow]:
    assert arm.chain
    points, headings = walk(arm, angles)
    back, axes = rect(1.0, -arm.base.angle), [_Axis((0.0, 0.0, 0.0), Z, X)] * has_lead_row(arm)
    for point, heading, (spin, axis) in zip(
        points, headings, [*arm.joints, (1.0, 0j)], strict=True
    ):
        at, ahead = _in_space(arm.chain.lead.end + point * back), rect(1.0, heading) * back
        z = (0.0, 0.0, spin) if spin else _in_space(ahead * axis)
        axes.append(_Axis(at, z, _in_space(ahead if spin else ahead * axis * 1j)))
    origin: Vector = (0.0, 0.0, 0.0)
    x, rows = X, []
    for own, after in pairwise(axes):
        row, origin, x = _row(origin, x, own, after, tiny=1e-13 * arm.size)
        rows.append(row)
    tool = _angle_about(Z, x, axes[-1].spare_x)
    return [*rows, DHRow(tool, 0.0, 0.0, 0.0)] if tool else rows


def _row(
    origin: Vector, x: Vector, own: _Axis, after: _Axis, tiny: float
) -> tuple[DHRow, Vector, Vector]:
    """Go along one axis to the common normal, and along that to the next axis."""
    normal, gap = cross(own.z, after.z), plus(after.point, origin, -1.0)
    if hypot(*normal) > 1e-12:
        new_x = unit(normal if own.z[2] else cross(after.z, own.z))
        d = dot(cross(gap, after.z), normal) / dot(normal, normal)
    else:
        d = 0.0 if own.z[2] else dot(plus(own.point, origin, -1.0), own.z)
        across = plus(gap, own.z, -dot(gap, own.z))
        new_x = unit(across) if hypot(*across) > tiny else own.spare_x
    a = dot(gap, new_x)
    theta, alpha = _angle_about(own.z, x, new_x), _angle_about(new_x, own.z, after.z)
    row = DHRow(theta, d * (abs(d) > tiny) + 0.0, a * (abs(a) > tiny) + 0.0, alpha)
    return row, plus(plus(origin, own.z, d), new_x, a), new_x


def _angle_about(axis: Vector, start: Vector, end: Vector) -> float:
    sine = dot(cross(start, end), axis)
    return atan2(sine if abs(sine) > 1e-14 else 0.0, dot(start, end))


def _in_space(point: complex) -> Vector:
    return point.real, point.imag, 0.0
