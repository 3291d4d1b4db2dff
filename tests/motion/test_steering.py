"""Branches, singularities, and redundant arms along a path."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from pykin import Arm, Circle, Polygon, PykinError, batch, kinematics
from pykin.motion import follow, plan, schedule
from tests import reference as ref

PI = np.pi


def followed(arm, points, **options):
    """The path's angles, once the motion through them is seen to be continuous and on the path."""
    path = follow(arm, points, **options)
    assert path.ok, path.reason
    q = np.array(path.angles)
    assert abs(np.diff(q, axis=0)).max() < 0.26
    assert ((q >= arm.lower) & (q <= arm.upper)).all()
    between = np.concatenate([np.linspace(a, b, 4) for a, b in pairwise(q)])
    tips = shapely.points(batch.forward(arm, between)[:, :2])
    assert (
        shapely.distance(shapely.LineString(np.array(points)[:, :2]), tips).max() <= path.tolerance
    )
    assert (
        min(kinematics.clearance(arm, it, options.get("obstacles")).distance for it in between) > 0
    )
    return path, q


@pytest.mark.parametrize("lengths", [(0.5, 1, 1), (0.5, 1, 0.6, 0.4), (0.3,) * 9])
@pytest.mark.parametrize(("branch", "sign"), [("elbow-down", 1), ("elbow-up", -1)])
def test_a_redundant_arm_holds_the_branch(lengths, branch, sign):
    _, q = followed(Arm(lengths), [(-1.4, 0.1), (-1.1, -1.2)], branch=branch)
    assert (sign * np.sin(q[:, 1]) > 0).all()


def test_a_branch_that_cannot_be_held_is_named():
    arm = Arm([1, 1, 0.2], [(0, 1), (-2, 2), None])
    assert (
        "cannot stay elbow-down" in follow(arm, [(1.5, 0), (1.5, -0.3)], branch="elbow-down").reason
    )
    assert (
        "joint 2"
        in follow(Arm([1, 1, 1], [None, (-2, -1), None]), [(1, 1)], branch="elbow-down").reason
    )


def test_a_path_may_start_on_the_base():
    _, q = followed(Arm([1, 1]), [(0, 0), (0.5, 0), (1, 0)], tolerance=0.01, branch="elbow-down")
    assert (q[0], (q[:, 1] > 0).all()) == (pytest.approx((-PI / 2, PI), abs=1e-6), True)


@pytest.mark.parametrize("points", [[(1, 0), (-1, 0)], [(0.3, 0.6), (0, 0), (0, 0), (-0.4, -0.8)]])
def test_through_the_base_it_changes_branch_or_else_turns_on_the_spot(points):
    path, q = followed(Arm([1, 1]), points)
    assert np.ptp(q[:, 0]) < 1.2
    assert np.sin(q[0, 1]) * np.sin(q[-1, 1]) < 0
    held, q = followed(Arm([1, 1]), points, branch="elbow-up")
    assert (np.sin(q[:, 1]) < 1e-9).all()
    assert schedule(path, 1, 1).duration < schedule(held, 1, 1).duration
    _, q = followed(Arm.from_chain("R(q1) tx(q2)"), points)
    assert np.ptp(q[:, 0]) < 1e-6


def test_at_full_stretch_it_changes_branch_where_a_limit_calls_for_that():
    arm = Arm([1, 1], [(-0.3, 0.3), None])
    poses = [(0.1, -1), (0, 0), (-0.1, 1)]
    points = batch.forward(arm, poses)[:, :2]
    assert followed(arm, points)[1][[0, -1]] == pytest.approx(np.array(poses)[[0, -1]])
    assert not follow(arm, points, branch="elbow-down").ok


def test_points_within_the_tolerance_of_the_workspace_are_accepted():
    rim = 130.3 * np.exp(1j * np.linspace(0, 1, 200))
    points = np.stack([rim.real, rim.imag], axis=1).round(3)
    followed(Arm([65.15, 65.15]), points, tolerance=0.1)
    assert "up to 0.000" in follow(Arm([65.15, 65.15]), points, tolerance=1e-4).reason
    for arm in Arm([1, 1], [None, (0.5, 2)]), Arm([1, 0.5, 0.5], [(-2, 2), (0.5, 2), (0, 1)]):
        edge = batch.forward(arm, [(q1, 0.5, 0)[: len(arm)] for q1 in np.linspace(0, 1, 80)])
        followed(arm, edge[:, :2].round(3), tolerance=0.004)


def test_the_start_that_gets_through_is_chosen():
    followed(Arm([1, 0.8, 0.5], [(-1.5, 1.5), (-1.5, 1.5), (-2.5, 1)]), [(0.8, 1.8), (1, -1.7)])


@pytest.mark.parametrize("links", [3, 4, 6])
@pytest.mark.parametrize("count", [0, 3])
def test_a_path_that_some_motion_traces_is_followed(links, count, seed=0):
    rng = np.random.default_rng([links, count, seed])
    for _ in range(4):
        arm = Arm(rng.uniform(0.4, 1, links), ref.random_limits(rng, links) * 0.7)
        poses = np.linspace(ref.random_pose(arm, rng), ref.random_pose(arm, rng), 60)
        circles = []
        while len(circles) < count:
            circle = Circle(*rng.uniform(-0.8, 0.8, 2) * arm.reach, 0.15)
            gap = min(kinematics.clearance(arm, pose, [circle]).distance for pose in poses)
            circles += [circle] if 0.08 < gap < 0.4 else []
        followed(arm, batch.forward(arm, poses)[:, :2], obstacles=circles)


@pytest.mark.parametrize(
    ("arm", "centre", "radius"),
    [
        (Arm([1, 0.8, 0.5]), 1.2, 0.5),
        (Arm([1, 0.8, 0.5]), 0.2, 1.3),
        (Arm([0.4] * 6), 1, 0.7),
        (Arm([1, 0.8, 0.5], [(-1.2, 0.3), (0.2, 2), (-0.5, 1.8)]), 1.6, 0.35),
        (Arm.from_chain("R(q1) tx(q2) R(q3) tx(0.6)", [None, (0.3, 1.5), None]), 1.2, 0.5),
    ],
)
def test_every_lap_is_the_same_motion(arm, centre, radius):
    loop = centre + radius * np.exp(2j * PI * np.arange(8 * 20 + 1) / 20)
    path, q = followed(arm, np.stack([loop.real, loop.imag], axis=1))
    given = q[list(path.given)]
    assert ref.turn_between(given[20:], given[:-20]).max() < 1e-6


def test_too_much_work_is_refused_before_it_begins():
    with pytest.raises(PykinError, match=r"needs about [\d,]{10} samples"):
        follow(Arm([1, 1]), [(1, -1), (1, 1)] * 500, tolerance=2e-9)


def test_a_plan_keeps_looking_for_goals_and_goes_straight_if_it_can():
    circles = [Circle(-0.2, -1, 0.2), Circle(-0.6, 0.45, 0.4)]
    planned = plan(Arm([1.2, 1, 0.9]), (0.4, 1.8, -1.5), -1, -1.5, obstacles=circles)
    assert (planned.status, len(planned.angles)) == ("planned", 2)
    assert len(plan(Arm([1, 1]), (0, 0), 1, 1, obstacles=[Circle(-1, -1, 0.2)]).angles) == 2


def test_gaps_to_very_many_circles_and_corners_agree_with_shapely():
    rng, arm = np.random.default_rng(0), Arm([1, 0.8, 0.5])
    star = 1.5 + (0.7 + 0.2 * rng.random(1000)) * np.exp(2j * PI * np.arange(1000) / 1000)
    circles = [Circle(x, y, 0.002) for x, y in rng.uniform(-3, 3, (300, 2))]
    for obstacles in circles, [Polygon(zip(star.real, star.imag, strict=True))]:
        for pose in rng.uniform(-2, 2, (25, 3)):
            gap, theirs = (
                kinematics.clearance(arm, pose, obstacles)[0],
                ref.shapely_gap(arm, pose, obstacles),
            )
            assert gap == pytest.approx(theirs) if theirs > 0 else gap <= 0
