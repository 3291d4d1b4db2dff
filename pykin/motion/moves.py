"""Straight moves in joint space, and proof that one touches nothing at any moment."""

from collections.abc import Generator, Sequence
from itertools import accumulate

from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles, travel
from pykin.model.arm import Arm
from pykin.model.obstacles import Obstacle

MOST_LOOKS = 2000  # A move that grazes an obstacle for so long counts as touching it.


def between(start: Sequence[float], end: Sequence[float], share: float) -> Angles:
    return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))


class Space:
    """An arm among obstacles."""

    def __init__(self, arm: Arm, obstacles: Sequence[Obstacle]) -> None:
        self.arm, self.obstacles = arm, obstacles
        self.levers = list(accumulate(reversed(arm.lengths)))[::-1]

    def gap(self, angles: Sequence[float]) -> float:
        return smallest_gap(self.arm, angles, self.obstacles).distance

    def sweep(self, start: Sequence[float], end: Sequence[float]) -> float:
        """Return a distance that no point of the arm travels beyond during the move."""
        return sum(abs(b - a) * lever for a, b, lever in zip(start, end, self.levers, strict=True))

    def continued(self, start: Sequence[float], end: Sequence[float]) -> Angles:
        """Return `end` with its free joints turned so that the move to it takes the short way."""
        turns = travel(start, end, self.arm.limits)
        return tuple(
            b if limit else a + turn
            for a, b, turn, limit in zip(start, end, turns, self.arm.limits, strict=True)
        )

    def is_clear(
        self, start: Angles, end: Angles, gaps: tuple[float, float], margin: float = 0.0
    ) -> Generator[None, None, bool]:
        """Return whether the whole move keeps more than `margin` from every obstacle.

        To touch one on the way, a point would have to cross the gap at the start and then the gap
        at the end. If the sweep is too short for that, the move is proved. If not, it is halved.
        """
        sweep = self.sweep(start, end)
        parts = [(0.0, gaps[0] - margin, 1.0, gaps[1] - margin)]
        for look, (a, gap_a, b, gap_b) in enumerate(parts):  # Coarse first: it fails sooner.
            if min(gap_a, gap_b) <= 0 or look > MOST_LOOKS:
                return False
            if gap_a + gap_b <= sweep * (b - a):
                middle = (a + b) / 2
                if (gap := self.gap(between(start, end, middle)) - margin) <= 0:
                    return False
                parts += [(a, gap_a, middle, gap), (middle, gap, b, gap_b)]
                yield
        return True
