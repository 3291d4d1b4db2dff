"""Straight moves in joint space, and proof that one touches nothing at any moment."""

from collections.abc import Generator, Sequence
from itertools import accumulate
from math import dist, hypot, inf, tau

from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles, travel
from pykin.model.arm import Arm
from pykin.model.chain_arm import StraightArm
from pykin.model.obstacles import Obstacle
from pykin.model.work import finish

MOST_LOOKS = 2000  # A move that grazes an obstacle for so long counts as touching it.


def between(start: Sequence[float], end: Sequence[float], share: float) -> Angles:
    return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))


class Space:
    """An arm among obstacles, which it keeps clear of by `padding`."""

    def __init__(self, arm: Arm, obstacles: Sequence[Obstacle], padding: float = 0.0) -> None:
        self.arm, self.obstacles, self.padding = arm, obstacles, padding
        whole = arm.whole if isinstance(arm, StraightArm) else arm
        lengths = arm.lengths
        if whole.chain:  # A bent link may reach further from its joint than its end does.
            lengths = tuple(max(map(abs, it.corners), default=0.0) for it in whole.chain.links)
        self.levers = list(accumulate(reversed(lengths)))[::-1]
        self.units, self.has_slides = arm.units, any(arm.slides)

    def gap(self, angles: Sequence[float]) -> float:
        if not self.obstacles:
            return inf
        return smallest_gap(self.arm, angles, self.obstacles, deep=False).distance - self.padding

    def sweep(self, start: Sequence[float], end: Sequence[float]) -> float:
        """Return a distance that no point of the arm travels beyond during the move."""
        moves = list(zip(start, end, self.levers, self.arm.slides, strict=True))
        total = slid = 0.0
        for a, b, lever, slides in reversed(moves):
            total += abs(b - a) * (1.0 if slides else lever + slid)
            slid += max(abs(a), abs(b)) if slides else 0.0
        return total

    def apart(self, start: Sequence[float], end: Sequence[float]) -> float:
        """Return the length of a move, in radians. Half the arm's size on a slide counts as one."""
        if not self.has_slides:
            return dist(start, end)
        return hypot(*((b - a) / unit for a, b, unit in zip(start, end, self.units, strict=True)))

    def continued(self, start: Sequence[float], end: Sequence[float]) -> Angles:
        """Return `end` with its free joints turned so that the move to it takes the short way."""
        turns = travel(start, end, self.arm.stops)
        return tuple(
            b if limit else a + turn
            for a, b, turn, limit in zip(start, end, turns, self.arm.stops, strict=True)
        )

    def is_free_move(self, start: Angles, end: Angles, gaps: tuple[float, float]) -> bool:
        """`is_clear` for a short move, all at once."""
        return not self.obstacles or finish(self.is_clear(start, end, gaps))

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


def on_each_turn(arm: Arm, pose: Angles) -> list[Angles]:
    """Return the pose, and the same a turn away wherever the limits allow that."""
    poses = [pose]
    for joint, limit in enumerate(arm.limits[:4] if arm.winds else ()):
        if limit and not arm.slides[joint]:
            turned = [
                (*it[:joint], it[joint] + by, *it[joint + 1 :])
                for it in poses
                for by in (-tau, tau)
            ]
            poses += [it for it in turned if limit[0] <= it[joint] <= limit[1]]
    return poses
