"""The region that the tip can reach, true to the joint limits.

It is built from the tip inwards. Seen from one joint, the region of the links beyond it is swept
through that joint's range. Sweeping is simple in polar coordinates: on each circle about the
joint, every arc that is inside just grows by the range. So each step slices the outline with
circles, grows the arcs, and joins their ends into a new outline. Points are complex, x + iy.
"""

from bisect import bisect_left
from cmath import phase, rect
from collections.abc import Generator, Iterator
from itertools import pairwise
from math import ceil, copysign, pi, radians, tau
from typing import NamedTuple

from pykin.model.angles import Limit, wrap
from pykin.model.arm import Arm, check_arm
from pykin.model.pose import Point
from pykin.model.work import finish

Loop = list[complex]
Outline = tuple[tuple[Point, ...], ...]

STEP = radians(2)  # The largest angle that one edge of the outline spans.
NARROWEST = radians(0.5)  # A locked joint counts as this wide, so that its region has an area.
MOST_SLICES = 2000


class _Slice(NamedTuple):
    """A circle: whether it starts inside the region at -pi, and the angles where that changes."""

    radius: float
    inside: bool
    edges: list[float]


def workspace(arm: Arm) -> Outline:
    """Return the outline of the reachable region as closed polygons, to be filled even-odd.

    >>> [round(abs(complex(*loop[0])), 6) for loop in workspace(Arm([1, 0.25]))]
    [1.25, 0.75]
    """
    check_arm(arm)
    return finish(trace_workspace(arm))


def trace_workspace(arm: Arm) -> Generator[None, None, Outline]:
    """`workspace` in small slices of work."""
    if arm.has_limits:
        lower, upper = _span(arm.limits[-1])
        last, middle = arm.lengths[-1] / arm.reach, (lower + upper) / 2
        arc = _spiral(last, lower, last, middle) + _spiral(last, middle, last, upper)[1:]
        loops = [arc + arc[::-1]]
        for length, limit in zip(arm.lengths[-2::-1], arm.limits[-2::-1], strict=True):
            moved = [[point + length / arm.reach for point in loop] for loop in loops]
            loops = yield from _swept(moved, *_span(limit))
    else:
        radii = [1.0, arm.inner_reach / arm.reach]
        loops = [_spiral(radius, -pi, radius, pi) for radius in radii if radius]
        loops = loops if len(arm) > 1 else [loops[0] + loops[0][::-1]]
    base, turn = complex(arm.base.x, arm.base.y), rect(arm.reach, arm.base.angle)
    placed = [[base + turn * point for point in loop] for loop in loops]
    return tuple(tuple(Point(point.real, point.imag) for point in loop) for loop in placed)


def _span(limit: Limit | None) -> Limit:
    lower, upper = limit or (-pi, pi)
    missing = max(0.0, NARROWEST - (upper - lower)) / 2
    return lower - missing, min(upper + missing, lower + tau)


def _swept(loops: list[Loop], lower: float, upper: float) -> Generator[None, None, list[Loop]]:
    polar = _Polar(loops)
    yield
    furthest = max(polar.turning_radii, default=1.0)
    radii = {furthest * i / 48 for i in range(1, 49)} | {furthest * 1e-6}
    radii |= {radius * side for radius in polar.turning_radii for side in (1 - 1e-9, 1 + 1e-9)}
    waiting = [_grown(polar.slice(r), lower, upper) for r in sorted(radii, reverse=True)]
    slices = [_Slice(0.0, waiting[-1].inside and not waiting[-1].edges, [])]
    widest = min(STEP, (upper - lower) / 2)
    while waiting:
        inner, outer = slices[-1], waiting[-1]
        roomy = outer.radius - inner.radius > 2e-5 * furthest and len(slices) < MOST_SLICES
        middle = _grown(polar.slice((inner.radius + outer.radius) / 2), lower, upper)
        if roomy and (_differ(inner, outer, widest) or _bends(inner, middle, outer)):
            waiting.append(middle)
        else:
            slices.append(waiting.pop())
            if len(slices) % 40 == 0:
                yield
    return _joined(slices)


class _Polar:
    """An outline in polar coordinates, cut into runs along which the radius only grows."""

    def __init__(self, loops: list[Loop]) -> None:
        self.runs: list[tuple[list[float], list[float]]] = []
        self.seam: list[float] = []  # The radii at which the outline crosses the angle pi.
        for loop in loops:
            run: list[tuple[float, float]] = []
            for a, b in pairwise([*loop, loop[0]]):
                for point in _finer(a, b):
                    run = self._extended(run, abs(point), phase(point))
            self._keep(self._extended(run, abs(loop[0]), phase(loop[0])))
        self.seam.sort()
        self.turning_radii = {radii[end] for radii, _ in self.runs for end in (0, -1)}

    def slice(self, radius: float) -> _Slice:
        edges = []
        for radii, angles in self.runs:
            if radii[0] < radius <= radii[-1]:
                i = bisect_left(radii, radius)
                share = (radius - radii[i - 1]) / (radii[i] - radii[i - 1])
                edges.append(angles[i - 1] + share * (angles[i] - angles[i - 1]))
        beyond = len(self.seam) - bisect_left(self.seam, radius)
        return _Slice(radius, beyond % 2 == 1, sorted(edges))

    def _extended(
        self, run: list[tuple[float, float]], radius: float, angle: float
    ) -> list[tuple[float, float]]:
        if run and abs(angle - run[-1][1]) > pi:
            last_radius, last_angle = run[-1]
            side = copysign(pi, last_angle)
            share = (side - last_angle) / (angle + 2 * side - last_angle or 1.0)
            self.seam.append(last_radius + share * (radius - last_radius))
            self._keep(self._extended(run, self.seam[-1], side))
            run = [(self.seam[-1], -side)]
        elif len(run) > 1 and (radius - run[-1][0]) * (run[-1][0] - run[0][0]) < 0:
            self._keep(run)
            run = [run[-1]]
        run.append((radius, angle))
        return run

    def _keep(self, run: list[tuple[float, float]]) -> None:
        ordered = run if run[0][0] <= run[-1][0] else run[::-1]
        self.runs.append(([radius for radius, _ in ordered], [angle for _, angle in ordered]))


def _finer(a: complex, b: complex, depth: int = 8) -> Iterator[complex]:
    """Yield points from a up to b, close enough in angle to be joined in polar coordinates."""
    if depth and abs(b - a) > 1.5 * STEP * abs(a):
        yield from _finer(a, (a + b) / 2, depth - 1)
        yield from _finer((a + b) / 2, b, depth - 1)
    else:
        yield a


def _grown(circle: _Slice, lower: float, upper: float) -> _Slice:
    """Return the circle with each inside arc swept from `lower` to `upper`."""
    radius, inside, edges = circle
    if not edges:
        return circle
    # It is the gaps between the arcs that are easy to follow: each shrinks or closes.
    ends = edges if inside else [*edges[1:], edges[0] + tau]
    gaps = [(a + upper, b + lower) for a, b in zip(ends[::2], ends[1::2], strict=True)]
    kept = [(wrap(a), wrap(b)) for a, b in gaps if b > a]
    return _Slice(radius, all(a < b for a, b in kept), sorted(end for gap in kept for end in gap))


def _changes(inner: _Slice, outer: _Slice) -> list[tuple[tuple[float, float], ...]]:
    """Return the (angle, radius) ends of each arc that is inside on only one of two circles."""
    ends = sorted((angle, circle.radius) for circle in (inner, outer) for angle in circle.edges)
    if ends and inner.inside != outer.inside:
        ends = [*ends[1:], ends[0]]
    return list(zip(ends[::2], ends[1::2], strict=True))


def _differ(inner: _Slice, outer: _Slice, most: float) -> bool:
    if len(inner.edges) != len(outer.edges) or (not inner.edges and inner.inside != outer.inside):
        return True
    return any((b[0] - a[0]) % tau > most or a[1] == b[1] for a, b in _changes(inner, outer))


def _bends(inner: _Slice, middle: _Slice, outer: _Slice) -> bool:
    """Whether the outline strays from a smooth join, as it does at a corner."""
    return len(middle.edges) != len(inner.edges) or any(
        abs(m - (a + b) / 2) * middle.radius > 5e-5
        for a, m, b in zip(inner.edges, middle.edges, outer.edges, strict=True)
    )


def _joined(slices: list[_Slice]) -> list[Loop]:
    """Join the ends of arcs on neighbouring circles. Each end gets two edges, which makes loops."""
    loops = []
    paths: dict[tuple[float, float], list[tuple[tuple[float, float], Loop]]] = {}
    for inner, outer in pairwise(slices):
        if not inner.edges and not outer.edges and inner.inside != outer.inside:
            radius = inner.radius if inner.inside else outer.radius
            loops.append(_spiral(radius, -pi, radius, pi))
        for a, b in _changes(inner, outer):
            path = _spiral(a[1], a[0], b[1], a[0] + (b[0] - a[0]) % tau)
            paths.setdefault(a, []).append((b, path))
            paths.setdefault(b, []).append((a, path[::-1]))
    for end, ways in paths.items():
        loop: Loop = []
        while ways:
            start, (end, path) = end, ways.pop()
            loop += path[:-1]
            ways = paths[end]
            ways.remove((start, path[::-1]))
        loops += [loop] if loop else []
    return loops


def _spiral(from_radius: float, from_angle: float, to_radius: float, to_angle: float) -> Loop:
    count = max(1, ceil((to_angle - from_angle) / STEP))
    growth, turn = (to_radius - from_radius) / count, (to_angle - from_angle) / count
    return [rect(from_radius + i * growth, from_angle + i * turn) for i in range(count + 1)]
