"""Cubic pieces of a curve in joint space, and the smooth run of them that fits a function best."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pykin.model.angles import Angles

Coefficients = tuple[float, ...]  # Of 1, u, u² and u³.
Moments = list[Coefficients]  # For each joint, the integrals of q times those powers over a span.


class Cubic(NamedTuple):
    """Each joint as a polynomial in u, which runs from 0 to 1 as the parameter goes `length`."""

    joints: Sequence[Coefficients]
    length: float

    def pose(self, u: float) -> Angles:
        return tuple([a + u * (b + u * (c + u * d)) for a, b, c, d in self.joints])

    def slopes(self, u: float) -> list[float]:
        return [(b + u * (2 * c + 3 * u * d)) / self.length for _, b, c, d in self.joints]

    def bends(self, u: float) -> list[float]:
        return [(2 * c + 6 * u * d) / self.length**2 for _, _, c, d in self.joints]

    def part(self, start: float, end: float) -> "Cubic":
        return joining(self, start, self, end, (end - start) * self.length)


def joining(first: Cubic, start: float, second: Cubic, end: float, length: float) -> Cubic:
    """Return the cubic that leaves one as it is at `start`, and meets another at `end`."""
    ends = first.pose(start), first.slopes(start), second.pose(end), second.slopes(end)
    joints = []
    for a, leaving, b, arriving in zip(*ends, strict=True):
        out, back, rise = leaving * length, arriving * length, b - a
        joints.append((a, out, 3 * rise - 2 * out - back, out + back - 2 * rise))
    return Cubic(joints, length)


def best_spline(
    knots: Sequence[float],
    moments: Sequence[Moments],
    ends: Sequence[Angles],
    bounds: Sequence[Angles],
) -> list[Cubic]:
    """Return the least-squares cubic spline between two poses, with no jump in its curvature.

    It is a B-spline, which lies among its control points. So keeping those within the bounds keeps
    all of it there.
    """
    padded, count = [*[knots[0]] * 3, *knots, *[knots[-1]] * 3], len(knots) + 2
    bases = [_basis(padded[span : span + 8]) for span in range(len(knots) - 1)]
    band = [[0.0] * 4 for _ in range(count)]  # The normal equations, from the diagonal rightwards.
    sums = [[0.0] * len(ends[0]) for _ in range(count)]
    for span, ((start, end), basis) in enumerate(zip(pairwise(knots), bases, strict=True)):
        for i, (a, b, c, d) in enumerate(basis):
            own = [a / (p + 1) + b / (p + 2) + c / (p + 3) + d / (p + 4) for p in range(4)]
            for k in range(i, 4):
                band[span + i][k - i] += (end - start) * _dot(own, basis[k])
            added = (_dot(basis[i], joint) for joint in moments[span])
            sums[span + i] = [x + y for x, y in zip(sums[span + i], added, strict=True)]
    points = [
        tuple(map(min, map(max, it, bounds[0]), bounds[1])) for it in _solved(band, sums, ends)
    ]
    return [
        Cubic(
            [
                tuple(_dot(joint, power) for power in zip(*basis, strict=True))
                for joint in zip(*points[span : span + 4], strict=True)
            ],
            knots[span + 1] - knots[span],
        )
        for span, basis in enumerate(bases)
    ]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


def _basis(knots: Sequence[float]) -> list[Coefficients]:
    """The four B-splines on the middle span of eight knots, by de Boor's recurrence."""
    at = [(knot - knots[3]) / (knots[4] - knots[3]) for knot in knots]
    splines: list[Coefficients] = [(1.0, 0.0, 0.0, 0.0)]
    for degree in 1, 2, 3:
        raised = [[0.0] * 4 for _ in range(degree + 1)]
        for i, spline in enumerate(splines):
            left, right = at[4 - degree + i], at[4 + i]
            for power, (own, lower) in enumerate(zip(spline, (0.0, *spline), strict=False)):
                raised[i][power] += (right * own - lower) / (right - left)
                raised[i + 1][power] += (lower - left * own) / (right - left)
        splines = [tuple(spline) for spline in raised]
    return splines


def _solved(
    band: list[list[float]], sums: list[list[float]], ends: Sequence[Angles]
) -> list[list[float]]:
    """Gaussian elimination within the band, with the first and last control points given."""

    def take(row: int, factor: float, values: Sequence[float]) -> None:
        sums[row] = [x - factor * y for x, y in zip(sums[row], values, strict=True)]

    last = len(band) - 1
    for k in 1, 2, 3:
        take(k, band[0][k], ends[0])
    for i in range(1, last):
        for k in range(1, min(4, last - i)):
            factor = band[i][k] / band[i][0]
            take(i + k, factor, sums[i])
            for m in range(k, 4):
                band[i + k][m - k] -= factor * band[i][m]
    sums[0], sums[last] = list(ends[0]), list(ends[1])
    for i in reversed(range(1, last)):
        for k in range(1, min(4, last + 1 - i)):
            take(i, band[i][k], sums[i + k])
        sums[i] = [value / band[i][0] for value in sums[i]]
    return sums
