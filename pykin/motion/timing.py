"""Time a path or a plan so that no joint passes its speed or acceleration limit."""

from collections.abc import Generator, Iterable

from pykin.model.errors import PykinError, shown
from pykin.model.work import finish
from pykin.motion.joint_path import JointPath
from pykin.motion.pacing import paced
from pykin.motion.planning import Plan
from pykin.motion.smoothing import smoothed
from pykin.motion.trajectory import Strides, Trajectory, limits_for


def schedule(
    path: JointPath | Plan, speed: float | Iterable[float], acceleration: float | Iterable[float]
) -> Trajectory:
    """Return a smooth and all but quickest motion, within limits in rad/s and rad/s².

    Each limit is one number, or one for each joint. The tip stays within a path's tolerance, or
    within a hundredth of the reach of where a plan takes it, and no link touches an obstacle.

    >>> from pykin import Arm
    >>> from pykin.motion import follow
    >>> motion = schedule(follow(Arm([1, 1]), [(1.5, -0.5), (1.5, 0.5)]), speed=1, acceleration=2)
    >>> motion.at(0).velocities == (0, 0), 1 < motion.duration < 2
    (True, True)
    """
    return finish(scheduling(path, speed, acceleration))


def scheduling(
    path: JointPath | Plan, speed: float | Iterable[float], acceleration: float | Iterable[float]
) -> Generator[None, None, Trajectory]:
    """`schedule` in small slices of work."""
    if isinstance(path, JointPath | Plan) and not path.ok:
        raise PykinError(path.reason)
    if not isinstance(path, JointPath | Plan) or (course := path._course) is None:
        raise PykinError(f"Expected what `follow` or `plan` returns, not {shown(path)}.")
    arm, ends = course.space.arm, (course.poses[0], course.poses[-1])
    speeds = limits_for(arm, speed, "speed limit")
    gains = limits_for(arm, acceleration, "acceleration limit")
    pieces = yield from smoothed(course)
    if not pieces:
        return Trajectory(arm, 0.0, ends)
    law = Strides(*(yield from paced(pieces, speeds, gains)))
    return Trajectory(arm, law.times[-1], ends, law)
