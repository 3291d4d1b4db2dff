"""Problems with few solutions: one link, two links, three with a heading, the ring's edge."""

from math import atan2, hypot, pi, tau

from pykin.ik.descent import descend
from pykin.ik.goal import Goal
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles, wrap

# Near a singularity, rounding in the target can move a computed angle by this much.
SINGULAR_DOUBT = 1e-5


def both_branches(goal: Goal, x: float, y: float) -> tuple[Angles, Angles]:
    """Return the elbow-down and elbow-up poses that put the end of link 2 on the wrist (x, y)."""
    arm, heading = goal.arm, goal.heading
    psi, q2 = triangle(arm.lengths[0], arm.lengths[1], hypot(x, y))
    beta = atan2(y, x) - arm.base.angle + 0.0  # Adding zero turns -0.0 into 0.0.
    down, up = beta - psi, beta + psi
    if not -pi < down <= up < pi:
        down, up = wrap(down), wrap(up)
    bend = q2 if q2 < pi else -pi
    if heading is None:
        return (down, bend), (up, 0.0 - q2)
    heading -= arm.base.angle
    return (down, bend, wrap(heading - down - q2)), (up, 0.0 - q2, wrap(heading - up + q2))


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


def within_limits(goal: Goal, pose: Angles) -> Angles | None:
    """Return an exact solution fitted into the limits, or None if it truly breaks one."""
    arm, fits, joint = goal.arm, True, 0
    for angle in pose:
        lower, upper = arm.lower[joint], arm.upper[joint]
        if not lower < angle < upper:
            if (angle - lower + SINGULAR_DOUBT) % tau > upper - lower + 2 * SINGULAR_DOUBT:
                return None
            fits = False
        joint += 1  # noqa: SIM113 (quicker than enumerate or zip, for two or three joints)
    if fits and not arm.winds:
        return pose
    if fitted := goal.fitted(pose):
        return fitted
    stopped = goal.clamped(pose)
    # Only just outside: stop the joint at its limit, and see if the others can make up for it.
    mended, _, _ = descend(goal._replace(near=stopped), stopped, converged=2e-16)
    exact = max(goal.errors(mended)[0], goal.miss(mended) * 2) <= 2 * arm.slack
    return goal.clamped(mended) if exact else None
