"""An arm reduced to the joints that matter, for the solvers and the reachable region.

A locked joint welds two links into one. Joints with no distance between them act as one joint.
"""

from cmath import phase, rect
from collections.abc import Sequence
from math import fsum, tau
from typing import NamedTuple

from pykin.model.angles import Angles, Limit, clamp, wrap
from pykin.model.arm import Arm, kept, trusted_arm
from pykin.model.pose import Pose

NO_LENGTH = 1e-15  # As a share of the reach, what rounding leaves of links that cancel.


class Weld(NamedTuple):
    """How `whole` comes down to `arm`, which stands on `base`. It is None if no joint matters.

    Attributes:
        groups, offsets: each angle of `arm` is the sum of a group of the whole's, and an offset.
        tool: the whole's heading, less that of `arm`.
        idle: joints that turn without moving the tip.
    """

    whole: Arm
    arm: Arm | None
    base: Pose
    groups: tuple[tuple[int, ...], ...]
    offsets: Angles
    tool: float = 0.0
    idle: tuple[int, ...] = ()

    def reduced(self, angles: Sequence[float]) -> Angles:
        """Return the whole's pose as one of `arm`."""
        pairs = zip(self.groups, self.offsets, strict=True)
        return tuple(fsum([offset, *(angles[i] for i in group)]) for group, offset in pairs)

    def restored(self, angles: Sequence[float], near: Sequence[float] | None) -> Angles:
        """Return a pose of `arm` as an allowed one of the whole, staying `near` where it can."""
        lower, upper = self.whole.lower, self.whole.upper
        pose = list(map(min, map(max, near or self.whole.middle, lower), upper))
        for group, offset, angle in zip(self.groups, self.offsets, angles, strict=True):
            for joint in group:
                others = fsum(pose[other] for other in group if other != joint)
                pose[joint] = min(max(angle - offset - others, lower[joint]), upper[joint])
        return tuple(map(clamp, pose, self.whole.limits, pose))

    def has_play(self, angles: Sequence[float]) -> bool:
        """Return whether one pose of `arm` stands for endlessly many of the whole."""
        limits = self.arm.limits if self.arm else ()
        return bool(self.idle) or any(
            len(group) > 1 and _has_room(angle, limit)
            for group, angle, limit in zip(self.groups, angles, limits, strict=True)
        )


def welded(arm: Arm, with_heading: bool) -> Weld:
    """Return the arm's weld. For a heading, a last joint right at the tip still matters."""
    return kept(arm, _for_a_pose if with_heading else _for_a_position)


def _has_room(angle: float, limit: Limit | None) -> bool:
    if limit is None or limit[1] - limit[0] > tau:
        return True
    return limit[0] + 1e-9 < angle < limit[1] - 1e-9


def _for_a_pose(arm: Arm) -> Weld:
    if not arm.needs_welding:
        return Weld(arm, arm, arm.base, tuple((i,) for i in range(len(arm))), (0.0,) * len(arm))
    # Each stretch is rigid: where it ends, and how far it has turned. The first is the base's.
    groups: list[list[int]] = []
    ends, turns = [0j], [0.0]
    for joint, length in enumerate(arm.lengths):
        if arm.lower[joint] == arm.upper[joint]:
            turns[-1] += arm.lower[joint]
        elif groups and abs(ends[-1]) <= NO_LENGTH * arm.reach:
            groups[-1].append(joint)
        else:
            groups.append([joint])
            ends.append(0j)
            turns.append(0.0)
        ends[-1] += rect(length, turns[-1])
    base = arm.base @ Pose._make((ends[0].real, ends[0].imag, turns[0]))
    lengths, limits, offsets, carried = [], [], [], 0.0
    for group, end, turn in zip(groups, ends[1:], turns[1:], strict=True):
        offset = wrap(carried + phase(end))
        lower, upper = (sum(side[i] for i in group) + offset for side in (arm.lower, arm.upper))
        lengths.append(abs(end) if abs(end) > NO_LENGTH * arm.reach else 0.0)
        limits.append((lower, upper) if all(arm.limits[i] for i in group) else None)
        offsets.append(offset)
        carried = turn - phase(end)
    reduced = trusted_arm(lengths, limits, base) if groups else None
    return Weld(arm, reduced, base, tuple(map(tuple, groups)), tuple(offsets), carried)


def _for_a_position(arm: Arm) -> Weld:
    weld = kept(arm, _for_a_pose)
    if weld.arm is None or weld.arm.lengths[-1]:
        return weld
    lengths, limits = weld.arm.lengths[:-1], weld.arm.limits[:-1]
    shorter = trusted_arm(lengths, limits, weld.base) if lengths else None
    return Weld(arm, shorter, weld.base, weld.groups[:-1], weld.offsets[:-1], idle=weld.groups[-1])
