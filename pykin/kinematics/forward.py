"""Forward kinematics: from joint angles to where the arm is."""

from cmath import rect
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, sin

from pykin.model.angles import wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.chain_arm import StraightArm
from pykin.model.pose import Pose

XY = tuple[float, float]


def forward(arm: Arm, angles: Iterable[float]) -> Pose:
    """Return the pose of the tip for the given joint angles (radians).

    x = sum of l_i cos(q_1 + ... + q_i), y the same with sin, and the heading is the sum of all
    the angles. Limits are not checked.

    >>> from math import radians
    >>> tip = forward(Arm([1, 1]), [radians(30), radians(60)])
    >>> round(tip.x, 4), round(tip.y, 4)
    (0.866, 1.5)
    """
    q = joint_values(arm, angles)
    if arm.chain:
        return frames(arm, q)[-1]
    return Pose._make((*joint_points(arm, q)[-1], wrap(sum(q, arm.base.angle))))


def frames(arm: Arm, angles: Iterable[float]) -> tuple[Pose, ...]:
    """Return the world pose of each link's frame, then the tip's.

    Frame i sits on joint i and turns with link i. On a slide it rides with the link.

    >>> [frame.x for frame in frames(Arm([1, 2]), [0, 0])]
    [0.0, 1.0, 3.0]
    """
    points, headings = walk(arm, joint_values(arm, angles))
    x, y, _ = arm.foot
    placed = zip(points, headings, strict=True)
    return tuple(Pose._make((x + at.real, y + at.imag, wrap(turn))) for at, turn in placed)


def walk(arm: Arm, angles: Sequence[float]) -> tuple[list[complex], list[float]]:
    """Return each frame's origin as x + iy from the foot, and its heading. The tip is last."""
    point, heading = 0j, arm.foot.angle
    points, headings = [], []
    if not arm.chain:
        for length, angle in zip(arm.lengths, angles, strict=True):
            heading += angle
            points.append(point)
            headings.append(heading)
            point += rect(length, heading)
        return [*points, point], [*headings, heading]
    for value, (spin, axis), link in zip(angles, arm.chain.joints, arm.chain.links, strict=True):
        heading += spin * value
        direction = rect(1.0, heading)
        point += direction * axis * value
        points.append(point)
        headings.append(heading)
        point, heading = point + direction * link.end, heading + link.turn
    return [*points, point], [*headings, heading]


def joint_points(arm: Arm, angles: Sequence[float]) -> list[tuple[float, float]]:
    """Return the world position of each joint, then the tip's, for angles already checked."""
    if arm.chain:
        return [(arm.foot.x + at.real, arm.foot.y + at.imag) for at in walk(arm, angles)[0]]
    base_x, base_y, heading = arm.base
    x = y = 0.0  # Summed from the base, so that a distant base rounds each point only once.
    points = [(base_x, base_y)]
    for length, angle in zip(arm.lengths, angles, strict=True):
        heading += angle
        x += length * cos(heading)
        y += length * sin(heading)
        points.append((base_x + x, base_y + y))
    return points


def bodies(arm: Arm, angles: Sequence[float]) -> list[Sequence[XY]]:
    """Return each link as a line through its corners. A slide's begins where its rail does."""
    if type(arm) is StraightArm:
        return bodies(arm.whole, arm.values(angles))
    if not arm.chain:
        return list(pairwise(joint_points(arm, angles)))
    foot, lines = complex(arm.foot.x, arm.foot.y), []
    parts = zip(*walk(arm, angles), angles, arm.joints, arm.chain.links, strict=False)
    for point, heading, value, joint, link in parts:
        corners = [0j, *link.corners] if joint.spin else [-joint.axis * value, 0j, *link.corners]
        placed = [foot + point + rect(1.0, heading) * corner for corner in corners]
        lines.append([(at.real, at.imag) for at in placed * (2 if len(placed) == 1 else 1)])
    return [*lines]


def skeleton(arm: Arm, angles: Sequence[float]) -> list[XY]:
    """Return one line through all of the links' corners, from the foot to the tip."""
    links = bodies(arm, angles)
    return [links[0][0], *(point for body in links for point in body[1:])]
