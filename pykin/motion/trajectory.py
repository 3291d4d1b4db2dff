"""A motion in time, from rest to rest."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import number, positive
from pykin.motion.splines import Piece


class State(NamedTuple):
    """The joints at one moment, in rad, rad/s and rad/s². For a slide, a length stands for rad."""

    angles: Angles
    velocities: Angles
    accelerations: Angles


@dataclass(frozen=True, repr=False)
class Trajectory:
    """A motion from rest to rest. `duration` is in seconds."""

    arm: Arm
    duration: float
    _ends: tuple[Angles, Angles]
    _law: Callable[[float], State] | None = None

    def at(self, time: float) -> State:
        """Return the joints' state. Before the start and after the end, the arm is at rest."""
        time, still = number(time, "the time"), (0.0,) * len(self.arm)
        end = self._ends[time > 0]
        if self._law is None or not 0 <= time <= self.duration:
            return State(end, still, still)
        angles, velocities, accelerations = self._law(time)
        if time in (0, self.duration):
            return State(end, still, accelerations)
        allowed = map(min, map(max, angles, self.arm.lower), self.arm.upper)
        return State(tuple(allowed), velocities, accelerations)

    def __repr__(self) -> str:
        return f"<Trajectory of {self.duration:.3f} s>"


class Stride(NamedTuple):
    """A short time on one piece of a curve, from u = `start`, with the parameter's own motion."""

    piece: Piece
    start: float
    speed: float
    gain: float
    jerk: float
    time: float

    def state(self, elapsed: float, slowing: float = 1.0) -> State:
        piece, start, speed, gain, jerk, _ = self
        u = start + elapsed * (speed + elapsed * (gain / 2 + elapsed * jerk / 6)) / piece.length
        speed = (speed + elapsed * (gain + elapsed * jerk / 2)) / slowing
        gain, slopes = (gain + elapsed * jerk) / slowing**2, piece.slopes(u)
        accels = [a * gain + b * speed * speed for a, b in zip(slopes, piece.bends(u), strict=True)]
        return State(piece.pose(u), tuple([slope * speed for slope in slopes]), tuple(accels))


class Strides:
    """The law of a motion that takes strides one after another, all slowed by one factor."""

    def __init__(self, strides: Sequence[Stride], slowing: float) -> None:
        self.strides, self.slowing = strides, slowing
        self.times = list(accumulate((it.time * slowing for it in strides), initial=0.0))

    def __call__(self, time: float) -> State:
        i = min(bisect_right(self.times, time), len(self.strides)) - 1
        return self.strides[i].state((time - self.times[i]) / self.slowing, self.slowing)


def limits_for(arm: Arm, given: Any, noun: str) -> list[float]:
    """Return a limit on speed or acceleration for each joint, from one number or from several."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    if is_list and getattr(given, "ndim", None) != 0:
        given = joint_values(arm, given, noun)
    else:
        given = [given] * len(arm)
    return [max(positive(value, f"the {noun}"), 1e-50) for value in given]
