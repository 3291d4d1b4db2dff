"""Pick the method that a goal calls for, and find poses that the joint limits allow."""

from collections.abc import Sequence
from itertools import islice
from math import hypot

from pykin.ik import reasons
from pykin.ik.chain import construct, extreme_pose
from pykin.ik.closed_form import both_branches, sort_by_limits, spinning_pose
from pykin.ik.family import family_of
from pykin.ik.goal import Goal, slack_of
from pykin.ik.nearest import nearest_allowed, nearest_outside
from pykin.ik.result import Rejection, Result, Status, solution_of
from pykin.ik.search import Search
from pykin.model.angles import Angles, travel


def solve(goal: Goal, restarts: int) -> Result:
    """Return the outcome of a goal, obstacles aside."""
    distance, (inner, outer), slack = hypot(*goal.wrist), goal.ring, slack_of(goal.arm)
    if not inner - slack <= distance <= outer + slack:
        nearest = nearest_outside(goal, restarts)
        return failure(goal, Status.UNREACHABLE, nearest, reasons.out_of_reach(goal))
    links = len(goal.placing)
    if links == 2 and distance <= slack:
        note = "The first two links fold back onto the base, so joint 1 is free."
        return _listed(goal, Status.INFINITE, [spinning_pose(goal)], note)
    on_edge = distance >= outer - slack or slack < distance <= inner + slack
    if on_edge or links < 2:
        return _listed(goal, Status.SOLVED, [extreme_pose(goal)])
    if links == 2:
        return _listed(goal, Status.SOLVED, both_branches(goal))
    if not goal.arm.has_limits:
        pose, hit = Search(goal).run(restarts=2) if goal.near else ((), False)
        return success(goal, Status.INFINITE, [pose if hit else construct(goal)])
    if len(goal.arm.lengths) == 3:
        return _three_links_with_limits(goal)
    return _searched(goal, restarts)


def success(
    goal: Goal,
    status: Status,
    poses: Sequence[Angles],
    note: str = "",
    rejected: Sequence[Rejection] = (),
) -> Result:
    """Return a result that lists these poses."""
    if rejected:
        note = f"{note} {reasons.rejections(rejected)}".strip()
    solutions = tuple(map(solution_of, poses))
    return Result(goal.arm, goal.target, status, solutions, None, tuple(rejected), note)


def failure(
    goal: Goal, status: Status, nearest: Angles, reason: str, rejected: Sequence[Rejection] = ()
) -> Result:
    """Return a result with no solution."""
    return Result(goal.arm, goal.target, status, (), solution_of(nearest), tuple(rejected), reason)


def _listed(goal: Goal, status: Status, poses: list[Angles], note: str = "") -> Result:
    """Return the outcome when `poses` stand for all the solutions that geometry has."""
    allowed, rejected = sort_by_limits(goal, poses)
    if not allowed:
        return _out_of_limits(goal, reasons.rejections(rejected), rejected)
    poses = [solution.angles for solution in allowed]
    if goal.near:
        poses.sort(key=goal.displacement)
    return success(goal, status, poses, note, rejected)


def _out_of_limits(goal: Goal, why: str, rejected: Sequence[Rejection] = ()) -> Result:
    nearest = nearest_allowed(goal, restarts=3)
    if goal.miss(nearest) <= slack_of(goal.arm):
        # With the wrist almost on the base, rounding can swing the closed form's q1 anywhere.
        return success(goal, Status.SOLVED, [nearest])
    reason = f"Outside the joint limits. {why} {reasons.shortfall(goal, nearest)}"
    return failure(goal, Status.OUT_OF_LIMITS, nearest, reason, rejected)


def _three_links_with_limits(goal: Goal) -> Result:
    """Search first, which is quicker and stays near. The whole family has the last word."""
    pose, hit = Search(goal).run(restarts=0)
    # A locked joint is on both of its limits. With fewer than two such stops, the arm has room.
    stops = sum(limit.count(q) for q, limit in zip(pose, goal.arm.limits, strict=True) if limit)
    if hit and stops < 2:
        return success(goal, Status.INFINITE, [pose])
    family = family_of(goal)
    if family.stretches:
        middles = [goal.clamped(s.pose((s.start + s.end) / 2)) for s in family.stretches]
        pose = pose if hit else min(*middles, *family.corners, middles[0], key=goal.displacement)
        return success(goal, Status.INFINITE, [pose])
    if family.corners:
        return success(goal, Status.SOLVED, _distinct(goal, family.corners))
    return _out_of_limits(goal, "At every heading that reaches the target, a joint breaks one.")


def _searched(goal: Goal, restarts: int) -> Result:
    search = Search(goal)
    pose, hit = search.run(restarts)
    if not hit:
        return failure(goal, Status.NOT_FOUND, pose, reasons.gave_up(goal, pose, restarts))
    locked = sum(limit[0] == limit[1] for limit in goal.arm.limits if limit)
    if len(goal.placing) - locked > 2:
        return success(goal, Status.INFINITE, [pose])
    # So many joints are locked that a two-link arm is left. Look for its other branch.
    others = [search.run(0, start) for start in islice(search.starts(), restarts)]
    poses = _distinct(goal, [pose, *(p for p, ok in others if ok)])
    # Still more than two means that the locked joints have put one free joint on top of another.
    return (
        success(goal, Status.SOLVED, poses)
        if len(poses) <= 2
        else success(goal, Status.INFINITE, poses[:1])
    )


def _distinct(goal: Goal, poses: Sequence[Angles]) -> list[Angles]:
    kept: list[Angles] = []
    for pose in poses:
        if all(hypot(*travel(pose, other, [None] * len(pose))) > 1e-4 for other in kept):
            kept.append(pose)
    if goal.near:
        return sorted(kept, key=goal.displacement)
    return sorted(kept, key=lambda pose: solution_of(pose).branch != "elbow-down")
