"""One inverse problem, as the solvers see it."""

from collections.abc import Sequence
from math import cos, fsum, hypot, pi, sin
from typing import NamedTuple

from pykin.model.angles import Angles, clamp, fit, travel, wrap
from pykin.model.arm import Arm

# Closed forms treat lengths that differ by less than this share of the reach as equal.
ROUNDING = 3e-15
# A search succeeds when it misses by less than this share of the reach.
CLOSE_ENOUGH = 5e-10


def slack_of(arm: Arm) -> float:
    """Return the distance that rounding alone can put between the tip and a point it is on."""
    base_x, base_y, _ = arm.base
    links = len(arm.lengths)
    share = ROUNDING if links <= 3 else ROUNDING * links
    return share * arm.reach + 2.3e-16 * (abs(base_x) + abs(base_y))


class Goal(NamedTuple):
    """An arm, the target that its tip should reach, and the pose to stay close to."""

    arm: Arm
    x: float
    y: float
    heading: float | None = None
    near: Angles | None = None

    @property
    def target(self) -> tuple[float, ...]:
        return (self.x, self.y) if self.heading is None else (self.x, self.y, self.heading)

    @property
    def placing(self) -> tuple[float, ...]:
        """The links that are free to place the wrist. A heading fixes the last link."""
        return self.arm.lengths if self.heading is None else self.arm.lengths[:-1]

    @property
    def wrist(self) -> tuple[float, float]:
        """Where those links must end, measured from the base: the target, less a fixed link."""
        x, y = self.x - self.arm.base.x, self.y - self.arm.base.y
        if self.heading is None:
            return x, y
        last = self.arm.lengths[-1]
        return x - last * cos(self.heading), y - last * sin(self.heading)

    @property
    def ring(self) -> tuple[float, float]:
        """The least and greatest distance from the base that those links can span."""
        if self.heading is None:
            return self.arm.inner_reach, self.arm.reach
        *shorter, longest = sorted(self.placing) or [0.0]
        return max(0.0, longest - fsum(shorter)), fsum(self.placing)

    def completed(self, angles: Sequence[float]) -> Angles:
        """Return the placing links' angles, followed by the one that makes up the heading."""
        if self.heading is None:
            return tuple(angles)
        return (*angles, wrap(self.heading - fsum([self.arm.base.angle, *angles])))

    def errors(self, angles: Sequence[float]) -> tuple[float, float]:
        """Return by how far a pose misses the target, and by what angle it misses the heading."""
        x, y, heading = self.arm.base
        x, y = self.x - x, self.y - y
        for length, angle in zip(self.arm.lengths, angles, strict=True):
            heading += angle
            x -= length * cos(heading)
            y -= length * sin(heading)
        return hypot(x, y), 0.0 if self.heading is None else abs(wrap(self.heading - heading))

    def miss(self, angles: Sequence[float]) -> float:
        """Return both errors as one length. Half a turn weighs as much as the reach."""
        distance, turn = self.errors(angles)
        return hypot(distance, turn * self.arm.reach / pi)

    def fitted(self, angles: Sequence[float]) -> Angles | None:
        """Return the pose moved by whole turns into the limits, or None if it breaks one."""
        pose = []
        for angle, limit, near in zip(angles, self.arm.limits, self._anchor, strict=True):
            if (value := fit(angle, limit, near)) is None:
                return None
            pose.append(value)
        return tuple(pose)

    def clamped(self, angles: Sequence[float]) -> Angles:
        """Return the pose with every joint that breaks a limit stopped at it."""
        return tuple(map(clamp, angles, self.arm.limits, self._anchor))

    def displacement(self, angles: Sequence[float]) -> float:
        """Return how far the joints turn from `near` to this pose, as one distance."""
        return hypot(*travel(self._anchor, angles, self.arm.limits))

    @property
    def _anchor(self) -> Angles:
        return self.near or (0.0,) * len(self.arm.lengths)
