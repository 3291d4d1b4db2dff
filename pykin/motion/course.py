"""Poses to be timed, and how far a smooth curve through them may stray."""

from collections.abc import Sequence
from math import dist, hypot, pi
from typing import NamedTuple

from pykin.kinematics.forward import forward, joint_points
from pykin.model.angles import Angles, wrap
from pykin.motion.curves import Curve
from pykin.motion.space import Space, between

USED = 0.92  # Of the tolerance. The rest allows for what lies between the points that are measured.


class Course(NamedTuple):
    """`stations` are the poses' parameters on the curve, and `misses` how far off it they are.

    With no curve, the tip keeps to where it goes when the joints move straight from pose to pose.
    """

    space: Space
    poses: Sequence[Angles]
    tolerance: float
    lower: Angles
    upper: Angles
    curve: Curve | None = None
    stations: Sequence[float] = ()
    misses: Sequence[float] = ()

    def strays(self, pose: Sequence[float], index: int, share: float) -> float:
        """Return how much of its allowance a pose uses, in place of one between two of these."""
        arm, allowed = self.space.arm, USED * self.tolerance
        tip = joint_points(arm, pose)[-1]
        if self.curve is None:
            own = between(self.poses[index], self.poses[index + 1], share)
            return max(map(dist, joint_points(arm, pose), joint_points(arm, own))) / allowed
        start, end = self.stations[index : index + 2]
        x, y, *heading = self.curve.at(min(start + share * (end - start), end))
        if miss := max(self.misses[index : index + 2]):
            allowed = miss + USED * max(self.tolerance - miss, self.tolerance / 10)
        turn = wrap(forward(arm, pose).angle - heading[0]) * arm.size / pi if heading else 0.0
        return max(hypot(tip[0] - x, tip[1] - y), abs(turn)) / allowed
