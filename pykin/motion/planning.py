"""Plan a motion to a target that touches no obstacle."""

from collections.abc import Generator, Iterable, Sequence
from itertools import islice, pairwise
from math import dist, tau
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.dispatch import inverse
from pykin.ik.goal import Goal
from pykin.ik.result import Result, solution_of
from pykin.ik.search import solutions_found
from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import number, refusal, takes_x_and_y
from pykin.model.errors import PykinError
from pykin.model.obstacles import Obstacle, checked_obstacles
from pykin.model.text import angle_text
from pykin.model.work import finish
from pykin.motion.moves import Space, between
from pykin.motion.searches import grid_search, tree_search

CELLS = 120
TRIES = 1500


class Plan(NamedTuple):
    """Poses to move through in straight lines in joint space. The angles are not wrapped.

    `status` is "planned"; "no-path" (a grid was searched to its end); "gave-up" (sampling
    stopped, which proves nothing); "start-blocked"; or the status of `inverse` if no pose ends it.
    """

    status: str
    angles: tuple[Angles, ...]
    reason: str

    @property
    def ok(self) -> bool:
        return self.status == "planned"

    def __bool__(self) -> bool:
        return self.ok


@takes_x_and_y
def plan(
    arm: Arm,
    start: Iterable[float],
    x: float,
    y: float,
    angle: float | None = None,
    *,
    obstacles: Iterable[Obstacle] | None = None,
    cells: int = CELLS,
    tries: int = TRIES,
    seed: int = 0,
) -> Plan:
    """Return a smooth, collision-free motion from the pose `start` to any pose on the target.

    Up to two links are searched on a grid of `cells` to a turn. Longer arms grow random trees for
    `tries` rounds, the same way for the same `seed`.

    >>> from pykin import Circle
    >>> plan(Arm([1, 1]), [0, 0], 0, 2, obstacles=[Circle(1.2, 1.2, 0.2)]).status
    'planned'
    """
    begin, around = joint_values(arm, start), checked_obstacles(obstacles)
    cells, tries, seed = (
        int(number(v, f"`{n}`", 1e9))
        for n, v in (("cells", cells), ("tries", tries), ("seed", seed))
    )
    if not 8 <= cells <= 1000:
        raise refusal("`cells`", f"must be from 8 to 1,000, not {cells}")
    fitted = Goal(arm, 0.0, 0.0, near=begin).fitted(begin)
    if fitted is None:
        raise PykinError(f"The start {reasons.broken_limit(arm, begin)}.")
    begin = tuple(f if lim else b for f, b, lim in zip(fitted, begin, arm.limits, strict=True))
    result = inverse(arm, x, y, angle, begin, obstacles=around)
    return finish(planning(result, begin, around, None, cells, tries, seed))


def planning(
    result: Result,
    start: Angles,
    obstacles: Sequence[Obstacle],
    favourite: Angles | None,
    cells: int = CELLS,
    tries: int = TRIES,
    seed: int = 0,
) -> Generator[None, None, Plan]:
    """`plan` in small slices of work. A `favourite` among the solutions is tried first."""
    arm, space = result.arm, Space(result.arm, obstacles)
    if (contact := smallest_gap(arm, start, obstacles)).distance <= 0:
        return Plan("start-blocked", (), f"No motion: the start {reasons.collision(contact)}.")
    if not result.ok:
        return Plan(str(result.status), (), result.reason)
    goals = yield from _goals(result, space)
    groups = [[favourite], goals] if favourite else [goals]
    for group in groups:
        if len(arm) <= 2:
            route = yield from grid_search(space, start, group, cells)
        else:
            share = tries if group is goals else tries // 4
            route = yield from tree_search(space, start, group, seed, share)
        if route:
            route = yield from _smoothed(space, route)
            turned = angle_text(sum(dist(a, b) for a, b in pairwise(route)), 0)
            branch = solution_of(route[-1]).branch
            ending = f" and ends {branch}" if branch else ""
            return Plan(
                "planned",
                tuple(route),
                f"Planned: the motion is {turned} long in joint space{ending}.",
            )
    if len(arm) <= 2:
        reason = (
            "No path at this resolution: every pose that the start leads to on a grid of "
            f"{angle_text(tau / cells)} was tried."
        )
        return Plan("no-path", (), reason)
    return Plan(
        "gave-up", (), f"Gave up: {tries:,} random tries found no motion, though one may exist."
    )


def _goals(result: Result, space: Space) -> Generator[None, None, list[Angles]]:
    """Every branch; samples of a family; and each again a turn away, where the limits allow it."""
    arm, (x, y, *heading) = result.arm, result.target
    goals = [solution.angles for solution in result.solutions]
    if result.status == "infinite":
        for pose in islice(solutions_found(Goal(arm, x, y, heading[0] if heading else None)), 40):
            goals += [pose] if pose and space.gap(pose) > 0 else []
            yield
    for joint, limit in enumerate(arm.limits[:3]):
        if limit:
            turned = [
                (*g[:joint], g[joint] + t, *g[joint + 1 :]) for g in goals for t in (-tau, tau)
            ]
            goals += [pose for pose in turned if limit[0] <= pose[joint] <= limit[1]]
    return goals


def _smoothed(space: Space, route: list[Angles]) -> Generator[None, None, list[Angles]]:
    """Take every shortcut that keeps a little room, then cut each corner a few times."""
    gaps = []
    for pose in route:
        gaps.append(space.gap(pose))
        yield
    short, here = route[:1], 0
    while here < len(route) - 1:
        there = len(route) - 1
        while there > here + 1:
            margin = min(0.02 * space.arm.reach, 0.5 * min(gaps[here : there + 1]))
            if (
                yield from space.is_clear(
                    route[here], route[there], (gaps[here], gaps[there]), margin
                )
            ):
                break
            there -= 1 + (there - here) // 8
        short.append(route[there])
        here = there
    for _ in range(3):
        rounded = short[:1]
        for before, corner, after in zip(short, short[1:], short[2:], strict=False):
            for share in 0.25, 0.08:
                cut = between(corner, before, share), between(corner, after, share)
                ends = space.gap(cut[0]), space.gap(cut[1])
                if (yield from space.is_clear(*cut, ends, margin=0.5 * min(ends))):
                    rounded += cut
                    break
            else:
                rounded.append(corner)
        short = [*rounded, short[-1]]
    return short
