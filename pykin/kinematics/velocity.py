"""Velocities, accelerations and forces, which all go through the Jacobian J."""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from math import hypot, pi
from typing import NamedTuple

from pykin.kinematics.forward import walk
from pykin.kinematics.jacobian import columns, jacobian
from pykin.kinematics.linear import LOST, least_solution
from pykin.kinematics.singular import rank_at
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import items, not_negative, number, numbers

GRAVITY = 9.81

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
    moving = joint_values(arm, rates, "rate")
    # At rest, accelerations add up just as velocities do.
    return _carried(arm, joint_values(arm, angles), [0.0] * len(moving), moving)


def accelerations(
    arm: Arm, angles: Iterable[float], rates: Iterable[float], accels: Iterable[float]
) -> tuple[Motion, ...]:
    """Return the acceleration of each joint's frame, then the tip's.

    `accels` are the joints' accelerations in rad/s². Each link adds a part across itself from its
    angular acceleration, and a centripetal part from its spin. A slide adds a Coriolis part.

    >>> accelerations(Arm([2]), [0], [3], [1])[-1]
    Motion(x=-18.0, y=2.0, turn=1.0)
    """
    moving, gaining = joint_values(arm, rates, "rate"), joint_values(arm, accels, "acceleration")
    return _carried(arm, joint_values(arm, angles), moving, gaining)


def joint_rates(arm: Arm, angles: Iterable[float], velocity: Iterable[float]) -> tuple[float, ...]:
    """Return the smallest joint rates that give the tip the velocity (vx, vy) or (vx, vy, turn).

    This is the pseudoinverse of J. If no rates give that velocity, as at a singularity, these come
    closest to it.

    >>> [round(rate, 6) + 0 for rate in joint_rates(Arm([1, 1]), [0, pi / 2], (-1, 0))]
    [0.0, 1.0]
    """
    return _least(arm, joint_values(arm, angles), tip_motion(velocity, "the tip's velocity"))


def joint_accels(
    arm: Arm, angles: Iterable[float], rates: Iterable[float], acceleration: Iterable[float]
) -> tuple[float, ...]:
    """Return the smallest joint accelerations that give the tip (ax, ay) or (ax, ay, turn).

    The rates alone already accelerate the tip, so the pseudoinverse takes what is left.

    >>> joint_accels(Arm([2]), [0], rates=[3], acceleration=(-18, 2))
    (1.0,)
    """
    q, wanted = joint_values(arm, angles), tip_motion(acceleration, "the tip's acceleration")
    drift = accelerations(arm, q, rates, [0.0] * len(q))[-1]
    return _least(arm, q, [a - b for a, b in zip(wanted, drift, strict=False)])


def tip_motion(values: Iterable[float], name: str) -> tuple[float, ...]:
    """Return (x, y) or (x, y, turn) as floats."""
    given = items(values, name, most=1000)
    return numbers(given, name, ("x", "y", "turn") if len(given) > 2 else ("x", "y"))


def joint_torques(
    arm: Arm, angles: Iterable[float], force: Iterable[float], moment: float = 0.0
) -> tuple[float, ...]:
    """Return the torques with which the tip exerts the force (fx, fy) and a moment: J^T F.

    For a slide it is a force.

    >>> joint_torques(Arm([1, 2]), [0, 0], (0, 10))
    (30.0, 20.0)
    """
    fx, fy = numbers(force, "the tip's force", ("x", "y"))
    moment = number(moment, "the moment")
    parts = zip(*jacobian(arm, angles), strict=True)
    return tuple(x * fx + y * fy + spin * moment for x, y, spin in parts)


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
    q = joint_values(arm, angles)
    points, headings = walk(arm, q)
    moment, torques = 0.0, []  # Of all that is carried, about the present frame.
    joints = arm.joints
    for i in reversed(range(len(q))):
        mass = (
            weights[i] if weights[i] >= 0 else not_negative(weights[i], f"the mass of link {i + 1}")
        )
        direction, (spin, axis) = rect(1.0, headings[i]), joints[i]
        link = arm.chain.links[i].end if arm.chain else arm.lengths[i]
        moment += carried * (points[i + 1] - points[i]).real + mass / 2 * (link * direction).real
        carried += mass
        torques.append(GRAVITY * (spin * moment if spin else carried * (axis * direction).imag))
    return tuple(reversed(torques))


def velocity_ellipse(arm: Arm, angles: Iterable[float]) -> Ellipse:
    """Return the manipulability ellipse: the tip's velocities for joint rates of size 1.

    Its semi-axes are the singular values of J's position rows.
    """
    return ellipse_of(columns(arm, joint_values(arm, angles)))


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
    moves = [move * unit for move, unit in zip(columns(arm, angles), arm.units, strict=True)]
    return len(angles) > 1 and ellipse_of(moves).minor < NEARLY_SINGULAR * arm.size


def ellipse_of(moves: Sequence[complex]) -> Ellipse:
    # Squaring doubles each column's angle, so that opposite columns add up along one axis.
    angle = phase(sum([column * column for column in moves])) / 2
    # Measuring along the axes keeps a thin ellipse accurate, where the determinant would cancel.
    back = rect(1.0, -angle)
    turned = [column * back for column in moves]
    major, minor = hypot(*[z.real for z in turned]), hypot(*[z.imag for z in turned])
    return Ellipse(major, min(minor, major), angle)


def _least(arm: Arm, angles: Sequence[float], wanted: Sequence[float]) -> tuple[float, ...]:
    if len(wanted) == 2 and not arm.chain:  # The ellipse's axes are already at right angles.
        moves, rates = columns(arm, angles), [0.0] * len(angles)
        major, minor, angle = ellipse_of(moves)
        for size, back in (major, rect(1.0, -angle)), (minor, rect(1.0, -angle) * -1j):
            if size > LOST * major:
                along = (complex(*wanted) * back).real / size
                for i, move in enumerate(moves):
                    rates[i] += along * (move * back).real / size
        return tuple(rates)
    rows, rank = jacobian(arm, angles)[: len(wanted)], rank_at(arm, angles, len(wanted))
    return tuple(value + 0.0 for value in least_solution(rows, wanted, rank))


def _carried(
    arm: Arm, angles: Sequence[float], rates: Sequence[float], accels: Sequence[float]
) -> tuple[Motion, ...]:
    """Carry the acceleration outwards, from each frame to the next."""
    points, headings = walk(arm, angles)
    before, motion, spin, gain = 0j, 0j, 0.0, 0.0
    motions = []
    moving = zip(points, headings, rates, accels, arm.joints, strict=False)
    for point, heading, rate, accel, (turns, axis) in (
        *moving,
        (points[-1], 0.0, 0.0, 0.0, (0.0, 0j)),
    ):
        motion += complex(-spin * spin, gain) * (point - before)
        if axis:
            motion += axis * rect(1.0, heading) * complex(accel, 2 * spin * rate)
        before, spin, gain = point, spin + turns * rate, gain + turns * accel
        motions.append(Motion._make((motion.real + 0.0, motion.imag + 0.0, gain)))
    return tuple(motions)
