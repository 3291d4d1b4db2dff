"""A smooth curve within the tolerance of a course, in as few pieces as will do.

Between corners it is a least-squares spline, which gains a knot wherever it strays. So rounding in
the points is averaged out. Each corner is then cut as widely as the tolerance allows.
"""

from collections.abc import Generator
from functools import cache
from itertools import pairwise
from math import ceil, inf

from pykin.model.work import finish
from pykin.motion.course import Course
from pykin.motion.space import between
from pykin.motion.splines import Piece, best_spline, joining
from pykin.motion.track import Track

LONGEST = 2.0  # A span, in radians.
SHORTEST = 1e-7
LOOKS = 20  # At each piece, besides those at the course's own poses.


def smoothed(course: Course) -> Generator[None, None, list[Piece]]:
    """Return pieces that join with the same slope. There are none if the arm never moves."""
    track = Track(course)
    if len(course.poses) > 1:
        yield from track.measure()
    if track.marks[-1] < 1e-12:
        return []
    pieces: list[Piece] = []
    room = 0.0
    for first, last in pairwise([0, *track.corners, len(course.poses) - 1]):
        leg, length = (yield from _leg(track, first, last)), track.marks[last] - track.marks[first]
        if pieces:
            yield from _cut_corner(track, pieces, leg, track.marks[first], min(room, length / 2))
        pieces += leg
        room = length / 2
    return pieces


def _leg(track: Track, first: int, last: int) -> Generator[None, None, list[Piece]]:
    course, start, end = track.course, track.marks[first], track.marks[last]
    count, moments = ceil((end - start) / LONGEST), cache(track.moments)
    knots = [*(start + (end - start) * k / count for k in range(count)), end]
    ends, bounds = (course.poses[first], course.poses[last]), (course.lower, course.upper)
    passed: dict[tuple[float, float], tuple[Piece, float]] = {}
    while True:
        for span in pairwise(knots):
            moments(*span)
            yield
        spline = best_spline(knots, [moments(*span) for span in pairwise(knots)], ends, bounds)
        added = []
        for span, piece in zip(pairwise(knots), spline, strict=True):
            if span in passed and _is_still_good(course, piece, *passed[span]):
                continue
            if (strays := _strays(track, piece, span[0])) <= 1:
                passed[span] = piece, strays
            elif piece.length > SHORTEST:
                added.append(sum(span) / 2)
            yield
        if not added:
            return spline
        knots = sorted(knots + added)


def _is_still_good(course: Course, piece: Piece, before: Piece, strays: float) -> bool:
    """A piece that knots far away have hardly moved need not be measured again."""
    moved = max(course.space.sweep(piece.pose(u), before.pose(u)) for u in (0, 0.25, 0.5, 0.75, 1))
    return not course.space.obstacles and strays + 2 * moved / course.tolerance <= 1


def _strays(track: Track, piece: Piece, start: float) -> float:
    """Return the most of its allowance that a piece uses. It stops as soon as that is past 1."""
    course, space, most = track.course, track.course.space, 0.0
    looks = [k / LOOKS for k in range(LOOKS + 1)]
    own = (
        (mark - start) / piece.length for mark in track.marks_within(start, start + piece.length)
    )
    for u in (*looks, *own):
        most = max(most, course.strays(piece.pose(u), *track.locate(start + u * piece.length)))
        if most > 1:
            return most
    if space.obstacles:
        poses = [piece.pose(u) for u in looks]
        gaps = [space.gap(pose) for pose in poses]
        for k, (a, b) in enumerate(pairwise(poses)):
            bow = 1.5 * space.sweep(between(a, b, 0.5), piece.pose((k + 0.5) / LOOKS))
            if not finish(space.is_clear(a, b, (gaps[k], gaps[k + 1]), margin=bow)):
                return inf
    return most


def _cut_corner(
    track: Track, before: list[Piece], after: list[Piece], mark: float, room: float
) -> Generator[None, None, None]:
    """Replace the end of one leg and the start of the next by the widest blend that will do."""
    course, good, bad, width = track.course, 0.0, room, room
    while not good or bad - good > 0.03 * good:
        blend = _blend(before, after, width)[0]
        poses = [blend.pose(k / 32) for k in range(33)]
        joints = zip(zip(*poses, strict=True), course.lower, course.upper, strict=True)
        is_inside = all(lo - 1e-9 <= min(it) and max(it) <= hi + 1e-9 for it, lo, hi in joints)
        if width < SHORTEST / 100 or (is_inside and _strays(track, blend, mark - width) <= 1):
            good = width
        else:
            bad = width
        width = (good + bad) / 2 if good else width / 4
        yield
    blend, (kept, end), (dropped, start) = _blend(before, after, good)
    before[kept:] = [before[kept].part(0.0, end), blend] if end > 1e-9 else [blend]
    after[: dropped + 1] = [after[dropped].part(start, 1.0)] if start < 1 - 1e-9 else []


Place = tuple[int, float]  # A piece's number, and u on it.


def _blend(before: list[Piece], after: list[Piece], width: float) -> tuple[Piece, Place, Place]:
    i, back, k, on = len(before) - 1, width, 0, width
    while back > before[i].length * (1 + 1e-9) and i:
        i, back = i - 1, back - before[i].length
    while on > after[k].length * (1 + 1e-9) and k < len(after) - 1:
        k, on = k + 1, on - after[k].length
    end, start = 1 - back / before[i].length, on / after[k].length
    return joining(before[i], end, after[k], start, 2 * width), (i, end), (k, start)
