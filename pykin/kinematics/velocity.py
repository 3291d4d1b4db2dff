"""Velocities, accelerations and forces, which all go through the Jacobian J."""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import cos, hypot, pi, sin
from typing import NamedTuple

from pykin.kinematics.forward import joint_points
from pykin.kinematics.jacobian import jacobian
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import not_negative, number, numbers
from pykin.model.pose import Point

GRAVITY = 9.81

# A direction in which the tip is this much slower than in its best one counts as lost.
LOST = 1e-9
# A pose is nearly singular if the tip is slower in some direction than this many reaches a radian.
NEARLY_SINGULAR = 0.03


class Motion(NamedTuple):
    """A frame's velocity or acceleration: that of its origin, and that of its turning."""

    x: float
    y: float
    turn: float


class Ellipse(NamedTuple):
    """Two semi-axes, and the direction of the longer one in radians."""

    major: float
    minor: float
    angle: float


def velocities(arm: Arm, angles: Iterable[float], rates: Iterable[float]) -> tuple[Motion, ...]:
    """Return the velocity of each joint's frame, then the tip's, for joint rates in rad/s.

    >>> velocities(Arm([1, 2]), [0, 0], [1, 0.5])[-1]
    Motion(x=0.0, y=4.0, turn=1.5)
    """
    spins = list(accumulate(joint_values(arm, rates, "rate")))
    return _summed(arm, angles, tangential=spins, inward=[0.0] * len(spins))


def accelerations(
    arm: Arm, angles: Iterable[float], rates: Iterable[float], accels: Iterable[float]
) -> tuple[Motion, ...]:
    """Return the acceleration of each joint's frame, then the tip's.

    `accels` are the joints' accelerations in rad/s². Each link adds a part across itself from its
    angular acceleration, and a centripetal part from its spin.

    >>> accelerations(Arm([2]), [0], [3], [1])[-1]
    Motion(x=-18.0, y=2.0, turn=1.0)
    """
    spins = accumulate(joint_values(arm, rates, "rate"))
    gains = list(accumulate(joint_values(arm, accels, "acceleration")))
    return _summed(arm, angles, tangential=gains, inward=[spin * spin for spin in spins])


def joint_rates(arm: Arm, angles: Iterable[float], velocity: Iterable[float]) -> tuple[float, ...]:
    """Return the smallest joint rates that give the tip the velocity (vx, vy).

    This is the pseudoinverse of J. At a singularity, the part of the velocity along the lost
    direction is left out.

    >>> [round(rate, 6) for rate in joint_rates(Arm([1, 1]), [0, pi / 2], (-1, 0))]
    [0.0, 1.0]
    """
    vx, vy = numbers(velocity, "the tip's velocity", ("x", "y"))
    q = joint_values(arm, angles)
    row_x, row_y, _ = jacobian(arm, q)
    major, minor, angle = _ellipse_at(arm, q)
    rates = [0.0] * len(row_x)
    for size, direction in (major, angle), (minor, angle + pi / 2):
        if size > LOST * major:
            c, s = cos(direction), sin(direction)
            wanted = (vx * c + vy * s) / size
            for i, (x, y) in enumerate(zip(row_x, row_y, strict=True)):
                rates[i] += wanted * (x * c + y * s) / size
    return tuple(rate + 0.0 for rate in rates)


def joint_torques(
    arm: Arm, angles: Iterable[float], force: Iterable[float], moment: float = 0.0
) -> tuple[float, ...]:
    """Return the torques with which the tip exerts the force (fx, fy) and a moment: J^T F.

    >>> joint_torques(Arm([1, 2]), [0, 0], (0, 10))
    (30.0, 20.0)
    """
    fx, fy = numbers(force, "the tip's force", ("x", "y"))
    moment = number(moment, "the moment")
    row_x, row_y, _ = jacobian(arm, angles)
    return tuple(x * fx + y * fy + moment for x, y in zip(row_x, row_y, strict=True))


def holding_torques(
    arm: Arm, angles: Iterable[float], masses: Iterable[float], payload: float = 0.0
) -> tuple[float, ...]:
    """Return the torques that hold the arm still against gravity, 9.81 along -y.

    Each link's mass sits at its middle, and the payload at the tip.

    >>> holding_torques(Arm([2]), [0], masses=[1], payload=0.5)
    (19.62,)
    """
    weights = joint_values(arm, masses, "mass value")
    carried = not_negative(payload, "the payload")
    xs = [x for x, _ in joint_points(arm, joint_values(arm, angles))]
    torque, torques = 0.0, []
    for i in reversed(range(len(weights))):
        mass = not_negative(weights[i], f"the mass of link {i + 1}")
        torque += GRAVITY * (carried + mass / 2) * (xs[i + 1] - xs[i])
        carried += mass
        torques.append(torque)
    return tuple(reversed(torques))


def velocity_ellipse(arm: Arm, angles: Iterable[float]) -> Ellipse:
    """Return the manipulability ellipse: the tip's velocities for joint rates of size 1.

    Its semi-axes are the singular values of J's position rows.
    """
    return _ellipse_at(arm, joint_values(arm, angles))


def force_ellipse(arm: Arm, angles: Iterable[float]) -> Ellipse:
    """Return the tip's forces for joint torques of size 1: strongest where the tip is slowest.

    At a singularity the longer axis is infinite.
    """
    major, minor, angle = velocity_ellipse(arm, angles)
    strongest = 1 / minor if minor > LOST * major else float("inf")
    return Ellipse(strongest, 1 / major if major else float("inf"), angle + pi / 2)


def manipulability(arm: Arm, angles: Iterable[float]) -> float:
    """Return sqrt(det(J J^T)) for the position rows. For two links it is l1 l2 |sin q2|.

    >>> round(manipulability(Arm([2, 3]), [0.4, pi / 2]), 9)
    6.0
    """
    major, minor, _ = velocity_ellipse(arm, angles)
    return major * minor


def is_nearly_singular(arm: Arm, angles: Sequence[float]) -> bool:
    """Return whether a direction is almost lost. One link never has a second one to lose."""
    return len(angles) > 1 and _ellipse_at(arm, angles).minor < NEARLY_SINGULAR * arm.reach


def _ellipse_at(arm: Arm, angles: Sequence[float]) -> Ellipse:
    *joints, (tip_x, tip_y) = joint_points(arm, angles)
    columns = [complex(y - tip_y, tip_x - x) for x, y in joints]
    # Squaring doubles each column's angle, so that opposite columns add up along one axis.
    angle = phase(sum([column * column for column in columns])) / 2
    # Measuring along the axes keeps a thin ellipse accurate, where the determinant would cancel.
    back = rect(1.0, -angle)
    turned = [column * back for column in columns]
    major, minor = hypot(*[z.real for z in turned]), hypot(*[z.imag for z in turned])
    return Ellipse(major, min(minor, major), angle)


def _summed(
    arm: Arm, angles: Iterable[float], tangential: Sequence[float], inward: Sequence[float]
) -> tuple[Motion, ...]:
    points = joint_points(arm, joint_values(arm, angles))
    links = [Point(bx - ax, by - ay) for (ax, ay), (bx, by) in pairwise(points)]
    x = y = 0.0
    motions = []
    for link, across, pull in zip(links, tangential, inward, strict=True):
        motions.append(Motion(x, y, across))
        x += -across * link.y - pull * link.x
        y += across * link.x - pull * link.y
    return (*motions, Motion(x, y, tangential[-1]))
