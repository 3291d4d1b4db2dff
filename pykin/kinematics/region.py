"""The region that the tip can reach, exactly, for any number of links and any limits.

It is built from the tip inwards. Seen from one joint, the region of the links beyond it is moved
out by one link and swept through that joint's range. Its outline is made of arcs, and stays so.
"""

from cmath import rect
from collections.abc import Generator
from math import pi, radians, tau

from pykin.kinematics.arcs import TIP, Arc, polygons
from pykin.kinematics.levers import with_long_levers
from pykin.kinematics.rings import Rings
from pykin.kinematics.sweep import swept
from pykin.model.angles import Limit, wrap
from pykin.model.arm import Arm, check_arm, kept
from pykin.model.chain_arm import straight_of
from pykin.model.pose import Point
from pykin.model.welding import welded
from pykin.model.work import finish

Outline = tuple[tuple[Point, ...], ...]

STEP = radians(2)  # What one edge of a polygon spans at full reach.


class Region:
    """What each joint of an arm can reach, in reaches and in the frame that its angle is from.

    Attributes:
        ranges: each joint's, moved by whole turns to about zero, and cut to one turn.
        outlines, rings: for each joint, its own outline, and the next joint's as it sees that.
            They are built from the last joint, so until `is_built` the first ones are missing.
        arcs: how many the outlines have so far, which is the measure of the work done.
    """

    def __init__(self, arm: Arm) -> None:
        self.lengths = arm.shares
        self.ranges = [_one_turn_of(limit) for limit in arm.limits]
        self.outlines: dict[int, list[Arc]] = {len(arm): [TIP]}
        self.rings: dict[int, Rings] = {}
        self.arcs = 0

    @property
    def is_built(self) -> bool:
        return 0 in self.outlines

    def building(self) -> Generator[None, None, None]:
        """Add one joint at a time. Any number of these may take turns at it."""
        while (joint := len(self.lengths) - len(self.outlines)) >= 0:
            rings = Rings(self.outlines[joint + 1], self.lengths[joint])
            outline = swept(rings, *self.ranges[joint])
            self.rings[joint], self.outlines[joint] = rings, outline
            self.arcs += len(outline)
            yield


def region_of(arm: Arm) -> Region:
    """Return the arm's region, which is kept with it. It may not be built yet."""
    return kept(arm, Region)


def workspace(arm: Arm) -> Outline:
    """Return the outline of the reachable region as closed polygons, to be filled even-odd.

    A slide with no end is given one, at the arm's size.

    >>> [round(abs(complex(*loop[0])), 6) for loop in workspace(Arm([1, 0.25]))]
    [1.25, 0.75]
    """
    check_arm(arm)
    return finish(trace_workspace(arm))


def trace_workspace(arm: Arm, stretch: float = 1.0) -> Generator[None, None, Outline]:
    """`workspace` in small slices of work. An endless slide is drawn `stretch` times as long."""
    plain = (straight_of(arm) or with_long_levers(arm, stretch)) if arm.chain else arm
    weld = welded(plain, with_heading=False)
    if weld.arm is None:
        return ((Point(weld.base.x, weld.base.y),) * 3,)
    region = region_of(weld.arm)
    yield from region.building()
    base, turn = complex(weld.base.x, weld.base.y), rect(weld.arm.reach, weld.base.angle)
    scale = min(1.0, arm.size / weld.arm.reach) if any(arm.slides) else 1.0
    loops = polygons(region.outlines[0], STEP, scale)
    placed = [[base + turn * point for point in loop] for loop in loops]
    placed.sort(key=lambda loop: -max(abs(point - complex(*arm.foot[:2])) for point in loop))
    return tuple(tuple(Point(point.real, point.imag) for point in loop) for loop in placed)


def _one_turn_of(limit: Limit | None) -> Limit:
    if limit is None or limit[1] - limit[0] >= tau:
        return -pi, pi
    lower, upper = limit
    return limit if abs(lower) <= tau else (wrap(lower), wrap(lower) + (upper - lower))
