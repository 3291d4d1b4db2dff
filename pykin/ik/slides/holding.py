"""A family of solutions ends only where a joint meets a limit, or turns back at a singularity.

So hold one joint at such a value, solve for the rest in closed form, and hold another if they still
have a family. If the limits allow any pose, they allow one of those that this finds.
"""

from collections.abc import Iterator, Sequence
from math import isfinite

from pykin.ik.goal import Goal
from pykin.ik.slides.pairs import closed_poses
from pykin.kinematics.singular import singular_values_of
from pykin.model.angles import Angles


def movable(goal: Goal) -> list[int]:
    """Return the joints that are not locked."""
    arm = goal.arm
    return [joint for joint in range(len(arm)) if arm.lower[joint] < arm.upper[joint]]


def with_one_held(goal: Goal, pose: Angles, free: Sequence[int]) -> Iterator[Angles]:
    """Yield the poses with a joint as in `pose`, on a limit or singular. Some may miss."""
    arm = goal.arm
    for joint in free:
        values = [pose[joint], *filter(isfinite, arm.limits[joint] or ())]
        if len(free) == 3 and joint == free[1]:
            values += singular_values_of(arm, pose, free) or ()
        for value in values:
            yield from with_joint_at(goal, pose, free, joint, value)


def with_joint_at(
    goal: Goal, pose: Angles, free: Sequence[int], joint: int, value: float
) -> Iterator[Angles]:
    """Yield the poses in which one of the free joints has this value. Some may miss."""
    held, rest = (*pose[:joint], value, *pose[joint + 1 :]), [it for it in free if it != joint]
    poses, is_family = closed_poses(goal, held, rest)
    yield from poses
    if is_family:
        yield from with_one_held(goal, held, rest)
