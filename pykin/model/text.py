"""Numbers as people read them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import degrees, floor, isfinite, log10

_units = ContextVar("units", default="degrees")


def fixed(value: float, decimals: int) -> str:
    """Return a number with a fixed count of decimals, and never as "-0.0".

    >>> fixed(-0.0001, 2), fixed(-1.5, 2), fixed(2.5e20, 2)
    ('0.00', '-1.50', '2.500e+20')
    """
    if abs(value) >= 1e12 or (decimals > 12 and value):
        return f"{value:.3e}"
    return f"{value:z.{min(decimals, 12)}f}"


def decimals_for(scale: float, digits: int = 3) -> int:
    """Return how many decimals show a number of size `scale` to `digits` digits.

    Taking the arm's reach as the scale gives all of its lengths the same decimals.

    >>> decimals_for(1.8), decimals_for(250.0), decimals_for(0.002)
    (2, 0, 5)
    """
    return max(0, digits - 1 - floor(log10(scale))) if scale > 0 else digits - 1


def length_text(value: float, scale: float, digits: int = 3) -> str:
    """Return a length, with the decimals that suit an arm whose reach is `scale`.

    >>> length_text(2.236068, scale=2.0)
    '2.24'
    """
    return fixed(value, decimals_for(scale, digits))


def angle_text(angle: float, decimals: int = 1) -> str:
    """Return an angle given in radians as degrees, or about as exactly in the page's unit.

    >>> angle_text(0.5)
    '28.6°'
    >>> with angles_in("radians"):
    ...     angle_text(0.5)
    '0.500 rad'
    """
    if _units.get() == "radians":
        return f"{fixed(angle, decimals + 2)} rad"
    return fixed(degrees(angle), decimals) + "°"


@contextmanager
def angles_in(units: str) -> Iterator[None]:
    """Let messages give their angles in "degrees" or "radians"."""
    token = _units.set(units)
    try:
        yield
    finally:
        _units.reset(token)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun.

    >>> counted(1, "link"), counted(1200, "point")
    ('1 link', '1,200 points')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def value_text(value: float, slides: bool, scale: float, decimals: int = 1) -> str:
    """Return a joint's value: an angle in degrees, or a slide's length about as exactly.

    >>> value_text(0.5, False, scale=2.0), value_text(0.5, True, scale=2.0)
    ('28.6°', '0.500')
    """
    if not slides:
        return angle_text(value, decimals)
    return length_text(value, scale, decimals + 3) if isfinite(value) else f"{'-' * (value < 0)}∞"
