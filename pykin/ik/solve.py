"""The one route to a solution: pick the method that a goal calls for. Obstacles aside."""

from math import hypot

from pykin.ik import reasons
from pykin.ik.closed_form import both_branches, spinning_pose, within_limits
from pykin.ik.construction import extreme_pose
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.headings import solve_pose
from pykin.ik.nearest import nearest_allowed, nearest_outside, reduced_goal
from pykin.ik.outcomes import failure, for_the_chain, out_of_limits, success
from pykin.ik.patience import PATIENT, Patience
from pykin.ik.positions import solve_position
from pykin.ik.result import DOWN, SOLVED, UP, Rejection, Result, Solution, Status, solution_of
from pykin.model.angles import Angles
from pykin.model.welding import welded


def solve(goal: Goal, patience: Patience = PATIENT, is_welded: bool = False) -> Result:
    """Return the outcome of a goal: poses that the limits allow, or why there are none."""
    arm, x, y, heading, _ = goal
    if arm.chain:
        if any(arm.slides):
            return _with_slides(goal, patience)
        return for_the_chain(goal, solve(goal.straightened(), patience))
    if heading is None:
        x, y, links = x - arm.base.x, y - arm.base.y, len(arm.lengths)
        inner, outer = arm.inner_reach, arm.reach
    else:
        (x, y), links = goal.wrist, len(arm.lengths) - 1
        inner, outer = arm.wrist_ring
    distance, slack = hypot(x, y), arm.slack
    if not inner - slack <= distance <= outer + slack:
        nearest = nearest_outside(goal, patience)
        return failure(goal, Status.UNREACHABLE, nearest, reasons.out_of_reach(goal))
    on_edge = distance >= outer - slack or slack < distance <= inner + slack
    if arm.needs_welding and not is_welded and (0 in goal.placing or (links > 2 and not on_edge)):
        return _with_locked_joints(goal, patience)
    if on_edge or links < 2:
        return _listed(goal, patience, SOLVED, [extreme_pose(goal)])
    if links == 2:
        if distance > slack:
            return _two_branches(goal, patience, *both_branches(goal, x, y))
        note = "The first two links fold back onto the base, so joint 1 is free."
        return _listed(goal, patience, Status.INFINITE, [spinning_pose(goal)], note)
    return solve_position(goal, patience) if heading is None else solve_pose(goal, patience)


def _with_slides(goal: Goal, patience: Patience) -> Result:
    from pykin.ik.slides.solve import solve_with_slides  # The page starts sooner without it.

    return solve_with_slides(goal, patience)


def _two_branches(goal: Goal, patience: Patience, down: Angles, up: Angles) -> Result:
    """`_listed` for two poses. Most calls come here, and this takes half of the time."""
    arm, new = goal.arm, tuple.__new__
    if arm.has_limits:
        fitted_down, fitted_up = within_limits(goal, down), within_limits(goal, up)
        if fitted_down is down and fitted_up is None:
            return Result(arm, goal.target, SOLVED, (new(Solution, (down, DOWN)),), None, (up,))
        if fitted_up is up and fitted_down is None:
            return Result(arm, goal.target, SOLVED, (new(Solution, (up, UP)),), None, (down,))
        if fitted_down is not down or fitted_up is not up:
            return _listed(goal, patience, SOLVED, [down, up])
    first, second = new(Solution, (down, DOWN)), new(Solution, (up, UP))
    if goal.near and goal.displacement(up) < goal.displacement(down):
        first, second = second, first
    return Result(arm, goal.target, SOLVED, (first, second))


def _listed(
    goal: Goal, patience: Patience, status: Status, poses: list[Angles], note: str = ""
) -> Result:
    """Return the outcome when `poses` stand for all the solutions that geometry has."""
    allowed, broken = {}, []
    for pose in poses:
        if fitted := within_limits(goal, pose):
            allowed[solution_of(fitted).branch] = fitted  # On a limit, two branches may be one.
        else:
            broken.append(pose)
    if allowed:
        order = sorted(allowed.values(), key=goal.displacement) if goal.near else allowed.values()
        return success(goal, status, list(order), note, broken)
    nearest = nearest_allowed(goal, patience)
    if goal.miss(nearest) <= goal.arm.slack:
        # With the wrist almost on the base, rounding can swing the closed form's q1 anywhere.
        return success(goal, SOLVED, [nearest])
    rejected = [Rejection(solution_of(it), reasons.broken_limit(goal.arm, it)) for it in broken]
    return out_of_limits(goal, nearest, reasons.rejections(rejected), rejected)


def _with_locked_joints(goal: Goal, patience: Patience) -> Result:
    """Solve for the arm that is left when they are welded, and put them back."""
    weld = welded(goal.arm, goal.heading is not None)
    status = Status.OUT_OF_LIMITS
    poses: list[Angles] = [()]
    if weld.arm:
        result = solve(reduced_goal(goal, weld), patience, is_welded=True)
        status = result.status
        poses = [it.angles for it in (*result.solutions, result.nearest) if it]
    whole = [weld.restored(pose, goal.near) for pose in poses]
    if goal.miss(whole[0]) <= 2 * CLOSE_ENOUGH * goal.arm.size:
        if status is Status.INFINITE or any(map(weld.has_play, poses)):
            return success(goal, Status.INFINITE, [min(whole, key=goal.displacement)])
        return success(goal, SOLVED, goal.distinct(whole))
    if status is Status.NOT_FOUND:
        reason = reasons.gave_up(goal, whole[0], patience.restarts_for(goal.arm))
        return failure(goal, status, whole[0], reason)
    why = "The joints that can move cannot reach the target."
    return out_of_limits(goal, whole[0], why)
