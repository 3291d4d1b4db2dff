"""Four links or more, and a heading that puts the wrist inside their ring.

The last link is fixed in place, so the others have a position to reach: the wrist's. What ties
them together again is the last joint's limit.
"""

from itertools import islice
from math import cos, fsum, pi, sin

from pykin.ik import reasons
from pykin.ik.construction import construct
from pykin.ik.curl import curl_to
from pykin.ik.descent import CONVERGED, descend, descend_from_near
from pykin.ik.family import family_of
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.nearest import nearest_allowed
from pykin.ik.outcomes import failure, one_of_many, out_of_limits, success
from pykin.ik.outwards import can_spin
from pykin.ik.patience import Patience
from pykin.ik.positions import solve_position
from pykin.ik.result import Result, Status
from pykin.ik.search import has_neighbours, search, solutions_found
from pykin.model.angles import Angles, fit
from pykin.model.arm import Arm, kept, trusted_arm
from pykin.model.pose import Pose
from pykin.model.text import angle_text

FIRST_RESTARTS = 4


def solve_pose(goal: Goal, patience: Patience) -> Result:
    """Return the outcome. It is exact for four links, and without limits."""
    arm = goal.arm
    pose, miss, has_room = _quick_try(goal)
    if has_room:
        return one_of_many(goal, pose)
    if not arm.has_limits:
        return one_of_many(goal, pose if miss <= CLOSE_ENOUGH else construct(goal))
    if len(arm) == 4:
        return _from_family(goal, patience, pose if miss <= CONVERGED else None)
    if miss > CLOSE_ENOUGH:
        pose, miss, has_room = search(goal, min(patience.restarts, FIRST_RESTARTS))
    if has_room:
        return one_of_many(goal, pose)
    if decided := _from_regions(goal, patience):
        return decided
    restarts = patience.restarts_for(arm)
    if miss > CLOSE_ENOUGH:
        pose, miss, has_room = search(goal, restarts)
    if miss > CLOSE_ENOUGH:
        return failure(goal, Status.NOT_FOUND, pose, reasons.gave_up(goal, pose, restarts))
    return one_of_many(goal, pose) if has_room else _counted(goal, pose, min(restarts, 24))


def _quick_try(goal: Goal) -> tuple[Angles, float, bool]:
    arm = goal.arm
    if goal.near:
        return descend_from_near(goal, goal.near)
    base_angle, (x, y) = arm.base.angle, goal.wrist
    wrist = complex(x, y) * complex(cos(base_angle), -sin(base_angle)) / arm.reach
    curled = curl_to(arm, wrist, len(arm.lengths) - 1)
    if not curled:
        return descend(goal, arm.middle) if arm.has_limits else (construct(goal), 0.0, True)
    pose = goal.completed(curled)
    if arm.lower[-1] < pose[-1] < arm.upper[-1]:
        return pose, 0.0, True
    return descend(goal, goal.clamped(pose))


def _from_family(goal: Goal, patience: Patience, found: Angles | None) -> Result:
    family = family_of(goal)
    if family.stretches:
        middles = [goal.clamped(s.pose((s.start + s.end) / 2)) for s in family.stretches]
        return one_of_many(goal, found or min([*middles, *family.corners], key=goal.displacement))
    if poses := [*family.corners, *filter(None, [found])]:
        return success(goal, Status.SOLVED, goal.distinct(poses))
    why = "Every way to place the last link there breaks one."
    return out_of_limits(goal, nearest_allowed(goal, patience), why)


def _from_regions(goal: Goal, patience: Patience) -> Result | None:
    """Leave out the limit of the last joint, then of the first. A position's proofs then hold."""
    arm, (x, y) = goal.arm, goal.wrist
    assert goal.heading is not None
    if None not in arm.limits:
        span = fsum(arm.lower) - CLOSE_ENOUGH, fsum(arm.upper) + CLOSE_ENOUGH
        if fit(goal.heading - arm.base.angle, span) is None:
            least, most = (angle_text(arm.base.angle + arm.tool + end) for end in span)
            why = f"They keep the heading between {least} and {most}."
            return out_of_limits(goal, nearest_allowed(goal, patience), why)
    from_base = Pose(angle=arm.base.angle).inverse().transform((x, y))
    from_wrist = Pose(angle=goal.heading + pi).inverse().transform((-x, -y))
    for part, point in (_to_the_wrist, from_base), (_back_to_the_base, from_wrist):
        result = solve_position(Goal(kept(arm, part), *point), patience._replace(restarts=0))
        if result.status not in (Status.SOLVED, Status.OUT_OF_LIMITS):
            continue
        poses = [solution.angles for solution in result.solutions]
        if part is _to_the_wrist:
            poses = [goal.completed(pose) for pose in poses]
        else:
            turned = goal.heading - arm.base.angle
            poses = [(turned + fsum(pose), *(-q for q in reversed(pose))) for pose in poses]
        poses = [goal.clamped(pose) for pose in poses]
        if allowed := [pose for pose in poses if goal.miss(pose) <= 2 * CLOSE_ENOUGH * arm.reach]:
            return success(goal, Status.SOLVED, goal.distinct(allowed))
        if not poses:
            why = "They do not let the last link lie there with this heading."
            return out_of_limits(goal, nearest_allowed(goal, patience), why)
    return None


def _to_the_wrist(arm: Arm) -> Arm:
    return trusted_arm(arm.lengths[:-1], arm.limits[:-1], Pose())


def _back_to_the_base(arm: Arm) -> Arm:
    limits = [limit and (-limit[1], -limit[0]) for limit in reversed(arm.limits[1:])]
    return trusted_arm(arm.lengths[-2::-1], limits, Pose())


def _counted(goal: Goal, pose: Angles, restarts: int) -> Result:
    """A cramped solution may be the only one. Shake it, and start afresh, to look for more."""
    if can_spin(goal, pose):
        return one_of_many(goal, pose)
    pose = descend(goal._replace(near=pose), pose, stall=1e-6)[0]
    poses = [pose]
    for found in [pose, *filter(None, islice(solutions_found(goal), restarts))]:
        settled, miss, has_room = descend(goal, found, stall=1e-6)
        if has_room:
            return one_of_many(goal, pose)
        if miss <= CONVERGED:
            poses.append(settled)
    if has_neighbours(goal, pose):
        return one_of_many(goal, pose)
    return success(goal, Status.SOLVED, goal.distinct(poses), "A search found no others.")
