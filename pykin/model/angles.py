"""Angles in radians: wrapping them, and fitting them between joint limits."""

from collections.abc import Sequence
from math import ceil, floor, pi, remainder, tau

Angles = tuple[float, ...]
Limit = tuple[float, float]

# An angle this close to a limit counts as on it: a solver's rounding must not lose a solution.
LIMIT_SLACK = 2e-15


class Rail(tuple[float, float]):
    """The limits of a slide, which may be infinite. Its value is a length, and is never wrapped."""

    __slots__ = ()


def wrap(angle: float) -> float:
    """Return the same direction as an angle in [-pi, pi).

    >>> wrap(pi) == -pi, wrap(0.5 + tau)
    (True, 0.5)
    """
    if -pi <= angle < pi:
        return angle + 0.0  # Adding zero turns -0.0 into 0.0.
    wrapped = remainder(angle, tau)
    return -pi if wrapped == pi else wrapped + 0.0


def unwrap(angle: float, near: float) -> float:
    """Return `angle`, moved by whole turns to within half a turn of `near`.

    >>> round(unwrap(-3.0, near=3.0), 4)
    3.2832
    """
    return angle + tau * round((near - angle) / tau)


def fit(angle: float, limit: Limit | None, near: float = 0.0) -> float | None:
    """Return `angle` moved by whole turns into `limit`, or None if no turn fits.

    A range wider than a turn offers a choice, and the value closest to `near` is taken.

    >>> from math import degrees, radians
    >>> round(degrees(fit(radians(170), (radians(-200), radians(70)))))
    -190
    """
    if type(limit) is Rail:
        stopped = min(max(angle, limit[0]), limit[1]) + 0.0
        return stopped if abs(stopped - angle) <= LIMIT_SLACK * abs(angle) else None
    angle = wrap(angle)
    if limit is None:
        return angle
    lower, upper = limit
    if lower <= angle <= upper and upper - lower < tau:
        return angle
    fewest = ceil((lower - LIMIT_SLACK - angle) / tau)
    most = floor((upper + LIMIT_SLACK - angle) / tau)
    if fewest > most:
        return None
    turns = min(max(round((near - angle) / tau), fewest), most)
    return min(max(angle + tau * turns, lower), upper)


def clamp(angle: float, limit: Limit | None, near: float = 0.0) -> float:
    """Return the allowed angle that points most nearly the same way as `angle`.

    >>> clamp(-3.0, (0.0, 2.5))
    2.5
    """
    if limit is None:
        return wrap(angle)
    if (fitted := fit(angle, limit, near)) is not None:
        return fitted
    lower, upper = limit
    if type(limit) is Rail:
        return lower if angle < lower else upper
    return lower if abs(wrap(angle - lower)) <= abs(wrap(angle - upper)) else upper


def travel(start: Sequence[float], end: Sequence[float], limits: Sequence[Limit | None]) -> Angles:
    """Return how far each joint turns between two poses.

    A free joint takes the short way round. One with limits cannot, and goes straight.

    >>> [round(turn, 2) for turn in travel([3, 3], [-3, -3], [None, (-3.1, 3.1)])]
    [0.28, -6]
    """
    return tuple(
        b - a if limit else wrap(b - a) for a, b, limit in zip(start, end, limits, strict=True)
    )
