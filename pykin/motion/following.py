"""Follow a path with the tip: joint angles along it, and all that is wrong with it."""

from collections.abc import Generator, Iterable
from math import tau

from pykin.ik.result import Branch
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.chain_arm import straight_of
from pykin.model.checks import positive, refusal
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Circle, Obstacle, checked_obstacles
from pykin.model.work import finish
from pykin.motion.branches import on_either_branch, on_one_branch
from pykin.motion.curves import Loop, Polyline
from pykin.motion.follower import MOST_SAMPLES
from pykin.motion.joint_path import JointPath
from pykin.motion.posers import on_branch
from pykin.motion.redundant import on_branch_only, with_spare_joints
from pykin.motion.reporting import reported
from pykin.motion.space import Space
from pykin.motion.task import Task

Work = Generator[float, None, JointPath]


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
        branch: "elbow-down" or "elbow-up", held all the way. By default the arm starts on that
            of `near`, or else on the first that can follow the path, and may change it at a
            singularity.
        near: the pose to start closest to.
        tolerance: how far the tip may stray, and a point may lie outside the workspace. By default,
            a thousandth of the reach.

    >>> follow(Arm([8, 8]), [(12, 2), (12, 12)]).problems[1].message
    'It leaves the workspace at (12.00, 10.58) and ends outside it. It is up to 0.97 outside.'
    """
    return finish(following(arm, path, branch, near, tolerance, obstacles))


def following(
    arm: Arm,
    path: Iterable[Iterable[float]] | Circle,
    branch: str | None,
    near: Iterable[float] | None,
    tolerance: float | None,
    obstacles: Iterable[Obstacle] | None,
    is_sparse: bool = False,
) -> Work:
    """`follow` in small slices of work. It yields the parameter that it has come to.

    A sparse path is held to the tolerance only at its own points.
    """
    check_arm(arm)
    curve = Loop(path) if isinstance(path, Circle) else Polyline(path)
    start = None if near is None else joint_values(arm, near)
    room = arm.size / 1000 if tolerance is None else positive(tolerance, "the tolerance")
    if room < 1e-9 * arm.size:
        raise refusal("the tolerance", f"must be at least {1e-9 * arm.size:g}, not {room:g}")
    if branch not in (None, Branch.DOWN, Branch.UP):
        raise PykinError(f'The branch must be "elbow-down" or "elbow-up", not {shown(branch)}.')
    straight = straight_of(arm)
    start = straight.angles(start) if straight and start else start
    # The links keep a little away from obstacles, which leaves the timed motion room to be smooth.
    space = Space(straight or arm, checked_obstacles(obstacles), min(room, arm.size / 1000) / 2)
    task = Task(straight or arm, curve, start, arm.size if is_sparse else room, room, space)
    if task.tolerance < arm.size / 1e5 or curve.end > 1000:
        _refuse_if_too_long(task)
    sign = 0 if branch is None else 1 if branch == Branch.DOWN else -1
    has_heading = len(curve.at(0.0)) == 3
    if len(arm) - (has_heading and not all(arm.slides)) > 2:
        return (yield from _redundant(task, sign))
    return (yield from _closed_form(task, sign))


def _refuse_if_too_long(task: Task) -> None:
    if (samples := task.expected_samples()) > MOST_SAMPLES:
        raise PykinError(
            f"The path needs about {float(f'{samples:.2g}'):,.0f} samples, and at most "
            f"{MOST_SAMPLES:,} are made. Raise the tolerance: four times it needs half as many."
        )


def _closed_form(task: Task, asked: int) -> Work:
    sign = asked or _sign_of_near(task)
    walk = yield from on_one_branch(task, sign)
    first = yield from reported(walk)
    # On laps, a change of branch would make each one differ from the last.
    is_good = first.ok and not (walk.bridges and not task.curve.lap(task.leeway))
    if asked or is_good or any(problem.kind == "unreachable" for problem in first.problems):
        return first
    if not task.near and not first.ok:
        other = yield from reported((yield from on_one_branch(task, -sign)))
        if other.ok:
            return other
    second = yield from reported((yield from on_either_branch(task, sign)))
    return min(second, first, key=_faults)


def _sign_of_near(task: Task) -> int:
    if not task.near or len(task.near) < 2:
        return 1
    if not task.arm.chain:
        return 1 if task.near[1] % tau <= tau / 2 else -1
    goal = task.goal(task.curve.at(0.0), task.near)
    return min(
        1, -1, key=lambda sign: goal.apart(on_branch(sign)(goal, 0.0).angles, goal.near or ())
    )


def _redundant(task: Task, asked: int) -> Work:
    if not asked or task.arm.chain:
        return (yield from reported((yield from with_spare_joints(task, 1))))
    paths = []
    for arm in on_branch_only(task.arm, asked):
        walk = yield from with_spare_joints(task._replace(arm=arm), asked)
        paths.append((yield from reported(walk, Branch.DOWN if asked > 0 else Branch.UP)))
        if paths[-1].ok:
            break
    if not paths:  # Joint 2's limits leave it no value on that branch.
        walk = yield from with_spare_joints(task, asked)
        walk.samples[:] = [
            it._replace(kind="out-of-limits", detail="joint 2") for it in walk.samples
        ]
        return (yield from reported(walk))
    return min(paths, key=_faults)


def _faults(path: JointPath) -> tuple[int, bool]:
    spans = [path.points_within(p) for p in path.problems if p.kind != "singular"]
    return sum(after - first for first, after in spans), not path.ok
