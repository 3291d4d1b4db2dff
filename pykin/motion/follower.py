"""Walk along a path on one branch, with steps as long as the tolerance allows."""

from collections.abc import Generator
from math import ceil, dist, hypot, inf, sqrt, tau
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.closed_form import both_branches
from pykin.ik.dispatch import solve_among
from pykin.ik.goal import Goal
from pykin.ik.patience import Patience
from pykin.ik.solve import solve
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import joint_points
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import Angles, fit, unwrap
from pykin.model.arm import Arm
from pykin.model.errors import PykinError
from pykin.model.obstacles import Obstacle
from pykin.model.work import finish
from pykin.motion.curves import Loop, Place, Polyline
from pykin.motion.joint_path import JointPath, problems_of
from pykin.motion.moves import Space, between

MOST_SAMPLES = 3_000_000
LARGEST_TURN = 0.25  # Radians that a joint may turn from one sample to the next.
# Of the tolerance, half is left for rounding the corners in time. Of the other half, measuring at
# two points can miss a quarter.
SHARE = 0.37


class _Sample(NamedTuple):
    s: float
    place: Place
    angles: Angles
    kind: str  # Of its problem, or "".
    detail: str
    gap: float


class Follower:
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
        self.near, self.obstacles, self.slack = near, obstacles, arm.slack
        # Links are thickened by the tolerance, since the timed motion may stray by half of it.
        padded = Arm(
            arm.lengths, None, arm.base, thickness=arm.thickness + min(tolerance, arm.reach / 1000)
        )
        # About what the tolerance allows anyway, but even, which lets the timed motion be smooth.
        self.largest_turn = min(LARGEST_TURN, 1.2 * sqrt(tolerance / arm.reach))
        self.stride = inf
        self.space = Space(padded, obstacles)

    def run(self) -> Generator[float, None, JointPath]:
        samples, given = [self._first()], []
        for knot, is_given in self.curve.knots(self.arm.base):
            # A knot that is no point of the path would only upset the spacing, if all is well.
            if is_given or samples[-1].kind or self._sample(knot, samples[-1]).kind:
                yield from self._advance(samples, knot)
            if is_given:
                given.append(len(samples) - 1)
                self.stride = inf
        faults = []
        for sample in samples:
            singular = not sample.kind and is_nearly_singular(self.arm, sample.angles)
            faults.append(("singular" if singular else sample.kind, sample.detail))
            yield samples[-1].s
        points, angles = tuple(s.place for s in samples), tuple(s.angles for s in samples)
        problems = tuple(problems_of(self.arm, points, faults))
        return JointPath(self.arm, points, angles, tuple(given), problems, self.tolerance)

    def _advance(self, samples: list[_Sample], knot: float) -> Generator[float, None, None]:
        """Add samples up to a knot. A step that will not do is halved, which also finds edges."""
        waiting: list[float] = []
        while (last := samples[-1]).s < knot:
            yield last.s
            if not waiting:
                left = knot - last.s  # The last two steps share what is left.
                waiting.append(knot if left <= self.stride else last.s + min(self.stride, left / 2))
            sample, middle = self._sample(waiting[-1], last), (last.s + waiting[-1]) / 2
            strain = self._strain(last, sample)
            if strain > 1:
                tiny = dist(last.place, sample.place) < 1e-10 * self.arm.reach
                closes_a_loop = sample.s - last.s > 0.9
                if (closes_a_loop or not tiny) and last.s < middle < sample.s:
                    waiting.append(middle)
                    continue
                if last.kind == sample.kind == "" and dist(last.angles, sample.angles) > 1e-3:
                    samples.append(sample._replace(kind="jump"))
            samples.append(sample)
            waiting.pop()
            if 0 < strain <= 1 and sample.s - last.s > 1e-6:
                # Strain goes with the square of a step. Even steps make for a smooth motion.
                self.stride, waiting = (sample.s - last.s) * sqrt(0.7 / strain), []
            if len(samples) > MOST_SAMPLES:
                raise PykinError(
                    f"The path needs over {MOST_SAMPLES:,} samples. Raise the tolerance."
                )

    def _first(self) -> _Sample:
        arm, links = self.arm, len(self.arm)
        guess = self.near or (0.0, *[self.sign * 2.0 / links] * (links - 1))
        goal = self._goal(self.curve.at(0.0), guess)
        if len(goal.placing) > 2:
            result = solve_among(goal, None, self.obstacles, Patience(restarts=60))
            guess = (result.nearest or result.solutions[0]).angles
        elif any(limit and limit[1] - limit[0] > tau for limit in arm.limits):
            guess = self._turn_with_room(guess)
        return self._sample(0.0, _Sample(0.0, (), guess, "start", "", 0.0))

    def _turn_with_room(self, guess: Angles) -> Angles:
        """A joint with more than a turn of range must start on a turn that the whole path fits."""
        free = Arm(self.arm.lengths, None, self.arm.base)
        poses = finish(Follower(free, self.curve, self.sign, guess, free.reach, ()).run()).angles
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
            pose = both_branches(goal, *goal.wrist)[self.sign < 0]
            if distance <= self.slack:  # On the base, q1 is free: keep it.
                pose = goal.completed((last.angles[0], pose[1]))
        else:
            result = solve(goal, Patience(restarts=1 if last.kind else 4))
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
                    kind, detail = "out-of-limits", detail or f"joint {joint + 1}"
        gap = max(inner - distance, distance - outer)
        if gap > self.slack:
            kind, detail = "unreachable", ""
        elif self.obstacles and not kind:
            contact = smallest_gap(self.space.arm, angles, self.obstacles)
            gap = contact.distance
            kind, detail = ("", "") if gap > 0 else ("blocked", reasons.collision(contact))
        return _Sample(s, place, tuple(angles), kind, detail, gap)

    def _strain(self, a: _Sample, b: _Sample) -> float:
        """Return how much of what one step may do this one does. Above 1 it must be divided."""
        if a.kind or b.kind:
            outside = max(a.gap, 0.0) if a.kind == "unreachable" else 0.0
            close = dist(a.place, b.place) <= max(self.arm.reach / 40, outside)
            return 0.0 if a.kind == b.kind and close else inf
        strain = (dist(a.angles, b.angles) / self.largest_turn) ** 2
        turned = sum(abs(q - p) for p, q in zip(a.angles, b.angles, strict=True))
        if (
            isinstance(self.curve, Polyline)
            and strain < 0.1
            and self.arm.reach * turned**2 < self.tolerance
        ):
            strain = 0.0  # So small a turn cannot bow by the tolerance.
        elif strain <= 1:
            for share in 1 / 3, 2 / 3:
                tip = joint_points(self.arm, between(a.angles, b.angles, share))[-1]
                strays = dist(tip, self.curve.at(a.s + share * (b.s - a.s))[:2])
                strain = max(strain, strays / (SHARE * self.tolerance))
        if strain <= 1 and self.obstacles:
            return (
                strain if finish(self.space.is_clear(a.angles, b.angles, (a.gap, b.gap))) else inf
            )
        return strain
