"""Follow a path with joints to spare: the plain way if that does, or else by looking ahead."""

from collections.abc import Generator, Iterator
from math import pi, tau

from pykin.ik.patience import Patience
from pykin.ik.solve import solve
from pykin.model.angles import Angles, Limit
from pykin.model.arm import Arm, trusted_arm
from pykin.motion.branches import Walk
from pykin.motion.follower import Follower, Sample
from pykin.motion.posers import Poser, anchored, guided, least_motion
from pykin.motion.steering import steered
from pykin.motion.task import Task

OFF_STRAIGHT = 1e-6  # By which a branch that is held stays short of straight and of folded.
ON_A_LIMIT = 1e-3


def with_spare_joints(task: Task, sign: int) -> Walk:
    """Return the first walk that is clear of all limits and obstacles, or else the best.

    On laps the least motion would drift, so it comes last there, and first elsewhere.
    """
    start, lap = _start(task, sign), task.curve.lap(task.leeway)
    repeats = bool(lap) or task.curve.winds()
    first = yield from _walk(task, anchored(start) if repeats else least_motion, start, repeats)
    walks = [first] if first else []
    if first and not any(_faults(first)):
        return first
    for period in dict.fromkeys([lap, 0.0]):
        guide = yield from steered(task, period)
        if guide and (walk := (yield from _walk(task, guided(guide.at), guide.poses[0]))):
            walks.append(walk)
        if walks and not _faults(best := min(walks, key=_faults))[0]:
            return best
    if repeats and (walk := (yield from _walk(task, least_motion, start))):
        walks.append(walk)
    return min(walks, key=_faults)


def on_branch_only(arm: Arm, sign: int) -> Iterator[Arm]:
    """Yield the arm with joint 2 limited to each stretch of its range that is on a branch."""
    lower, upper = arm.limits[1] or (-pi, pi)
    first = round((lower + upper) / 2 / tau)
    stretches: list[Limit] = []
    for turns in first, first - 1, first + 1:
        least, most = sorted(turns * tau + sign * end for end in (OFF_STRAIGHT, pi - OFF_STRAIGHT))
        if lower <= most and least <= upper:
            stretches.append((max(lower, least), min(upper, most)))
    for stretch in sorted(stretches, key=lambda it: it[0] - it[1])[:2]:
        yield trusted_arm(arm.lengths, [arm.limits[0], stretch, *arm.limits[2:]], arm.base)


def _start(task: Task, sign: int) -> Angles:
    arm = task.arm
    curled = (0.0, *[sign * 2.0 / len(arm)] * (len(arm) - 1))
    goal = task.goal(task.curve.at(0.0), task.near or (arm.middle if arm.chain else curled))
    result = solve(goal, Patience(restarts=60))
    pose = (result.nearest or result.solutions[0]).angles
    return task.space.continued(task.near, pose) if task.near else pose


def _walk(
    task: Task, poser: Poser, start: Angles, is_a_try: bool = False
) -> Generator[float, None, Follower | None]:
    """A try is given up at its first problem, or where the pose changes abruptly."""
    follower = Follower(task, poser, [])
    follower.samples.append(follower.sample(0.0, Sample(0.0, (), start, "start")))
    for s in follower.walk(task.curve.knots(task.arm.foot)):
        if is_a_try and (follower.leaps or follower.samples[-1].kind):
            return None
        yield s
    return follower


def _faults(follower: Follower) -> tuple[int, float]:
    """How many samples have a problem, and what share of them have a joint on a limit."""
    arm, samples = follower.task.arm, follower.samples
    margins = [
        (i, lower + ON_A_LIMIT * unit, upper - ON_A_LIMIT * unit)
        for i, (lower, upper, unit) in enumerate(zip(arm.lower, arm.upper, arm.units, strict=True))
        if arm.limits[i] and lower < upper
    ]
    leaning = sum(any(not lo < it.angles[i] < hi for i, lo, hi in margins) for it in samples)
    return sum(bool(sample.kind) for sample in samples), leaning / len(samples)
