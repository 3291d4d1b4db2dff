"""Follow a path with a closed form: on one branch, or changing it where the two meet."""

from collections.abc import Generator, Iterator
from itertools import pairwise
from math import ceil, tau

from pykin.model.angles import Angles, unwrap
from pykin.model.arm import trusted_arm
from pykin.model.chain_arm import arm_of
from pykin.model.work import finish
from pykin.motion.follower import Follower, Knot, Sample
from pykin.motion.posers import on_branch
from pykin.motion.space import Space, between
from pykin.motion.task import Task

Walk = Generator[float, None, Follower]

AHEAD = 1e-7


def on_one_branch(task: Task, sign: int) -> Walk:
    follower = _started(task, sign)
    yield from follower.walk(task.curve.knots(task.arm.foot))
    return follower


def on_either_branch(task: Task, sign: int) -> Walk:
    """Cut the path where the branches meet, and give each part the one that suits it."""
    whole = _started(task, sign)
    for number, part in enumerate(_parts(task)):
        best: Follower | None = None
        for way in sign, -sign:
            trial = Follower(task, on_branch(way), whole.samples[-1:])
            if way != sign and number == 0 and not task.near:
                trial = _started(task, way)
            elif way != sign and not trial.bridge(
                trial.sample(trial.samples[0].s, trial.samples[0])
            ):
                continue
            yield from trial.walk(part)
            yield from trial.advance(part[-1][0])
            if best is None or _faults(trial) < _faults(best):
                best, chosen = trial, way
            if not any(_faults(best)):
                break
        assert best
        whole.given += [len(whole.samples) - 1 + index for index in best.given]
        whole.samples[-1:], sign = best.samples, chosen
    return whole


def _faults(follower: Follower) -> tuple[float, int, int]:
    """How much of the path has a problem, whether any has, and how often the arm had to stop."""
    samples = follower.samples
    spoilt = sum(b.s - a.s for a, b in pairwise(samples) if a.kind or b.kind)
    return round(spoilt, 6), any(sample.kind for sample in samples), follower.bridges


def _parts(task: Task) -> Iterator[list[Knot]]:
    part: list[Knot] = []
    for knot in task.curve.knots(task.arm.foot):
        part.append(knot)
        if knot[0] and _branches_meet(task, knot[0]):
            yield part
            part = []
    if part:
        yield part


def _branches_meet(task: Task, s: float) -> bool:
    """They do where the pose half way between them is all but a solution too."""
    goal = task.goal(task.curve.at(s), None)
    down, up = (on_branch(sign)(goal, s).angles for sign in (1, -1))
    pairs = zip(down, up, task.arm.slides, strict=True)
    turned = [b if slides else unwrap(b, a) for a, b, slides in pairs]
    return goal.miss(between(down, turned, 0.5)) <= task.leeway


def _started(task: Task, sign: int) -> Follower:
    """Without `near`, start as the path goes on. On a singularity, that decides a free joint."""
    follower, ahead = Follower(task, on_branch(sign), []), min(AHEAD, task.curve.end)
    guess = task.near or follower.poser(task.goal(task.curve.at(ahead), None), ahead).angles
    if task.arm.winds:
        guess = _turn_with_room(task, sign, guess)
    follower.samples.append(follower.sample(0.0, Sample(0.0, (), guess, "start")))
    return follower


def _turn_with_room(task: Task, sign: int, guess: Angles) -> Angles:
    """A joint with more than a turn of range must start on a turn that the whole path fits."""
    arm = task.arm
    free = (
        arm_of(arm.chain, None, arm.base)
        if arm.chain
        else trusted_arm(arm.lengths, [None] * len(arm), arm.base)
    )
    loose = task._replace(arm=free, near=guess, tolerance=arm.size, space=Space(task.space.arm, ()))
    poses = [sample.angles for sample in finish(on_one_branch(loose, sign)).samples]
    start = list(poses[0])
    for joint, limit in enumerate(arm.limits):
        values = [pose[joint] for pose in poses]
        if (
            limit
            and not arm.slides[joint]
            and not limit[0] <= min(values) <= max(values) <= limit[1]
        ):
            start[joint] += tau * ceil((limit[0] - min(values)) / tau)
    return tuple(start)
