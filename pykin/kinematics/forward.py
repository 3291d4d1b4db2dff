"""Forward kinematics: from joint angles to where the arm is."""

from collections.abc import Iterable, Sequence
from math import cos, sin

from pykin.model.angles import wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.pose import Pose


def forward(arm: Arm, angles: Iterable[float]) -> Pose:
    """Return the pose of the tip for the given joint angles (radians).

    x = sum of l_i cos(q_1 + ... + q_i), y the same with sin, and the heading is the sum of all
    the angles. Limits are not checked.

    >>> from math import radians
    >>> tip = forward(Arm([1, 1]), [radians(30), radians(60)])
    >>> round(tip.x, 4), round(tip.y, 4)
    (0.866, 1.5)
    """
    q = joint_values(arm, angles)
    return Pose._make((*joint_points(arm, q)[-1], wrap(sum(q, arm.base.angle))))


def frames(arm: Arm, angles: Iterable[float]) -> tuple[Pose, ...]:
    """Return the world pose of each link's frame, then the tip's.

    Frame i sits on joint i and turns with link i.

    >>> [frame.x for frame in frames(Arm([1, 2]), [0, 0])]
    [0.0, 1.0, 3.0]
    """
    q = joint_values(arm, angles)
    heading = arm.base.angle
    poses = []
    for (x, y), angle in zip(joint_points(arm, q), (*q, 0.0), strict=True):
        heading += angle
        poses.append(Pose._make((x, y, wrap(heading))))
    return tuple(poses)


def joint_points(arm: Arm, angles: Sequence[float]) -> list[tuple[float, float]]:
    """Return the world position of each joint, then the tip's, for angles already checked."""
    base_x, base_y, heading = arm.base
    x = y = 0.0  # Summed from the base, so that a distant base rounds each point only once.
    points = [(base_x, base_y)]
    for length, angle in zip(arm.lengths, angles, strict=True):
        heading += angle
        x += length * cos(heading)
        y += length * sin(heading)
        points.append((base_x + x, base_y + y))
    return points
