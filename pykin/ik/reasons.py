"""Words for why a target was not reached."""

from collections.abc import Sequence
from math import hypot
from typing import TYPE_CHECKING

from pykin.ik.goal import Goal
from pykin.kinematics.distances import Clearance
from pykin.model.angles import Angles, fit, wrap
from pykin.model.arm import Arm
from pykin.model.chain_arm import StraightArm
from pykin.model.text import angle_text, counted, decimals_for, fixed, value_text

if TYPE_CHECKING:
    from pykin.ik.result import Rejection


def out_of_reach(goal: Goal) -> str:
    """Say on which side of the ring the target lies, and by how much."""
    distance, (inner, outer) = hypot(*goal.wrist), goal.ring
    too_far = distance > outer
    edge = outer if too_far else inner
    gap, away, edge_text = alike(goal, abs(distance - edge), distance, edge)
    where, who, reaches = f"the target is {away} from the base", "the arm", "reaches"
    if goal.heading is not None:
        heading = angle_text(wrap(goal.heading + goal.arm.tool))
        where = f"for a heading of {heading} the last joint must be {away} from the base"
        who, reaches = "the links before it", "reach"
    if goal.heading is not None and len(goal.arm) < 3:
        advice = "It takes three links to choose the heading too, so leave it out."
        return f"Out of reach by {gap}: {where}, and it is always {edge_text}. {advice}"
    if too_far or inner == outer:
        exactly = "exactly " * (inner == outer)
        return f"Out of reach by {gap}: {where}, and {who} {reaches} {exactly}{edge_text}."
    return f"Out of reach by {gap}: {where}, inside the hole: {who} cannot fold within {edge_text}."


def rejections(rejected: Sequence["Rejection"]) -> str:
    """Say what is wrong with each rejected pose."""
    names = [_name(solution.branch) for solution, _ in rejected]
    if len(names) == 2 and not rejected[0].solution.branch:
        names = ["One pose", "The other"]
    return " ".join(f"{name} {why}." for name, (_, why) in zip(names, rejected, strict=True))


def broken_limit(arm: Arm, pose: Angles) -> str:
    """Return words for the first limit that a pose breaks."""
    if isinstance(arm, StraightArm):
        return broken_limit(arm.whole, tuple(map(wrap, arm.values(pose))))
    for joint, (value, limit) in enumerate(zip(pose, arm.stops, strict=True)):
        if limit and fit(value, limit) is None:
            return outside_limit(arm, joint, value)
    return ""


def outside_limit(arm: Arm, joint: int, value: float) -> str:
    """Return words for a value that a joint, counted from 0, cannot have."""
    slides, ends = arm.slides[joint], (arm.lower[joint], arm.upper[joint])
    over = min(abs(value - end) / arm.size if slides else abs(wrap(value - end)) for end in ends)
    lower, upper = (value_text(end, slides, arm.size) for end in ends)
    needed = value_text(value, slides, arm.size, decimals=1 if over > 2e-3 else 6)
    return f"needs joint {joint + 1} at {needed}, outside its limits of {lower} to {upper}"


def shortfall(goal: Goal, nearest: Angles) -> str:
    """Say how close the nearest allowed pose comes."""
    distance, turn = goal.errors(nearest)
    heading = "" if goal.heading is None else f", and the heading by {angle_text(turn)}"
    return f"The nearest allowed pose misses by {alike(goal, distance)[0]}{heading}."


def gave_up(goal: Goal, nearest: Angles, restarts: int) -> str:
    """Say that a search failed, and that this proves nothing."""
    return (
        f"No solution within the joint limits was found from {counted(restarts + 1, 'start')}, "
        f"though one may exist. {shortfall(goal, nearest)}"
    )


def collision(contact: Clearance) -> str:
    """Say which link is in which obstacle, to follow the name of a pose."""
    return f"runs link {contact.link} into obstacle {contact.obstacle}"


def _name(branch: str | None) -> str:
    if branch and branch.startswith("elbow"):
        return branch.capitalize()
    return f"The {branch} pose" if branch else "One pose"


def alike(goal: Goal, gap: float, *others: float) -> list[str]:
    """Format lengths with the same decimals, enough that the first does not read as zero."""
    decimals = decimals_for(goal.arm.size)
    if gap > 1e-16 * goal.arm.size:
        decimals = max(decimals, decimals_for(gap, digits=1))
    return [fixed(value, decimals) for value in (gap, *others)]
