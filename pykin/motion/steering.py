"""A guide for a redundant arm: a pose for each station of a path, clear of limits and obstacles."""

from bisect import bisect_right
from collections.abc import Generator
from itertools import pairwise
from math import ceil, dist
from typing import NamedTuple

from pykin.ik.patience import Patience
from pykin.ik.result import Status
from pykin.ik.solve import solve
from pykin.model.angles import Angles
from pykin.motion.lattice import ROOM, Lattice, Node
from pykin.motion.space import between
from pykin.motion.task import Task

SPACING = 1 / 40  # Between stations, as a share of the arm's size.
MOST_STATIONS = 3000
SMOOTHINGS = 40


class Guide(NamedTuple):
    """Poses at some parameters of a path, and after which of those they repeat, if they do."""

    stations: list[float]
    poses: list[Angles]
    lap: float

    def at(self, s: float) -> Angles:
        s = s % self.lap if self.lap else s
        i = min(bisect_right(self.stations, s), len(self.stations) - 1)
        start, end = self.stations[i - 1 : i + 1]
        return between(self.poses[i - 1], self.poses[i], (s - start) / (end - start))


def steered(task: Task, lap: float) -> Generator[float, None, Guide | None]:
    """Return a guide for one lap that ends as it began, or with no `lap` for the whole path."""
    lattice, stations = Lattice(task), _stations(task, lap or task.curve.end)
    for s in stations:  # No look ahead helps with a place that no pose reaches.
        result = solve(goal := lattice.goal(s), Patience(restarts=0))
        miss = goal.miss(result.nearest.angles) if result.nearest else 0.0
        if result.status is not Status.NOT_FOUND and miss > max(task.leeway, task.arm.size / 100):
            return None
        yield 0.0
    ends = (yield from lattice.search(stations)) if len(stations) > 1 else []
    routes = [_route(lattice, node) for node in sorted(ends, key=lambda it: it.cost)]
    if routes and not lap:
        yield from _smooth(lattice, routes[0], is_closed=False)
        return _guide(routes[0], lap)
    routes.sort(key=_unclosed)
    for attempt, route in enumerate(routes[:3]):
        if attempt:  # Where one lap ends, another can begin. Look for a way from there back to it.
            again = yield from lattice.search(stations, route[-1]._replace(s=0.0, parent=None))
            route = min((_route(lattice, node) for node in again), key=_unclosed, default=route)
        else:
            yield from _smooth(lattice, route, is_closed=False)
        if (yield from _close(lattice, route)):
            yield from _smooth(lattice, route, is_closed=True)
            return _guide(route, lap)
    return None


def _guide(route: list[Node], lap: float) -> Guide:
    return Guide([node.s for node in route], [node.pose for node in route], lap)


def _unclosed(route: list[Node]) -> float:
    return route[-1].cost + 20 * dist(route[0].spot, route[-1].spot)


def _stations(task: Task, end: float) -> list[float]:
    """Return none if there would be too many."""
    curve, size, stations, left = task.curve, task.arm.size, [0.0], 0.0
    knots = [s for s, _ in curve.knots(task.arm.foot) if s <= end]
    for start, stop in pairwise(knots):
        places = [curve.at(s) for s in (start, (start + stop) / 2, stop)]
        length = sum(
            dist(a[:2], b[:2]) / size + dist(a[2:], b[2:]) / 2 for a, b in pairwise(places)
        )
        count = ceil(length / SPACING)
        if len(stations) + count > MOST_STATIONS:
            return []
        left += length
        if left >= SPACING / 2 or stop == end:
            stations += [*(start + (stop - start) * k / count for k in range(1, count)), stop]
            left = 0.0
    return stations


def _route(lattice: Lattice, last: Node) -> list[Node]:
    """Trace back from a node. Where the arm stops to move along its family, the tip creeps on."""
    route = [last]
    while parent := route[-1].parent:
        route.append(parent)
    route.reverse()
    for i in range(1, len(route)):
        route[i] = route[i]._replace(pose=lattice.space.continued(route[i - 1].pose, route[i].pose))
    creep = 1e-5 * min((b.s - a.s for a, b in pairwise(route) if a.s < b.s), default=0.0)
    for i in reversed(range(1, len(route) - 1)):
        route[i] = route[i]._replace(s=min(route[i].s, route[i + 1].s - creep))
    return route


def _close(lattice: Lattice, route: list[Node]) -> Generator[float, None, bool]:
    """Bend the route, a little at a time and more towards its end, until it ends as it began."""
    space = lattice.space
    for _ in range(100):
        wanted = space.continued(route[-1].pose, route[0].pose)
        share = min(1.0, 0.1 / (space.apart(route[-1].pose, wanted) or 0.1))
        moves = [
            share * (b - a) / (len(route) - 1) for a, b in zip(route[-1].pose, wanted, strict=True)
        ]
        before = route[-1]
        for i in range(1, len(route)):
            _try(
                lattice,
                route,
                i,
                [q + i * move for q, move in zip(route[i].pose, moves, strict=True)],
            )
        yield route[-1].s
        if route[-1] is before:
            return False
        if share == 1:
            route[-1] = route[-1]._replace(pose=wanted)
            return True
    return False


def _smooth(lattice: Lattice, route: list[Node], is_closed: bool) -> Generator[float, None, None]:
    """Pull each pose towards its neighbours and off its limits, where that is for the better."""
    arm, apart, last = lattice.arm, lattice.space.apart, len(route) - 1
    movable = range(1 if is_closed or lattice.task.near else 0, last if is_closed else last + 1)
    for _ in range(SMOOTHINGS):
        for i in movable:
            beside = [route[k] for k in (i - 1, i + 1) if 0 <= k <= last]
            a, b, s = beside[0], beside[-1], route[i].s
            middle = between(a.pose, b.pose, min(max((s - a.s) / (b.s - a.s or 1.0), 0.2), 0.8))
            parts = zip(middle, arm.lower, arm.upper, arm.units, strict=True)
            wish = [
                q + 0.1 * (max(lo + ROOM * unit - q, 0) - max(q - hi + ROOM * unit, 0))
                for q, lo, hi, unit in parts
            ]
            own, trial = route[i], lattice.settled(s, wish)
            strains = [
                sum(apart(node.pose, it.pose) ** 2 for it in beside) + 0.01 * lattice.crowding(node)
                for node in (own, trial or own)
            ]
            if trial and strains[1] < strains[0] - 1e-9:
                _put(lattice, route, i, trial)
            yield route[-1].s


def _try(lattice: Lattice, route: list[Node], i: int, start: list[float]) -> None:
    if node := lattice.settled(route[i].s, start):
        _put(lattice, route, i, node)


def _put(lattice: Lattice, route: list[Node], i: int, node: Node) -> None:
    if all(lattice.are_joined(route[k], node) for k in (i - 1, i + 1) if 0 <= k < len(route)):
        route[i] = node
