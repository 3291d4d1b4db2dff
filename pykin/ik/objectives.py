"""Costs by which to choose among solutions. Each takes joint angles, and less is better."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import hypot, inf

from pykin.ik.goal import Goal
from pykin.kinematics.contacts import contacts
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.velocity import holding_torques, manipulability
from pykin.model.angles import Angles
from pykin.model.arm import Arm, check_arm, joint_values
from pykin.model.checks import number
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Obstacle

Cost = Callable[[Angles], float]

OBJECTIVES = ("displacement", "effort", "clearance", "limits", "manipulability")

Piece = tuple[float, Sequence[float]]  # A value, and its slope along each joint.


@dataclass(frozen=True)
class Worst:
    """A cost that is the largest of several smooth pieces, and so has creases where they swap."""

    cost: Cost
    pieces: Callable[[Angles], dict[Hashable, Piece]]

    def __call__(self, angles: Angles) -> float:
        return self.cost(angles)


def effort(arm: Arm, masses: Iterable[float] | None = None, payload: float = 0.0) -> Cost:
    """Return the cost "least holding torque": the root of the sum of the squared torques.

    Without `masses`, each link has a mass equal to its length.

    >>> effort(Arm([2]), masses=[1], payload=0.5)((0.0,))
    19.62
    """
    check_arm(arm)
    weights = arm.lengths if masses is None else joint_values(arm, masses, "mass value")
    holding_torques(arm, [0.0] * len(arm), weights, payload)  # Refuses bad values here and now.
    return partial(_size_of_torques, arm, weights, payload)


def cost_for(prefer: str | Cost, goal: Goal, obstacles: tuple[Obstacle, ...]) -> Cost:
    """Return the cost that `inverse(..., prefer=...)` names."""
    arm = goal.arm
    if callable(prefer):
        return lambda angles: number(prefer(angles), "the cost from `prefer`", float("inf"))
    if not isinstance(prefer, str) or prefer not in OBJECTIVES:
        choices = ", ".join(f'"{name}"' for name in OBJECTIVES)
        raise PykinError(f"`prefer` must be a function or one of {choices}, not {shown(prefer)}.")
    if prefer == "displacement":
        _require(goal.near, prefer, "`near`, the pose to measure from")
        return goal.displacement
    if prefer == "clearance":
        _require(obstacles, prefer, "`obstacles` to stay clear of")
        return Worst(
            lambda angles: -smallest_gap(arm, angles, obstacles).distance,
            lambda angles: gap_pieces(arm, angles, obstacles),
        )
    if prefer == "limits":
        _require(arm.has_limits, prefer, "an arm with joint limits")
        return Worst(partial(_off_centre, arm), partial(_off_centre_pieces, arm))
    if prefer == "effort":
        return effort(arm)
    return lambda angles: -manipulability(arm, angles)


def gap_pieces(arm: Arm, angles: Angles, obstacles: Sequence[Obstacle]) -> dict[Hashable, Piece]:
    """Return the narrowest gaps between a free pose and the obstacles, as costs: negated."""
    return {
        place: (-gap, [-rate for rate in rates])
        for place, gap, rates in contacts(arm, angles, obstacles)
    }


def _size_of_torques(arm: Arm, masses: Angles, payload: float, angles: Angles) -> float:
    return hypot(*holding_torques(arm, angles, masses, payload))


def _off_centre_pieces(arm: Arm, angles: Angles) -> dict[Hashable, Piece]:
    pieces: dict[Hashable, Piece] = {"centred": (0.0, [0.0] * len(arm))}
    for joint, limit in enumerate(arm.limits):
        if limit and 0 < limit[1] - limit[0] < inf:
            for side in 1, -1:
                slope = [0.0] * len(arm)
                slope[joint] = 2 * side / (limit[1] - limit[0])
                pieces[joint, side] = (angles[joint] - arm.middle[joint]) * slope[joint], slope
    return pieces


def _off_centre(arm: Arm, angles: Angles) -> float:
    """How far the worst joint is from the middle of its range: 0 there, 1 on a limit."""
    return max(
        (
            abs(2 * angle - limit[0] - limit[1]) / (limit[1] - limit[0])
            for angle, limit in zip(angles, arm.limits, strict=True)
            if limit and 0 < limit[1] - limit[0] < inf
        ),
        default=0.0,
    )


def _require(present: object, name: str, what: str) -> None:
    if not present:
        raise PykinError(f'prefer="{name}" needs {what}.')
