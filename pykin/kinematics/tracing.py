"""The outline of a region that is known only by a test for single points (marching squares)."""

from collections.abc import Callable, Generator
from functools import cache
from itertools import product

SEEDS, FINER, HALVINGS = 40, 5, 4

Test = Callable[[complex], bool]


def traced(
    is_inside: Test, centre: complex, radius: float
) -> Generator[None, None, list[list[complex]]]:
    """Return the region's loops within a disc, to be filled even-odd.

    A coarse grid finds each loop, and a fine one follows it. What falls between the points of the
    coarse grid, a twentieth of the radius apart, is missed.
    """
    cell = 2.03 * radius / (SEEDS * FINER)
    corner = centre - (1.017 + 1.013j) * radius  # Off the axes, where rims like to lie.

    @cache
    def holds(node: complex) -> bool:
        point = corner + cell * node
        return abs(point - centre) <= radius and is_inside(point)

    loops, crossed = [], set()
    for column, row, step in product(range(SEEDS), range(SEEDS), (1, 1j)):
        inner = FINER * complex(column, row)
        yield
        if holds(inner) == holds(inner + FINER * step):
            continue
        while holds(inner) == holds(inner + step):
            inner += step
        inner, out = (inner, step) if holds(inner) else (inner + step, -step)
        loop = []
        while (inner, out) not in crossed:  # Go round with the inside on the left.
            crossed.add((inner, out))
            loop.append(corner + cell * _crossing(holds, inner, inner + out))
            ahead = out * 1j
            if not holds(inner + ahead):
                out = ahead
            elif holds(inner + ahead + out):
                inner, out = inner + ahead + out, -ahead
            else:
                inner += ahead
            yield
        if loop:
            loops.append(loop)
    return loops


def _crossing(holds: Test, inner: complex, outer: complex) -> complex:
    for _ in range(HALVINGS):
        middle = (inner + outer) / 2
        inner, outer = (middle, outer) if holds(middle) else (inner, middle)
    return (inner + outer) / 2
