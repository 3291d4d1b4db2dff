"""Time a path so that no joint passes its speed or acceleration limit.

One pass backwards and one forwards find the highest safe speed at each junction of its pieces.
"""

from bisect import bisect_right
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass
from math import inf, sqrt
from typing import Any, NamedTuple

from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import number, positive
from pykin.model.errors import PykinError, shown
from pykin.model.work import finish
from pykin.motion.joint_path import JointPath
from pykin.motion.rounding import Piece, pieces_of

# The share of a joint's acceleration limit that turning may use. The rest is for changing speed.
FOR_TURNING = 0.8


class State(NamedTuple):
    """The joints at one moment, in rad, rad/s and rad/s²."""

    angles: Angles
    velocities: Angles
    accelerations: Angles


@dataclass(frozen=True, repr=False)
class Trajectory:
    """A motion from rest to rest."""

    _pieces: Sequence[Piece]
    _speeds: Sequence[float]
    _times: Sequence[float]

    @property
    def duration(self) -> float:
        """In seconds."""
        return self._times[-1]

    def at(self, time: float) -> State:
        """Return the joints' state. Before the start and after the end, the arm is at rest."""
        time = number(time, "the time")
        within = min(max(time, 0.0), self.duration)
        i = min(bisect_right(self._times, within), len(self._pieces)) - 1
        start, heading, bend, length = self._pieces[i]
        gain = (self._speeds[i + 1] ** 2 - self._speeds[i] ** 2) / (2 * length) if length else 0.0
        elapsed = within - self._times[i]
        s, speed = (
            (self._speeds[i] + gain * elapsed / 2) * elapsed,
            self._speeds[i] + gain * elapsed,
        )
        if time != within:
            speed = gain = 0.0
        slopes = [h + b * s for h, b in zip(heading, bend, strict=True)]
        return State(
            tuple(q + (h + b * s / 2) * s for q, h, b in zip(start, heading, bend, strict=True)),
            tuple(slope * speed for slope in slopes),
            tuple(slope * gain + b * speed**2 for slope, b in zip(slopes, bend, strict=True)),
        )

    def __repr__(self) -> str:
        return f"<Trajectory of {self.duration:.3f} s>"


def schedule(
    path: JointPath, speed: float | Iterable[float], acceleration: float | Iterable[float]
) -> Trajectory:
    """Return a quick motion along a path, within limits in rad/s and rad/s².

    Each limit is one number, or one for each joint.

    >>> from pykin import Arm
    >>> from pykin.motion import follow
    >>> motion = schedule(follow(Arm([1, 1]), [(1.5, -0.5), (1.5, 0.5)]), speed=1, acceleration=2)
    >>> motion.at(0).velocities == (0, 0), 1 < motion.duration < 2
    (True, True)
    """
    return finish(scheduling(path, speed, acceleration))


def scheduling(
    path: JointPath, speed: float | Iterable[float], acceleration: float | Iterable[float]
) -> Generator[None, None, Trajectory]:
    """`schedule` in small slices of work."""
    if not isinstance(path, JointPath):
        raise PykinError(f"Expected what `follow` returns, not {shown(path)}.")
    if not path.ok:
        raise PykinError(path.reason)
    speeds = _limits(path.arm, speed, "speed limit")
    gains = _limits(path.arm, acceleration, "acceleration limit")
    pieces, rules = [], []
    squares = [0.0]  # Of the speed along the curve, at each junction.
    for piece in pieces_of(path):
        # For each joint: the most of the curve's speed that it takes, its curvature, its limit.
        rule = [
            (max(abs(h), abs(h + b * piece.length)), abs(b), gain)
            for h, b, gain in zip(piece.heading, piece.bend, gains, strict=True)
        ]
        caps = [
            _speed_caps(*joint, piece.length)
            for joint in zip(piece.heading, piece.bend, speeds, strict=True)
        ]
        caps += [(FOR_TURNING * gain / bend,) * 2 for _, bend, gain in rule if bend]
        entering, leaving = map(min, zip(*caps, strict=True))
        squares[-1:] = min(squares[-1], entering), leaving
        pieces.append(piece)
        rules.append(rule)
        yield
    if not pieces:
        still = (0.0,) * len(path.arm)
        return Trajectory([Piece(path.angles[0], still, still, 0.0)], [0.0, 0.0], [0.0, 0.0])
    squares[-1] = 0.0
    for i in reversed(range(len(pieces))):
        squares[i] = min(squares[i], _attainable(squares[i + 1], pieces[i].length, rules[i]))
        yield
    times = [0.0]
    for i, piece in enumerate(pieces):
        squares[i + 1] = min(squares[i + 1], _attainable(squares[i], piece.length, rules[i]))
        times.append(times[-1] + 2 * piece.length / (sqrt(squares[i]) + sqrt(squares[i + 1])))
        yield
    return Trajectory(pieces, [*map(sqrt, squares)], times)


def _speed_caps(heading: float, bend: float, limit: float, length: float) -> tuple[float, float]:
    """Return the most that one joint lets the squared speed be at a piece's start and end.

    In between it changes linearly, and the true bound (limit / q')² is convex. So the bound's
    tangent at the middle is safe all the way, and unlike a constant it leaves no steps.
    """
    middle, change = heading + bend * length / 2, bend * length
    if abs(change) < abs(middle) / 4 and abs(middle) > 1e-50:
        cap = (limit / middle) ** 2
        return cap * (1 + change / middle), cap * (1 - change / middle)
    most = abs(middle) + abs(change) / 2
    cap = (limit / most) ** 2 if most > 1e-50 else inf
    return cap, cap


def _attainable(square: float, length: float, rule: list[tuple[float, float, float]]) -> float:
    """The highest squared speed at a piece's other end: share |s''| + bend s'² <= the limit."""
    return max(
        square,
        min(
            (2 * length * gain + share * square) / (share + 2 * length * bend)
            for share, bend, gain in rule
            if share or bend
        ),
    )


def _limits(arm: Arm, given: Any, noun: str) -> list[float]:
    several = (
        isinstance(given, Iterable)
        and not isinstance(given, str)
        and getattr(given, "ndim", None) != 0
    )
    values = joint_values(arm, given, noun) if several else [given] * len(arm)
    return [max(positive(value, f"the {noun}"), 1e-50) for value in values]
