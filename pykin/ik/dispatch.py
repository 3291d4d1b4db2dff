"""`inverse`: check the arguments, solve, and choose."""

from collections.abc import Iterable
from math import atan2, hypot
from operator import le

from pykin.ik.choose import choose
from pykin.ik.curl import curl_to
from pykin.ik.goal import Goal, slack_of
from pykin.ik.objectives import Cost, cost_for
from pykin.ik.result import Branch, Result, Solution, Status, solution_of
from pykin.ik.search import restarts_for
from pykin.ik.solve import solve
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles, fit, wrap
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.checks import number
from pykin.model.obstacles import Obstacle, checked_obstacles

FURTHEST_TARGET = 1e308

# Looking up an enum's member takes as long as a square root and an arctangent.
_SOLVED, _INFINITE, _DOWN, _UP = Status.SOLVED, Status.INFINITE, Branch.DOWN, Branch.UP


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
        angle: the heading that the last link must have, in radians.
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
    check_arm(arm)
    x = number(x, "the target's x", FURTHEST_TARGET)
    y = number(y, "the target's y", FURTHEST_TARGET)
    pose = None if near is None else _anchor(arm, near)
    if angle is None and prefer is None and obstacles is None:
        shortcut = _textbook if len(arm.lengths) == 2 else _curled
        if (result := shortcut(arm, x, y, pose)) is not None:
            return result
    heading = None if angle is None else wrap(number(angle, "the heading"))
    goal = Goal(arm, x, y, heading, pose)
    restarts = restarts_for(len(arm.lengths))
    if prefer is None and obstacles is None:
        return solve(goal, restarts)
    return solve_among(goal, prefer, checked_obstacles(obstacles), restarts)


def solve_among(
    goal: Goal, prefer: str | Cost | None, obstacles: tuple[Obstacle, ...], restarts: int
) -> Result:
    """`inverse` for a goal already checked, with a given effort."""
    cost = None if prefer is None else cost_for(prefer, goal, obstacles)
    result = solve(goal, restarts)
    return choose(goal, result, cost, obstacles, restarts) if cost or obstacles else result


def _textbook(arm: Arm, x: float, y: float, near: Angles | None) -> Result | None:
    """The commonest problem in few steps: two free links, and a target well inside their ring."""
    base_x, base_y, base_angle = arm.base
    r, slack = hypot(x - base_x, y - base_y), slack_of(arm)
    if near or arm.has_limits or not arm.inner_reach + slack < r < arm.reach - slack:
        return None
    l1, l2 = arm.lengths
    psi, q2 = triangle(l1, l2, r)
    beta = atan2(y - base_y, x - base_x) - base_angle
    down = tuple.__new__(Solution, ((wrap(beta - psi), q2), _DOWN))
    up = tuple.__new__(Solution, ((wrap(beta + psi), -q2), _UP))
    return Result(arm, (x, y), _SOLVED, (down, up))


def _curled(arm: Arm, x: float, y: float, near: Angles | None) -> Result | None:
    """Three links or more, and a target well inside their ring, where solutions are many."""
    r, margin = hypot(x - arm.base.x, y - arm.base.y), 1e-9 * arm.reach + slack_of(arm)
    if arm.has_locked_joints or not arm.inner_reach + margin < r < arm.reach - margin:
        return None
    pose = curl_to(arm, x, y, near)
    return None if pose is None else Result(arm, (x, y), _INFINITE, (solution_of(pose),))


def _anchor(arm: Arm, near: Iterable[float]) -> Angles:
    """Return `near` with each joint that a whole turn brings within its limits so turned."""
    given = joint_values(arm, near)
    if None not in arm.limits and all(map(le, arm.lower, given)) and all(map(le, given, arm.upper)):
        return given
    pose = list(given)
    for i, limit in enumerate(arm.limits):
        if limit is None:
            pose[i] = wrap(pose[i])
        elif not limit[0] <= pose[i] <= limit[1]:
            fitted = fit(pose[i], limit, pose[i])
            pose[i] = pose[i] if fitted is None else fitted
    return tuple(pose)
