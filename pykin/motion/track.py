"""A course as a broken line in joint space: how far along it each pose is, and its true corners.

Rounded points zigzag, which would lengthen the line unevenly and look like corners. So both are
judged over a window some times as wide as the tolerance.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator, Sequence
from itertools import pairwise
from math import dist, hypot, sqrt

from pykin.kinematics.forward import joint_points
from pykin.kinematics.linear import dot
from pykin.model.angles import Angles
from pykin.motion.course import Course
from pykin.motion.cubics import Moments
from pykin.motion.space import between

WINDOW = 6  # Tolerances.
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
        course, poses, apart = self.course, self.poses, self.course.space.apart
        arm, walked, tip = course.space.arm, [0.0], joint_points(course.space.arm, poses[0])[-1]
        for before, pose in pairwise(poses):
            last, tip = tip, joint_points(arm, pose)[-1]
            walked.append(walked[-1] + hypot(dist(last, tip) / arm.size, apart(before, pose) / 10))
            yield
        window = min(WINDOW * course.tolerance / arm.size, 0.05)
        paces, kinks = [], []
        for pose, here in zip(poses, walked, strict=True):
            start, end = max(here - window, 0.0), min(here + window, walked[-1])
            behind, ahead = self._at(walked, start), self._at(walked, end)
            chord = apart(behind, ahead)
            paces.append(chord / (end - start) if chord else 0.0)
            kinks.append(1 - chord / (apart(behind, pose) + apart(pose, ahead) or 1.0))
            yield
        for i, (a, b) in enumerate(pairwise(poses)):
            step, length = walked[i + 1] - walked[i], apart(a, b)
            even = (paces[i] + paces[i + 1]) / 2 * step if step < window else length
            self.marks.append(self.marks[-1] + max(even, length / 20))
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
            poses.append(self._at(self.marks, mark))
            weights.append((weight, weight * u, weight * u * u, weight * u * u * u))
        powers = list(zip(*weights, strict=True))
        return [tuple(dot(joint, power) for power in powers) for joint in zip(*poses, strict=True)]

    def _quadrature(self, start: float, end: float) -> Iterator[tuple[float, float]]:
        cuts = [start, *self.marks_within(start, end), end]
        for a, b in pairwise(cuts):
            rule = _GAUSS if (b - a) * 400 > end - start else ((0.5, 1.0),)
            yield from ((a + share * (b - a), weight * (b - a)) for share, weight in rule)

    def _at(self, marks: Sequence[float], mark: float) -> Angles:
        i, share = _located(marks, mark)
        return between(self.poses[i], self.poses[i + 1], share)

    def _is_corner(self, i: int) -> bool:
        """Cut it more and more, until the tip strays well beyond what rounding could do."""
        course, mark = self.course, self.marks[i]
        reach, before = 2 * course.tolerance / course.space.arm.size, 0.0
        while reach <= min(mark, self.marks[-1] - mark):
            behind, ahead = self._at(self.marks, mark - reach), self._at(self.marks, mark + reach)
            strays = course.strays(between(behind, ahead, 0.5), i, 0.0)
            if strays > WINDOW:
                return before > CORNER * strays
            reach, before = 2 * reach, strays
        return False


def _located(marks: Sequence[float], mark: float) -> tuple[int, float]:
    i = min(max(bisect_right(marks, mark), 1), len(marks) - 1)
    start, end = marks[i - 1], marks[i]
    return i - 1, min((mark - start) / (end - start), 1.0) if end > start else 0.0
