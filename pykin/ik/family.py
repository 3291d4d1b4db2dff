"""Three links and a position: the whole family of solutions, one for each heading and branch.

Along a branch, nothing can change except at a few headings: where two links line up, or a joint
meets a limit. Each is a two-link problem. One trial between each pair of them decides the rest.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from math import atan2, cos, hypot, pi, sin, tau
from typing import NamedTuple

from pykin.ik.closed_form import both_branches, spin_stops, spinning_pose, spun, within_limits
from pykin.ik.goal import Goal
from pykin.ik.result import Branch, Solution, solution_of
from pykin.ik.two_links import solve_pair, triangle
from pykin.model.angles import Angles, unwrap, wrap
from pykin.model.arm import Arm, check_arm, trusted_arm
from pykin.model.chain_arm import StraightArm
from pykin.model.checks import number, takes_x_and_y
from pykin.model.errors import PykinError
from pykin.model.pose import Pose
from pykin.model.text import counted

# Headings closer than this are one heading: at the ring's edge, rounding moves them this far.
SAME_HEADING = 1e-7


class Stretch(NamedTuple):
    """An allowed part of a family along which no joint reverses. `pose` takes start to end."""

    pose: Callable[[float], Angles]
    start: float
    end: float
    branch: Branch


class Interval(NamedTuple):
    """Headings from `start` counter-clockwise to `end`, which may lie beyond pi."""

    branch: Branch
    start: float
    end: float


@dataclass(frozen=True)
class Family:
    """Every allowed way in which a three-link arm puts its tip on one point.

    Attributes:
        intervals: the feasible headings of each branch. An isolated solution has no width.
    """

    intervals: tuple[Interval, ...]
    goal: Goal
    stretches: tuple[Stretch, ...]
    corners: tuple[Angles, ...]

    def at(self, heading: float, branch: str) -> Solution | None:
        """Return the member with this heading on this branch, or None if there is none."""
        if branch not in (Branch.DOWN, Branch.UP):
            raise PykinError(f'The branch must be "elbow-down" or "elbow-up", not "{branch}".')
        arm = self.goal.arm
        held = self.goal._replace(heading=wrap(number(heading, "the heading") - arm.tool))
        pose = both_branches(held, *held.wrist)[branch == Branch.UP]
        if hypot(*held.wrist) <= held.arm.slack:  # On the base, the wrist has no direction.
            pose = spinning_pose(held)
        allowed = within_limits(self.goal, pose) if _reaches(self.goal, pose) else None
        if allowed and isinstance(arm, StraightArm):
            return solution_of(allowed)._replace(angles=arm.allowed_values(allowed))
        return solution_of(allowed) if allowed else None

    def __repr__(self) -> str:
        return f"Family(intervals={self.intervals})"


@takes_x_and_y
def family(arm: Arm, x: float, y: float) -> Family:
    """Return all solutions of a three-link arm for the point (x, y), cut by its joint limits.

    >>> from math import degrees
    >>> for branch, start, end in family(Arm([1, 1, 1]), 2, 0).intervals:
    ...     print(branch, round(degrees(start), 3), round(degrees(end), 3))
    elbow-down -75.522 75.522
    elbow-up -75.522 75.522
    """
    check_arm(arm)
    if len(arm) != 3:
        raise PykinError(f"A family needs an arm of 3 links, not {counted(len(arm), 'link')}.")
    if any(arm.slides):
        raise PykinError("A family is told by its elbow, so it needs three joints that turn.")
    goal = Goal(arm, number(x, "the target's x"), number(y, "the target's y")).straightened()
    found = family_of(goal)
    if not goal.arm.tool:
        return found
    shifts = [wrap(start + goal.arm.tool) - start for _, start, _ in found.intervals]
    pairs = zip(found.intervals, shifts, strict=True)
    turned = (Interval(branch, start + by, end + by) for (branch, start, end), by in pairs)
    return replace(found, intervals=tuple(turned))


def family_of(goal: Goal) -> Family:
    """`family` for a goal already checked. With four links and a heading, it is the wrist's."""
    three = _first_three(goal)
    critical = [*_critical_poses(three)]
    if goal.heading is not None:  # The last joint's limits cut the family too.
        for end in goal.arm.limits[3] or ():
            critical += [
                member_at(three, goal.heading - end, it) for it in (Branch.DOWN, Branch.UP)
            ]
    critical = [pose for pose in map(goal.completed, critical) if _reaches(goal, pose)]
    cuts = [wrap(sum(pose[:3], goal.arm.base.angle)) for pose in critical]
    stretches = []
    for branch in Branch.DOWN, Branch.UP:
        member = partial(_completed, goal, partial(member_at, three, branch=branch))
        stretches += _allowed_stretches(goal, member, cuts, branch)
    corners = [fitted for pose in critical if (fitted := within_limits(goal, pose))]
    intervals = _merged(stretches)
    stretches += _spin_through_base(goal, three)
    for pose in (*corners, *(s.pose(s.start) for s in stretches if s.branch is Branch.FOLDED)):
        _add_if_isolated(intervals, wrap(sum(pose[:3], goal.arm.base.angle)), pose)
    return Family(tuple(intervals), goal, tuple(stretches), tuple(corners))


def spin_stretches(goal: Goal) -> list[Stretch]:
    """Return the allowed values of q1 for two equal links that are folded onto the base."""
    cuts = [wrap(q1) for q1 in spin_stops(goal)]
    return _allowed_stretches(goal, partial(spun, goal), cuts, Branch.FOLDED)


def member_at(goal: Goal, heading: float, branch: Branch) -> Angles:
    """Return the pose with this heading on this branch, or the closest to it. Limits aside."""
    (l1, l2, l3), (base_x, base_y, base_angle) = goal.arm.lengths, goal.arm.base
    x, y = goal.x - base_x - l3 * cos(heading), goal.y - base_y - l3 * sin(heading)
    psi, q2 = triangle(l1, l2, hypot(x, y))
    if branch is Branch.UP:
        psi, q2 = -psi, -q2
    first = atan2(y, x) - psi
    return wrap(first - base_angle), wrap(q2), wrap(heading - first - q2)


def _first_three(goal: Goal) -> Goal:
    if goal.heading is None:
        return goal
    arm = goal.arm
    return Goal(
        trusted_arm(arm.lengths[:3], arm.limits[:3], Pose(angle=arm.base.angle)), *goal.wrist
    )


def _completed(goal: Goal, pose: Callable[[float], Angles], at: float) -> Angles:
    return goal.completed(pose(at))


def _reaches(goal: Goal, pose: Angles) -> bool:
    return goal.miss(pose) <= 2 * goal.arm.slack


def _critical_poses(goal: Goal) -> Iterator[Angles]:
    """Hold one joint in line or on a limit, and solve for the other two."""
    for held, pair in (0, (1, 2)), (1, (0, 2)), (2, (0, 1)):
        for value in (*(goal.arm.limits[held] or ()), *((0.0, -pi) if held else ())):
            pose = [0.0, 0.0, 0.0]
            pose[held] = value
            yield from (tuple(map(wrap, found)) for found in solve_pair(goal, pose, *pair))


def _allowed_stretches(
    goal: Goal, pose: Callable[[float], Angles], cuts: list[float], branch: Branch
) -> list[Stretch]:
    edges = sorted({*cuts, -pi, -pi / 2, 0.0, pi / 2, pi})
    stretches = []
    for start, end in (span for span in pairwise(edges) if span[1] - span[0] > SAME_HEADING):
        middle = pose((start + end) / 2)
        if _reaches(goal, middle) and goal.fitted(middle):
            stretches.append(Stretch(pose, start, end, branch))
    return stretches


def _spin_through_base(goal: Goal, three: Goal) -> list[Stretch]:
    """If joint 3 can sit on the base, one heading has a family of its own."""
    (l1, l2, l3), distance, slack = three.arm.lengths, hypot(*three.wrist), goal.arm.slack
    if max(abs(l1 - l2), abs(distance - l3)) > slack:
        return []
    held = three._replace(
        heading=sum(solve_pair(three, (0.0, -pi, 0.0), 0, 2)[0], goal.arm.base.angle)
    )
    cuts = [wrap(q1) for q1 in spin_stops(held)]
    return _allowed_stretches(
        goal, partial(_completed, goal, partial(spun, held)), cuts, Branch.FOLDED
    )


def _merged(stretches: list[Stretch]) -> list[Interval]:
    intervals: list[Interval] = []
    for branch in Branch.DOWN, Branch.UP:
        runs: list[Interval] = []
        for _, start, end, _ in (s for s in stretches if s.branch is branch):
            if runs and start - runs[-1].end <= 4 * SAME_HEADING:
                start = runs.pop().start
            runs.append(Interval(branch, start, end))
        if len(runs) > 1 and runs[0].start + tau - runs[-1].end <= 4 * SAME_HEADING:
            runs[-1] = runs[-1]._replace(end=runs.pop(0).end + tau)
        intervals += runs
    return intervals


def _add_if_isolated(intervals: list[Interval], heading: float, pose: Angles) -> None:
    bend = wrap(pose[1])
    in_line = min(abs(bend), pi - abs(bend)) < 10 * SAME_HEADING
    branch = Branch.DOWN if bend >= 0 else Branch.UP
    for other, start, end in intervals:
        inside = abs(unwrap(heading, (start + end) / 2) - (start + end) / 2)
        if (in_line or other is branch) and inside <= (end - start) / 2 + 10 * SAME_HEADING:
            return
    intervals.append(Interval(branch, heading, heading))
