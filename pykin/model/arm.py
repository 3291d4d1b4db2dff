"""The arm: link lengths, joint limits and where it stands."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from math import degrees, fsum, inf, pi, tau
from typing import Any, TypeVar

from pykin.model.angles import Angles, Limit, Rail
from pykin.model.chain import TURN, Chain, Joint, read_chain
from pykin.model.checks import LARGEST, items, not_negative, number, positive, refusal
from pykin.model.errors import PykinError, shown
from pykin.model.limits import checked_limits, warn_of_degrees
from pykin.model.pose import Pose, as_pose
from pykin.model.text import counted

MOST_LINKS = 1000
SHORTEST_LINK = 1 / LARGEST
# Lengths that differ by less than this share of the reach, for each link, count as equal.
ROUNDING = 3e-15

T = TypeVar("T")


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Arm:
    """A planar chain of 1 to 1,000 links, each on a revolute joint. See also `from_chain`.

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
    reach: float = field(init=False, compare=False)
    inner_reach: float = field(init=False, compare=False)
    chain: Chain | None = field(init=False, compare=False)  # Only where lengths cannot say it all.
    # Worked out once, for the solvers. A free joint's range is endless, and its middle is zero.
    has_limits: bool = field(init=False, compare=False)
    needs_welding: bool = field(init=False, compare=False)  # A locked joint, or an empty link.
    winds: bool = field(init=False, compare=False)  # A range of more than a turn.
    lower: Angles = field(init=False, compare=False)
    upper: Angles = field(init=False, compare=False)
    middle: Angles = field(init=False, compare=False)
    shares: tuple[float, ...] = field(init=False, compare=False)  # The lengths, in reaches.
    # The distance that rounding alone can put between the tip and a point that it is on.
    slack: float = field(init=False, compare=False)
    wrist_ring: tuple[float, float] = field(init=False, compare=False)  # Without the last link.
    _kept: dict[Any, Any] = field(init=False, compare=False)

    def __init__(
        self,
        lengths: Iterable[float],
        limits: Iterable[Iterable[float] | None] | None = None,
        base: Iterable[float] | None = None,
        *,
        thickness: float = 0.0,
    ) -> None:
        links = _checked_lengths(lengths)
        ranges = checked_limits(limits, len(links))
        place = _ORIGIN if base is None else as_pose(base, "the base")
        fill(self, links, ranges, place, not_negative(thickness, "the thickness"))
        if self.has_limits:
            warn_of_degrees(ranges)

    @staticmethod
    def from_chain(
        text: str,
        limits: Iterable[Iterable[float] | None] | None = None,
        base: Iterable[float] | None = None,
        *,
        thickness: float = 0.0,
    ) -> "Arm":
        """Return any planar arm, from its turns `R` and its moves `tx` and `ty`, base first.

        Each takes a number (degrees for `R`) or the next joint, as `q1` or `-q1`. A slide's value
        and limits are lengths, and a limit may be infinite.

        >>> Arm.from_chain("R(q1) tx(1) R(q2) tx(0.8)")
        Arm([1.0, 0.8])
        >>> Arm.from_chain("R(q1) tx(3) ty(q2)", limits=[None, (0, 4)]).reach
        5.0
        """
        from pykin.model.chain_arm import arm_of  # It builds on this class.

        return arm_of(read_chain(text), limits, base, thickness)

    # What follows differs for a chain. Code that takes any arm goes by these.

    @property
    def joints(self) -> tuple[Joint, ...]:
        return (TURN,) * len(self.lengths)

    @property
    def slides(self) -> tuple[bool, ...]:
        return (False,) * len(self.lengths)

    @property
    def stops(self) -> tuple[Limit | None, ...]:
        """The limits, with a `Rail` for each slide. None is then a joint that wraps round."""
        return self.limits

    @property
    def foot(self) -> Pose:
        """Where joint 1 stands, and what the reach is measured from."""
        return self.base

    @property
    def size(self) -> float:
        """The length that tolerances and drawings go by."""
        return self.reach or 1.0

    @property
    def units(self) -> tuple[float, ...]:
        """For each joint, a change that moves the arm about as much as a radian does."""
        return tuple(self.size / 2 if slides else 1.0 for slides in self.slides)

    @property
    def tool(self) -> float:
        """What to add to a heading before it is shown."""
        return 0.0

    def __len__(self) -> int:
        return len(self.lengths)

    def __reduce__(self) -> tuple[Any, ...]:
        return trusted_arm, (self.lengths, self.limits, self.base, self.thickness)

    def __repr__(self) -> str:
        return f"Arm({list(self.lengths)}{self._options()})"

    def _options(self) -> str:
        limits = f", limits={list(self.limits)}" if self.has_limits else ""
        base = f", base={self.base}" if any(self.base) else ""
        thickness = f", thickness={self.thickness}" if self.thickness else ""
        return limits + base + thickness


_ORIGIN = Pose()


def trusted_arm(
    lengths: Sequence[float], limits: Sequence[Limit | None], base: Pose, thickness: float = 0.0
) -> Arm:
    """Return an arm from values that need no checking. Its links may have no length."""
    arm = object.__new__(Arm)
    fill(arm, tuple(lengths), tuple(limits), base, thickness)
    return arm


def kept(arm: Arm, make: Callable[[Arm], T]) -> T:
    """Return `make(arm)`, which is worked out at first need and then kept with the arm."""
    if make not in arm._kept:
        arm._kept[make] = make(arm)
    return arm._kept[make]  # type: ignore[no-any-return]


def check_arm(arm: object) -> None:
    """Refuse anything but an Arm."""
    if not isinstance(arm, Arm):
        raise PykinError(f"Expected an Arm, such as Arm([1.0, 0.8]), not {shown(arm)}.")


def ranges_of(arm: Arm) -> list[Limit]:
    """Return the range to draw each joint's angle from: its limits, or one whole turn.

    Where a slide has no end, it is given one at the arm's size from zero, or from its other end.
    """
    ranges = [stop or (-pi, pi) for stop in arm.stops]
    for joint, (lower, upper) in enumerate(ranges):
        if upper - lower == inf:
            known = lower if lower > -inf else upper if upper < inf else 0.0
            ranges[joint] = Rail((max(lower, known - arm.size), min(upper, known + arm.size)))
    return ranges


def as_typed(arm: Arm, pose: Sequence[float]) -> list[float]:
    """Return a pose as people read it: angles in degrees, and slides as they are."""
    return [q if slides else degrees(q) for q, slides in zip(pose, arm.slides, strict=True)]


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


def fill(
    arm: Arm,
    lengths: tuple[float, ...],
    limits: tuple[Limit | None, ...],
    base: Pose,
    thickness: float,
) -> None:
    """Set all of a new arm's fields."""
    inner_reach, reach = _ring_of(lengths)
    share = ROUNDING if len(lengths) <= 3 else ROUNDING * len(lengths)
    store = object.__setattr__  # The way to fill in a frozen dataclass.
    store(arm, "lengths", lengths)
    store(arm, "limits", limits)
    store(arm, "base", base)
    store(arm, "thickness", thickness)
    store(arm, "reach", reach)
    store(arm, "inner_reach", inner_reach)
    store(arm, "chain", None)
    lower, upper, middle = [-inf] * len(limits), [inf] * len(limits), [0.0] * len(limits)
    has_limits, needs_welding, winds = any(limits), 0 in lengths, False
    for i, limit in enumerate(limits) if has_limits else ():
        if limit:
            least, most = lower[i], upper[i] = limit
            middle[i] = (least + most) / 2
            needs_welding, winds = needs_welding or least == most, winds or most - least > tau
    store(arm, "has_limits", has_limits)
    store(arm, "needs_welding", needs_welding)
    store(arm, "winds", winds)
    store(arm, "lower", tuple(lower))
    store(arm, "upper", tuple(upper))
    store(arm, "middle", tuple(middle))
    store(arm, "shares", tuple([length / (reach or 1.0) for length in lengths]))
    store(arm, "slack", share * reach + 2.3e-16 * (abs(base.x) + abs(base.y)))
    store(arm, "wrist_ring", _ring_of(lengths[:-1]))
    store(arm, "_kept", {})


def _ring_of(lengths: tuple[float, ...]) -> tuple[float, float]:
    reach = fsum(lengths)
    if not lengths or 2 * max(lengths) < reach:
        return 0.0, reach
    *shorter, longest = sorted(lengths)
    return max(0.0, longest - fsum(shorter)), reach


def _checked_lengths(lengths: Any) -> tuple[float, ...]:
    given = items(lengths, "the lengths", MOST_LINKS)
    if not given:
        raise PykinError("An arm needs at least one link, and the list of lengths is empty.")
    return tuple(map(_checked_length, given, range(1, len(given) + 1)))


def _checked_length(value: Any, link: int) -> float:
    if type(value) is float and SHORTEST_LINK <= value <= LARGEST:
        return value
    name = f"the length of link {link}"
    length = positive(value, name)
    if length < SHORTEST_LINK:
        raise refusal(name, f"must be at least {SHORTEST_LINK:g}, not {length:g}")
    return length
