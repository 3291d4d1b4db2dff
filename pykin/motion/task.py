"""A path to follow, with all that the parts of following need to know about it."""

from math import dist, sqrt
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.patience import Patience
from pykin.ik.solve import solve
from pykin.model.angles import Angles, travel, wrap
from pykin.model.arm import Arm
from pykin.motion.curves import Curve, Place, Polyline
from pykin.motion.space import Space

LARGEST_TURN = 0.25  # Radians that the joints may turn from one sample to the next.


class Task(NamedTuple):
    """`arm` is the one that is solved: straightened, and perhaps limited to a branch.

    The tip may stray from the path by `tolerance`, and a point may lie `leeway` beyond its reach.
    """

    arm: Arm
    curve: Curve
    near: Angles | None
    tolerance: float
    leeway: float
    space: Space

    @property
    def largest_turn(self) -> float:
        """About what the tolerance allows anyway, but even."""
        return min(LARGEST_TURN, 1.2 * sqrt(self.tolerance / self.arm.size))

    def goal(self, place: Place, near: Angles | None) -> Goal:
        heading = wrap(place[2] - self.space.arm.tool) if len(place) == 3 else None
        return Goal(self.arm, place[0], place[1], heading, near)

    def expected_samples(self) -> float:
        """Return about how many samples the path needs, from a few dozen short parts of it."""
        curve, arm = self.curve, self.arm
        pieces = int(curve.end) if isinstance(curve, Polyline) else 1
        looks, turned = min(12 * pieces, max(12, 600 // len(arm))), 0.0
        for look in range(looks):
            s = min(int(pieces * look / looks) + look * 0.618034 % 0.999, curve.end)
            here, ahead = curve.at(s), curve.at(min(s + 1e-4, curve.end))
            first = solve(self.goal(here, None), Patience(2)).solutions[:1]
            second = first and solve(self.goal(ahead, first[0].angles), Patience(2)).solutions
            if second:  # Next to a singularity the joints race, but not for long.
                turns = travel(first[0].angles, second[0].angles, arm.stops)
                most = 10 * (dist(here[:2], ahead[:2]) / arm.size + dist(here[2:], ahead[2:]))
                turned += min(self.space.apart([0.0] * len(arm), turns), most) / 1e-4
        return turned / (looks or 1) * pieces / self.largest_turn
