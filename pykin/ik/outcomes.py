"""Results, from the poses that a method has found."""

from collections.abc import Sequence
from dataclasses import replace

from pykin.ik import reasons
from pykin.ik.goal import Goal
from pykin.ik.result import INFINITE, Rejection, Result, Solution, Status, solution_in, solution_of
from pykin.model.angles import Angles, wrap
from pykin.model.chain_arm import StraightArm


def success(
    goal: Goal,
    status: Status,
    poses: Sequence[Angles],
    note: str = "",
    rejected: Sequence[Rejection | Angles] = (),
) -> Result:
    """Return a result that lists these poses."""
    solutions = tuple(solution_in(goal.arm, pose) for pose in poses)
    return Result(goal.arm, goal.target, status, solutions, None, tuple(rejected), note)


def one_of_many(goal: Goal, pose: Angles) -> Result:
    """Return a result that lists one pose of a plain arm's infinitely many."""
    return Result(goal.arm, goal.target, INFINITE, (solution_of(pose),))


def failure(
    goal: Goal, status: Status, nearest: Angles, reason: str, rejected: Sequence[Rejection] = ()
) -> Result:
    """Return a result with no solution."""
    closest = solution_in(goal.arm, nearest)
    return Result(goal.arm, goal.target, status, (), closest, tuple(rejected), reason)


def out_of_limits(
    goal: Goal, nearest: Angles, why: str, rejected: Sequence[Rejection] = ()
) -> Result:
    """Return the result for a target that only the limits keep the arm from. `why` is the proof."""
    reason = f"Outside the joint limits. {why} {reasons.shortfall(goal, nearest)}"
    return failure(goal, Status.OUT_OF_LIMITS, nearest, reason, rejected)


def for_the_chain(goal: Goal, result: Result) -> Result:
    """Return the result of `goal.straightened()` in the chain's own joint values."""
    arm = result.arm
    assert isinstance(arm, StraightArm)

    def allowed(solution: Solution) -> Solution:
        return solution._replace(angles=arm.allowed_values(solution.angles))

    rejected = []
    for solution, why in result.rejected:
        values = arm.values(solution.angles)
        pose = goal.fitted(values) or tuple(map(wrap, values))
        rejected.append(Rejection(solution._replace(angles=pose), why))
    return replace(
        result,
        arm=goal.arm,
        target=goal.target,
        solutions=tuple(map(allowed, result.solutions)),
        nearest=result.nearest and allowed(result.nearest),
        _rejected=tuple(rejected),
    )
