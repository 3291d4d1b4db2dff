"""Ways to choose the pose for each place on a path. The follower takes any of them."""

from cmath import phase
from collections.abc import Callable
from math import hypot
from typing import NamedTuple

from pykin.ik.closed_form import both_branches
from pykin.ik.descent import descend, inside_limits
from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.patience import Patience
from pykin.ik.slides.holding import with_one_held
from pykin.ik.slides.pairs import closed_poses, reaches
from pykin.ik.solve import solve
from pykin.kinematics.forward import walk
from pykin.model.angles import Angles, unwrap


class Posed(NamedTuple):
    """A pose, and if it misses its goal, by how much and for what cause."""

    angles: Angles
    miss: float = 0.0
    cause: str = ""


# From a goal, whose `near` is the last pose, and the path's parameter there.
Poser = Callable[[Goal, float], Posed]


def on_branch(sign: int) -> Poser:
    """The closed form: elbow-down (or a slide further out) for 1, and the other for -1."""

    def posed(goal: Goal, _: float) -> Posed:
        arm, last = goal.arm, goal.near or goal.arm.middle
        if not arm.chain and len(goal.placing) == 2 and not arm.needs_welding:
            (x, y), (inner, outer) = goal.wrist, goal.ring
            pose, distance = both_branches(goal, x, y)[sign < 0], hypot(x, y)
            if distance <= arm.slack:  # On the base, q1 is free: keep it.
                pose = goal.completed((last[0], pose[1]))
            miss = max(inner - distance, distance - outer)
            return Posed(pose, miss, "unreachable") if miss > arm.slack else Posed(pose)
        poses, is_family = closed_poses(goal, last, range(len(arm)))
        pose = poses[0 if sign > 0 else -1]
        if is_family:
            held = map(goal.clamped, with_one_held(goal, last, range(len(arm))))
            pose = min(
                (it for it in held if reaches(goal, it)), key=goal.displacement, default=pose
            )
        return Posed(pose) if reaches(goal, pose) else Posed(pose, goal.miss(pose), "unreachable")

    return posed


def least_motion(goal: Goal, _: float) -> Posed:
    """Move a redundant arm as little as can be from its last pose."""
    result = solve(goal, Patience(restarts=2))
    if result.nearest:
        return Posed(result.nearest.angles, goal.miss(result.nearest.angles), str(result.status))
    return Posed(result.solutions[0].angles)


def anchored(anchor: Angles) -> Poser:
    """Start from one pose every time, turned to face the target. Each place then has one pose."""

    def posed(goal: Goal, s: float) -> Posed:
        start, spin = list(anchor), goal.arm.joints[0].spin
        if spin and goal.near:
            turn = phase(goal.from_foot) - phase(walk(goal.arm, anchor)[0][-1])
            start[0] = unwrap(start[0] + spin * turn, goal.near[0])
        return _from(inside_limits(goal.arm, start), goal, s)

    return posed


def guided(guide: Callable[[float], Angles]) -> Poser:
    """Take the solution next to a guide's pose."""
    return lambda goal, s: _from(guide(s), goal, s)


def _from(start: Angles, goal: Goal, s: float) -> Posed:
    pose, miss, _ = descend(goal, start, stall=1e-3, closes=False)
    return Posed(pose) if miss <= CLOSE_ENOUGH else least_motion(goal._replace(near=pose), s)
