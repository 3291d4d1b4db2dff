"""The arm: link lengths, joint limits and where it stands."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import degrees, fsum, inf, pi
from typing import Any

from pykin.model.angles import Angles, Limit
from pykin.model.checks import LARGEST, items, not_negative, number, numbers, positive, refusal
from pykin.model.errors import PykinError, shown
from pykin.model.pose import Pose, as_pose
from pykin.model.text import counted

MOST_LINKS = 1000
SHORTEST_LINK = 1 / LARGEST


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Arm:
    """A planar chain of 1 to 1,000 links, each on a revolute joint.

    Args:
        lengths: the links from the base outwards, in any one unit.
        limits: for each joint, (lower, upper) in radians, or None if it turns freely.
        base: where joint 1 stands, and the direction that its angle is measured from.
        thickness: the width of every link. It matters only beside obstacles.

    Without limits the tip reaches exactly the ring from `inner_reach` to `reach`.

    >>> arm = Arm([1.0, 0.75], limits=[(-2.0, 2.0), None])
    >>> len(arm), arm.inner_reach, arm.reach
    (2, 0.25, 1.75)
    """

    lengths: tuple[float, ...]
    limits: tuple[Limit | None, ...]
    base: Pose
    thickness: float
    reach: float = field(compare=False)
    inner_reach: float = field(compare=False)
    # Worked out once, for the solvers. A free joint's range is endless, and its middle is zero.
    has_limits: bool = field(compare=False)
    has_locked_joints: bool = field(compare=False)
    lower: Angles = field(compare=False)
    upper: Angles = field(compare=False)
    middle: Angles = field(compare=False)

    def __init__(
        self,
        lengths: Iterable[float],
        limits: Iterable[Iterable[float] | None] | None = None,
        base: Iterable[float] | None = None,
        *,
        thickness: float = 0.0,
    ) -> None:
        links = _checked_lengths(lengths)
        ranges = _checked_limits(limits, len(links))
        *shorter, longest = sorted(links)
        store = object.__setattr__  # The way to fill in a frozen dataclass.
        store(self, "lengths", links)
        store(self, "limits", ranges)
        store(self, "base", Pose() if base is None else as_pose(base, "the base"))
        store(self, "thickness", not_negative(thickness, "the thickness"))
        store(self, "reach", fsum(links))
        store(self, "inner_reach", max(0.0, longest - fsum(shorter)))
        store(self, "has_limits", any(ranges))
        store(self, "has_locked_joints", any(it[0] == it[1] for it in ranges if it))
        store(self, "lower", tuple(it[0] if it else -inf for it in ranges))
        store(self, "upper", tuple(it[1] if it else inf for it in ranges))
        store(self, "middle", tuple((it[0] + it[1]) / 2 if it else 0.0 for it in ranges))

    def __len__(self) -> int:
        return len(self.lengths)

    def __repr__(self) -> str:
        limits = f", limits={list(self.limits)}" if self.has_limits else ""
        base = f", base={self.base}" if any(self.base) else ""
        thickness = f", thickness={self.thickness}" if self.thickness else ""
        return f"Arm({list(self.lengths)}{limits}{base}{thickness})"


def check_arm(arm: object) -> None:
    """Refuse anything but an Arm."""
    if not isinstance(arm, Arm):
        raise PykinError(f"Expected an Arm, such as Arm([1.0, 0.8]), not {shown(arm)}.")


def ranges_of(arm: Arm) -> list[Limit]:
    """Return the range to draw each joint's angle from: its limits, or one whole turn."""
    return [limit or (-pi, pi) for limit in arm.limits]


def joint_values(arm: Arm, values: Any, noun: str = "angle") -> tuple[float, ...]:
    """Return one finite float for each joint of the arm.

    >>> joint_values(Arm([1, 1]), [0.3])
    Traceback (most recent call last):
    pykin.model.errors.PykinError: The arm has 2 joints, so it needs 2 angles, not 1: [0.3].
    """
    check_arm(arm)
    values = getattr(values, "angles", values)  # A Solution stands for its angles.
    if getattr(values, "ndim", 0) == 1 and hasattr(values, "tolist"):
        values = values.tolist()
    if type(values) in (list, tuple) and len(values) == len(arm.lengths):
        for value in values:
            if type(value) is not float or not -LARGEST <= value <= LARGEST:
                break
        else:  # Plain floats, which need no converting and no naming.
            return tuple(values)
    given = items(values, f"the {noun}s", MOST_LINKS)
    if len(given) != len(arm.lengths):
        raise PykinError(
            f"The arm has {counted(len(arm), 'joint')}, so it needs {counted(len(arm), noun)}, "
            f"not {len(given)}: {shown(given)}."
        )
    return tuple(number(value, f"the {noun} of joint {i}") for i, value in enumerate(given, 1))


def _checked_lengths(lengths: Any) -> tuple[float, ...]:
    given = items(lengths, "the lengths", MOST_LINKS)
    if not given:
        raise PykinError("An arm needs at least one link, and the list of lengths is empty.")
    return tuple(_checked_length(value, i) for i, value in enumerate(given, 1))


def _checked_length(value: Any, link: int) -> float:
    name = f"the length of link {link}"
    length = positive(value, name)
    if length < SHORTEST_LINK:
        raise refusal(name, f"must be at least {SHORTEST_LINK:g}, not {length:g}")
    return length


def _checked_limits(limits: Any, joints: int) -> tuple[Limit | None, ...]:
    if limits is None:
        return (None,) * joints
    given = items(limits, "the limits", MOST_LINKS)
    if len(given) != joints:
        raise PykinError(
            f"The arm has {counted(joints, 'joint')}, so it needs {counted(joints, 'limit')}, "
            f"each (lower, upper) or None, not {len(given)}: {shown(given)}."
        )
    return tuple(_checked_limit(value, i) for i, value in enumerate(given, 1))


def _checked_limit(value: Any, joint: int) -> Limit | None:
    if value is None:
        return None
    lower, upper = numbers(value, f"joint {joint}'s limits", ("lower end", "upper end"))
    if lower > upper:
        raise PykinError(
            f"The limits of joint {joint} are reversed: the lower, {degrees(lower):g}° "
            f"({lower:g} rad), is above the upper, {degrees(upper):g}° ({upper:g} rad)."
        )
    return lower, upper
