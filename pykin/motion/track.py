"""A course as a broken line in joint space: how far along it each pose is, and its true corners.

Rounded points zigzag, which would lengthen the line unevenly and look like corners. So both are
judged over a window some times as wide as the tolerance.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator, Sequence
from itertools import accumulate, pairwise
from math import dist, sqrt

from pykin.kinematics.forward import joint_points
from pykin.kinematics.linear import dot
from pykin.model.angles import Angles
from pykin.motion.course import Course
from pykin.motion.space import between
from pykin.motion.splines import ORDER, Moments

WINDOW = 6  # Tolerances.
# The parameter is mostly the way that the tip goes, along which the joints are smooth. The joints'
# own way counts this much, so that it also goes on while the tip stands still.
JOINTS = 0.15
# A curve bows four times as far over twice the length, and a corner twice as far.
CORNER = 0.42
_GAUSS = (0.5 - sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + sqrt(0.15), 5 / 18)


class Track:
    """`marks` has each pose's parameter, and `corners` the numbers of the poses at corners."""

    def __init__(self, course: Course) -> None:
        self.course, self.poses = course, course.poses
        self.marks: list[float] = [0.0]
        self.corners: list[int] = []

    def measure(self) -> Generator[None, None, None]:
        course, arm, spots = self.course, self.course.space.arm, []
        for pose in self.poses:
            tip = (2 * value / arm.size for value in joint_points(arm, pose)[-1])
            spots.append(
                (*tip, *(JOINTS * q / it for q, it in zip(pose, course.space.units, strict=True)))
            )
            yield
        walked = list(accumulate(map(dist, spots, spots[1:]), initial=0.0))
        window = min(WINDOW * course.tolerance * 2 / arm.size, 0.1)
        paces, kinks = [], []
        for spot, here in zip(spots, walked, strict=True):
            start, end = max(here - window, 0.0), min(here + window, walked[-1])
            behind, ahead = _between(spots, walked, start), _between(spots, walked, end)
            chord = dist(behind, ahead)
            paces.append(chord / (end - start) if chord else 0.0)
            kinks.append(1 - chord / (dist(behind, spot) + dist(spot, ahead) or 1.0))
            yield
        for i, (a, b) in enumerate(pairwise(walked)):
            pace = max((paces[i] + paces[i + 1]) / 2, 0.05) if b - a < window else 1.0
            self.marks.append(self.marks[-1] + pace * (b - a))
        for i, here in enumerate(walked):
            if kinks[i] > 1e-3 and self.marks[i] - self.marks[(self.corners or [0])[-1]] > 1e-9:
                near = range(
                    bisect_left(walked, here - window / 2), bisect_right(walked, here + window / 2)
                )
                if max(near, key=kinks.__getitem__) == i and self._is_corner(i):
                    self.corners.append(i)
                yield

    def locate(self, mark: float) -> tuple[int, float]:
        """Return the number of the pose before a parameter, and its share of the way on."""
        return _located(self.marks, mark)

    def marks_within(self, start: float, end: float) -> list[float]:
        return self.marks[bisect_right(self.marks, start) : bisect_left(self.marks, end)]

    def moments(self, start: float, end: float) -> Moments:
        """Return the integrals over a span that a least-squares fit needs."""
        poses, weights = [], []
        for mark, weight in self._quadrature(start, end):
            u = (mark - start) / (end - start)
            poses.append(self._at(mark))
            weights.append([weight * u**power for power in range(ORDER)])
        powers = list(zip(*weights, strict=True))
        return [tuple(dot(joint, power) for power in powers) for joint in zip(*poses, strict=True)]

    def _quadrature(self, start: float, end: float) -> Iterator[tuple[float, float]]:
        even = [start + (end - start) * k / 8 for k in range(9)]
        for a, b in pairwise(sorted([*even, *self.marks_within(start, end)])):
            yield from ((a + share * (b - a), weight * (b - a)) for share, weight in _GAUSS)

    def _at(self, mark: float) -> Angles:
        return _between(self.poses, self.marks, mark)

    def _is_corner(self, i: int) -> bool:
        """Cut it more and more, until the tip strays well beyond what rounding could do."""
        course, mark = self.course, self.marks[i]
        reach, before = 2 * course.tolerance / course.space.arm.size, 0.0
        while reach <= min(mark, self.marks[-1] - mark):
            behind, ahead = self._at(mark - reach), self._at(mark + reach)
            strays = course.strays(between(behind, ahead, 0.5), i, 0.0)
            if strays > WINDOW:
                return before > CORNER * strays
            reach, before = 2 * reach, strays
        return False


def _between(values: Sequence[Angles], marks: Sequence[float], mark: float) -> Angles:
    i, share = _located(marks, mark)
    return between(values[i], values[i + 1], share)


def _located(marks: Sequence[float], mark: float) -> tuple[int, float]:
    i = min(max(bisect_right(marks, mark), 1), len(marks) - 1)
    start, end = marks[i - 1], marks[i]
    return i - 1, min((mark - start) / (end - start), 1.0) if end > start else 0.0
