"""Point-to-point moves: every joint goes from rest to rest, and all arrive together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

from pykin.ik.reasons import outside_limit
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.errors import PykinError, shown
from pykin.motion.trajectory import State, Trajectory, limits_for

PROFILES = ("trapezoid", "cubic", "quintic")
# Over a distance of 1 in a time of 1, a polynomial's greatest speed and acceleration.
PEAKS = {"cubic": (1.5, 6.0), "quintic": (15 / 8, 10 / sqrt(3))}


class Need(NamedTuple):
    """The time that a joint needs, and the limit that sets it: "speed" or "acceleration"."""

    time: float
    limit: str


def move(
    arm: Arm,
    start: Iterable[float],
    end: Iterable[float],
    speed: float | Iterable[float],
    acceleration: float | Iterable[float],
    profile: str = "trapezoid",
) -> Trajectory:
    """Return the quickest move between two poses that a profile allows.

    The joint values are taken as they are, so from 3 to -3 is the long way round. Each limit is one
    number, or one for each joint. `profile` is "trapezoid", "cubic" or "quintic".

    >>> move(Arm([1]), [0], [3], speed=1, acceleration=2).duration
    3.5
    """
    ends = joint_values(arm, start), joint_values(arm, end)
    if not isinstance(profile, str) or profile not in PROFILES:
        raise PykinError(f"The profile must be one of {', '.join(PROFILES)}, not {shown(profile)}.")
    for name, pose in zip(("start", "end"), ends, strict=True):
        for joint, value in enumerate(pose):
            if not arm.lower[joint] - 1e-12 <= value <= arm.upper[joint] + 1e-12:
                raise PykinError(f"The {name} {outside_limit(arm, joint, value)}.")
    speeds = limits_for(arm, speed, "speed limit")
    gains = limits_for(arm, acceleration, "acceleration limit")
    distances = [abs(b - a) for a, b in zip(*ends, strict=True)]
    times = [need(profile, *it).time for it in zip(distances, speeds, gains, strict=True)]
    duration, slowest = max(times), times.index(max(times))
    if not duration:
        return Trajectory(arm, 0.0, ends)
    ramps: Sequence[float] = [0.0] * len(arm)
    if profile == "trapezoid":
        own = min(speeds[slowest] / gains[slowest], duration / 2)
        ramps = [_ramp(own, duration, *it) for it in zip(distances, speeds, gains, strict=True)]
    return Trajectory(arm, duration, ends, _Law(profile, ends, duration, ramps))


def need(profile: str, distance: float, speed: float, gain: float) -> Need:
    """Return the least time in which one joint can go so far."""
    if profile != "trapezoid":
        top_speed, top_gain = PEAKS[profile]
        by_speed, by_gain = top_speed * distance / speed, sqrt(top_gain * distance / gain)
        return Need(by_speed, "speed") if by_speed > by_gain else Need(by_gain, "acceleration")
    if distance > speed * speed / gain:
        return Need(distance / speed + speed / gain, "speed")
    return Need(2 * sqrt(distance / gain), "acceleration")


def _ramp(wish: float, time: float, distance: float, speed: float, gain: float) -> float:
    """With the slowest joint's ramp, the move is straight. A joint keeps to that where it can."""
    shortest = 2 * distance / gain / (time + sqrt(max(time * time - 4 * distance / gain, 0.0)))
    longest = time - distance / speed
    if longest < 1e-9 * time:  # That difference has lost its digits.
        longest = speed / gain
    return min(max(min(wish, longest), shortest), time / 2)


@dataclass(frozen=True)
class _Law:
    profile: str
    ends: tuple[Angles, Angles]
    duration: float
    ramps: Sequence[float]

    def __call__(self, time: float) -> State:
        joints = []
        for start, end, ramp in zip(*self.ends, self.ramps, strict=True):
            share, speed, gain = self._shape(time / self.duration, ramp / self.duration)
            way = end - start
            joints.append(
                (start + way * share, way * speed / self.duration, way * gain / self.duration**2)
            )
        return State(*zip(*joints, strict=True))

    def _shape(self, t: float, ramp: float) -> tuple[float, float, float]:
        """The share of the way at a share of the time, and its first two derivatives."""
        if self.profile == "cubic":
            return t * t * (3 - 2 * t), 6 * t * (1 - t), 6 - 12 * t
        if self.profile == "quintic":
            return (
                t**3 * (10 - 15 * t + 6 * t * t),
                30 * (t * (1 - t)) ** 2,
                60 * t * (1 - t) * (1 - 2 * t),
            )
        top = 1 / (1 - ramp)
        if t < ramp:
            return top * t * t / (2 * ramp), top * t / ramp, top / ramp
        if 1 - t < ramp:
            return 1 - top * (1 - t) ** 2 / (2 * ramp), top * (1 - t) / ramp, -top / ramp
        return top * (t - ramp / 2), top, 0.0
