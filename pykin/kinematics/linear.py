"""Linear algebra for a Jacobian, which has at most three rows."""

from collections.abc import Sequence
from itertools import combinations
from math import atan2, cos, hypot, sin
from operator import mul

Rows = Sequence[Sequence[float]]

# A direction that is this much slower than the best one counts as lost.
LOST = 1e-9


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return float(sum(map(mul, a, b)))


def rank_of(rows: Rows, lost: float = LOST) -> int:
    """Return how many independent rows there are. Their entries should be of like size."""
    sizes = [hypot(*row) for row, _ in _orthogonal(rows, [0.0] * len(rows))]
    return sum(size > lost * max(sizes[0], 1.0) for size in sizes)


def least_solution(rows: Rows, wanted: Sequence[float], rank: int) -> list[float]:
    """Return the shortest x that brings `rows` x closest to `wanted`: the pseudoinverse's answer.

    >>> [round(value, 9) for value in least_solution([[1, 1], [2, 2]], [1, 2], rank=1)]
    [0.5, 0.5]
    """
    solution = [0.0] * len(rows[0])
    for row, value in _orthogonal(rows, wanted)[:rank]:
        size = hypot(*row)
        solution = [x + value / size * entry / size for x, entry in zip(solution, row, strict=True)]
    return solution


def null_space(rows: Rows, rank: int) -> tuple[list[int], list[list[float]]]:
    """Return the independent columns, and a basis of the x for which `rows` x is zero.

    This is Gauss-Jordan elimination, so each vector has a 1 for one of the other columns.

    >>> null_space([[0.0, 0.0], [2.0, 1.0]], rank=1)
    ([0], [[-0.5, 1.0]])
    """
    work, width = [list(row) for row in rows], len(rows[0])
    pivots: dict[int, int] = {}  # The row that each independent column has its 1 in.
    for _ in range(rank):
        cells = [(k, i) for k in range(width) for i in range(len(work)) if i not in pivots.values()]
        largest = max(abs(work[i][k]) for k, i in cells)
        column, row = next((k, i) for k, i in cells if abs(work[i][k]) >= largest / 1000)
        pivots[column], leading = row, [entry / work[row][column] for entry in work[row]]
        work = [[a - it[column] * b for a, b in zip(it, leading, strict=True)] for it in work]
        work[row] = leading
    basis = [
        [0.0 - work[pivots[k]][free] if k in pivots else float(k == free) for k in range(width)]
        for free in range(width)
        if free not in pivots
    ]
    return sorted(pivots), basis


def _orthogonal(rows: Rows, wanted: Sequence[float]) -> list[tuple[list[float], float]]:
    """Turn pairs of equations until all rows are at right angles (Jacobi's method), longest first.

    Their lengths are then the singular values, and a small one has kept its digits.
    """
    work = [[*row, value] for row, value in zip(rows, wanted, strict=True)]
    for _ in range(8):
        is_done = True
        for i, k in combinations(range(len(work)), 2):
            a, b = work[i][:-1], work[k][:-1]
            aa, ab, bb = dot(a, a), dot(a, b), dot(b, b)
            if abs(ab) > 1e-15 * hypot(*a) * hypot(*b):
                sign = 1 if aa >= bb else -1  # The smaller of the two turns that will do.
                angle, is_done = atan2(2 * ab * sign, abs(aa - bb)) / 2, False
                c, s, pairs = cos(angle), sin(angle), list(zip(work[i], work[k], strict=True))
                work[i], work[k] = (
                    [c * x + s * y for x, y in pairs],
                    [c * y - s * x for x, y in pairs],
                )
        if is_done:
            break
    return sorted(((row[:-1], row[-1]) for row in work), key=lambda it: -hypot(*it[0]))
