"""Sweep a region through a joint's range, and return the outline of all that it passes over.

On each circle about the joint, what is inside grows by the range. So each gap narrows by it: the
piece that leaves the region is turned to the upper limit, and the one that enters it to the lower.
What is left of the gaps is the outside of the new region, and its border is the new outline.
"""

from cmath import phase, rect
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import sqrt, tau
from typing import NamedTuple

from pykin.kinematics.arcs import Arc
from pykin.kinematics.rings import HAIR, SAME_RADIUS, SOMEWHERE, Piece, Rings

SAME_POINT = 1e-12
SHORTEST_LINE = 1e-11  # A part of the region with no width, and shorter than this, is rounding.

Span = tuple[float, float]  # A direction, and an angle counter-clockwise from it.


class _Border:
    """Where an open gap starts or stops, across it. `corners` are its leaving and entering ends."""

    __slots__ = "corners", "span"

    def __init__(self, span: Span, point: complex = 0j) -> None:
        self.span, self.corners = span, (point, point)


class _Tracer(NamedTuple):
    """A span that the joint sweeps with the place `held` of a piece, or that the piece covers."""

    first: float
    width: float
    piece: Piece
    held: float | None


def swept(rings: Rings, lower: float, upper: float) -> list[Arc]:
    """Return the outline after a sweep from `lower` to `upper`, at most a turn apart."""
    return _Sweep(rings, lower, upper).outline()


class _Sweep:
    def __init__(self, rings: Rings, lower: float, upper: float) -> None:
        self.rings, self.lower, self.upper = rings, lower, upper
        # At each radius, the gaps that open outwards from it and those that open inwards.
        self.above: list[list[_Border]] = [[] for _ in rings.radii]
        self.below: list[list[_Border]] = [[] for _ in rings.radii]
        self.exposed: dict[Piece, list[tuple[_Border, _Border]]] = {}

    def outline(self) -> list[Arc]:
        self._find_gaps()
        numbers = range(len(self.rings.radii))
        arcs = [arc for number in numbers for arc in self._arcs_about_the_joint(number)]
        arcs += [arc for piece in self.exposed for arc in self._turned(piece)]
        if arcs:
            return arcs
        # The region is one point, which the joint does not move.
        piece = next(pieces[0] for pieces in self.rings.touching if pieces)
        point = piece.ends[0][1] * rect(1.0, self.lower)
        return [Arc(point, 0.0, 0.0, 0.0, point, point, piece.arc, None, -self.lower, piece.middle)]

    def _find_gaps(self) -> None:
        """Follow each gap outwards for as long as it lies between the same two pieces."""
        since: dict[tuple[Piece, Piece, int], int] = {}
        for ring, edges in enumerate(self.rings.edges):
            if edges is None:
                self.above[ring].append(_Border((0.0, tau)))
                if ring + 1 < len(self.below):
                    self.below[ring + 1].append(_Border((0.0, tau)))
            pairs = zip(edges[::2], edges[1::2], strict=True) if edges else ()
            gaps = [(left, entered, after - before) for (left, before), (entered, after) in pairs]
            for gap, first in since.items():
                if gap not in gaps:
                    self._narrow(*gap, first, ring)
            since = {gap: since.get(gap, ring) for gap in gaps}

    def _narrow(self, leaving: Piece, entering: Piece, turns: int, first: int, last: int) -> None:
        """Keep the stretches of a gap that stay open. It closes where its two circles meet."""
        rings, spare = self.rings, tau * turns - (self.upper - self.lower)
        inner, outer = rings.radii[first], rings.radii[last]
        meetings = _meetings(
            (leaving.centre * rect(1.0, self.upper), leaving.arc.radius),
            (entering.centre * rect(1.0, self.lower), entering.arc.radius),
        )
        stops: list[tuple[float, complex | None]] = [(inner, None), (outer, None)]
        for point in sorted(meetings, key=abs):
            on_both = leaving.faces(point, self.upper) and entering.faces(point, self.lower)
            if on_both and inner + SAME_RADIUS < abs(point) < outer - SAME_RADIUS:
                stops.insert(-1, (abs(point), point))

        def border(point: complex | None, number: int, borders: list[list[_Border]]) -> _Border:
            if point is not None:
                return _Border((0.0, 0.0), point)
            start = rings.angle(leaving, number)
            width = min(max(rings.angle(entering, number) + spare - start, 0.0), tau)
            borders[number].append(_Border((start + self.upper, width)))
            return borders[number][-1]

        def is_open(stretch: tuple[tuple[float, complex | None], ...]) -> bool:
            radius = stretch[0][0] + SOMEWHERE * (stretch[1][0] - stretch[0][0])
            return entering.angle_at(radius) + spare - leaving.angle_at(radius) > SAME_POINT

        # Where the circles only touch, the stretches on both sides are alike.
        for stays_open, stretches in groupby(pairwise(stops), is_open):
            if stays_open:
                run = list(stretches)
                ends = (
                    border(run[0][0][1], first, self.above),
                    border(run[-1][1][1], last, self.below),
                )
                self.exposed.setdefault(leaving, []).append(ends)
                self.exposed.setdefault(entering, []).append(ends)

    def _turned(self, piece: Piece) -> Iterator[Arc]:
        """Yield what no other part of the sweep covers of a piece, turned to its limit."""
        is_entering = piece.sign < 0
        angle = self.lower if is_entering else self.upper
        runs: list[list[complex]] = []
        for inner, outer in self.exposed[piece]:
            start, end = inner.corners[is_entering], outer.corners[is_entering]
            if runs and runs[-1][1] == start:
                runs[-1][1] = end
            else:
                runs.append([start, end])
        for run in runs:
            start, end = run if is_entering else run[::-1]
            if start != end:
                yield piece.turned(angle, start, end)

    def _arcs_about_the_joint(self, number: int) -> Iterator[Arc]:
        """Yield the arcs of one radius that have the outside on one side only.

        A flat piece can leave a line with the outside on both, which is traced out and back.
        """
        radius, above, below = self.rings.radii[number], self.above[number], self.below[number]
        flats = [it for it in self.rings.touching[number] if self.rings.is_flat(it, number)]
        if not radius or not (above or below):
            return
        lines = [_Border(_widened(piece.span, self.lower, self.upper)) for piece in flats]
        marks, (out_above, out_below, on_line) = _counted([above, below, lines], radius)
        kinds = [
            (up - down, bool(up and down and line))
            for up, down, line in zip(out_above, out_below, on_line, strict=True)
        ]
        changes = [i for i, kind in enumerate(kinds) if kind != kinds[i - 1]] or [0]
        for i, j in pairwise([*changes, changes[0]]):
            direction, is_line = kinds[i]
            width = marks[j] - marks[i] + (tau if j <= i else 0.0)
            is_line = is_line and width * radius > SHORTEST_LINE
            if not (direction or is_line):
                continue
            ends = rect(radius, marks[i]), rect(radius, marks[j])
            for arc in self._traced(number, (marks[i], width), *ends):
                back = arc._replace(first=arc.last, last=arc.first, start=arc.end, end=arc.start)
                yield from [arc] * (max(direction, 0) + is_line)
                yield from [back] * (max(-direction, 0) + is_line)

    def _traced(self, number: int, span: Span, start: complex, end: complex) -> Iterator[Arc]:
        """Cover a span of one radius with arcs whose poses are known, the longest first."""
        radius, tracers = self.rings.radii[number], list(self._tracers(number))
        here, stop = span[0], span[0] + span[1]
        while here < stop:
            # Each one, on the last turn on which it starts by here.
            starts = [(here + HAIR - (here + HAIR - it.first) % tau, it) for it in tracers]
            first, tracer = max(starts, key=lambda it: it[0] + it[1].width)
            until = first + tracer.width
            if until <= here + HAIR:  # Rounding has left a chink, which the nearer one fills.
                ahead, other = min(starts, key=lambda it: it[0])
                if ahead + tau - here < here - until:
                    first, tracer = ahead + tau, other
                until = ahead + tau
            until = stop if until > stop - HAIR or until <= here else until
            point = end if until == stop else rect(radius, until)
            if tracer.held is None:
                yield tracer.piece.turned(self.lower, start, point)
            else:
                inner, zero = tracer.piece.arc, first - self.lower
                yield Arc(0j, radius, here, until, start, point, inner, None, zero, tracer.held)
            here, start = until, point

    def _tracers(self, number: int) -> Iterator[_Tracer]:
        """Yield all ways to move along one radius: by this joint, or along a flat piece."""
        rings, width = self.rings, self.upper - self.lower
        for piece in rings.touching[number]:
            points = [rect(rings.radii[number], rings.angle(piece, number))]
            if rings.is_flat(piece, number):
                points = [point for _, point in piece.ends]
                yield _Tracer(piece.span[0] + self.lower, piece.span[1], piece, None)
            for point in points:
                yield _Tracer(phase(point) + self.lower, width, piece, piece.place_of(point))


def _widened(span: Span, lower: float, upper: float) -> Span:
    return span[0] + lower, min(span[1] + upper - lower, tau)


def _counted(groups: list[list[_Border]], radius: float) -> tuple[list[float], list[list[int]]]:
    """Return where borders end on a circle, and how many of each group follow each such mark.

    Ends that all but meet get one mark, whose point becomes the corner of each.
    """
    borders = [border for group in groups for border in group]
    ends = {border: (border.span[0] % tau, sum(border.span) % tau) for border in borders}
    marks: list[float] = []
    numbers, last = {}, -tau
    for angle in sorted({angle for pair in ends.values() for angle in pair}):
        if not marks or (angle - last) * radius > SAME_POINT:
            marks.append(angle)
        numbers[angle], last = len(marks) - 1, angle
    if len(marks) > 1 and (marks[0] + tau - last) * radius <= SAME_POINT:
        marks.pop()
    counts = [[0] * len(marks) for _ in groups]
    for group, count in zip(groups, counts, strict=True):
        for border in group:
            i, j = (numbers[angle] % len(marks) for angle in ends[border])
            border.corners = rect(radius, marks[i]), rect(radius, marks[j])
            is_whole = i == j and border.span[1] > tau / 2
            for step in range(len(marks) if is_whole else (j - i) % len(marks)):
                count[(i + step) % len(marks)] += 1
    return marks, counts


def _meetings(one: tuple[complex, float], other: tuple[complex, float]) -> list[complex]:
    """Return the points where two circles cross, each given as its centre and radius."""
    (centre, a), (other_centre, b) = one, other
    apart = abs(other_centre - centre)
    if apart < SAME_RADIUS or not abs(a - b) < apart < a + b:
        return []
    along = ((a - b) * (a + b) / apart + apart) / 2
    heron = (a + b + apart) * (a + b - apart) * (apart + (a - b)) * (apart - (a - b))
    across, towards = sqrt(heron) / (2 * apart), (other_centre - centre) / apart
    return [centre + towards * complex(along, side * across) for side in (1, -1)]
