from functools import reduce

import numpy as np
import pytest
import shapely

from pykin import Arm, Pose, inverse
from pykin.kinematics.region import workspace
from tests import reference as ref


def region(arm):
    loops = [shapely.Polygon(loop).buffer(0) for loop in workspace(arm) if len(loop) > 2]
    return reduce(shapely.symmetric_difference, loops)


def test_two_links_have_the_area_that_the_jacobian_gives():
    # The integral of l1 l2 sin(q2) over the ranges, for an arm that bends one way only.
    arm = Arm([1, 0.7], [(-1, 1.5), (0.2, 2.4)])
    assert region(arm).area == pytest.approx(0.7 * 2.5 * (np.cos(0.2) - np.cos(2.4)), rel=1e-3)


def test_without_limits_it_is_the_ring():
    assert region(Arm([1, 3, 0.5])).area == pytest.approx(np.pi * (4.5**2 - 1.5**2), rel=1e-3)


@pytest.mark.parametrize("links", [2, 3, 4, 8])
def test_the_region_holds_what_is_reachable_and_nothing_else(links):
    rng = np.random.default_rng(links)
    for _ in range(12 if links < 4 else 3):
        limits = list(ref.random_limits(rng, links) * rng.choice([0.3, 1]))
        if rng.random() < 0.3:
            limits[rng.integers(links)] = None
        arm = Arm(rng.uniform(0.2, 1, links), limits, Pose(*rng.uniform(-1, 1, 3)))
        shape, margin = region(arm), 2e-3 * arm.reach
        lower, upper = ref.ranges(arm).T
        tips = ref.tip(arm, np.clip(rng.uniform(lower - 1, upper + 1, (500, links)), lower, upper))
        assert shapely.contains_xy(shape.buffer(margin), tips.real, tips.imag).all()
        probes = arm.base[:2] + rng.uniform(-1, 1, (150, 2)) * arm.reach
        inside = probes[shapely.contains_xy(shape.buffer(-margin), *probes.T)]
        assert all(inverse(arm, x, y).ok for x, y in inside)


@pytest.mark.parametrize("limits", [[(0, 0), (0, 0)], [(0, 0), None], [None, (1, 1)], [(0, 1)]])
def test_locked_joints_leave_a_thin_region_through_the_tip(limits):
    arm = Arm([1] * len(limits), limits)
    outline = shapely.MultiLineString([[*loop, loop[0]] for loop in workspace(arm)])
    tip = ref.tip(arm, ref.ranges(arm).mean(axis=1) + 0.0)
    assert outline.distance(shapely.Point(tip.real, tip.imag)) < 0.02
