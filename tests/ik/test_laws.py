import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pykin import Arm, forward, inverse, jacobian
from tests import reference as ref
from tests.strategies import coordinates, posed_arms

SCALES = [1e-6, 1, 1e6]


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("links", [2, 3])
def test_closed_forms_are_exact_also_nearly_straight_and_folded(scale, links):
    rng = np.random.default_rng(1)
    for _ in range(300):
        lengths = rng.uniform(0.2, 1, links) * scale
        lengths[1] = lengths[rng.integers(2)]
        arm, pose = Arm(lengths), rng.uniform(-np.pi, np.pi, links)
        pose[1] = rng.choice([0, np.pi, pose[1]]) + rng.choice([-1, 1]) * 10 ** -rng.uniform(1, 17)
        target = forward(arm, pose)[:links]
        result = inverse(arm, *target)
        assert result.ok
        for solution in result.solutions:
            assert ref.exact_miss(arm, solution.angles, *target[:2]) < 1e-14
            assert ref.is_allowed(arm, solution.angles)


@given(posed_arms(most=12), st.booleans())
def test_what_forward_reaches_inverse_solves(posed, with_heading):
    arm, angles = posed
    target = forward(arm, angles)[: 2 + with_heading]
    result = inverse(arm, *target)
    assert result.ok, result.reason
    for solution in result.solutions:
        assert ref.exact_miss(arm, solution.angles, *target[:2]) < 1e-12
        assert ref.is_allowed(arm, solution.angles)
        if with_heading:
            assert ref.turn_between(sum(solution.angles) + arm.base.angle, target[2]) < 1e-13


@given(posed_arms(most=12), coordinates, coordinates)
def test_unreachable_means_outside_the_ring_and_nearest_is_on_its_edge(posed, x, y):
    arm, _ = posed
    distance = abs(complex(x - arm.base.x, y - arm.base.y))
    gap = max(distance - sum(arm.lengths), 2 * max(arm.lengths) - sum(arm.lengths) - distance)
    result = inverse(arm, x, y)
    if result.ok:
        assert gap < 1e-11
    else:
        assert (result.status, gap > 0) == ("unreachable", True)
        assert abs(ref.tip(arm, result.nearest.angles) - complex(x, y)) == pytest.approx(gap)


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("links", [3, 4, 10, 1000])
def test_long_arms_reach_both_edges_of_the_ring(scale, links):
    lengths = np.random.default_rng(links).uniform(0.5, 1, links) * scale
    lengths[1] = lengths.sum()
    arm = Arm(lengths)
    for radius, inward in (arm.reach, -1), (arm.inner_reach, 1):
        for nudge, status in (0, "solved"), (1e-10, "infinite"), (-1e-10, "unreachable"):
            target = (radius + inward * nudge * arm.reach) * np.exp(2j)
            for near in None, [0.1] * links:
                result = inverse(arm, target.real, target.imag, near=near)
                assert result.status == status
                pose = result.nearest or result.solutions[0]
                assert abs(ref.tip(arm, pose.angles) - target) < 1e-9 * arm.reach


@pytest.mark.parametrize("with_heading", [False, True])
@pytest.mark.parametrize("links", [1, 2, 3, 4, 5, 7, 20])
def test_reachable_targets_are_solved_within_the_limits(links, with_heading):
    rng = np.random.default_rng(links)
    failures = 0
    for trial in range(1000):
        scale = SCALES[trial % 3]
        arm = Arm(rng.uniform(0.2, 1, links) * scale, ref.random_limits(rng, links))
        pose = ref.random_pose(arm, rng)
        if trial % 4 == 0:  # With joints on their limits, targets lie on the workspace's edge.
            stops = ref.ranges(arm)[range(links), rng.integers(2, size=links)]
            pose = np.where(rng.random(links) < 0.5, stops, pose)
        target = forward(arm, pose)[: 2 + with_heading]
        result = inverse(arm, *target, near=rng.uniform(-4, 4, links) if trial % 2 else None)
        failures += not result.ok
        assert result.ok or result.status == "not-found", (arm, pose, result.reason)
        for angles, _ in result.solutions:
            assert ref.is_allowed(arm, angles)
            assert abs(ref.tip(arm, angles) - complex(*target[:2])) < 1e-9 * arm.reach
            assert not with_heading or ref.turn_between(sum(angles), target[2]) < 1e-9
    assert failures <= 1


@pytest.mark.parametrize("bend", [0, 1e-9, 1e-7, 1e-5, 1e-3, np.pi - 1e-7])
def test_a_joint_on_its_limit_near_a_singularity_is_no_false_failure(bend):
    for q1 in np.linspace(-3, 3, 41):
        arm = Arm([1, 0.7], [(q1, q1 + 1), (0, 3.2)])
        x, y, _ = forward(arm, [q1, bend])
        (solution, *_) = inverse(arm, x, y).solutions
        assert ref.is_allowed(arm, solution.angles)
        assert ref.exact_miss(arm, solution.angles, x, y) < 1e-14


@pytest.mark.parametrize(("links", "grid"), [(1, 2000), (2, 200), (3, 40)])
def test_the_nearest_pose_beats_a_dense_grid(links, grid):
    rng = np.random.default_rng(7)
    for _ in range(60):
        arm = Arm(rng.uniform(0.2, 1, links), ref.random_limits(rng, links) * 0.6)
        target = complex(*rng.uniform(-1, 1, 2) * arm.reach)
        result = inverse(arm, target.real, target.imag)
        poses = np.stack(np.meshgrid(*np.linspace(*ref.ranges(arm).T, grid).T), axis=-1)
        best = abs(ref.tip(arm, poses) - target).min()
        pose = result.nearest or result.solutions[0]
        assert result.status != "not-found"
        assert ref.is_allowed(arm, pose.angles)
        assert abs(ref.tip(arm, pose.angles) - target) <= best + 1e-9


def test_locked_joints_leave_two_solutions():
    result = inverse(Arm([1] * 4, [None, (0, 0), None, (0, 0)]), 2, 2)
    assert result.status == "solved"
    assert sorted(s.angles[2] for s in result.solutions) == pytest.approx([-np.pi / 2, np.pi / 2])


@pytest.mark.parametrize("links", [2, 3, 5, 12, 50])
@pytest.mark.parametrize("limited", [False, True])
def test_a_dragged_arm_moves_smoothly(links, limited):
    arm = Arm([2 / links] * links, [None] + [(-2.6, 2.6) if limited else None] * (links - 1))
    pose = inverse(arm, 1.2, 0, near=[-1] + [2 / links] * (links - 1)).solutions[0].angles
    for t in np.linspace(0, 2 * np.pi, 400):
        target = (1.2 + 0.4 * np.sin(3 * t)) * np.exp(1j * t)
        previous, pose = pose, inverse(arm, target.real, target.imag, near=pose).solutions[0].angles
        error = target - ref.tip(arm, previous)
        least = np.linalg.pinv(np.array(jacobian(arm, previous))[:2]) @ [error.real, error.imag]
        moved = np.linalg.norm(ref.turn_between(pose, previous))
        # A joint on its limit leaves more for the others to do than the pseudoinverse asks.
        assert limited or moved < 1.5 * np.linalg.norm(least) + 1e-9
        assert ref.turn_between(pose, previous).max() < 0.25


@pytest.mark.parametrize("links", [3, 7, 20])
def test_near_stays_about_as_close_as_a_known_solution(links):
    rng, arm = np.random.default_rng(0), Arm([1] * links, [(-2.5, 2.5)] * links)
    for _ in range(200):
        near, offset = rng.uniform(-2, 2, links), rng.normal(0, 0.1, links)
        target = ref.tip(arm, near + offset)
        (solution,) = inverse(arm, target.real, target.imag, near=near).solutions
        assert np.linalg.norm(solution.angles - near) < 2 * np.linalg.norm(offset)
