"""A three-link family laid end to end, so that one slider can go through all of it."""

from collections.abc import Iterator
from itertools import accumulate
from math import ceil, cos, pi

from pykin.ik.family import family, member_at
from pykin.ik.goal import Goal
from pykin.ik.result import Branch, Solution, solution_in
from pykin.kinematics.forward import forward
from pykin.model.angles import Angles, clamp, unwrap, wrap
from pykin.model.chain_arm import StraightArm


class Tour:
    """Out along the elbow-down headings and back along the elbow-up ones, which often closes up."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.plain = goal.straightened()
        self.intervals = family(goal.arm, goal.x, goal.y).intervals
        self.legs = [it for it in self.intervals if it.branch is Branch.DOWN]
        self.legs += [
            it._replace(start=it.end, end=it.start)
            for it in self.intervals[::-1]
            if it.branch is Branch.UP
        ]
        widths = [abs(leg.end - leg.start) + 1e-9 for leg in self.legs]
        self.shares = [done / (sum(widths) or 1) for done in accumulate(widths, initial=0.0)]

    def pose_at(self, share: float) -> Angles | None:
        for i, (branch, start, end) in enumerate(self.legs):
            if share <= self.shares[i + 1] or i == len(self.legs) - 1:
                part = (share - self.shares[i]) / (self.shares[i + 1] - self.shares[i])
                return self._pose(start + min(max(part, 0.0), 1.0) * (end - start), branch)
        return None

    def pose_towards(self, heading: float, now: Solution) -> Angles | None:
        """Return the member whose heading is closest to this one, on the same branch if it can."""
        options = [(clamp(heading, (start, end)), branch) for branch, start, end in self.intervals]
        options.sort(key=lambda it: abs(wrap(it[0] - heading)) + 0.3 * (it[1] != now.branch))
        return self._pose(*options[0]) if options else None

    def side_of(self, angles: Angles) -> Branch:
        return Branch.UP if solution_in(self.goal.arm, angles).branch is Branch.UP else Branch.DOWN

    def share_of(self, angles: Angles) -> float:
        heading, side = forward(self.goal.arm, angles).angle, self.side_of(angles)
        places = [(pi, 0.0)]
        for i, (branch, start, end) in enumerate(self.legs):
            here = unwrap(heading, (start + end) / 2)
            part = min(max((here - start) / (end - start or 1.0), 0.0), 1.0)
            off = abs(start + part * (end - start) - here) + 1e-3 * (branch is not side)
            places.append((off, self.shares[i] + part * (self.shares[i + 1] - self.shares[i])))
        return min(places)[1]

    def samples(self, spacing: float) -> Iterator[list[tuple[float, Angles]]]:
        """Yield (share, pose) along each leg. They crowd at its ends, where poses race."""
        for i, (branch, start, end) in enumerate(self.legs):
            count = max(2, ceil(abs(end - start) / spacing))
            parts = [(1 - cos(pi * k / count)) / 2 for k in range(count + 1)]
            width = self.shares[i + 1] - self.shares[i]
            yield [
                (self.shares[i] + p * width, self._pose(start + p * (end - start), branch))
                for p in parts
            ]

    def _pose(self, heading: float, branch: Branch) -> Angles:
        arm = self.plain.arm
        pose = member_at(self.plain, heading - arm.tool, branch)
        return self.goal.clamped(arm.values(pose) if isinstance(arm, StraightArm) else pose)
