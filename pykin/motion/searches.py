"""Two ways to find a free route in joint space. Every move of a route is proved by `is_clear`."""

from collections.abc import Generator, Sequence
from heapq import heappop, heappush
from itertools import product
from math import dist, tau
from random import Random

from pykin.model.angles import Angles
from pykin.model.arm import ranges_of
from pykin.motion.moves import Space, between

Route = Generator[None, None, list[Angles] | None]
Cell = tuple[int, ...]

STRIDE = 0.5  # How far a tree grows at a time, in radians.


def grid_search(space: Space, start: Angles, goals: Sequence[Angles], cells: int) -> Route:
    """A* on a grid through the start, wrapped round for free joints. None means exhausted."""
    arm, step = space.arm, tau / cells
    moves = [
        (move, step * dist(move, [0] * len(move))) for move in product((-1, 0, 1), repeat=len(arm))
    ]

    def distance_left(pose: Angles) -> float:
        return min(dist(pose, space.continued(pose, goal)) for goal in goals)

    origin: Cell = (0,) * len(arm)
    settled: dict[Cell, tuple[Cell | None, Angles, float]] = {}
    gaps: dict[Cell, float] = {origin: space.gap(start)}
    remaining: dict[Cell, float] = {origin: distance_left(start)}
    waiting: list[tuple[float, float, Cell, Cell, Angles]] = [(0.0, 0.0, origin, origin, start)]
    while waiting:
        _, cost, cell, parent, pose = heappop(waiting)
        if cell in settled:
            continue
        if cell != origin:
            _, before, gap = settled[parent]
            if not (yield from space.is_clear(before, pose, (gap, gaps[cell]))):
                continue
        settled[cell] = (parent if cell != origin else None), pose, gaps[cell]
        if remaining[cell] < 2 * step:
            for goal in (space.continued(pose, goal) for goal in goals):
                ends = gaps[cell], space.gap(goal)
                if dist(pose, goal) < 2 * step and (yield from space.is_clear(pose, goal, ends)):
                    return [*_traced(settled, cell), goal]
        for move, length in moves:
            other = tuple(
                i + d if lim else (i + d) % cells
                for i, d, lim in zip(cell, move, arm.limits, strict=True)
            )
            if other in settled:
                continue
            there = tuple(angle + d * step for angle, d in zip(pose, move, strict=True))
            if other not in gaps:
                inside = all(
                    not lim or (lim[0] <= q <= lim[1] and abs(i) <= 2 * cells)
                    for q, i, lim in zip(there, other, arm.limits, strict=True)
                )
                gaps[other] = space.gap(there) if inside else 0.0
                remaining[other] = distance_left(there)
            if gaps[other] > 0:
                # Passing close to an obstacle costs extra, so a route keeps its distance if it can.
                total = cost + length * (1 + max(0.0, 2 - gaps[other] / (0.02 * arm.reach)))
                heappush(waiting, (total + remaining[other], total, other, cell, there))
        yield
    return None


def _traced(settled: dict[Cell, tuple[Cell | None, Angles, float]], last: Cell) -> list[Angles]:
    route = []
    cell: Cell | None = last
    while cell is not None:
        cell, pose, _ = settled[cell]
        route.append(pose)
    return route[::-1]


class _Tree:
    """Free poses, each joined to its parent by a free move."""

    def __init__(self, space: Space, roots: Sequence[Angles]) -> None:
        self.space = space
        self.poses = list(roots)
        self.gaps = [space.gap(root) for root in roots]
        self.parents = [-1] * len(roots)

    def grow(self, wanted: Angles, strides: int) -> Generator[None, None, tuple[int, bool]]:
        """Grow from the nearest node towards a pose. Return the last node, and if it arrived."""
        space, poses = self.space, self.poses
        # Plain distance is quick to find. It overlooks the wrap-around, which only costs speed.
        node = min(range(len(poses)), key=lambda i: dist(poses[i], wanted))
        for _ in range(strides):
            goal = space.continued(poses[node], wanted)
            share = min(1.0, STRIDE / (dist(poses[node], goal) or STRIDE))
            pose = between(poses[node], goal, share)
            gap = space.gap(pose)
            if not (yield from space.is_clear(poses[node], pose, (self.gaps[node], gap))):
                break
            poses.append(pose)
            self.gaps.append(gap)
            self.parents.append(node)
            node = len(poses) - 1
            if share == 1.0:
                return node, True
        return node, False

    def route(self, node: int) -> list[Angles]:
        """Return the poses from a node back to its root."""
        poses = []
        while node >= 0:
            poses.append(self.poses[node])
            node = self.parents[node]
        return poses


def tree_search(
    space: Space, start: Angles, goals: Sequence[Angles], seed: int, tries: int
) -> Route:
    """RRT-Connect: grow trees from both ends towards random poses. None means that it gave up."""
    random = Random(seed)
    ranges = ranges_of(space.arm)
    trees = _Tree(space, [start]), _Tree(space, goals)
    for attempt in range(tries):
        growing, other = trees[attempt % 2], trees[1 - attempt % 2]
        sample = tuple(random.uniform(lower, upper) for lower, upper in ranges)
        node, _ = yield from growing.grow(sample, strides=3 if attempt else 0)
        meeting, met = yield from other.grow(growing.poses[node], strides=200)
        if met:
            ours, theirs = (meeting, node) if attempt % 2 else (node, meeting)
            route = trees[0].route(ours)[::-1]
            for pose in trees[1].route(theirs)[1:]:
                route.append(space.continued(route[-1], pose))
            return route
        yield
    return None
