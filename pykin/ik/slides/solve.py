"""The method that a goal calls for, on a chain with slides."""

from collections.abc import Iterable, Iterator

from pykin.ik import reasons
from pykin.ik.closed_form import SINGULAR_DOUBT
from pykin.ik.descent import descend
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.outcomes import failure, out_of_limits, success
from pykin.ik.patience import Patience
from pykin.ik.result import Rejection, Result, Solution, Status
from pykin.ik.search import has_neighbours, search
from pykin.ik.slides.holding import movable, with_joint_at, with_one_held
from pykin.ik.slides.pairs import closed_poses, reaches
from pykin.ik.slides.polygon import unlimited_pose
from pykin.kinematics.forward import forward
from pykin.model.angles import Angles
from pykin.model.chain_arm import is_bounded
from pykin.model.text import angle_text

NUDGES = 1e-3, -1e-3, 1e-5, -1e-5


def solve_with_slides(goal: Goal, patience: Patience) -> Result:
    """Return the outcome. It is exact for up to three joints that can move, and without limits."""
    arm, free = goal.arm, movable(goal)
    start = goal.clamped(goal.near or arm.middle)
    poses, is_family = closed_poses(goal, start, free)
    if not is_family:
        return _few(goal, poses, start, free)
    if not poses and (goal.near or arm.has_limits):
        pose, _, has_room = descend(goal, start)
        if has_room:
            return success(goal, Status.INFINITE, [pose])
    unlimited = unlimited_pose(goal)
    if not reaches(goal, unlimited):
        return _unreachable(goal, unlimited, start, free)
    if len(free) > 3:
        return _searched(goal, patience, unlimited)
    held = [*with_one_held(goal, start, free), unlimited]
    if allowed := goal.distinct(_allowed(goal, held)):
        if playing := next((pose for pose in allowed if _has_play(goal, pose, free)), None):
            return success(goal, Status.INFINITE, [playing], _what_is_free(goal) if poses else "")
        return success(goal, Status.SOLVED, allowed)
    endless = sum(arm.slides[i] and not is_bounded(arm.limits[i]) for i in free)
    if endless > 1 and not poses and not all(arm.slides):  # A family may come from afar.
        return _searched(goal, patience, unlimited)
    return out_of_limits(goal, _nearest(goal, held, start, free), "Every solution breaks one.")


def _few(goal: Goal, poses: list[Angles], start: Angles, free: list[int]) -> Result:
    allowed, broken = [], []
    for pose in (it for it in poses if reaches(goal, it)):
        mended = goal.fitted(pose) or next(_allowed(goal, _onto_limits(goal, pose, free)), None)
        if mended:
            allowed.append(mended)
        else:
            broken.append(Rejection(Solution(pose, None), reasons.broken_limit(goal.arm, pose)))
    if allowed:
        ordered = sorted(allowed, key=goal.displacement) if goal.near else allowed
        return success(goal, Status.SOLVED, [*dict.fromkeys(ordered)], "", broken)
    if not broken and not reaches(goal, unlimited := unlimited_pose(goal)):
        return _unreachable(goal, unlimited, start, free)
    why = reasons.rejections(broken) or "The joints that are not locked cannot reach the target."
    return out_of_limits(goal, _nearest(goal, poses, start, free), why, broken)


def _onto_limits(goal: Goal, pose: Angles, free: list[int]) -> Iterator[Angles]:
    """Near a singularity, rounding alone can put a joint a little past its limit."""
    stopped = goal.clamped(pose)
    if goal.apart(pose, stopped) <= SINGULAR_DOUBT:
        yield stopped
        for joint in free:
            if stopped[joint] in (goal.arm.limits[joint] or ()):
                others = with_joint_at(goal, stopped, free, joint, stopped[joint])
                yield from (it for it in others if goal.apart(it, pose) <= 10 * SINGULAR_DOUBT)
        yield descend(goal, stopped, converged=2e-16)[0]


def _allowed(goal: Goal, poses: Iterable[Angles]) -> Iterator[Angles]:
    return (pose for pose in map(goal.clamped, poses) if reaches(goal, pose))


def _has_play(goal: Goal, pose: Angles, free: list[int]) -> bool:
    """Whether some joint can move a little from this solution, and the others make up for it."""
    for joint in free:
        for nudge in NUDGES:
            value = pose[joint] + nudge * goal.arm.units[joint]
            others = _allowed(goal, with_joint_at(goal, pose, free, joint, value))
            if any(abs(nudge) / 2 < goal.apart(pose, other) < 0.2 for other in others):
                return True
    return False


def _what_is_free(goal: Goal) -> str:
    if sum(goal.arm.slides) > 1:
        return "Two slides are parallel, so one can take over from the other."
    return "It lies on a joint's axis, so that joint is free."


def _searched(goal: Goal, patience: Patience, unlimited: Angles) -> Result:
    arm, restarts = goal.arm, patience.restarts_for(goal.arm)
    pose, miss, has_room = descend(goal, goal.clamped(unlimited))
    if fitted := goal.fitted(unlimited):
        pose, miss = fitted, 0.0
    if miss > CLOSE_ENOUGH:
        distance = abs(goal.from_foot)
        is_beyond = max(distance - arm.reach, arm.inner_reach - distance) > CLOSE_ENOUGH * arm.size
        pose, miss, has_room = search(goal, min(restarts, 8) if is_beyond else restarts)
        if is_beyond:
            return out_of_limits(goal, pose, "The slides cannot go far enough.")
    if miss > CLOSE_ENOUGH:
        return failure(goal, Status.NOT_FOUND, pose, reasons.gave_up(goal, pose, restarts))
    if has_room or has_neighbours(goal, pose):
        return success(goal, Status.INFINITE, [pose])
    return success(goal, Status.SOLVED, [pose], "A search found no others next to it.")


def _unreachable(goal: Goal, unlimited: Angles, start: Angles, free: list[int]) -> Result:
    arm, (distance, turn) = goal.arm, goal.errors(unlimited)
    nearest = goal.fitted(unlimited) or _nearest(goal, [unlimited], start, free)
    if goal.heading is not None and turn > 1e-13:
        always = angle_text(forward(arm, unlimited).angle)
        reason = f"Out of reach: no joint turns, so the heading is always {always}."
        return failure(goal, Status.UNREACHABLE, nearest, reason)
    held = "" if goal.heading is None else f"with a heading of {angle_text(goal.heading)}, "
    why = "the tip passes no closer, however far a joint slides"
    if sum(arm.slides) > 1 and sum(not slides for slides in arm.slides) <= (
        goal.heading is not None
    ):
        why = "the slides are parallel, and the target is off their line"
    reason = f"Out of reach by {reasons.alike(goal, distance)[0]}: {held}{why}."
    return failure(goal, Status.UNREACHABLE, nearest, reason)


def _nearest(goal: Goal, poses: list[Angles], start: Angles, free: list[int]) -> Angles:
    """The nearest pose has a joint on a limit, so try each there, and go downhill from the best."""
    if len(free) > 3:
        return search(goal._replace(near=goal.clamped(poses[0])), restarts=8)[0]
    tries = [*poses, *with_one_held(goal, start, free)]
    best = min(map(goal.clamped, tries or [start]), key=goal.miss)
    return descend(goal, best, stall=1e-9)[0]
