"""Follow a path with the tip: joint angles along it, and all that is wrong with it."""

from collections.abc import Generator, Iterable
from math import tau

from pykin.ik.result import Branch
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.checks import positive, refusal
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Circle, Obstacle, checked_obstacles
from pykin.model.work import finish
from pykin.motion.curves import Loop, Polyline
from pykin.motion.follower import Follower
from pykin.motion.joint_path import JointPath


def follow(
    arm: Arm,
    path: Iterable[Iterable[float]] | Circle,
    *,
    branch: str | None = None,
    near: Iterable[float] | None = None,
    tolerance: float | None = None,
    obstacles: Iterable[Obstacle] | None = None,
) -> JointPath:
    """Check a whole path, and return the joint angles along it.

    Args:
        path: points, (x, y) or (x, y, heading), to join by straight lines; or a Circle.
        branch: "elbow-down" or "elbow-up", held all the way. By default it is that of `near`,
            or else the first that can follow the path.
        near: the pose to start closest to.
        tolerance: how far the tip may stray. By default, a thousandth of the reach.

    >>> follow(Arm([8, 8]), [(2, 2), (12, 2), (12, 12), (2, 12)]).problems[1].message
    'It leaves the workspace at (12.00, 10.58) and returns at (10.58, 12.00).'
    """
    return finish(following(arm, path, branch, near, tolerance, obstacles))


def following(
    arm: Arm,
    path: Iterable[Iterable[float]] | Circle,
    branch: str | None,
    near: Iterable[float] | None,
    tolerance: float | None,
    obstacles: Iterable[Obstacle] | None,
) -> Generator[float, None, JointPath]:
    """`follow` in small slices of work. It yields the parameter that it has come to."""
    check_arm(arm)
    curve = Loop(path) if isinstance(path, Circle) else Polyline(path)
    start = None if near is None else joint_values(arm, near)
    room = arm.reach / 1000 if tolerance is None else positive(tolerance, "the tolerance")
    if room < 1e-9 * arm.reach:
        raise refusal("the tolerance", f"must be at least {1e-9 * arm.reach:g}, not {room:g}")
    if branch not in (None, Branch.DOWN, Branch.UP):
        raise PykinError(f'The branch must be "elbow-down" or "elbow-up", not {shown(branch)}.')
    signs = [1, -1] if branch is None else [1 if branch == Branch.DOWN else -1]
    if branch is None and start and len(arm) > 1:
        signs = [1 if start[1] % tau <= tau / 2 else -1]
    around = checked_obstacles(obstacles)
    first = yield from Follower(arm, curve, signs[0], start, room, around).run()
    if len(signs) == 1 or first.ok or any(p.kind == "unreachable" for p in first.problems):
        return first
    second = yield from Follower(arm, curve, signs[1], start, room, around).run()
    return min(first, second, key=_faults)


def _faults(path: JointPath) -> tuple[int, bool]:
    spans = [path.points_within(p) for p in path.problems if p.kind != "singular"]
    return sum(after - first for first, after in spans), not path.ok
