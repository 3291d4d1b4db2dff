"""Two ways to find a free route in joint space. Every move of a route is proved by `is_clear`."""

from collections.abc import Generator, Iterator, Sequence
from heapq import heappop, heappush
from itertools import product, repeat
from math import dist, tau
from operator import truediv
from random import Random

from pykin.model.angles import Angles
from pykin.model.arm import ranges_of
from pykin.model.chain_arm import is_bounded
from pykin.motion.space import Space, between

Route = Generator[None, None, list[Angles] | None]
Goals = Iterator[list[Angles]]
Cell = tuple[int, ...]

STRIDE = 0.5  # How far a tree grows at a time, in radians.


def grid_search(space: Space, start: Angles, goals: Sequence[Angles], cells: int) -> Route:
    """A* on a grid through the start, wrapped round for free joints. None means exhausted."""
    arm, step, stops = space.arm, tau / cells, space.arm.stops
    # Where a goal is far along a slide, the grid is coarser that way.
    furthest = [max(abs(goal[i] - start[i]) for goal in goals) for i in range(len(arm))]
    units = [
        max(unit, far / 3) if it else 1.0
        for unit, far, it in zip(arm.units, furthest, arm.slides, strict=True)
    ]
    spans = [2 * cells if is_bounded(stop) else cells * 3 // 4 for stop in stops]

    def apart(a: Angles, b: Angles) -> float:
        return dist(tuple(map(truediv, a, units)), tuple(map(truediv, b, units)))

    moves = [
        (move, step * dist(move, [0] * len(move))) for move in product((-1, 0, 1), repeat=len(arm))
    ]

    def distance_left(pose: Angles) -> float:
        return min(apart(pose, space.continued(pose, goal)) for goal in goals)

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
                if apart(pose, goal) < 2 * step and (yield from space.is_clear(pose, goal, ends)):
                    return [*_traced(settled, cell), goal]
        for move, length in moves:
            other = tuple(
                i + d if lim else (i + d) % cells
                for i, d, lim in zip(cell, move, stops, strict=True)
            )
            if other in settled:
                continue
            there = tuple(q + d * step * it for q, d, it in zip(pose, move, units, strict=True))
            if other not in gaps:
                inside = all(
                    not lim or (lim[0] <= q <= lim[1] and abs(i) <= span)
                    for q, i, lim, span in zip(there, other, stops, spans, strict=True)
                )
                gaps[other] = space.gap(there) if inside else 0.0
                remaining[other] = distance_left(there)
            if gaps[other] > 0:
                # Passing close to an obstacle costs extra, so a route keeps its distance if it can.
                total = cost + length * (1 + max(0.0, 2 - gaps[other] / (0.02 * arm.size)))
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
        self.poses: list[Angles] = []
        self.gaps: list[float] = []
        self.parents: list[int] = []
        for root in roots:
            self.add(root, space.gap(root), -1)

    def add(self, pose: Angles, gap: float, parent: int) -> int:
        self.poses.append(pose)
        self.gaps.append(gap)
        self.parents.append(parent)
        return len(self.poses) - 1

    def grow(self, wanted: Angles, strides: int) -> Generator[None, None, tuple[int, bool]]:
        """Grow from the nearest node towards a pose. Return the last node, and if it arrived."""
        space, poses = self.space, self.poses
        # Plain distance is quick to find. It overlooks the wrap-around, which only costs speed.
        away = list(map(space.apart if space.has_slides else dist, poses, repeat(wanted)))
        node = away.index(min(away))
        for _ in range(strides):
            goal = space.continued(poses[node], wanted)
            share = min(1.0, STRIDE / (space.apart(poses[node], goal) or STRIDE))
            pose = between(poses[node], goal, share)
            gap = space.gap(pose)
            if not (yield from space.is_clear(poses[node], pose, (self.gaps[node], gap))):
                break
            node = self.add(pose, gap, node)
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
    space: Space, start: Angles, goals: Sequence[Angles], more: Goals, seed: int, tries: int
) -> Route:
    """RRT-Connect: grow trees from both ends towards random poses. None means that it gave up.

    Further goals keep being added, since the start may lead to only a small part of a family.
    """
    random = Random(seed)
    ranges = [
        (min(lower, *values), max(upper, *values)) if slides else (lower, upper)
        for (lower, upper), slides, *values in zip(
            ranges_of(space.arm), space.arm.slides, start, *goals, strict=True
        )
    ]
    trees = _Tree(space, [start]), _Tree(space, goals)
    for attempt in range(tries):
        growing, other = trees[attempt % 2], trees[1 - attempt % 2]
        sample = tuple(random.uniform(lower, upper) for lower, upper in ranges)
        roots = [trees[1].add(goal, space.gap(goal), -1) for goal in next(more, ())]
        if roots and attempt % 4 == 1:
            node = roots[0]
        else:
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
