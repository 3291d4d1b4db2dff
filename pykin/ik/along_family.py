"""The best free pose in a one-parameter family: sample all of it, then refine every dip."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from pykin.ik.family import Stretch
from pykin.ik.goal import Goal
from pykin.ik.objectives import Cost
from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm, kept
from pykin.model.chain_arm import StraightArm
from pykin.model.obstacles import Obstacle


class Care(NamedTuple):
    """How closely a family is looked at."""

    spacing: float  # The most that a joint turns between two samples, in radians.
    probes: int  # Further samples, spent on looking for gaps between obstacles.
    dips: int  # How many of the lowest dips are refined,
    halvings: int  # and how often the bracket around each is halved.


HASTY, BRISK, THOROUGH = Care(0.5, 0, 1, 5), Care(0.1, 300, 3, 18), Care(0.02, 4000, 12, 40)


class Sample(NamedTuple):
    """One member of a stretch. Its cost is infinite if it collides."""

    at: float
    angles: Angles
    gap: float
    cost: float


class Survey:
    """Samples of a whole family, the best of them, and whether all of it is proved to collide."""

    def __init__(self, goal: Goal, cost: Cost, obstacles: Sequence[Obstacle], care: Care) -> None:
        self.goal, self.cost, self.obstacles, self.care = goal, cost, obstacles, care
        self.probes = care.probes
        self.proved_blocked = True

    def best(self, stretches: Sequence[Stretch], corners: Sequence[Angles] = ()) -> Sample | None:
        """Return the free member with the least cost, or None if none was found."""
        found = [self._judged(0.0, pose) for pose in corners]
        dips = []
        for stretch in stretches:
            run = self.sampled(stretch)
            for i, sample in enumerate(run):
                before, after = run[max(i - 1, 0)], run[min(i + 1, len(run) - 1)]
                if sample.gap > 0 and sample.cost <= min(before.cost, after.cost):
                    dips.append((stretch, before, sample, after))
        dips.sort(key=lambda dip: dip[2].cost)
        found += [self._refined(*dip) for dip in dips[: self.care.dips]]
        return min((s for s in found if s.gap > 0), key=lambda s: s.cost, default=None)

    def sampled(self, stretch: Stretch) -> list[Sample]:
        """Return a stretch's members, so close that no free gap is likely to lie between two."""
        # The very ends can sit on a singularity, where the pose is not determined.
        inset = 1e-13
        run = [self._sample(stretch, stretch.start + inset)]
        waiting = [self._sample(stretch, stretch.end - inset)]
        while waiting:
            left, right = run[-1], waiting[-1]
            if self._needs_more(left, right):
                waiting.append(self._sample(stretch, (left.at + right.at) / 2))
            else:
                run.append(waiting.pop())
        return run

    def _needs_more(self, left: Sample, right: Sample) -> bool:
        turns = [wrap(b - a) for a, b in zip(left.angles, right.angles, strict=True)]
        divisible = right.at - left.at > 1e-12
        if divisible and max(right.at - left.at, *map(abs, turns)) > self.care.spacing:
            return True
        if left.gap > 0 or right.gap > 0:
            return False
        # Link 1 turns one way about the base and link 3 one way about its end, so no point
        # of the arm moves further than this. A collision deeper than that cannot end in between.
        lengths = self.goal.arm.lengths
        moved = max(lengths[0] * abs(turns[0]), lengths[:3][-1] * abs(wrap(sum(turns[:3]))))
        moved *= kept(self.goal.arm, _crookedness)
        if -min(left.gap, right.gap) > moved:
            return False
        if divisible and self.probes > 0 and moved > 1e-5 * self.goal.arm.reach:
            self.probes -= 1
            return True
        self.proved_blocked = False
        return False

    def _refined(self, stretch: Stretch, left: Sample, best: Sample, right: Sample) -> Sample:
        """Halve the bracket around a dip. Unlike a parabola's, its steps survive infinite costs."""
        for _ in range(self.care.halvings):
            below = self._sample(stretch, (left.at + best.at) / 2)
            above = self._sample(stretch, (best.at + right.at) / 2)
            row = [left, below, best, above, right]
            i = min((2, 1, 3), key=lambda i: row[i].cost)
            left, best, right = row[i - 1 : i + 2]
        return best

    def _sample(self, stretch: Stretch, at: float) -> Sample:
        return self._judged(at, self.goal.clamped(stretch.pose(at)))

    def _judged(self, at: float, angles: Angles) -> Sample:
        gap = smallest_gap(self.goal.arm, angles, self.obstacles)[0] if self.obstacles else inf
        return Sample(at, angles, gap, self.cost(angles) if gap > 0 else inf)


def _crookedness(arm: Arm) -> float:
    """How many times as far as its ends a corner of a bent link can move."""
    links = arm.whole.chain.links if isinstance(arm, StraightArm) else ()
    shares = [corner / (link.end or 1e-300) for link in links for corner in link.corners]
    return max((abs(share) + abs(1 - share) for share in shares), default=1.0)
