"""Walk along a path, with steps as long as the tolerance allows."""

from collections.abc import Generator, Iterable
from math import ceil, dist, inf, sqrt
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.descent import descend, inside_limits
from pykin.ik.goal import Goal
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles, Rail, fit, unwrap
from pykin.model.errors import PykinError
from pykin.motion.curves import Place, Polyline
from pykin.motion.posers import Posed, Poser
from pykin.motion.space import between
from pykin.motion.task import Task

MOST_SAMPLES = 3_000_000
# Of the tolerance, half is left for smoothing the motion in time. Of the other half, measuring at
# two points can miss a quarter.
SHARE = 0.37

Knot = tuple[float, bool]


class Sample(NamedTuple):
    """`kind` is that of its problem, or "". A `miss` within the leeway is no problem."""

    s: float
    place: Place
    angles: Angles
    kind: str = ""
    detail: str = ""
    gap: float = inf
    miss: float = 0.0


class Follower:
    """It adds to `samples`, and notes in `given` which of them are the path's own points."""

    def __init__(self, task: Task, poser: Poser, samples: list[Sample]) -> None:
        self.task, self.poser, self.samples = task, poser, samples
        self.given: list[int] = []
        self.bridges = 0  # How often the arm has had to turn on the spot,
        self.leaps = 0  # and how often no step was short enough.
        self.stride, self.largest_turn, self.stops = inf, task.largest_turn, task.arm.stops

    def walk(self, knots: Iterable[Knot]) -> Generator[float, None, None]:
        """Go on through these knots, and yield the parameter as it grows."""
        samples = self.samples
        for knot, is_given in knots:
            # A knot that is no point of the path would only upset the spacing, if all is well.
            if is_given or samples[-1].kind or self.sample(knot, samples[-1]).kind:
                yield from self.advance(knot)
            if is_given:
                self.given.append(len(samples) - 1)
                self.stride = inf

    def advance(self, knot: float) -> Generator[float, None, None]:
        """Add samples up to a knot. A step that will not do is halved, which also finds edges."""
        samples, waiting = self.samples, list[float]()
        while (last := samples[-1]).s < knot:
            yield last.s
            if not waiting:
                left = knot - last.s  # The last two steps share what is left.
                waiting.append(knot if left <= self.stride else last.s + min(self.stride, left / 2))
            sample, middle = self.sample(waiting[-1], last), (last.s + waiting[-1]) / 2
            strain = self._strain(last, sample)
            if strain > 1:
                tiny = dist(last.place, sample.place) < 1e-10 * self.task.arm.size
                closes_a_loop = sample.s - last.s > 0.9
                if (closes_a_loop or not tiny) and last.s < middle < sample.s:
                    waiting.append(middle)
                    continue
                self._leap(last, sample)
            else:
                samples.append(sample)
            waiting.pop()
            if 0 < strain <= 1 and sample.s - last.s > 1e-6:
                # Strain goes with the square of a step. Even steps make for a smooth motion.
                self.stride, waiting = (sample.s - last.s) * sqrt(0.7 / strain), []
            if len(samples) > MOST_SAMPLES:
                raise PykinError(
                    f"The path needs over {MOST_SAMPLES:,} samples. Raise the tolerance."
                )

    def bridge(self, end: Sample) -> bool:
        """Go straight to another pose for the same place, if the tip can stay there meanwhile."""
        task, start = self.task, self.samples[-1]
        count = ceil(task.space.apart(start.angles, end.angles) / self.largest_turn) + 1
        goal, steps = task.goal(end.place, None), [start]
        for step in range(1, count + 1):
            pose = between(start.angles, end.angles, step / count)
            steps.append(end._replace(angles=pose, gap=task.space.gap(pose)))
            gaps = steps[-2].gap, steps[-1].gap
            if end.kind or goal.miss(pose) > max(end.miss, start.miss) + SHARE * task.leeway:
                return False
            if not task.space.is_free_move(steps[-2].angles, pose, gaps):
                return False
        self.samples += steps[1:]
        self.bridges += count > 2
        return True

    def sample(self, s: float, last: Sample) -> Sample:
        """Return the sample at a parameter, with its angles on the same turn as the last one's."""
        task, place = self.task, self.task.curve.at(s)
        goal = task.goal(place, last.angles)
        posed = self.poser(goal, s)
        angles, broken = self._continued(posed.angles, last)
        if broken and posed.miss <= task.leeway:
            angles, posed = self._stopped(goal, angles, last)
        if posed.miss > task.leeway:
            detail = f"joint {broken}" if broken else ""
            return Sample(s, place, angles, posed.cause, detail, miss=posed.miss)
        if not task.space.obstacles:
            return Sample(s, place, angles, miss=posed.miss)
        contact = smallest_gap(task.space.arm, angles, task.space.obstacles)
        gap = contact.distance - task.space.padding
        kind, detail = ("", "") if gap > 0 else ("blocked", reasons.collision(contact))
        return Sample(s, place, angles, kind, detail, gap, posed.miss)

    def _continued(self, pose: Angles, last: Sample) -> tuple[Angles, int]:
        """Return the pose next to the last one, and the number of a joint that breaks a limit."""
        angles, broken = [], 0
        for joint, (value, before, stop) in enumerate(
            zip(pose, last.angles, self.stops, strict=True), 1
        ):
            value = value if isinstance(stop, Rail) else unwrap(value, before)
            if stop and not stop[0] <= value <= stop[1]:
                fitted = fit(value, stop, value)
                # In mid-stroke a joint cannot come back by a whole turn.
                if fitted is not None and (last.kind or abs(fitted - value) < 1):
                    value = fitted
                else:
                    broken = broken or joint
            angles.append(value)
        return tuple(angles), broken

    def _stopped(self, goal: Goal, angles: Angles, last: Sample) -> tuple[Angles, Posed]:
        """A pose that is only just past a limit may stop there, and still come close enough."""
        miss, stopped = inf, inside_limits(goal.arm, angles)
        if self.task.space.apart(stopped, angles) < 3 * sqrt(self.task.leeway / goal.arm.size):
            stopped = self._continued(
                descend(goal, stopped, stall=1e-6)[0], last._replace(angles=stopped)
            )[0]
            miss = goal.miss(stopped)
        return stopped if miss <= self.task.leeway else angles, Posed(angles, miss, "out-of-limits")

    def _leap(self, last: Sample, sample: Sample) -> None:
        """Add a sample that is at all but the same place as the last, yet not like it."""
        self.leaps += 1
        if not last.kind:
            turned = self.sample(sample.s, last._replace(kind="jump")) if sample.kind else sample
            if self.task.space.apart(last.angles, turned.angles) > 1e-3 and not turned.kind:
                if self.bridge(turned):
                    return
                if not sample.kind:
                    self.samples.append(sample._replace(kind="jump"))
        self.samples.append(sample)

    def _strain(self, a: Sample, b: Sample) -> float:
        """Return how much of what one step may do this one does. Above 1 it must be divided."""
        task, size = self.task, self.task.arm.size
        if a.kind or b.kind:
            outside = a.miss if a.kind == "unreachable" else 0.0
            close = dist(a.place, b.place) <= max(size / 40, outside)
            return 0.0 if a.kind == b.kind and close else inf
        turned, miss = task.space.apart(a.angles, b.angles), max(a.miss, b.miss)
        strain = (turned / self.largest_turn) ** 2
        is_straight = isinstance(task.curve, Polyline) and not miss and task.arm.reach < inf
        if is_straight and strain < 0.1 and size * len(a.angles) * turned**2 < task.tolerance:
            strain = 0.0  # So small a turn cannot bow by the tolerance.
        elif strain <= 1:
            allowed = SHARE * max(task.tolerance - miss, task.tolerance / 10)
            for share in 1 / 3, 2 / 3:
                tip = joint_points(task.arm, between(a.angles, b.angles, share))[-1]
                strays = dist(tip, task.curve.at(a.s + share * (b.s - a.s))[:2])
                strain = max(strain, (strays - miss) / allowed)
        if strain <= 1 and not task.space.is_free_move(a.angles, b.angles, (a.gap, b.gap)):
            return inf
        return strain
