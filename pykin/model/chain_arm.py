"""The arm that a chain describes, and the plain arm that one without slides comes down to."""

import warnings
from cmath import phase, rect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum, inf
from typing import Any

from pykin.model.angles import Angles, Limit, Rail, clamp, wrap
from pykin.model.arm import Arm, fill
from pykin.model.chain import Chain, Joint
from pykin.model.checks import not_negative
from pykin.model.errors import PykinError
from pykin.model.limits import checked_limits, warn_of_degrees
from pykin.model.pose import Pose, as_pose


def arm_of(
    chain: Chain,
    limits: Iterable[Iterable[float] | None] | None = None,
    base: Iterable[float] | None = None,
    thickness: float = 0.0,
) -> Arm:
    """Return the chain's arm: a plain one if it can be."""
    lengths = [abs(link.end) for link in chain.links]
    if chain.is_plain:
        return Arm(lengths, limits, base, thickness=thickness)
    return ChainArm(lengths, limits, base, thickness=thickness, chain=chain)


def quiet_arm_of(
    chain: Chain,
    limits: Iterable[Iterable[float] | None] | None,
    base: Iterable[float],
    thickness: float = 0.0,
) -> Arm:
    """`arm_of` for limits that a reader has put in radians itself, and that need no warning."""
    with warnings.catch_warnings(action="ignore"):
        return arm_of(chain, limits, base, thickness)


@dataclass(frozen=True, init=False, repr=False)
class ChainArm(Arm):
    """An arm with slides, signs or offsets. Its `lengths` are the rigid parts', end to end."""

    chain: Chain

    def __init__(
        self,
        lengths: Iterable[float],
        limits: Iterable[Iterable[float] | None] | None,
        base: Iterable[float] | None,
        *,
        thickness: float,
        chain: Chain,
    ) -> None:
        sizes = tuple(abs(link.end) for link in chain.links)
        if tuple(lengths) != sizes:
            raise PykinError("This arm's lengths are in its chain: use `Arm.from_chain` anew.")
        slides = [not joint.spin for joint in chain.joints]
        ranges = checked_limits(limits, len(sizes), slides)
        place = Pose() if base is None else as_pose(base, "the base")
        fill(self, sizes, ranges, place, not_negative(thickness, "the thickness"))
        object.__setattr__(self, "chain", chain)
        if any(slides):
            self._allow_for_slides()
        warn_of_degrees([None if slide else it for it, slide in zip(ranges, slides, strict=True)])

    def _allow_for_slides(self) -> None:
        spans = self._spans()
        reach = fsum(most for _, most in spans)
        others = [fsum(most for _, most in spans[:i] + spans[i + 1 :]) for i in range(len(spans))]
        inner = max(0.0, *(least - rest for (least, _), rest in zip(spans, others, strict=True)))
        middle = [sum(it) / 2 if it and is_bounded(it) else clamp(0.0, it) for it in self.stops]
        for name, value in ("reach", reach), ("inner_reach", inner), ("middle", tuple(middle)):
            object.__setattr__(self, name, value)

    def _spans(self) -> list[tuple[float, float]]:
        """Bounds on each distance from one turning joint to the next: exact for a single slide."""
        spans, parts, turn = [], [0j], 1 + 0j
        rails: list[tuple[complex, Limit]] = []
        for joint, link, stop in zip(self.joints, self.chain.links, self.stops, strict=True):
            if joint.spin:
                spans.append(_span(sum(parts), rails))
                parts, rails, turn = [], [], 1 + 0j
            elif stop:
                rails.append((joint.axis * turn, stop))
            parts.append(link.end * turn)
            turn *= rect(1.0, link.turn)
        return [*spans, _span(sum(parts), rails)]

    @property
    def joints(self) -> tuple[Joint, ...]:
        return self.chain.joints

    @cached_property
    def slides(self) -> tuple[bool, ...]:
        return tuple(not joint.spin for joint in self.joints)

    @cached_property
    def stops(self) -> tuple[Limit | None, ...]:
        pairs = zip(self.limits, self.slides, strict=True)
        return tuple(Rail(limit or (-inf, inf)) if slides else limit for limit, slides in pairs)

    @cached_property
    def foot(self) -> Pose:
        lead = self.chain.lead
        return self.base @ Pose._make((lead.end.real, lead.end.imag, lead.turn))

    @cached_property
    def size(self) -> float:
        """The reach, unless that is endless: then twice all that has a length, or else 2."""
        rails = [end for stop in self.stops if isinstance(stop, Rail) for end in stop]
        known = fsum([*self.lengths, max((abs(it) for it in rails if abs(it) < inf), default=0.0)])
        return (self.reach or 1.0) if self.reach < inf else 2 * (known or 1.0)

    @cached_property
    def straight(self) -> "StraightArm | None":
        """The plain arm whose links run straight from joint to joint, or None if a joint slides."""
        return None if any(self.slides) else StraightArm(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return arm_of, (self.chain, self.limits, self.base, self.thickness)

    def __repr__(self) -> str:
        return f"Arm.from_chain({str(self.chain)!r}{self._options()})"


class StraightArm(Arm):
    """Its angles are sign * value + offset for the values of `whole`. It is for the solvers."""

    whole: ChainArm
    signs: Angles
    offsets: Angles
    _tool: float

    def __init__(self, whole: ChainArm) -> None:
        offsets, carried = [], 0.0
        for link in whole.chain.links:
            offsets.append(wrap(carried + phase(link.end)))
            carried = link.turn - phase(link.end)
        signs = tuple(joint.spin for joint in whole.joints)
        self.__dict__.update(whole=whole, signs=signs, offsets=tuple(offsets), _tool=carried)
        ends = map(sorted, zip(self.angles(whole.lower), self.angles(whole.upper), strict=True))
        limits = [limit and (lo, hi) for limit, (lo, hi) in zip(whole.limits, ends, strict=True)]
        fill(self, whole.lengths, tuple(limits), whole.foot, whole.thickness)

    def __reduce__(self) -> tuple[Any, ...]:
        return StraightArm, (self.whole,)

    @property
    def tool(self) -> float:
        return self._tool

    def angles(self, values: Sequence[float]) -> Angles:
        """Return a pose of the whole arm as one of this."""
        parts = zip(self.signs, values, self.offsets, strict=True)
        return tuple(sign * value + offset for sign, value, offset in parts)

    def values(self, angles: Sequence[float]) -> Angles:
        """Return a pose of this arm as one of the whole. Nothing is wrapped."""
        parts = zip(self.signs, angles, self.offsets, strict=True)
        return tuple(sign * (angle - offset) + 0.0 for sign, angle, offset in parts)

    def allowed_values(self, angles: Sequence[float]) -> Angles:
        """`values` for an allowed pose: wrapped, and not past a limit by rounding."""
        values = self.values(angles)
        return tuple(map(clamp, values, self.whole.limits, values))


def straight_of(arm: Arm) -> StraightArm | None:
    """Return the plain arm that stands for a chain of turning joints. None for any other arm."""
    return arm.straight if isinstance(arm, ChainArm) else None


def is_bounded(limit: Limit | None) -> bool:
    return limit is not None and -inf < limit[0] and limit[1] < inf


def _span(fixed: complex, rails: list[tuple[complex, Limit]]) -> tuple[float, float]:
    """The least and greatest length of a fixed vector with slides added to it."""
    least = abs(fixed) * (not rails)
    if len(rails) == 1:
        ((axis, (lower, upper)),) = rails
        least = abs(fixed + axis * min(max(-(fixed / axis).real, lower), upper))
    if not all(is_bounded(stop) for _, stop in rails):
        return least, inf
    # The slides sweep a polygon. Each corner is its furthest point just beside a side's normal.
    ways = [way * axis * (1j + 1e-9) for axis, _ in rails for way in (1, -1)]
    corners = [sum(axis * stop[(axis / way).real > 0] for axis, stop in rails) for way in ways]
    return least, max(abs(fixed + corner) for corner in corners or [0])
