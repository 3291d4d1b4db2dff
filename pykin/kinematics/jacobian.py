"""The Jacobian: how the tip moves when each joint turns."""

from collections.abc import Iterable

from pykin.kinematics.forward import joint_points
from pykin.model.arm import Arm, joint_values
from pykin.model.pose import Matrix


def jacobian(arm: Arm, angles: Iterable[float]) -> Matrix:
    """Return the 3xN Jacobian: rows x, y and heading, a column for each joint.

    Turning a joint swings the tip about it, so its column is the vector from that joint to the
    tip, turned by a quarter turn.

    >>> jacobian(Arm([1, 2]), [0, 0])
    ((0.0, 0.0), (3.0, 2.0), (1.0, 1.0))
    """
    *joints, (tip_x, tip_y) = joint_points(arm, joint_values(arm, angles))
    return (
        tuple(y - tip_y for _, y in joints),
        tuple(tip_x - x for x, _ in joints),
        (1.0,) * len(joints),
    )
