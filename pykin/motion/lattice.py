"""Look ahead for a redundant arm: which poses at each station of a path lead on to the next.

With one joint to spare, the poses at a station are samples of its whole family, with every stretch
that the limits allow among them. With more, they are bred from those at the station before.
"""

from collections.abc import Generator, Iterable, Iterator
from itertools import islice
from math import cos, dist, sin
from random import Random
from typing import NamedTuple

from pykin.ik.along_family import Care, Survey
from pykin.ik.descent import descend, inside_limits
from pykin.ik.family import family_of
from pykin.ik.goal import Goal
from pykin.ik.search import solutions_found
from pykin.model.angles import Angles
from pykin.motion.space import between, on_each_turn
from pykin.motion.task import Task

STEP = 0.35  # The furthest, in radians, that one pose may be from the one that it follows.
SAMPLING = Care(spacing=0.15, probes=40, dips=0, halvings=0)
KEPT, STARTS, MOST_HALVINGS = 24, 80, 6
# A joint is crowded within this many radians of a limit, and a link within this share of the size.
ROOM, GAP = 0.2, 0.05


class Node(NamedTuple):
    """A free pose at a station, and the cheapest way to it. `spot` places it, turns aside."""

    s: float
    pose: Angles
    gap: float
    spot: tuple[float, ...]
    cost: float = 0.0
    parent: "Node | None" = None


class Lattice:
    def __init__(self, task: Task) -> None:
        self.task, self.arm, self.space, self.random = task, task.arm, task.space, Random(0)
        placing = self.goal(0.0).placing
        self.is_exact = not task.arm.chain and len(placing) == 3 and 0 not in placing

    def goal(self, s: float, near: Angles | None = None) -> Goal:
        return self.task.goal(self.task.curve.at(s), near)

    def search(
        self, stations: list[float], start: Node | None = None
    ) -> Generator[float, None, list[Node]]:
        """Return the nodes at the last station that a motion can get to, from any start or one."""
        nodes, waiting = (
            [start] if start else self._first(),
            [(s, 0) for s in reversed(stations[1:])],
        )
        while nodes and waiting:
            s, halvings = waiting[-1]
            yield nodes[0].s
            reached = self._advanced(nodes, s)
            if not (reached or self.is_exact or halvings):
                nodes = self._spread(nodes)
                reached = self._advanced(nodes, s)
            if reached or halvings == MOST_HALVINGS:
                nodes = reached
                waiting.pop()
            else:
                waiting[-1:] = (s, halvings + 1), ((nodes[0].s + s) / 2, halvings + 1)
        return nodes

    def settled(self, s: float, start: Iterable[float]) -> Node | None:
        """Return the free solution next to a pose, if there is one."""
        begin = inside_limits(self.arm, tuple(start))
        pose, miss, _ = descend(self.goal(s, begin), begin)
        is_close = miss * self.arm.size <= self.task.leeway
        return self._node(s, self.space.continued(begin, pose)) if is_close else None

    def are_joined(self, a: Node, b: Node) -> bool:
        """Whether the move touches nothing, and a solution lies close to the middle of it."""
        end = self.space.continued(a.pose, b.pose)
        length, middle = self.space.apart(a.pose, end), between(a.pose, end, 0.5)
        if length > 2 * STEP or not self.space.is_free_move(a.pose, end, (a.gap, b.gap)):
            return False
        half_way = self.settled((a.s + b.s) / 2, middle)
        return half_way is not None and self.space.apart(middle, half_way.pose) <= length / 2 + 0.02

    def crowding(self, node: Node) -> float:
        """Zero with room all round, and one for each limit or obstacle that is touched."""
        parts = zip(node.pose, self.arm.lower, self.arm.upper, self.space.units, strict=True)
        shares = [
            min(q - lo, hi - q) / min(ROOM * unit, (hi - lo) / 2)
            for q, lo, hi, unit in parts
            if lo < hi
        ]
        return sum((1 - it) ** 2 for it in (*shares, node.gap / GAP / self.arm.size) if it < 1)

    def _node(self, s: float, pose: Angles) -> Node | None:
        spot: list[float] = []
        for value, stop, unit in zip(pose, self.arm.stops, self.space.units, strict=True):
            spot += [value / unit] if stop else [cos(value), sin(value)]
        return Node(s, pose, gap, tuple(spot)) if (gap := self.space.gap(pose)) > 0 else None

    def _first(self) -> list[Node]:
        near, goal = self.task.near, self.goal(0.0)
        nodes = [self.settled(0.0, near or self.arm.middle), *self._of_the_family(0.0)]
        if not self.is_exact:
            nodes += [self._node(0.0, it) for it in islice(solutions_found(goal), STARTS) if it]
        wish = goal._replace(near=near)
        return [
            node._replace(cost=3 * wish.displacement(node.pose) if near else 0.0)
            for node in filter(None, nodes)
        ]

    def _of_the_family(self, s: float) -> Iterator[Node]:
        if not self.is_exact:
            return
        goal = self.goal(s)
        family = family_of(goal)
        survey = Survey(
            goal._replace(arm=self.space.arm), lambda _: 0.0, self.space.obstacles, SAMPLING
        )
        poses = [
            goal.clamped(it.angles) for part in family.stretches for it in survey.sampled(part)
        ]
        distinct = {tuple(round(q, 6) for q in it): it for it in (*poses, *family.corners)}
        for pose in distinct.values():
            yield from filter(None, (self._node(s, it) for it in on_each_turn(self.arm, pose)))

    def _advanced(self, parents: list[Node], s: float) -> list[Node]:
        """Return the nodes at the next station that the parents lead to."""
        reached, apart = [], []
        for node in self._of_the_family(s):
            if linked := self._linked(node, parents):
                reached.append(linked)
            else:
                apart.append(node)
        for parent in parents:
            if not (self.is_exact and any(dist(parent.spot, it.spot) <= STEP for it in reached)):
                shakes = (0.0,) if self.is_exact else (0.0, 0.15)
                reached += filter(None, [self._bred(parent, s, shake) for shake in shakes])
        for source in reached:  # The arm can also stop, and move along the family.
            close = [node for node in apart if dist(node.spot, source.spot) <= STEP]
            for node in close:
                if linked := self._linked(node, [source], price=5):
                    reached.append(linked)
                    apart.remove(node)
        return reached if self.is_exact else self._thinned(reached)

    def _linked(self, node: Node, parents: list[Node], price: float = 1) -> Node | None:
        lengths = ((dist(node.spot, parent.spot), parent) for parent in parents)
        costs = [(it.cost + price * length, it) for length, it in lengths if length <= STEP]
        for cost, parent in sorted(costs, key=lambda it: it[0])[:3]:
            if self.are_joined(parent, node):
                return node._replace(cost=cost + 0.3 * self.crowding(node), parent=parent)
        return None

    def _bred(self, parent: Node, s: float, shake: float) -> Node | None:
        size = shake * (3 / len(parent.pose)) ** 0.5
        parts = zip(parent.pose, self.space.units, strict=True)
        child = self.settled(s, [q + self.random.gauss(0, size) * unit for q, unit in parts])
        return child and self._linked(child, [parent], price=5 if s == parent.s else 1)

    def _spread(self, nodes: list[Node]) -> list[Node]:
        """At a dead end, wander in the null space to find another way on."""
        for _ in range(30):
            children = (self._bred(node, node.s, 0.15) for node in nodes)
            nodes = self._thinned([*nodes, *filter(None, children)], 2 * KEPT)
        return nodes

    def _thinned(self, nodes: list[Node], count: int = KEPT) -> list[Node]:
        """Keep the cheapest, and then each that is furthest from all that are kept."""
        left = dict(enumerate(sorted(nodes, key=lambda it: it.cost)))
        kept, away = list[Node](), dict.fromkeys(left, 1e9)
        while left and len(kept) < count:
            kept.append(left.pop(max(left, key=away.__getitem__)))
            away = {i: min(away[i], dist(it.spot, kept[-1].spot)) for i, it in left.items()}
        return kept
