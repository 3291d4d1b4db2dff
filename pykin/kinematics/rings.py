"""An outline as a joint sees it: in rings, within which its pieces keep their order.

Each arc is cut where its distance from the joint turns. Going counter-clockwise round a circle
about the joint, a piece then either enters the region or leaves it. Lengths are in reaches.
"""

from bisect import bisect_right
from cmath import phase, rect
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import atan2, ceil, floor, pi, remainder, sqrt, tau

from pykin.kinematics.arcs import Arc

SAME_RADIUS = 1e-13
FLAT = 1e-11
# A region may be as thin as a line. Its two sides are sorted as if they were this far apart.
HAIR = 1e-9
# Where a ring is looked at. Not half way, where the parts of a symmetric outline may touch.
SOMEWHERE = 0.4142


class Piece:
    """A part of an arc that only nears the joint, or only moves away from it.

    `inner` and `outer` number the radii of its two ends. `sign` is 1 if it leaves the region, and
    -1 if it enters.
    """

    __slots__ = "arc", "bearing", "centre", "distance", "ends", "inner", "outer", "side", "sign"

    def __init__(self, arc: Arc, centre: complex, first: "End", last: "End") -> None:
        self.arc, self.centre, self.ends = arc, centre, (first, last)
        self.distance, self.bearing = abs(centre), phase(centre)
        self.side = 1 if remainder(self.middle - self.bearing, tau) > 0 else -1
        self.inner = self.outer = self.sign = 0

    @property
    def middle(self) -> float:
        return (self.ends[0][0] + self.ends[1][0]) / 2

    @property
    def span(self) -> tuple[float, float]:
        """The lesser direction of its two ends, and the angle from there to the other."""
        least, most = sorted(self.angle_of(point) for _, point in self.ends)
        return least, most - least

    def angle_at(self, radius: float) -> float:
        """Return its direction from the joint at this distance: the law of cosines, in halves."""
        distance, own = self.distance, self.arc.radius
        over = (distance + own - radius) * (radius + own - distance)
        under = (distance + own + radius) * (radius + distance - own)
        corner = 2 * atan2(sqrt(over) if over > 0 else 0.0, sqrt(under) if under > 0 else 0.0)
        return self.bearing + self.side * corner

    def angle_of(self, point: complex) -> float:
        """Return the direction of one of its points, on the turn that `angle_at` uses."""
        usual = self.bearing + self.side * pi / 2
        return usual + remainder(phase(point) - usual, tau)

    def place_of(self, point: complex) -> float:
        """Return where on the arc one of its points is."""
        middle = self.middle
        return middle + remainder(phase(point - self.centre) - middle, tau)

    def faces(self, point: complex, angle: float) -> bool:
        """Return whether a point is on its half of its circle, when it is turned by an angle."""
        return self.side * (point * rect(1.0, -self.bearing - angle)).imag > -HAIR

    def turned(self, angle: float, start: complex, end: complex) -> Arc:
        """Return the arc between two points of it, when the joint stands at an angle."""
        turn = rect(1.0, angle)
        first, last = angle + self.place_of(start / turn), angle + self.place_of(end / turn)
        return Arc(self.centre * turn, self.arc.radius, first, last, start, end, self.arc, angle)


End = tuple[float, complex]  # A place on an arc, and the point there.
Edge = tuple[Piece, int]  # A piece, and the whole turns to add to its angles.


class Rings:
    """The outline `arcs`, with its own origin at the distance `length` along the joint's x axis.

    Attributes:
        radii: from zero outwards. Ring k lies between radii k and k + 1, and the last is endless.
        edges: for each ring, counter-clockwise: where a gap in the region starts, where it ends,
            and so on. It is empty if all of the ring is inside, and None if none of it is.
        touching: for each radius, the pieces that end on it or cross it.
    """

    def __init__(self, arcs: Iterable[Arc], length: float) -> None:
        pieces = [piece for arc in arcs for piece in _cut(arc, length)]
        self.radii, numbers = _merged({abs(point) for it in pieces for _, point in it.ends})
        self.touching: list[list[Piece]] = [[] for _ in self.radii]
        turns_gained = [0] * len(self.radii)
        for piece in pieces:
            (_, start), (_, end) = piece.ends
            at_start, at_end = numbers[abs(start)], numbers[abs(end)]
            piece.sign = 1 if at_end < at_start else -1
            piece.inner, piece.outer = min(at_start, at_end), max(at_start, at_end)
            for number in range(piece.inner, piece.outer + 1):
                self.touching[number].append(piece)
            # Neighbours may count the angle of the end that they share on different turns.
            turns_gained[at_start] -= round((piece.angle_of(start) - phase(start)) / tau)
            turns_gained[at_end] += round((piece.angle_of(end) - phase(end)) / tau)
        self.edges: list[list[Edge] | None] = [None] * len(self.radii)
        winding = 0
        for ring in reversed(range(len(self.radii) - 1)):
            winding += turns_gained[ring + 1]
            radius = self.radii[ring] + SOMEWHERE * (self.radii[ring + 1] - self.radii[ring])
            crossing = [piece for piece in self.touching[ring] if piece.outer > ring]
            self.edges[ring] = _edges(crossing, radius, winding)

    def angle(self, piece: Piece, number: int) -> float:
        """Return a piece's direction at one of the radii. At an end, that of the end itself."""
        if piece.inner < number < piece.outer:
            return piece.angle_at(self.radii[number])
        return piece.angle_of(piece.ends[(number == piece.inner) == (piece.sign > 0)][1])

    def is_flat(self, piece: Piece, number: int) -> bool:
        """Return whether a piece runs along one of the radii, too closely to show in a ring."""
        return piece.inner == number and self.radii[piece.outer] - self.radii[number] < FLAT

    def inside(self, radius: float) -> list[tuple[float, float]]:
        """Return from which angle to which the circle of this radius is inside the region."""
        edges = self.edges[bisect_right(self.radii, radius) - 1]
        if not edges:
            return [] if edges is None else [(-tau, tau)]
        angles = [piece.angle_at(radius) + tau * turns for piece, turns in edges]
        return list(zip(angles[1::2], [*angles[2::2], angles[0] + tau], strict=True))


def _cut(arc: Arc, length: float) -> Iterator[Piece]:
    """An arc is furthest from the joint, and nearest, in line with its own centre."""
    centre = arc.centre + length
    bearing = phase(centre)
    least, most = sorted((arc.first - bearing, arc.last - bearing))
    halves = range(floor((least + HAIR) / pi) + 1, ceil((most - HAIR) / pi))
    places = [bearing + half * pi for half in (halves if arc.first < arc.last else halves[::-1])]
    turning = [(place, centre + rect(arc.radius, place)) for place in places]
    ends = [(arc.first, arc.start + length), *turning, (arc.last, arc.end + length)]
    return (Piece(arc, centre, first, last) for first, last in pairwise(ends))


def _merged(distances: set[float]) -> tuple[list[float], dict[float, int]]:
    """Return the radii that are not the same but for rounding, and each distance's number."""
    radii, numbers, last = [0.0], {}, 0.0
    for distance in sorted(distances):
        if distance - last > SAME_RADIUS:
            radii.append(distance)
        numbers[distance], last = len(radii) - 1, distance
    return radii, numbers


def _edges(pieces: list[Piece], radius: float, winding: int) -> list[Edge] | None:
    """Go round a circle, counting how often the outline winds round each part of it.

    Counting, unlike pairing the pieces off, stays right where rounding has swapped two of them.
    """
    crossings = []
    for piece in pieces:
        turns, angle = divmod(piece.angle_at(radius) + piece.sign * HAIR, tau)
        winding += piece.sign * int(turns)
        crossings.append((angle, piece, -int(turns)))
    crossings.sort(key=lambda crossing: crossing[0])
    edges = []
    for _, piece, turns in crossings:
        if (winding > 0) != (winding - piece.sign > 0):
            edges.append((piece, turns))
        winding -= piece.sign
    if winding > 0:
        return edges
    return [(edges[-1][0], edges[-1][1] - 1), *edges[:-1]] if edges else None
