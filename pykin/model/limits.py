"""Joint limits as a caller gives them."""

import warnings
from collections.abc import Sequence
from itertools import zip_longest
from math import degrees, inf, pi
from typing import Any

from pykin.model.angles import Limit
from pykin.model.chain import MOST_JOINTS
from pykin.model.checks import LARGEST, items, numbers
from pykin.model.errors import PykinError, shown
from pykin.model.text import counted


def checked_limits(
    limits: Any, joints: int, slides: Sequence[bool] = ()
) -> tuple[Limit | None, ...]:
    """Return a range or None for each joint."""
    if limits is None:
        return (None,) * joints
    given = items(limits, "the limits", MOST_JOINTS)
    if len(given) != joints:
        raise PykinError(
            f"The arm has {counted(joints, 'joint')}, so it needs {counted(joints, 'limit')}, "
            f"each (lower, upper) or None, not {len(given)}: {shown(given)}."
        )
    checks = [_checked_rail if it else _checked_limit for it in slides] or [_checked_limit] * joints
    return tuple(checks[i](value, i + 1) for i, value in enumerate(given))


def _checked_rail(value: Any, joint: int) -> Limit | None:
    if value is None:
        return None
    name = f"joint {joint}'s limits"
    ends = items(value, name, most=1000)
    endless = [
        isinstance(end, float) and end == it for end, it in zip(ends, (-inf, inf), strict=False)
    ]
    finite = [0.0 if is_endless else end for end, is_endless in zip_longest(ends, endless)]
    lower, upper = numbers(finite, name, ("lower end", "upper end"))
    lower, upper = -inf if endless[0] else lower, inf if endless[1] else upper
    if lower > upper:
        raise PykinError(
            f"The limits of joint {joint} are reversed: the lower, {lower:g}, is above the upper, "
            f"{upper:g}."
        )
    return None if all(endless) else (lower, upper)


def _checked_limit(value: Any, joint: int) -> Limit | None:
    if value is None:
        return None
    is_plain = type(value) is tuple and [*map(type, value)] == [float, float]
    if is_plain and -LARGEST <= value[0] <= value[1] <= LARGEST:
        return value[0], value[1]
    lower, upper = numbers(value, f"joint {joint}'s limits", ("lower end", "upper end"))
    if lower > upper:
        raise PykinError(
            f"The limits of joint {joint} are reversed: the lower, {degrees(lower):g}° "
            f"({lower:g} rad), is above the upper, {degrees(upper):g}° ({upper:g} rad)."
        )
    return lower, upper


def warn_of_degrees(limits: Sequence[Limit | None]) -> None:
    """Few joints turn twice each way, and an angle in radians is seldom a round number."""
    for joint, limit in enumerate(limits, 1):
        if limit and 4 * pi < (end := max(map(abs, limit))) <= 720 and end == round(end, 1):
            lower, upper = limit
            warnings.warn(
                f"Limits are in radians, and joint {joint}'s, {lower:g} to {upper:g}, look like "
                f"degrees. If they are, give (radians({lower:g}), radians({upper:g})).",
                stacklevel=3,
            )
            return
