"""Three links or more, and a position inside their ring. A quick try, then the exact region."""

from pykin.ik import reasons
from pykin.ik.construction import construct
from pykin.ik.curl import curl_to
from pykin.ik.descent import descend_from_near
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.outcomes import failure, one_of_many, out_of_limits, success
from pykin.ik.outwards import (
    ON_RIM,
    can_spin,
    nearest_on_outline,
    pose_inside,
    poses_on_outline,
)
from pykin.ik.patience import ALWAYS_EXACT, Patience
from pykin.ik.result import Result, Status
from pykin.ik.search import search
from pykin.kinematics.arcs import is_within
from pykin.kinematics.region import Region
from pykin.model.angles import Angles


def solve_position(goal: Goal, patience: Patience) -> Result:
    """Return the outcome. It is `not-found` only if the region cannot be waited for."""
    arm, found = goal.arm, None
    if goal.near:
        pose, miss, has_room = descend_from_near(goal, goal.near)
        if has_room:
            return one_of_many(goal, pose)
        found = pose if miss <= CLOSE_ENOUGH else None
    elif curled := curl_to(arm, goal.seen_from_base(), len(arm.lengths)):
        return one_of_many(goal, curled)
    if not arm.has_limits:
        return one_of_many(goal, found or construct(goal))
    if len(arm) > ALWAYS_EXACT:  # Its region takes longer than a few more descents do.
        pose, _, has_room = search(goal, min(patience.restarts, 6))
        if has_room:
            return one_of_many(goal, pose)
    if region := patience.region(arm):
        return _decided(goal, region, found)
    restarts = patience.restarts_for(arm)
    pose, miss, _ = search(goal, restarts)
    if miss <= CLOSE_ENOUGH:
        return one_of_many(goal, pose)
    return failure(goal, Status.NOT_FOUND, pose, reasons.gave_up(goal, pose, restarts))


def _decided(goal: Goal, region: Region, found: Angles | None) -> Result:
    inside = pose_inside(goal, region)
    if inside and not is_within(region.outlines[0], goal.seen_from_base(), ON_RIM):
        return one_of_many(goal, found or inside)
    nearest, distance = nearest_on_outline(goal, region)
    if distance > CLOSE_ENOUGH:
        return out_of_limits(goal, nearest, "The target is outside the region that they leave.")
    poses = poses_on_outline(goal, region, nearest)
    if spinning := [pose for pose in poses if can_spin(goal, pose)]:
        return one_of_many(goal, found or spinning[0])
    return success(goal, Status.SOLVED, poses, "It is on the edge of what the limits allow.")
