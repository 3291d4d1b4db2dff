"""`inverse`: check the arguments, solve, and choose."""

from collections.abc import Iterable
from math import nextafter, pi

from pykin.ik.goal import Goal
from pykin.ik.objectives import Cost, cost_for
from pykin.ik.outcomes import for_the_chain
from pykin.ik.patience import PATIENT, Patience
from pykin.ik.result import Result
from pykin.ik.solve import solve
from pykin.model.angles import Angles, fit, wrap
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.chain_arm import straight_of
from pykin.model.checks import number, takes_x_and_y
from pykin.model.obstacles import Obstacle, checked_obstacles

FURTHEST = 1e308
ONE_TURN = -pi, nextafter(pi, 0)


@takes_x_and_y
def inverse(
    arm: Arm,
    x: float,
    y: float,
    angle: float | None = None,
    near: Iterable[float] | None = None,
    *,
    prefer: str | Cost | None = None,
    obstacles: Iterable[Obstacle] | None = None,
) -> Result:
    """Return the joint angles that put the tip on (x, y), or the reason why none do.

    Args:
        angle: the heading that the tip must have, in radians.
        near: a pose to stay close to, such as the current one.
        prefer: what the first solution should be best at: "displacement" (from `near`),
            "effort", "clearance", "limits", "manipulability", or a function from joint angles
            to a cost.
        obstacles: circles and polygons that no link may touch.

    A target out of reach is a result, not an error.

    >>> print(inverse(Arm([150, 100]), 200, 100))
    2 solutions: the target is 224 from the base, and the arm reaches 250.
      elbow-down: 5.27°, 54.31°
      elbow-up: 47.86°, -54.31°
    >>> inverse(Arm([1, 1]), 2, 1).reason
    'Out of reach by 0.24: the target is 2.24 from the base, and the arm reaches 2.00.'
    """
    if not (type(arm) is Arm and type(x) is type(y) is float and abs(x) + abs(y) <= FURTHEST):
        check_arm(arm)
        x, y = number(x, "the target's x", FURTHEST), number(y, "the target's y", FURTHEST)
    heading = None if angle is None else wrap(number(angle, "the heading"))
    goal = tuple.__new__(Goal, (arm, x, y, heading, None if near is None else _anchor(arm, near)))
    if prefer is None and obstacles is None:
        return solve(goal)
    return solve_among(goal, prefer, checked_obstacles(obstacles), PATIENT)


def solve_among(
    goal: Goal, prefer: str | Cost | None, obstacles: tuple[Obstacle, ...], patience: Patience
) -> Result:
    """`inverse` for a goal already checked, by a caller who may be in a hurry."""
    if arm := straight_of(goal.arm):
        own = prefer
        if callable(own):
            prefer = lambda angles: own(arm.allowed_values(angles))  # noqa: E731
        return for_the_chain(goal, solve_among(goal.straightened(), prefer, obstacles, patience))
    cost = None if prefer is None else cost_for(prefer, goal, obstacles)
    result = solve(goal, patience)
    if not (cost or obstacles):
        return result
    from pykin.ik.choose import choose  # The page starts sooner without it.

    return choose(goal, result, cost, obstacles, patience)


def _anchor(arm: Arm, near: Iterable[float]) -> Angles:
    """Return `near` with each joint that a whole turn brings within its limits so turned."""
    limits, joint = arm.limits, 0
    if (type(near) is list or type(near) is tuple) and len(near) == len(limits):
        for angle in near:
            lower, upper = limits[joint] or ONE_TURN
            if type(angle) is not float or not lower <= angle <= upper:
                break
            joint += 1
        else:  # As it mostly is: nothing to convert, to refuse or to turn.
            return tuple(near)
    pose = list(joint_values(arm, near))
    for i, limit in enumerate(arm.stops):
        if limit is None:
            pose[i] = wrap(pose[i])
        elif not limit[0] <= pose[i] <= limit[1]:
            fitted = fit(pose[i], limit, pose[i])
            pose[i] = pose[i] if fitted is None else fitted
    return tuple(pose)
