"""The shortest vector that meets linear constraints, by Goldfarb and Idnani's dual method.

Start from zero. Take the constraint that is broken most, and move until it holds, along those
that are already tight. Let go of a tight one when it would have to pull rather than push.
"""

from collections.abc import Sequence
from math import hypot, inf

from pykin.kinematics.linear import dot

Vector = Sequence[float]
Constraint = tuple[Vector, float]  # normal . x >= bound

TOLERANCE = 1e-12


def shortest(
    constraints: Sequence[Constraint], equalities: int
) -> tuple[list[float], dict[int, float]] | None:
    """Return the vector and each tight constraint's multiplier, or None if they conflict.

    The first `equalities` of the constraints must hold exactly.

    >>> shortest([([1, 1], 2), ([1, 0], 1.5)], equalities=0)[0]  # doctest: +NUMBER
    [1.5, 0.5]
    """
    tight, x = _Tight(), [0.0] * len(constraints[0][0])
    sizes = [hypot(*normal) or 1.0 for normal, _ in constraints]
    for turn in range(4 * len(constraints) + 8):
        chosen = turn
        if turn >= equalities:
            loose = (k for k in range(equalities, len(constraints)) if k not in tight.pushes)
            shortfalls = [
                ((constraints[k][1] - dot(constraints[k][0], x)) / sizes[k], k) for k in loose
            ]
            shortfall, chosen = max(shortfalls, default=(0.0, 0))
            if shortfall <= TOLERANCE:
                return x, tight.pushes
        (normal, bound), push = constraints[chosen], 0.0
        while True:
            along, across = tight.split(normal)
            size, shares = hypot(*across), tight.shares(along)
            full = (bound - dot(normal, x)) / size**2 if size > 1e-9 * sizes[chosen] else inf
            giving = [
                (tight.pushes[k] / s, k) for k, s in shares.items() if k >= equalities and s > 0
            ]
            partial, released = min(giving, default=(inf, 0))
            if (step := min(full, partial)) == inf:
                if chosen >= equalities:
                    return None
                break  # An equality that the others imply, at a singularity.
            x = [value + step * move for value, move in zip(x, across, strict=True)]
            for k, share in shares.items():
                tight.pushes[k] -= step * share
            push += step
            if full <= partial:
                tight.add(chosen, push, [*along, size], [value / size for value in across])
                break
            tight.release(released)
    return None


class _Tight:
    """The tight constraints' multipliers, and their normals as Q R with Q orthonormal."""

    def __init__(self) -> None:
        self.pushes: dict[int, float] = {}
        self.axes: list[list[float]] = []  # Q's columns
        self.columns: list[list[float]] = []  # R's

    def split(self, normal: Vector) -> tuple[list[float], Vector]:
        """Return a normal's part along each axis, and what is left of it."""
        along = []
        for axis in self.axes:
            along.append(part := dot(axis, normal))
            if part:
                normal = [value - part * unit for value, unit in zip(normal, axis, strict=True)]
        return along, normal

    def shares(self, along: Vector) -> dict[int, float]:
        """Return how much of each tight normal makes up those parts."""
        rest, shares = list(along), {}
        for k, column in zip(reversed(self.pushes), reversed(self.columns), strict=True):
            shares[k] = share = rest.pop() / column[-1]
            rest = [value - share * entry for value, entry in zip(rest, column, strict=False)]
        return shares

    def add(self, k: int, push: float, column: list[float], axis: list[float]) -> None:
        self.pushes[k] = push
        self.columns.append(column)
        self.axes.append(axis)

    def release(self, k: int) -> None:
        """Drop a column of R, and turn pairs of axes until R is triangular again."""
        place = list(self.pushes).index(k)
        del self.pushes[k], self.columns[place]
        for i in range(place, len(self.columns)):
            a, b = self.columns[i][i:]
            c, s = a / hypot(a, b), b / hypot(a, b)
            for column in self.columns[i:]:
                column[i : i + 2] = (
                    c * column[i] + s * column[i + 1],
                    c * column[i + 1] - s * column[i],
                )
            self.columns[i].pop()
            pairs = list(zip(self.axes[i], self.axes[i + 1], strict=True))
            self.axes[i : i + 2] = (
                [c * u + s * v for u, v in pairs],
                [c * v - s * u for u, v in pairs],
            )
        self.axes.pop()
