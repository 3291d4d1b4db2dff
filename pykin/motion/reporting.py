"""From a follower's samples to a `JointPath`, with its problems in words."""

from collections.abc import Generator, Iterator
from itertools import groupby

from pykin.ik.patience import Patience
from pykin.ik.solve import solve
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import Angles, wrap
from pykin.model.chain_arm import StraightArm
from pykin.model.pose import Point
from pykin.model.text import length_text
from pykin.motion.course import Course
from pykin.motion.follower import Follower
from pykin.motion.joint_path import JointPath, Problem
from pykin.motion.space import Space

_WORDS = {
    "out-of-limits": "It breaks the limit of {}",
    "blocked": "It {}",
    "not-found": "No pose within the limits was found",
    "jump": "The joints would have to jump",
    "singular": "It nears a singularity, where the joints must race,",
}


def reported(walk: Follower, branch: str = "") -> Generator[float, None, JointPath]:
    """Return the path in the arm's own joint values. `branch` is one that a limit has held."""
    task, samples, kinds = walk.task, walk.samples, []
    for sample in samples:
        is_singular = not sample.kind and is_nearly_singular(task.arm, sample.angles)
        kinds.append("singular" if is_singular else sample.kind)
        yield samples[-1].s
    arm, poses = task.space.arm, [sample.angles for sample in samples]
    lower, upper = task.arm.lower, task.arm.upper
    if isinstance(arm, StraightArm):
        first = arm.values(poses[0])
        turns = [
            0.0 if it or task.near else wrap(q) - q for q, it in zip(first, arm.limits, strict=True)
        ]
        poses = [_values(arm, pose, turns, kind) for pose, kind in zip(poses, kinds, strict=True)]
        ends = zip(_values(arm, lower, turns, ""), _values(arm, upper, turns, ""), strict=True)
        lower, upper = zip(*map(sorted, ends), strict=True)
        arm = arm.whole
    stations, misses = [it.s for it in samples], [it.miss for it in samples]
    space = Space(arm, task.space.obstacles)
    course = Course(space, poses, task.tolerance, lower, upper, task.curve, stations, misses)
    points, problems = tuple(it.place for it in samples), tuple(_problems(walk, kinds, branch))
    return JointPath(arm, points, tuple(poses), tuple(walk.given), problems, task.tolerance, course)


def _values(arm: StraightArm, pose: Angles, turns: list[float], kind: str) -> Angles:
    values = [value + turn for value, turn in zip(arm.values(pose), turns, strict=True)]
    if kind in ("", "singular"):  # Rounding must not take one past its limit.
        return tuple(map(min, map(max, values, arm.whole.lower), arm.whole.upper))
    return tuple(values)


def _problems(walk: Follower, kinds: list[str], branch: str) -> Iterator[Problem]:
    """Yield a problem for each run of samples with one kind of fault."""
    task, samples, end = walk.task, walk.samples, 0
    for kind, run in groupby(kinds):
        span = range(end, end := end + len(list(run)))
        if not kind:
            continue
        ends = _edge(walk, span[0], -1), _edge(walk, span[-1], 1)
        start, stop = (
            f"({', '.join(length_text(v, task.arm.size, 4) for v in at)})" for at in ends
        )
        where = f"at {start}" if start == stop else f"from {start} to {stop}"
        words = f"{_WORDS.get(kind, '').format(samples[span[0]].detail or 'a joint')} {where}."
        if kind == "unreachable":
            who = "With its heading held, it" if len(samples[0].place) == 3 else "It"
            leaves = "leaves the workspace" if span[0] else "starts outside the workspace"
            returns = f"returns at {stop}" if end < len(samples) else "ends outside it"
            most = max(samples[i].miss for i in span)
            amount = length_text(most, min(most, task.arm.size / 10), digits=2)
            words = f"{who} {leaves} at {start} and {returns}. It is up to {amount} outside."
        elif branch and kind in ("out-of-limits", "not-found"):
            goal = task.goal(samples[span[len(span) // 2]].place, None)
            if solve(goal._replace(arm=task.space.arm), Patience(8)).ok:
                words = f"It cannot stay {branch} {where}: only the other branch gets there."
        yield Problem(kind, *ends, span, words)


def _edge(walk: Follower, index: int, way: int) -> Point:
    """Where a problem begins or ends. If it is a miss, that takes in what the leeway allowed."""
    samples = walk.samples
    if not (samples[index].kind and samples[index].miss):
        return Point(*samples[index].place[:2])
    while 0 <= index + way < len(samples) and samples[index + way].miss:
        if samples[index + way].kind:
            break
        index += way
    bad = samples[index]
    if 0 <= index + way < len(samples) and not (good := samples[index + way]).kind:
        for _ in range(40):
            middle = walk.sample((good.s + bad.s) / 2, good)
            good, bad = (good, middle) if middle.miss else (middle, bad)
    return Point(*bad.place[:2])
