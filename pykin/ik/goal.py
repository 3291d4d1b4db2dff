"""One inverse problem, as the solvers see it."""

from cmath import rect
from collections.abc import Iterable, Sequence
from math import atan2, cos, dist, fsum, hypot, pi, remainder, sin, sqrt, tau
from typing import NamedTuple

from pykin.kinematics.forward import walk
from pykin.model.angles import Angles, clamp, fit, wrap
from pykin.model.arm import Arm
from pykin.model.chain_arm import straight_of

# Beyond the closed forms, a pose is a solution if it misses by less than this share of the reach.
CLOSE_ENOUGH = 5e-10
FAR = 1e6  # A target further off than this many reaches is only a direction.
SAME_POSE = 1e-4  # Radians. At a singularity, rounding alone moves a solution by a tenth of this.


class Goal(NamedTuple):
    """An arm, the target that its tip should reach, and the pose to stay close to."""

    arm: Arm
    x: float
    y: float
    heading: float | None = None
    near: Angles | None = None

    @property
    def target(self) -> tuple[float, ...]:
        _, x, y, heading, _ = self
        return (x, y) if heading is None else (x, y, heading)

    @property
    def placing(self) -> tuple[float, ...]:
        """The links that are free to place the wrist. A heading fixes the last link."""
        return self.arm.lengths if self.heading is None else self.arm.lengths[:-1]

    @property
    def wrist(self) -> tuple[float, float]:
        """Where those links must end, measured from the base: the target, less a fixed link."""
        arm, x, y, heading, _ = self
        x, y = x - arm.base.x, y - arm.base.y
        if heading is None:
            return x, y
        last = arm.lengths[-1]
        return x - last * cos(heading), y - last * sin(heading)

    @property
    def ring(self) -> tuple[float, float]:
        """The least and greatest distance from the base that those links can span."""
        if self.heading is None:
            return self.arm.inner_reach, self.arm.reach
        return self.arm.wrist_ring

    @property
    def from_foot(self) -> complex:
        """The target as x + iy, measured from where joint 1 stands."""
        return complex(self.x - self.arm.foot.x, self.y - self.arm.foot.y)

    def straightened(self) -> "Goal":
        """Return the same goal for the plain arm that a chain of turning joints comes down to."""
        if not (arm := straight_of(self.arm)):
            return self
        heading = None if self.heading is None else wrap(self.heading - arm.tool)
        pairs = zip(arm.angles(self.near), arm.limits, strict=True) if self.near else ()
        near = tuple(angle if limit else wrap(angle) for angle, limit in pairs)
        return Goal(arm, self.x, self.y, heading, near or None)

    def seen_from_base(self) -> complex:
        """Return the target as x + iy, in reaches and in the base's frame."""
        arm, x, y, _, _ = self
        base_x, base_y, base_angle = arm.base
        x, y = x - base_x, y - base_y
        distance = hypot(x, y) / (arm.reach or 1.0)  # Locked links may cancel.
        return rect(distance if distance < FAR else FAR, atan2(y, x) - base_angle)

    def completed(self, angles: Sequence[float]) -> Angles:
        """Return the placing links' angles, followed by the one that makes up the heading."""
        if self.heading is None:
            return tuple(angles)
        return (*angles, wrap(self.heading - fsum([self.arm.base.angle, *angles])))

    def errors(self, angles: Sequence[float]) -> tuple[float, float]:
        """Return by how far a pose misses the target, and by what angle it misses the heading."""
        if self.arm.chain:
            (*_, tip), (*_, heading) = walk(self.arm, angles)
            turn = 0.0 if self.heading is None else abs(wrap(self.heading - heading))
            return abs(self.from_foot - tip), turn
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
        return hypot(distance, turn * self.arm.size / pi)

    def fitted(self, angles: Sequence[float]) -> Angles | None:
        """Return the pose moved by whole turns into the limits, or None if it breaks one."""
        pose = []
        for angle, limit, near in zip(angles, self.arm.stops, self._anchor):  # noqa: B905
            if (value := fit(angle, limit, near)) is None:
                return None
            pose.append(value)
        return tuple(pose)

    def clamped(self, angles: Sequence[float]) -> Angles:
        """Return the pose with every joint that breaks a limit stopped at it."""
        return tuple(map(clamp, angles, self.arm.stops, self._anchor))

    def displacement(self, angles: Sequence[float]) -> float:
        """Return how far the joints turn from `near` to this pose, as one distance."""
        near = self.near or self._anchor
        direct = dist(near, angles)
        if direct <= pi or None not in (
            limits := self.arm.stops
        ):  # No joint has a shorter way round.
            return direct
        squares = 0.0
        for start, end, limit in zip(near, angles, limits):  # noqa: B905 (strict is slow)
            turn = end - start if limit else remainder(end - start, tau)
            squares += turn * turn
        return sqrt(squares)

    def distinct(self, poses: Iterable[Angles]) -> list[Angles]:
        """Return each different pose once: the closest to `near` first, or else elbow-down."""
        kept: list[Angles] = []
        for pose in poses:
            if all(self.apart(pose, other) > SAME_POSE for other in kept):
                kept.append(pose)
        if self.near:
            return sorted(kept, key=self.displacement)
        if self.arm.chain:
            return kept
        return sorted(kept, key=lambda pose: len(pose) < 2 or wrap(pose[1]) <= 0)

    def apart(self, first: Sequence[float], second: Sequence[float]) -> float:
        """Return how different two poses look, in radians: whole turns do not count."""
        parts = zip(first, second, self.arm.slides, self.arm.units, strict=True)
        return hypot(*((b - a) / unit if slides else wrap(b - a) for a, b, slides, unit in parts))

    @property
    def _anchor(self) -> Angles:
        return self.near or (0.0,) * len(self.arm.lengths)
