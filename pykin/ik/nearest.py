"""The allowed pose that comes closest to a target which cannot be reached."""

from pykin.ik.construction import extreme_pose
from pykin.ik.goal import Goal
from pykin.ik.outwards import nearest_on_outline
from pykin.ik.patience import Patience
from pykin.ik.search import search
from pykin.model.angles import Angles
from pykin.model.welding import Weld, welded

RESTARTS = 24


def nearest_outside(goal: Goal, patience: Patience) -> Angles:
    """Return the closest allowed pose to a target outside the ring."""
    return goal.fitted(extreme_pose(goal)) or nearest_allowed(goal, patience)


def nearest_allowed(goal: Goal, patience: Patience) -> Angles:
    """Return the closest pose within the limits: exact for a position, searched for a heading."""
    if goal.heading is None:
        weld = welded(goal.arm, with_heading=False)
        if weld.arm is None:
            return weld.restored((), goal.near)
        if region := patience.region(weld.arm):
            pose, _ = nearest_on_outline(reduced_goal(goal, weld), region)
            return pose if weld.arm is goal.arm else weld.restored(pose, goal.near)
    return search(goal, min(patience.restarts, RESTARTS if len(goal.placing) > 2 else 3))[0]


def reduced_goal(goal: Goal, weld: Weld) -> Goal:
    """Return the same goal for the joints that matter."""
    assert weld.arm
    heading = None if goal.heading is None else goal.heading - weld.tool
    return Goal(weld.arm, goal.x, goal.y, heading, goal.near and weld.reduced(goal.near))
