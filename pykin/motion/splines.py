"""Polynomial pieces of a curve in joint space, and the smooth run of them that fits best.

They are of the fifth degree. A cubic's curvature has kinks, which would show in the accelerations.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import comb
from typing import NamedTuple

from pykin.kinematics.linear import dot
from pykin.model.angles import Angles

ORDER = 6

Coefficients = Sequence[float]  # Of 1, u, u² and so on.
Moments = list[Coefficients]  # For each joint, the integrals of q times those powers over a span.


class Piece(NamedTuple):
    """Each joint as a polynomial in u, which runs from 0 to 1 as the parameter goes `length`."""

    joints: Sequence[Coefficients]
    length: float

    def pose(self, u: float) -> Angles:
        return tuple(
            [a + u * (b + u * (c + u * (d + u * (e + u * f)))) for a, b, c, d, e, f in self.joints]
        )

    def slopes(self, u: float) -> list[float]:
        return [
            (b + u * (2 * c + u * (3 * d + u * (4 * e + u * 5 * f)))) / self.length
            for _, b, c, d, e, f in self.joints
        ]

    def bends(self, u: float) -> list[float]:
        return [
            (2 * c + u * (6 * d + u * (12 * e + u * 20 * f))) / self.length**2
            for _, _, c, d, e, f in self.joints
        ]

    def part(self, start: float, end: float) -> "Piece":
        """Return the stretch between two values of u as a piece of its own."""
        shifts = [
            [comb(p, k) * start ** max(p - k, 0) * (end - start) ** k for p in range(ORDER)]
            for k in range(ORDER)
        ]
        joints = [[dot(joint, shift) for shift in shifts] for joint in self.joints]
        return Piece(joints, (end - start) * self.length)


def joining(first: Piece, start: float, second: Piece, end: float, length: float) -> Piece:
    """Return the cubic that leaves one piece as it is at `start`, and meets another at `end`."""
    ends = first.pose(start), first.slopes(start), second.pose(end), second.slopes(end)
    joints = []
    for a, leaving, b, arriving in zip(*ends, strict=True):
        out, back, rise = leaving * length, arriving * length, b - a
        joints.append((a, out, 3 * rise - 2 * out - back, out + back - 2 * rise, 0.0, 0.0))
    return Piece(joints, length)


def best_spline(
    knots: Sequence[float],
    moments: Sequence[Moments],
    ends: Sequence[Angles],
    bounds: Sequence[Angles],
) -> list[Piece]:
    """Return the least-squares spline between two poses.

    It is a B-spline, which lies among its control points. So keeping those within the bounds keeps
    all of it there.
    """
    padded = [*[knots[0]] * (ORDER - 1), *knots, *[knots[-1]] * (ORDER - 1)]
    bases = [_basis(padded[span : span + 2 * ORDER]) for span in range(len(knots) - 1)]
    # The normal equations: each row from its diagonal rightwards, and its sum for each joint.
    band = [[0.0] * ORDER for _ in range(len(padded) - ORDER)]
    sums = [[0.0] * len(ends[0]) for _ in band]
    for span, ((start, end), basis) in enumerate(zip(pairwise(knots), bases, strict=True)):
        for i, spline in enumerate(basis):
            own = [(end - start) * dot(spline, row) for row in _INTEGRALS]
            for k in range(i, ORDER):
                band[span + i][k - i] += dot(own, basis[k])
            added = (dot(spline, joint) for joint in moments[span])
            sums[span + i] = [x + y for x, y in zip(sums[span + i], added, strict=True)]
    lower, upper = bounds
    points = [tuple(map(min, map(max, it, lower), upper)) for it in _solved(band, sums, ends)]
    pieces = []
    for span, basis in enumerate(bases):
        powers, controls = (
            list(zip(*basis, strict=True)),
            zip(*points[span : span + ORDER], strict=True),
        )
        joints = [[dot(joint, power) for power in powers] for joint in controls]
        pieces.append(Piece(joints, knots[span + 1] - knots[span]))
    return pieces


_INTEGRALS = [[1 / (p + k + 1) for p in range(ORDER)] for k in range(ORDER)]


def _basis(knots: Sequence[float]) -> list[list[float]]:
    """The B-splines on the middle span of these knots, by de Boor's recurrence."""
    start, end = knots[ORDER - 1 : ORDER + 1]
    at = [(knot - start) / (end - start) for knot in knots]
    splines = [[1.0, *[0.0] * (ORDER - 1)]]
    for degree in range(1, ORDER):
        raised = [[0.0] * ORDER for _ in range(degree + 1)]
        for i, spline in enumerate(splines):
            left, right = at[ORDER - degree + i], at[ORDER + i]
            for power, (own, lower) in enumerate(
                zip(spline[: degree + 1], [0.0, *spline], strict=False)
            ):
                raised[i][power] += (right * own - lower) / (right - left)
                raised[i + 1][power] += (lower - left * own) / (right - left)
        splines = raised
    return splines


def _solved(
    band: list[list[float]], sums: list[list[float]], ends: Sequence[Angles]
) -> list[list[float]]:
    """Gaussian elimination within the band, with the first and last control points given."""

    def take(row: int, factor: float, values: Sequence[float]) -> None:
        sums[row] = [x - factor * y for x, y in zip(sums[row], values, strict=True)]

    last = len(band) - 1
    for k in range(1, ORDER):
        take(k, band[0][k], ends[0])
    for i in range(1, last):
        for k in range(1, min(ORDER, last - i)):
            factor = band[i][k] / band[i][0]
            take(i + k, factor, sums[i])
            for m in range(k, ORDER):
                band[i + k][m - k] -= factor * band[i][m]
    sums[0], sums[last] = list(ends[0]), list(ends[1])
    for i in reversed(range(1, last)):
        for k in range(1, min(ORDER, last + 1 - i)):
            take(i, band[i][k], sums[i + k])
        sums[i] = [value / band[i][0] for value in sums[i]]
    return sums
