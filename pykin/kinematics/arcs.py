"""Circular arcs that a tip traces, each of which knows the poses along it.

Points are complex numbers, x + iy. A place on an arc is its angle about the arc's centre.
"""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from math import ceil, copysign, remainder, sqrt, tau
from typing import NamedTuple


class Arc(NamedTuple):
    """A part of a region's outline, seen from one joint. The inside is on its left.

    Neighbours have the very same `end` and `start`, so rounding can never open an outline.

    One joint turns along it, and the others stand still. If this joint stands, at `angle`, the arc
    is a part of `inner`, an arc of the next joint. If it turns, `angle` is None and its value is
    the place less `zero`, while the joints after it hold the pose at the place `held` on `inner`.
    """

    centre: complex
    radius: float
    first: float
    last: float
    start: complex
    end: complex
    inner: "Arc | None" = None
    angle: float | None = None
    zero: float = 0.0
    held: float = 0.0


TIP = Arc(0j, 0.0, 0.0, 0.0, 0j, 0j)  # What the tip reaches, seen from the tip.


def pose_on(arc: Arc, place: float) -> list[float]:
    """Return the angles of this joint and those after it, with the tip at a place on the arc."""
    angles = []
    while arc.inner:
        if arc.angle is None:
            angles.append(place - arc.zero)
            place = arc.held
        else:
            angles.append(arc.angle)
            place -= arc.angle
        arc = arc.inner
    return angles


def closest(arcs: Iterable[Arc], point: complex, tie: float) -> list[tuple[float, Arc, float]]:
    """Return (distance, arc, place) for the arc nearest to a point, and any within `tie`."""
    found, least = [], float("inf")
    for arc in arcs:
        offset = point - arc.centre
        distance = abs(abs(offset) - arc.radius)
        if distance > least + tie:  # Its whole circle is too far.
            continue
        middle = (arc.first + arc.last) / 2
        aside = remainder(phase(offset) - middle, tau)
        place = middle + aside
        if abs(aside) > abs(arc.last - middle):
            place = arc.last if aside * (arc.last - middle) > 0 else arc.first
            distance = abs(offset - rect(arc.radius, place))
        if distance <= least + tie:
            found.append((distance, arc, place))
            least = distance if distance < least else least
    return sorted((it for it in found if it[0] <= least + tie), key=lambda it: it[0])


def is_within(arcs: Sequence[Arc], point: complex, distance: float) -> bool:
    """Return whether a point is so near to one of the arcs. Most whole circles are further."""
    for arc in arcs:
        if abs(abs(point - arc.centre) - arc.radius) <= distance:
            return closest(arcs, point, 0.0)[0][0] <= distance
    return False


def polygons(arcs: Iterable[Arc], step: float, scale: float) -> list[list[complex]]:
    """Join arcs into closed polygons. An edge spans the angle `step` if its radius is `scale`."""
    leaving: dict[complex, list[Arc]] = {}
    for arc in arcs:
        leaving.setdefault(arc.start, []).append(arc)
    loops = []
    for ways in leaving.values():
        loop = []
        while ways:
            arc = ways.pop()
            places = _places(arc, step / sqrt(min(max(arc.radius / scale, 0.01), 16)))
            loop += [arc.start, *(arc.centre + rect(arc.radius, it) for it in places)]
            ways = leaving[arc.end]
        if loop:
            loops.append(loop)
    return loops


def _places(arc: Arc, step: float) -> list[float]:
    """Edges start short at both ends. Where two arcs meet in a cusp, theirs then seldom cross."""
    half, sign = abs(arc.last - arc.first) / 2, copysign(1, arc.last - arc.first)
    counts = [1 / 16, 1 / 8, 1 / 4, 1 / 2, *range(1, ceil(half / step))]
    insets = [sign * count * step for count in counts if 1.01 * count * step < half]
    return [
        *(arc.first + inset for inset in insets),
        arc.first + sign * half,
        *(arc.last - inset for inset in reversed(insets)),
    ]
