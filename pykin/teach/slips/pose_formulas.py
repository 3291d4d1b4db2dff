"""The stages of two-link inverse kinematics. Each has its right formula first, then wrong ones.

These are models of what students write. The library's own solver is in `pykin.ik`.
"""

from collections.abc import Callable, Sequence
from math import acos, asin, atan, atan2, copysign, cos, degrees, hypot, pi, radians, sin, sqrt, tan
from typing import NamedTuple

from pykin.teach.exercises import Case


class Wrist(NamedTuple):
    """The two-link problem that a student solves."""

    l1: float
    l2: float
    x: float
    y: float

    @property
    def r(self) -> float:
        return hypot(self.x, self.y)

    @property
    def top(self) -> float:
        return self.x**2 + self.y**2 - self.l1**2 - self.l2**2

    @property
    def bottom(self) -> float:
        return 2 * self.l1 * self.l2


def held(cosine: float) -> float:
    """Many students clamp a cosine. Those who do not return nothing where this matters."""
    return min(max(cosine, -1.0), 1.0)


def _sine(cosine: float) -> float:
    return sqrt(1 - cosine**2)


def _psi(w: Wrist, q2: float) -> float:
    return atan2(w.l2 * sin(q2), w.l1 + w.l2 * cos(q2))


def _by_cosines(w: Wrist, q2: float, near: float, far: float, bottom: float) -> float:
    return copysign(acos(held((w.r**2 + near**2 - far**2) / bottom)), sin(q2))


# From l3 and the heading, the step back from the target to the wrist.
WRISTS: list[tuple[str, Callable[[float, float], tuple[float, float]]]] = [
    ("", lambda l3, phi: (l3 * cos(phi), l3 * sin(phi))),
    ("no-wrist", lambda l3, phi: (0.0, 0.0)),
    ("degrees", lambda l3, phi: (l3 * cos(radians(phi)), l3 * sin(radians(phi)))),
    ("degrees", lambda l3, phi: (l3 * cos(degrees(phi)), l3 * sin(degrees(phi)))),
    ("wrist", lambda l3, phi: (-l3 * cos(phi), -l3 * sin(phi))),
    ("wrist", lambda l3, phi: (l3 * cos(phi), -l3 * sin(phi))),
    ("wrist", lambda l3, phi: (-l3 * cos(phi), l3 * sin(phi))),
    ("wrist", lambda l3, phi: (l3 * sin(phi), l3 * cos(phi))),
    ("wrist", lambda l3, phi: (l3 * cos(phi), l3 * cos(phi))),
    ("wrist", lambda l3, phi: (l3 * sin(phi), l3 * sin(phi))),
    ("wrist", lambda l3, phi: (l3 * cos(phi), 0.0)),
    ("wrist", lambda l3, phi: (cos(phi), sin(phi))),
    ("wrist", lambda l3, phi: (l3, 0.0)),
    ("wrist", lambda l3, phi: (l3, l3)),
]
TOPS: list[tuple[str, Callable[[Wrist], float]]] = [
    ("", lambda w: w.top),
    ("interior-angle", lambda w: -w.top),
    ("numerator", lambda w: w.top + 2 * w.l2**2),
    ("numerator", lambda w: w.top + 2 * w.l1**2),
    ("numerator", lambda w: w.top + 2 * w.l1**2 + 2 * w.l2**2),
    ("numerator", lambda w: w.top - w.r**2 + w.r),
    ("numerator", lambda w: w.top - w.r**2 + w.r**4),
    ("numerator", lambda w: w.top - 2 * w.y**2),
    ("numerator", lambda w: w.top + 2 * w.x * w.y),
    ("numerator", lambda w: w.r**2 - w.l1 - w.l2),
    ("numerator", lambda w: w.r**2 - (w.l1 + w.l2) ** 2),
    ("numerator", lambda w: 2 * (w.x + w.y - w.l1 - w.l2)),
]
BOTTOMS: list[tuple[str, Callable[[Wrist], float]]] = [
    ("", lambda w: w.bottom),
    ("denominator", lambda w: 2 / (w.l1 * w.l2)),
    ("denominator", lambda w: w.l1 * w.l2),
    ("denominator", lambda w: 2 * w.l1),
    ("denominator", lambda w: 2 * w.l2),
    ("denominator", lambda w: 2.0),
    ("denominator", lambda w: 2 * w.l1**2),
    ("denominator", lambda w: 2 * w.l2**2),
    ("denominator", lambda w: 2 * w.l1 / w.l2),
    ("denominator", lambda w: 2 * w.l1 + w.l2),
    ("denominator", lambda w: 2 * (w.l1 + w.l2)),
    ("denominator", lambda w: 2 * w.l1**2 * w.l2**2),
    ("denominator", lambda w: 2 * w.l1 * w.r),
]
# From the cosine, q2 but for its sign.
ELBOWS: list[tuple[str, Callable[[float], float]]] = [
    ("", acos),
    ("elbow-angle", lambda c: atan(_sine(c) / (c or 1e-300))),
    ("elbow-angle", asin),
    ("elbow-angle", lambda c: atan2(c, _sine(c))),
    ("elbow-angle", lambda c: atan2(1 - c * c, c)),
    ("elbow-angle", lambda c: atan2(sqrt(1 - c), c)),
    ("elbow-angle", lambda c: atan2(sqrt(1 + c * c), c)),
    ("elbow-angle", lambda c: atan(sqrt((1 - c) / (1 + c + 1e-300)))),
    ("elbow-angle", lambda c: 2 * atan((1 - c) / (1 + c + 1e-300))),
    ("elbow-angle", cos),
    ("elbow-angle", float),
]
BETAS: list[tuple[str, Callable[[float, float], float]]] = [
    ("", lambda x, y: atan2(y, x)),
    ("atan", lambda x, y: atan(y / (x or 1e-300))),
    ("atan-swapped", atan2),
    ("atan-swapped", lambda x, y: atan(x / (y or 1e-300))),
    ("atan", lambda x, y: atan(abs(y / (x or 1e-300)))),
    ("direction", lambda x, y: acos(held(x / (hypot(x, y) or 1.0)))),
    ("direction", lambda x, y: asin(held(y / (hypot(x, y) or 1.0)))),
]
# From the student's own q2, psi with its sign.
PSIS: list[tuple[str, Callable[[Wrist, float], float]]] = [
    ("", _psi),
    ("", lambda w, q2: _by_cosines(w, q2, w.l1, w.l2, 2 * w.l1 * w.r)),
    ("atan:psi", lambda w, q2: atan(tan(_psi(w, q2)))),
    ("psi:asin", lambda w, q2: asin(held(w.l2 * sin(q2) / w.r))),
    ("psi", lambda w, q2: 0.0),
    ("psi", lambda w, q2: q2),
    ("psi", lambda w, q2: q2 / 2),
    ("psi", lambda w, q2: pi / 2 - _psi(w, q2)),
    ("psi", lambda w, q2: _psi(w._replace(l1=w.l2, l2=w.l1), q2)),
    ("psi", lambda w, q2: atan2(w.l2 * sin(q2), w.l1 - w.l2 * cos(q2))),
    ("psi", lambda w, q2: atan2(w.l2 * cos(q2), w.l1 + w.l2 * sin(q2))),
    ("psi", lambda w, q2: atan2(w.l1 * sin(q2), w.l1 + w.l2 * cos(q2))),
    ("psi", lambda w, q2: atan2(w.l2 * sin(q2), w.l2 + w.l2 * cos(q2))),
    ("psi", lambda w, q2: atan2(w.l2 * sin(q2), w.l1 + cos(q2))),
    ("psi", lambda w, q2: atan2(sin(q2), w.l1 + w.l2 * cos(q2))),
    ("psi", lambda w, q2: atan(w.l2 * sin(q2) / w.l1 + w.l2 * cos(q2))),
    ("psi", lambda w, q2: _by_cosines(w, q2, w.l1, w.l2, w.bottom)),
    ("psi", lambda w, q2: _by_cosines(w, q2, w.l1, w.l2, 2 / (w.l1 * w.r))),
    ("degrees", lambda w, q2: _psi(w, degrees(q2))),
    ("degrees", lambda w, q2: _psi(w, radians(q2))),
]
# The point that beta is the direction of, and the signs with which psi is taken from beta.
AIMS: list[tuple[str, Callable[[Case, Wrist], Sequence[float]]]] = [
    ("", lambda case, w: (w.x, w.y)),
    ("wrist", lambda case, w: case.values[:2]),
]
PAIRINGS = [("", [1]), ("mixed-branches", [1, -1])]
