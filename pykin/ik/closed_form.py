"""Problems with few solutions: one link, two links, three with a heading, the ring's edge."""

from math import atan2, hypot, pi

from pykin.ik.goal import Goal, slack_of
from pykin.ik.reasons import broken_limit
from pykin.ik.result import Rejection, Solution, solution_of
from pykin.ik.search import Search
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles, travel, wrap

# Near a singularity, rounding in the target can move a computed angle by this much.
SINGULAR_DOUBT = 1e-5


def both_branches(goal: Goal) -> list[Angles]:
    """Return the elbow-down and elbow-up poses that put the end of link 2 on the wrist."""
    (l1, l2), (x, y) = goal.placing, goal.wrist
    psi, q2 = triangle(l1, l2, hypot(x, y))
    beta = atan2(y, x) - goal.arm.base.angle
    return [goal.completed((wrap(beta - s * psi), wrap(s * q2))) for s in (1, -1)]


def spun(goal: Goal, q1: float) -> Angles:
    """Return the pose of two equal links folded back onto the base, where q1 is free."""
    return goal.completed((wrap(q1), -pi))


def spin_stops(goal: Goal) -> list[float]:
    """Return the values of q1 at which a joint of that folded pose meets a limit."""
    stops = list(goal.arm.limits[0] or ())
    if goal.heading is not None:
        stops += [spun(goal, 0.0)[2] - q3 for q3 in goal.arm.limits[2] or ()]
    return stops


def spinning_pose(goal: Goal) -> Angles:
    """Return one such pose: an allowed one if there is any, as close to `near` as can be."""
    poses = [spun(goal, q1) for q1 in (goal.near[0] if goal.near else 0.0, *spin_stops(goal))]
    allowed = [fitted for pose in poses if (fitted := within_limits(goal, pose))]
    return min(allowed, key=goal.displacement, default=poses[0])


def sort_by_limits(goal: Goal, poses: list[Angles]) -> tuple[list[Solution], list[Rejection]]:
    """Return the poses that the limits allow, and the others with the joint that they break."""
    allowed: list[Solution] = []
    rejected = []
    for pose in poses:
        if (fitted := within_limits(goal, pose)) is None:
            rejected.append(Rejection(solution_of(pose), broken_limit(goal.arm, pose)))
        elif all(solution_of(fitted).branch != other.branch for other in allowed):
            allowed.append(solution_of(fitted))
    return allowed, rejected


def within_limits(goal: Goal, pose: Angles) -> Angles | None:
    """Return an exact solution fitted into the limits, or None if it truly breaks one."""
    if fitted := goal.fitted(pose):
        return fitted
    stopped = goal.clamped(pose)
    if max(map(abs, travel(pose, stopped, [None] * len(pose)))) > SINGULAR_DOUBT:
        return None
    # Only just outside: stop the joint at its limit, and see if the others can make up for it.
    mended, _ = Search(goal._replace(near=stopped)).descend(stopped, converged=2e-16)
    exact = max(goal.errors(mended)[0], goal.miss(mended) * 2) <= 2 * slack_of(goal.arm)
    return goal.clamped(mended) if exact else None
