"""Numbers as people type them, and as links and files store them."""

import re
from math import degrees, isfinite, radians

from pykin.model.errors import PykinError, shown

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒－", "-"))


def plain_signs(text: str) -> str:
    """Return text without outer spaces, and with every kind of minus sign as a hyphen."""
    return text.strip() if text.isascii() else text.translate(_DASHES).strip()


def read_number(text: str) -> float:
    """Return the finite number that text with a decimal point holds.

    >>> read_number(" −1.5e2 ")
    -150.0
    """
    plain = plain_signs(text)
    if not _DECIMAL.fullmatch(plain):
        raise PykinError(f"{shown(text.strip())} is not a number")
    if not isfinite(value := float(plain)):
        raise PykinError(f"{shown(text.strip())} is too large")
    return value


def write_number(value: float) -> str:
    """Return the shortest text that reads back as the same number.

    >>> write_number(2.0), write_number(-0.0), write_number(0.1), write_number(1e20)
    ('2', '0', '0.1', '1e20')
    """
    return repr(value + 0.0).removesuffix(".0").replace("e+", "e")


def neat_degrees(angle: float) -> float:
    """Return an angle in degrees, as the round number that it came from if it came from one.

    >>> degrees(radians(30)), neat_degrees(radians(30))
    (29.999999999999996, 30.0)
    """
    neat = float(f"{degrees(angle):.13g}")
    return (neat if radians(neat) == angle else degrees(angle)) + 0.0
