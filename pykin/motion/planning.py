"""Plan a motion to a target that touches no obstacle."""

from collections.abc import Generator, Iterable, Sequence
from functools import partial
from itertools import islice, pairwise
from math import tau
from random import Random
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.dispatch import FURTHEST, solve_among
from pykin.ik.goal import Goal
from pykin.ik.null_space import pull_back
from pykin.ik.patience import PATIENT, Patience
from pykin.ik.result import Result, solution_in
from pykin.ik.search import solutions_found
from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import number, refusal, takes_x_and_y
from pykin.model.errors import PykinError
from pykin.model.obstacles import Obstacle, checked_obstacles
from pykin.model.text import angle_text
from pykin.model.work import finish
from pykin.motion.course import Course
from pykin.motion.searches import Goals, Route, grid_search, tree_search
from pykin.motion.space import Space, between, on_each_turn

CELLS = 120
TRIES = 1500
FIRST_GOALS = 60


class _Outcome(NamedTuple):
    status: str
    angles: tuple[Angles, ...]
    reason: str


class Plan(_Outcome):
    """Poses to move through in straight lines in joint space. The angles are not wrapped.

    `status` is "planned"; "no-path" (a grid was searched to its end); "gave-up" (sampling
    stopped, which proves nothing); "start-blocked"; or the status of `inverse` if no pose ends it.
    """

    _course: Course | None = None  # What `schedule` needs to know.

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

    The straight move is tried first. Then up to two joints are searched on a grid of `cells` to a
    turn. Longer arms grow random trees for `tries` rounds, the same way for the same `seed`.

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
    begin = tuple(f if lim else b for f, b, lim in zip(fitted, begin, arm.stops, strict=True))
    heading = None if angle is None else wrap(number(angle, "the heading"))
    goal = Goal(
        arm,
        number(x, "the target's x", FURTHEST),
        number(y, "the target's y", FURTHEST),
        heading,
        fitted,
    )
    result = solve_among(goal, None, around, PATIENT if len(around) < 50 else Patience(restarts=60))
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
    route = None
    if favourite:
        route = yield from _route(space, start, [favourite], iter(()), cells, tries // 4, seed)
    if not route:
        found = [it for solution in result.solutions for it in on_each_turn(arm, solution.angles)]
        route = yield from _route(
            space, start, found, _more_goals(result, space), cells, tries, seed
        )
    if route:
        turned = angle_text(sum(space.apart(a, b) for a, b in pairwise(route)), 0)
        branch = solution_in(arm, route[-1]).branch
        length = (
            "the motion is clear"
            if any(arm.slides)
            else f"the motion is {turned} long in joint space"
        )
        ending = f" and ends {branch}" if branch else ""
        planned = Plan("planned", tuple(route), f"Planned: {length}{ending}.")
        planned._course = Course(space, route, arm.size / 100, arm.lower, arm.upper)
        return planned
    if len(arm) <= 2:
        reason = (
            "No path at this resolution: every pose that the start leads to on a grid of "
            f"{angle_text(tau / cells)} was tried."
        )
        return Plan("no-path", (), reason)
    return Plan(
        "gave-up", (), f"Gave up: {tries:,} random tries found no motion, though one may exist."
    )


def _route(
    space: Space, start: Angles, goals: list[Angles], more: Goals, cells: int, tries: int, seed: int
) -> Route:
    """Try the straight move to each goal, the nearest first, and then search."""
    for batch in islice(more, FIRST_GOALS):
        goals += batch
        yield
    for goal in sorted(
        (space.continued(start, it) for it in goals), key=partial(space.apart, start)
    ):
        if (yield from space.is_clear(start, goal, (space.gap(start), space.gap(goal)))):
            return [start, goal]
    if len(space.arm) <= 2:
        route = yield from grid_search(space, start, goals, cells)
    else:
        route = yield from tree_search(space, start, goals, more, seed, tries)
    return route and (yield from _smoothed(space, route))


def _more_goals(result: Result, space: Space) -> Goals:
    """Yield for ever what each further look at a family finds: free poses, or none."""
    if result.status == "infinite":
        arm, (x, y, *heading) = result.arm, result.target
        goal, random = Goal(arm, x, y, heading[0] if heading else None), Random(0).uniform
        for pose in solutions_found(goal):
            # A search favours some parts of a family, so wander a little from what it finds.
            shaken = pose and [
                q + unit * random(-1, 1) for q, unit in zip(pose, arm.units, strict=True)
            ]
            for it in pose, shaken and pull_back(goal, shaken):
                yield on_each_turn(arm, tuple(it)) if it and space.gap(it) > 0 else []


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
            margin = min(0.02 * space.arm.size, 0.5 * min(gaps[here : there + 1]))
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
