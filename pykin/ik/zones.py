"""Parts of the workspace: where every heading is possible, and where two poses are."""

from cmath import rect
from collections.abc import Generator
from functools import partial
from itertools import pairwise
from math import inf, pi, tau

from pykin.ik.goal import CLOSE_ENOUGH, Goal
from pykin.ik.search import search
from pykin.ik.slides.holding import with_one_held
from pykin.ik.slides.pairs import closed_poses, reaches
from pykin.kinematics.forward import forward
from pykin.kinematics.region import Outline
from pykin.kinematics.tracing import Test, traced
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm, check_arm
from pykin.model.chain_arm import straight_of
from pykin.model.errors import PykinError
from pykin.model.pose import Point
from pykin.model.text import counted
from pykin.model.work import finish

HEADINGS = 36  # Those that an arm of more than three joints is tried at.

Work = Generator[None, None, Outline]


def dexterous_region(arm: Arm) -> Outline:
    """Return where the tip can take every heading, as closed polygons to be filled even-odd.

    >>> [round(loop[0].x, 6) for loop in dexterous_region(Arm([2, 1.5, 1]))]
    [2.5, 1.5, 0.5]
    """
    check_arm(arm)
    return finish(trace_dexterous(arm))


def solution_regions(arm: Arm) -> tuple[Outline, Outline]:
    """Return where an arm of two joints has one solution, and where it has two."""
    check_arm(arm)
    if len(arm) != 2:
        raise PykinError(
            f"Solutions can be counted for 2 joints, not {counted(len(arm), 'joint')}."
        )
    return finish(trace_solutions(arm, 1)), finish(trace_solutions(arm, 2))


def trace_solutions(arm: Arm, count: int, stretch: float = 1.0) -> Work:
    """Trace where two joints have so many solutions. An endless slide's part is cut to a disc."""
    return _traced(arm, lambda point: _count(Goal(arm, point.real, point.imag)) == count, stretch)


def trace_dexterous(arm: Arm, stretch: float = 1.0) -> Work:
    """`dexterous_region` in small slices of work."""
    plain = straight_of(arm) or arm
    if len(arm) < 3 or all(arm.slides):
        return ()
    if not (plain.chain or plain.has_limits):
        return _rings(plain)
    test = partial(_turns_fully, plain) if len(arm) == 3 else _Sampler(plain).turns_fully
    return (yield from _traced(arm, test, stretch))


def _traced(arm: Arm, is_inside: Test, stretch: float) -> Work:
    radius = arm.size * (1.001 if arm.reach < inf else stretch)
    loops = yield from traced(is_inside, complex(arm.foot.x, arm.foot.y), radius)
    return tuple(tuple(Point(point.real, point.imag) for point in loop) for loop in loops)


def _rings(arm: Arm) -> Outline:
    """The wrist goes round the target on a circle, all of which must be within its ring."""
    (inner, outer), last = arm.wrist_ring, arm.lengths[-1]
    if not inner:
        radii = [outer - last]
    else:
        around = [outer - last, last + inner] if outer - last > last + inner else []
        radii = [*around, min(last - inner, outer - last)]
    circle = [rect(1.0, tau * i / 180) for i in range(180)]
    return tuple(
        tuple(Point(arm.foot.x + radius * at.real, arm.foot.y + radius * at.imag) for at in circle)
        for radius in radii
        if radius > 0
    )


def _count(goal: Goal) -> int:
    """How many closed-form poses the limits allow."""
    poses, _ = closed_poses(goal, goal.arm.middle, range(len(goal.arm)))
    return sum(bool(goal.fitted(pose)) and reaches(goal, pose) for pose in poses)


def _turns_fully(arm: Arm, point: complex) -> bool:
    """A heading becomes impossible only at a limit or a singularity. Try one between each two."""
    goal = Goal(arm, point.real, point.imag)
    if not all(_count(goal._replace(heading=heading)) for heading in (0.1, 2.2, -2.0)):
        return False
    poses = (it for it in with_one_held(goal, arm.middle, range(3)) if reaches(goal, it))
    cuts = sorted({forward(arm, pose).angle for pose in poses}) or [0.0]
    gaps = (ends for ends in pairwise([*cuts, cuts[0] + tau]) if ends[1] - ends[0] > 1e-6)
    return all(_count(goal._replace(heading=wrap((a + b) / 2))) for a, b in gaps)


class _Sampler:
    """It begins with the heading that failed last, and solves each from its last pose."""

    def __init__(self, arm: Arm) -> None:
        self.arm, self.hardest = arm, 0
        self.poses: dict[int, Angles] = {}

    def turns_fully(self, point: complex) -> bool:
        arm = self.arm
        for step in range(HEADINGS):
            number = (self.hardest + 7 * step) % HEADINGS
            heading, near = tau * number / HEADINGS - pi, self.poses.get(number)
            pose, miss, _ = search(Goal(arm, point.real, point.imag, heading, near), restarts=5)
            if miss > CLOSE_ENOUGH:
                self.hardest = number
                return False
            self.poses[number] = pose
        return True
