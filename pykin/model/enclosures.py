"""Circles within circles, by which a search passes over most of many obstacles or corners."""

from collections.abc import Sequence
from math import hypot
from typing import NamedTuple

Disc = tuple[float, float, float]

FEW = 6  # So many things are not worth dividing.


class Enclosure(NamedTuple):
    """A circle round the things with these numbers, and round its `halves`, if it has any."""

    x: float
    y: float
    radius: float
    numbers: Sequence[int]
    halves: tuple["Enclosure", ...]


def enclosing(discs: Sequence[Disc], numbers: Sequence[int], in_order: bool) -> Enclosure:
    """Return the tree for some of the discs. Those `in_order` are corners, and share their ends."""
    xs, ys, _ = zip(*(discs[i] for i in numbers), strict=True)
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    radius = max(hypot(discs[i][0] - x, discs[i][1] - y) + discs[i][2] for i in numbers)
    if len(numbers) <= FEW:
        return Enclosure(x, y, radius, tuple(numbers), ())
    if not in_order:
        axis = int(max(ys) - min(ys) > max(xs) - min(xs))
        numbers = sorted(numbers, key=lambda i: discs[i][axis])
    middle = len(numbers) // 2
    halves = numbers[: middle + in_order], numbers[middle:]
    parts = tuple(enclosing(discs, half, in_order) for half in halves)
    return Enclosure(x, y, radius, tuple(numbers), parts)
