"""Follow a path with the tip: joint angles along it, and all that is wrong with it."""

from bisect import bisect_left
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from itertools import groupby
from math import ceil, dist, hypot, tau
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.closed_form import both_branches
from pykin.ik.dispatch import solve_among
from pykin.ik.goal import Goal, slack_of
from pykin.ik.result import Branch
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import joint_points
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import Angles, fit, unwrap
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.checks import positive, refusal
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Circle, Obstacle, checked_obstacles
from pykin.model.pose import Point
from pykin.model.text import counted, length_text
from pykin.model.work import finish
from pykin.motion.curves import Loop, Place, Polyline
from pykin.motion.moves import Space, between

MOST_SAMPLES = 3_000_000
LARGEST_TURN = 0.25  # Radians that a joint may turn from one sample to the next.
# Of the tolerance, half is left for rounding the corners in time. Of the other half, measuring at
# two points can miss a quarter.
SHARE = 0.37


class Problem(NamedTuple):
    """A stretch of the path, from `start` to `end`, and the samples that it spans.

    `kind` is "unreachable", "out-of-limits", "blocked", "not-found", "jump" (the joints would
    have to leap), or "singular", which is only a warning.
    """

    kind: str
    start: Point
    end: Point
    samples: range
    message: str


@dataclass(frozen=True, repr=False)
class JointPath:
    """Samples along a path, so close that moving the joints evenly between them stays on it.

    Attributes:
        points, angles: each sample's target and pose. The angles are continuous, not wrapped.
            Within a problem they are the nearest that the arm comes.
        given: the index of the sample at each of the path's own points.
    """

    arm: Arm
    points: tuple[Place, ...]
    angles: tuple[Angles, ...]
    given: tuple[int, ...]
    problems: tuple[Problem, ...]
    tolerance: float

    @property
    def ok(self) -> bool:
        return all(problem.kind == "singular" for problem in self.problems)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def reason(self) -> str:
        """The worst problem, or that there is none."""
        first = [p.message for p in sorted(self.problems, key=lambda p: p.kind == "singular")][:1]
        if not self.ok:
            return f"The path cannot be followed. {first[0]}"
        samples = counted(len(self.points), "sample")
        fine = f"The path can be followed: {samples} keep the tip within {self.tolerance:.3g}."
        return " ".join([fine, *first])

    def points_within(self, problem: Problem) -> tuple[int, int]:
        """Return the slice of the path's own points that a problem spans. It may be empty."""
        samples = problem.samples
        return bisect_left(self.given, samples.start), bisect_left(self.given, samples.stop)

    def __repr__(self) -> str:
        return f"<JointPath. {self.reason}>"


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
    first = yield from _Follower(arm, curve, signs[0], start, room, around).run()
    if len(signs) == 1 or first.ok or any(p.kind == "unreachable" for p in first.problems):
        return first
    second = yield from _Follower(arm, curve, signs[1], start, room, around).run()
    return min(first, second, key=_faults)


def _faults(path: JointPath) -> tuple[int, bool]:
    spans = [path.points_within(p) for p in path.problems if p.kind != "singular"]
    return sum(after - first for first, after in spans), not path.ok


class _Sample(NamedTuple):
    s: float
    place: Place
    angles: Angles
    kind: str  # Of its problem, or "".
    detail: str
    gap: float


class _Follower:
    def __init__(
        self,
        arm: Arm,
        curve: Polyline | Loop,
        sign: int,
        near: Angles | None,
        tolerance: float,
        obstacles: tuple[Obstacle, ...],
    ) -> None:
        self.arm, self.curve, self.sign, self.tolerance = arm, curve, sign, tolerance
        self.near, self.obstacles, self.slack = near, obstacles, slack_of(arm)
        # Links are thickened by the tolerance, since the timed motion may stray by half of it.
        padded = Arm(
            arm.lengths, None, arm.base, thickness=arm.thickness + min(tolerance, arm.reach / 1000)
        )
        self.space = Space(padded, obstacles)

    def run(self) -> Generator[float, None, JointPath]:
        samples = [self._first()]
        given = []
        for knot, is_given in self.curve.knots(self.arm.base):
            waiting = [knot] if knot else []
            while waiting:
                last, sample = samples[-1], self._sample(waiting[-1], samples[-1])
                middle = (last.s + sample.s) / 2
                tiny = dist(last.place, sample.place) < 1e-10 * self.arm.reach
                yield last.s
                if not self._joins(last, sample):
                    if not tiny and last.s < middle < sample.s:
                        waiting.append(middle)
                        continue
                    if last.kind == sample.kind == "" and dist(last.angles, sample.angles) > 1e-3:
                        samples.append(sample._replace(kind="jump"))
                samples.append(sample)
                waiting.pop()
                if len(samples) > MOST_SAMPLES:
                    raise PykinError(
                        f"The path needs over {MOST_SAMPLES:,} samples. Raise the tolerance."
                    )
            given += [len(samples) - 1] * is_given
        kinds = []
        for sample in samples:
            singular = not sample.kind and is_nearly_singular(self.arm, sample.angles)
            kinds.append("singular" if singular else sample.kind)
            yield samples[-1].s
        points, angles = tuple(s.place for s in samples), tuple(s.angles for s in samples)
        problems = tuple(self._problems(samples, kinds))
        return JointPath(self.arm, points, angles, tuple(given), problems, self.tolerance)

    def _first(self) -> _Sample:
        arm, links = self.arm, len(self.arm)
        guess = self.near or (0.0, *[self.sign * 2.0 / links] * (links - 1))
        goal = self._goal(self.curve.at(0.0), guess)
        if len(goal.placing) > 2:
            result = solve_among(goal, None, self.obstacles, restarts=60)
            guess = (result.nearest or result.solutions[0]).angles
        elif any(limit and limit[1] - limit[0] > tau for limit in arm.limits):
            guess = self._turn_with_room(guess)
        return self._sample(0.0, _Sample(0.0, (), guess, "start", "", 0.0))

    def _turn_with_room(self, guess: Angles) -> Angles:
        """A joint with more than a turn of range must start on a turn that the whole path fits."""
        free = Arm(self.arm.lengths, None, self.arm.base)
        poses = finish(_Follower(free, self.curve, self.sign, guess, free.reach, ()).run()).angles
        start = list(poses[0])
        for joint, limit in enumerate(self.arm.limits):
            values = [pose[joint] for pose in poses]
            if limit and not limit[0] <= min(values) <= max(values) <= limit[1]:
                start[joint] += tau * ceil((limit[0] - min(values)) / tau)
        return tuple(start)

    def _goal(self, place: Place, near: Angles) -> Goal:
        return Goal(self.arm, place[0], place[1], place[2] if len(place) == 3 else None, near)

    def _sample(self, s: float, last: _Sample) -> _Sample:
        place = self.curve.at(s)
        goal = self._goal(place, last.angles)
        distance, (inner, outer) = hypot(*goal.wrist), goal.ring
        kind = detail = ""
        if len(goal.placing) == 2:
            pose = both_branches(goal)[self.sign < 0]
            if distance <= self.slack:  # On the base, q1 is free: keep it.
                pose = goal.completed((last.angles[0], pose[1]))
        else:
            result = solve_among(goal, None, (), restarts=1 if last.kind else 4)
            pose = (result.nearest or result.solutions[0]).angles
            kind = "" if result.ok else str(result.status)
        angles = list(map(unwrap, pose, last.angles))
        if last.kind == "start" and not self.near:
            angles = [
                q if limit else p for q, p, limit in zip(angles, pose, self.arm.limits, strict=True)
            ]
        for joint, limit in enumerate(self.arm.limits):
            if limit and not limit[0] <= angles[joint] <= limit[1]:
                fitted = fit(angles[joint], limit, angles[joint])
                # In mid-stroke a joint cannot come back by a whole turn.
                if fitted is not None and (last.kind or abs(fitted - angles[joint]) < 1):
                    angles[joint] = fitted
                else:
                    kind, detail = "out-of-limits", detail or f" of joint {joint + 1}"
        gap = max(inner - distance, distance - outer)
        if gap > self.slack:
            kind, detail = "unreachable", ""
        elif self.obstacles and not kind:
            contact = smallest_gap(self.space.arm, angles, self.obstacles)
            gap = contact.distance
            kind, detail = ("", "") if gap > 0 else ("blocked", reasons.collision(contact))
        return _Sample(s, place, tuple(angles), kind, detail, gap)

    def _joins(self, a: _Sample, b: _Sample) -> bool:
        """Whether nothing need be looked at between two samples."""
        if a.kind or b.kind:
            outside = max(a.gap, 0.0) if a.kind == "unreachable" else 0.0
            return a.kind == b.kind and dist(a.place, b.place) <= max(self.arm.reach / 40, outside)
        turned = sum(abs(q - p) for p, q in zip(a.angles, b.angles, strict=True))
        if turned > LARGEST_TURN and dist(a.angles, b.angles) > LARGEST_TURN:
            return False
        surely_close = (
            isinstance(self.curve, Polyline) and self.arm.reach * turned**2 < self.tolerance
        )
        for share in () if surely_close else (1 / 3, 2 / 3):
            tip = joint_points(self.arm, between(a.angles, b.angles, share))[-1]
            if dist(tip, self.curve.at(a.s + share * (b.s - a.s))[:2]) > SHARE * self.tolerance:
                return False
        return not self.obstacles or finish(self.space.is_clear(a.angles, b.angles, (a.gap, b.gap)))

    def _problems(self, samples: list[_Sample], kinds: list[str]) -> Iterable[Problem]:
        end = 0
        for kind, run in groupby(kinds):
            span = range(end, end := end + len(list(run)))
            if kind:
                first, last = (Point(*samples[i].place[:2]) for i in (span[0], span[-1]))
                words = self._words(kind, samples[span[0]].detail, first, last, span, len(samples))
                yield Problem(kind, first, last, span, words)

    def _words(
        self, kind: str, detail: str, first: Point, last: Point, span: range, count: int
    ) -> str:
        start, end = (
            f"({', '.join(length_text(v, self.arm.reach, digits=4) for v in point)})"
            for point in (first, last)
        )
        if kind == "unreachable":
            leaves = "leaves the workspace" if span[0] else "starts outside the workspace"
            returns = f"returns at {end}" if span[-1] < count - 1 else "ends outside it"
            return f"It {leaves} at {start} and {returns}."
        what = {
            "out-of-limits": f"It breaks the limit{detail or 's of the joints'}",
            "blocked": f"It {detail}",
            "not-found": "No pose within the limits was found",
            "jump": "The joints would have to jump",
            "singular": "It nears a singularity, where the joints must race,",
        }[kind]
        return f"{what} at {start}." if start == end else f"{what} from {start} to {end}."
