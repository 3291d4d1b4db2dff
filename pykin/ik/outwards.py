"""Poses from the exact region, one joint at a time from the base outwards.

The circle about a joint through the target cuts the region of the joints after it in arcs. Those
are exactly the values of the joint that can work, so no choice is ever taken back. Points are
complex numbers in reaches, each in the frame that the present joint's angle is measured from.
"""

from cmath import phase, rect
from collections.abc import Iterator
from itertools import accumulate, combinations, islice
from math import inf, tau

from pykin.ik.descent import CONVERGED, descend
from pykin.ik.goal import CLOSE_ENOUGH, SAME_POSE, Goal
from pykin.ik.two_links import pair_turns
from pykin.kinematics.arcs import closest, pose_on
from pykin.kinematics.region import Region
from pykin.model.angles import Angles, Limit, clamp, unwrap, wrap
from pykin.model.arm import Arm

ON_RIM = 1e-12  # A target inside the region by less than this is on its outline.
TOUCHING = 1e-11
MOST_ON_RIM = 64
INSET = 0.25  # Of a joint's feasible values, the share at each end that would cramp the others.


def feasible_values(region: Region, joint: int, point: complex) -> list[Limit]:
    """Return the intervals of a joint's values from which the later joints reach the point."""
    (lower, upper), bearing = region.ranges[joint], phase(point)
    found = []
    for enter, leave in region.rings[joint].inside(abs(point)):
        if leave - enter >= tau:
            return [(lower, upper)]
        start = lower + (bearing - leave - lower) % tau
        for least in start - tau, start:
            most = least + (leave - enter)
            if lower <= most and least <= upper:
                found.append((max(least, lower), min(most, upper)))
    return found


def pose_inside(goal: Goal, region: Region) -> Angles | None:
    """Return a pose with each joint towards `near` if it can be, or None outside the region."""
    point, lengths = goal.seen_from_base(), region.lengths
    angles: list[float] = []
    for joint in range(len(lengths) - 2):
        if not (intervals := feasible_values(region, joint, point)):
            if not joint:
                return None
            break  # Rounding has closed a very narrow one.
        angles.append(_chosen(goal, joint, intervals))
        point = point * rect(1.0, -angles[-1]) - lengths[joint]
    else:
        down, up = pair_turns(lengths[-2], lengths[-1], point)
        down_pose, up_pose = goal.fitted([*angles, *down]), goal.fitted([*angles, *up])
        if down_pose and up_pose:
            return _polished(goal, min(down_pose, up_pose, key=goal.displacement))
        if pose := down_pose or up_pose:
            return _polished(goal, pose)
    _, arc, place = closest(region.outlines[len(angles)], point, 0.0)[0]
    return _polished(goal, goal.clamped([*angles, *pose_on(arc, place)]))


def nearest_on_outline(goal: Goal, region: Region) -> tuple[Angles, float]:
    """Return the pose on the outline that is nearest to the target, and how near, in reaches."""
    target = goal.seen_from_base()
    found = closest(region.outlines[0], target, tie=ON_RIM / 100 * (1 + abs(target)))
    poses = [goal.clamped(pose_on(arc, place)) for _, arc, place in found[:MOST_ON_RIM]]
    pose, distance = min(poses, key=goal.displacement) if poses[1:] else poses[0], found[0][0]
    if not abs(target) and goal.near:  # From the base itself, every direction is as near.
        pose = goal.clamped((goal.near[0], *pose[1:]))
    if abs(_tip(goal.arm, pose) - target) > distance + CONVERGED * (1 + distance):
        # Among joints that can all but not move, an arc's pose may be a hair off its point.
        pose = descend(goal._replace(near=pose), pose, stall=1e-6)[0]
    return pose, distance


def poses_on_outline(goal: Goal, region: Region, known: Angles) -> list[Angles]:
    """Return every pose for a target on the outline, given one. Symmetric limits make mirrors."""
    others = islice(_along_outlines(region, 0, _tip(goal.arm, known)), MOST_ON_RIM)
    poses = [goal.clamped(pose) for pose in others]
    tolerance = CLOSE_ENOUGH * goal.arm.reach
    return goal.distinct([known, *(pose for pose in poses if goal.miss(pose) <= tolerance)])


def can_spin(goal: Goal, pose: Angles) -> bool:
    """Return whether a part of the arm can turn on the spot: about the tip, or a doubled joint."""
    arm = goal.arm
    *joints, tip = accumulate(map(rect, arm.shares, accumulate(pose)), initial=0j)
    if goal.heading is None and any(abs(joint - tip) <= TOUCHING for joint in joints):
        return True
    ranges = list(zip(pose, arm.lower, arm.upper, strict=True))
    rises = [upper - q > SAME_POSE or upper - lower >= tau for q, lower, upper in ranges]
    falls = [q - lower > SAME_POSE or upper - lower >= tau for q, lower, upper in ranges]
    return any(
        abs(joints[i] - joints[k]) <= TOUCHING
        and ((rises[i] and falls[k]) or (falls[i] and rises[k]))
        for i, k in combinations(range(len(pose)), 2)
    )


def _chosen(goal: Goal, joint: int, intervals: list[Limit]) -> float:
    if not goal.near:
        return sum(max(intervals, key=lambda it: it[1] - it[0])) / 2
    best, least, wish, limit = 0.0, inf, goal.near[joint], goal.arm.limits[joint]
    for lower, upper in intervals:
        inset = INSET * (upper - lower) if upper - lower < tau else 0.0
        value = clamp(wish, (lower + inset, upper - inset), wish)
        turn = abs((clamp(value, limit, wish) if limit else unwrap(value, wish)) - wish)
        if turn < least:
            best, least = value, turn
    return best


def _along_outlines(region: Region, joint: int, point: complex) -> Iterator[list[float]]:
    """On an outline each joint is on a limit, or its circle only touches the next one's region."""
    if joint == len(region.lengths):
        yield []
        return
    limit, length = region.ranges[joint], region.lengths[joint]
    rings, radius = region.rings[joint], abs(point)
    touching = [
        clamp(phase(point) - phase(end), limit)
        for number, ring in enumerate(rings.radii)
        if abs(ring - radius) <= TOUCHING
        for piece in rings.touching[number]
        for _, end in piece.ends
        if abs(abs(end) - radius) <= TOUCHING
    ]
    taken: list[float] = []
    for value in (*touching, *limit):
        if all(abs(wrap(value - other)) > SAME_POSE for other in taken):
            rest = point * rect(1.0, -value) - length
            if closest(region.outlines[joint + 1], rest, 0.0)[0][0] <= TOUCHING:
                taken.append(value)
                yield from ([value, *later] for later in _along_outlines(region, joint + 1, rest))


def _tip(arm: Arm, pose: Angles) -> complex:
    return sum(map(rect, arm.shares, accumulate(pose)), 0j)


def _polished(goal: Goal, pose: Angles) -> Angles:
    if abs(_tip(goal.arm, pose) - goal.seen_from_base()) <= CONVERGED:
        return pose
    return descend(goal._replace(near=pose), pose, stall=1e-6)[0]
