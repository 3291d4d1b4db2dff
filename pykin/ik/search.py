"""Damped least squares that keeps every joint within its limits.

Each step is dq = J^T (J J^T + damping I)^-1 error. Lengths are divided by the reach, and points
are complex numbers x + iy in the base's frame, which makes forward kinematics one running sum.
"""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import accumulate, count, islice
from math import dist, hypot, inf, pi, remainder, tau
from random import Random

from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.two_links import pair_turns
from pykin.model.angles import Angles, fit, wrap
from pykin.model.arm import ranges_of

CONVERGED = 1e-13
MOST_STEPS = 200
DAMPING = 0.01  # For each link and unit of error, so that it fades as the tip arrives.
STALL = 0.02  # A descent ends after a few steps in a row that each gain less than this share.
HEADING_WEIGHT = 1 / pi
FAR = 1e6  # A target further off than this many reaches is only a direction.


def restarts_for(links: int) -> int:
    """Return how many starts a search tries before it gives up."""
    return max(24, min(300, 6000 // links))


def start_shares(links: int) -> Iterator[list[float]]:
    """Yield starting poses for ever, each angle as a share of its range. Always the same ones."""
    for curl in 0.5, 0.75, 0.25:
        yield [curl] * links
    random = Random(links).random
    for attempt in count():
        if attempt % 3 == 0:
            yield [random() for _ in range(links)]
        elif attempt % 3 == 1:
            # The edge of the workspace is reached with joints on their limits.
            yield [float(random() < 0.5) for _ in range(links)]
        else:
            # A long arm with random angles is nearly straight, so curl it in two runs instead.
            split, first, second = random() * links, random(), random()
            yield [random()] + [first if i < split else second for i in range(1, links)]


class Search:
    """The search for one goal."""

    __slots__ = ("goal", "heading", "lengths", "limits", "target")

    def __init__(self, goal: Goal) -> None:
        arm, x, y, heading, _ = goal
        base_x, base_y, base_angle = arm.base
        reach = arm.reach
        offset = complex(x - base_x, y - base_y)
        self.goal = goal
        self.lengths = [length / reach for length in arm.lengths]
        self.limits = list(zip(arm.lower, arm.upper, strict=True))
        self.target = rect(min(abs(offset) / reach, FAR), phase(offset) - base_angle)
        self.heading = None if heading is None else heading - base_angle

    def run(self, restarts: int, start: Sequence[float] | None = None) -> tuple[Angles, bool]:
        """Return the best pose from up to `restarts` further starts, and whether it hits."""
        best, least = self.descend(start or self._first_start())
        if least > CLOSE_ENOUGH:
            for again in islice(self.starts(), restarts):
                angles, miss = self.descend(again)
                if miss < least - CLOSE_ENOUGH or miss <= CLOSE_ENOUGH:
                    best, least = angles, miss
                if least <= CLOSE_ENOUGH:
                    break
            else:
                best, least = self.descend(best, stall=1e-9 if restarts > 8 else 1e-3)
        limits = self.goal.arm.limits
        if None in limits:
            best = [q if limit else wrap(q) for q, limit in zip(best, limits, strict=True)]
        return tuple(best), least <= CLOSE_ENOUGH

    def starts(self) -> Iterator[list[float]]:
        """Yield the poses to restart from: `near` shaken harder and harder, then any."""
        if near := self.goal.near:
            for shake in 0.1, -0.5:
                yield self._inside([angle + shake for angle in near])
        ranges = ranges_of(self.goal.arm)
        for shares in start_shares(len(ranges)):
            pose = [lo + share * (hi - lo) for share, (lo, hi) in zip(shares, ranges, strict=True)]
            pose[0] += phase(self.target) - phase(self._measure(pose)[0][-1])
            aimed = fit(pose[0], ranges[0])
            pose[0] = ranges[0][shares[0] > 0.5] if aimed is None else aimed
            yield self._inside(pose)

    def descend(
        self, start: Sequence[float], stall: float = STALL, converged: float = CONVERGED
    ) -> tuple[Sequence[float], float]:
        """Step downhill from an allowed pose. Return where that ends, and the miss there."""
        angles = start
        joints, error, turn, miss = self._measure(angles)
        damping = DAMPING * len(angles)
        slow = 0
        for _ in range(MOST_STEPS):
            if miss <= converged or slow > (3 if miss > 1e-4 and stall == STALL else 8):
                break
            trial = self._step(angles, joints, error, turn, damping * miss + 1e-15)
            measured = self._measure(trial)
            slow = slow + 1 if measured[3] > miss * (1 - stall) else 0
            if measured[3] >= miss:
                damping *= 8
                continue
            damping *= 2 if slow else 0.4
            angles, (joints, error, turn, miss) = trial, measured
            # Two joints may do no more than a small part of a move that should stay near.
            room = 0.3 * dist(angles, start) if self.goal.near else inf
            if miss < room and self.heading is None:
                finished = self._finish(angles, joints, room)
                if finished:
                    return finished, CONVERGED
        return angles, miss

    def _first_start(self) -> Sequence[float]:
        if self.goal.near:
            return self._inside(self.goal.near)
        return self.goal.arm.middle

    def _inside(self, angles: Sequence[float]) -> list[float]:
        return [
            lo if angle < lo else hi if angle > hi else angle
            for angle, (lo, hi) in zip(angles, self.limits, strict=True)
        ]

    def _measure(self, angles: Sequence[float]) -> tuple[list[complex], complex, float, float]:
        """Return the joints and tip, the errors in position and heading, and their size."""
        joints = list(accumulate(map(rect, self.lengths, accumulate(angles)), initial=0j))
        error = self.target - joints[-1]
        if self.heading is None:
            return joints, error, 0.0, abs(error)
        turn = HEADING_WEIGHT * remainder(self.heading - sum(angles), tau)
        return joints, error, turn, hypot(abs(error), turn)

    def _step(
        self,
        angles: Sequence[float],
        joints: list[complex],
        error: complex,
        turn: float,
        damping: float,
    ) -> list[float]:
        """Take one step. Joints that would pass a limit stop there, and the rest make up for it."""
        tip, limits = joints[-1], self.limits
        weight = 0.0 if self.heading is None else HEADING_WEIGHT
        stepped = list(angles)
        moving: Sequence[int] = range(len(angles))
        for _ in range(4):
            columns = [(tip - joints[i]) * 1j for i in moving]
            pull, twist = _solve_normal(columns, weight, damping, error, turn)
            pull = pull.conjugate()
            free = []
            for i, column in zip(moving, columns):  # noqa: B905 (strict costs a tenth of a step)
                angle = angles[i] + (column * pull).real + twist
                lower, upper = limits[i]
                if lower <= angle <= upper:
                    free.append(i)
                else:
                    angle = lower if angle < lower else upper
                    error -= column * (angle - angles[i])
                    turn -= weight * (angle - angles[i])
                stepped[i] = angle
            if not 0 < len(free) < len(moving):
                break
            moving = free
        return stepped

    def _finish(
        self, angles: Sequence[float], joints: list[complex], room: float
    ) -> list[float] | None:
        """Close the gap exactly with two joints, if they can do so and turn less than `room`."""
        limits = self.limits
        free = [i for i, (lower, upper) in enumerate(limits) if lower < angles[i] < upper]
        if len(free) < 2:
            return None
        first, second = free[0], free[len(free) // 2]
        upper, lower = joints[second] - joints[first], joints[-1] - joints[second]
        goal = self.target - joints[first]
        if not abs(abs(upper) - abs(lower)) < abs(goal) < abs(upper) + abs(lower):
            return None
        for turn_first, turn_second in pair_turns(upper, lower, goal):
            turn_first, turn_second = remainder(turn_first, tau), remainder(turn_second, tau)
            a, b = angles[first] + turn_first, angles[second] + turn_second
            (a_min, a_max), (b_min, b_max) = limits[first], limits[second]
            if (
                a_min <= a <= a_max
                and b_min <= b <= b_max
                and hypot(turn_first, turn_second) < room
            ):
                finished = list(angles)
                finished[first], finished[second] = a, b
                return finished
        return None


def _solve_normal(
    columns: list[complex], weight: float, damping: float, error: complex, turn: float
) -> tuple[complex, float]:
    """Solve (J J^T + damping I) f = error by hand. Return f's force, and its weighted moment."""
    xx = yy = damping
    xy = 0.0
    for column in columns:
        x, y = column.real, column.imag
        xx += x * x
        xy += x * y
        yy += y * y
    if weight:
        # J's heading row is `weight` throughout. Eliminating it leaves a 2x2 system again.
        mixed, corner = weight * sum(columns), weight * weight * len(columns) + damping
        xx -= mixed.real * mixed.real / corner
        xy -= mixed.real * mixed.imag / corner
        yy -= mixed.imag * mixed.imag / corner
        error -= mixed * (turn / corner)
    determinant = xx * yy - xy * xy
    if determinant <= 0:  # Rounding, at a singularity. More damping will follow.
        return 0j, 0.0
    x, y = error.real, error.imag
    pull = complex(yy * x - xy * y, xx * y - xy * x) / determinant
    if not weight:
        return pull, 0.0
    return pull, weight * (turn - (mixed * pull.conjugate()).real) / corner
