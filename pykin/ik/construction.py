"""Any number of links without limits: a pose is built link by link, with no search."""

from itertools import accumulate, pairwise
from math import atan2, copysign, cos, hypot, pi, sin

from pykin.ik.goal import Goal
from pykin.ik.two_links import triangle
from pykin.model.angles import Angles, wrap


def extreme_pose(goal: Goal) -> Angles:
    """Return the pose on the edge of the ring that is nearest to the target.

    On the outer edge every link points at the wrist. On the inner edge the longest link does, and
    all others point back.
    """
    lengths, (x, y), (inner, outer) = goal.placing, goal.wrist, goal.ring
    if not lengths:
        return goal.completed(())
    distance = hypot(x, y)
    longest = lengths.index(max(lengths))
    folded = distance - inner < outer - distance
    turns = [pi if folded and i != longest else 0.0 for i in range(len(lengths))]
    first = atan2(y, x) - goal.arm.base.angle + turns[0]
    if distance == 0 and goal.near:
        first = goal.near[0]  # From the base itself, every direction is as good as any other.
    return goal.completed([wrap(first), *(wrap(b - a) for a, b in pairwise(turns))])


def construct(goal: Goal) -> Angles:
    """Return a pose that reaches a target inside the ring.

    Each joint keeps its angle from `near` if the links after it can still reach the target, and
    otherwise turns just far enough that they can.
    """
    lengths, (x, y) = goal.placing, goal.wrist
    # What the links after each one add up to, and the longest of them.
    totals = list(accumulate(reversed(lengths), initial=0.0))[-2::-1]
    longests = list(accumulate(reversed(lengths), max, initial=0.0))[-2::-1]
    heading = goal.arm.base.angle
    angles = []
    for i, length in enumerate(lengths):
        distance, bearing = hypot(x, y), atan2(y, x)
        least, _ = triangle(length, max(0.0, 2 * longests[i] - totals[i]), distance)
        most, _ = triangle(length, totals[i], distance)
        wished = wrap(heading + (goal.near[i] if goal.near else 0.0) - bearing)
        away = copysign(min(max(abs(wished), least), most), wished) if totals[i] else 0.0
        angles.append(wrap(bearing + away - heading))
        heading += angles[-1]
        x, y = x - length * cos(heading), y - length * sin(heading)
    return goal.completed(angles)
