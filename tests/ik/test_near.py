"""`near` means near, and what `prefer` calls an optimum is one."""

import dataclasses
import pickle

import numpy as np
import pytest

from pykin import Arm, Circle, PykinError, family, forward, inverse, jacobian
from pykin.ik.objectives import effort
from tests import reference as ref


def has_jump(arm, near, targets):
    poses = [inverse(arm, t.real, t.imag, near=near).solutions[0].angles for t in targets]
    return ref.turn_between(poses[1:], poses[:-1]).max() > 0.3


def test_a_small_slide_of_the_target_is_a_small_change():
    arm, near = Arm([1, 0.8, 0.5]), (0.2, -0.2, 0.2)
    assert not has_jump(arm, near, np.arange(1.7, 1.9, 0.001) + 0.3j)


@pytest.mark.parametrize("links", [3, 4, 7])
def test_few_sweeps_with_near_held_hold_a_jump(links):
    rng, jumps = np.random.default_rng(links), []
    while len(jumps) < 100:
        arm, near = Arm(rng.uniform(0.5, 1, links)), rng.uniform(-0.8, 0.8, links)
        slide = np.linspace(0, 0.3 * arm.reach, 150) * np.exp(1j * rng.uniform(-np.pi, np.pi))
        targets = ref.tip(arm, near) + slide
        if abs(targets).max() < 0.98 * arm.reach:
            jumps.append(has_jump(arm, near, targets))
    assert np.mean(jumps) <= 0.05


@pytest.mark.parametrize(("links", "width"), [(3, 2), (4, 2), (4, 3), (7, 2), (7, 3), (20, 2)])
@pytest.mark.parametrize("limit", [None, (-2, 2)])
def test_a_small_step_moves_the_joints_about_as_little_as_can_be(links, width, limit):
    rng, ratios = np.random.default_rng(links), []
    arm = Arm(rng.uniform(0.5, 1, links), [limit] * links)
    for _ in range(60):
        near = rng.uniform(-2, 2, links)
        target = forward(arm, np.clip(near + rng.normal(0, 0.03, links), -2, 2))[:width]
        moved = ref.turn_between(inverse(arm, *target, near=near).solutions[0].angles, near)
        ratios.append(np.linalg.norm(moved) / ref.least_move(arm, near, target))
    assert 0.999 < np.percentile(ratios, 95) <= 1.1


@pytest.mark.parametrize("links", [3, 7, 20])
def test_a_long_move_is_mostly_near_the_least_too(links):
    rng, ratios = np.random.default_rng(links), []
    arm = Arm(rng.uniform(0.5, 1, links))
    for _ in range(40):
        near, target = rng.uniform(-1, 1, links), forward(arm, rng.uniform(-3, 3, links))[:2]
        moved = ref.turn_between(inverse(arm, *target, near=near).solutions[0].angles, near)
        ratios.append(np.linalg.norm(moved) / ref.least_move(arm, near, target))
    assert np.percentile(ratios, 75) <= 1.4


def off_centre(arm, q):
    lower, upper = ref.ranges(arm).T
    return (2 * np.asarray(q) - lower - upper) / (upper - lower)


def gaps(arm, q, circles):
    points = ref.points(arm, q)
    start, link = points[:-1, None], np.diff(points)[:, None]
    centres, radii = np.array([complex(c.x, c.y) for c in circles]), [c.radius for c in circles]
    along = np.clip(((centres - start) / link).real, 0, 1)
    return (abs(start + along * link - centres) - radii).ravel()


def pieces_of(prefer, arm, near, circles):
    """The cost as the largest of some smooth pieces."""
    return {
        "limits": lambda q: np.concatenate([off_centre(arm, q), -off_centre(arm, q)]),
        "clearance": lambda q: -gaps(arm, q, circles),
        "displacement": lambda q: np.array([np.linalg.norm(q - near)]),
        "effort": lambda q: np.array([effort(arm)(tuple(q)) / 50]),
        "manipulability": lambda q: -np.prod(np.linalg.svd(jacobian(arm, q)[:2])[1], keepdims=True),
    }[prefer]


def gain_of_slsqp(prefer, arm, target, near, circles):
    """What SciPy gains from a pose that pykin calls a local optimum. None if it calls none so."""
    result = inverse(arm, *target, near=near, prefer=prefer, obstacles=circles)
    if "local optimum" not in result.reason:
        return None
    pose, pieces = np.array(result.solutions[0].angles), pieces_of(prefer, arm, near, circles)
    extra = [lambda z: z[-1] - pieces(z[:-1])]
    extra += [lambda z: gaps(arm, z[:-1], circles)] if circles else []
    cost = pieces(pose).max()
    better = ref.slsqp(arm, target, lambda z: z[-1], [*pose, cost], extra)
    return 0.0 if better is None else (cost - better[-1]) / max(1, abs(cost))


@pytest.mark.parametrize(
    "prefer", ["limits", "clearance", "displacement", "effort", "manipulability"]
)
def test_slsqp_gains_nothing_from_a_local_optimum(prefer, seed=0):
    rng, gains = np.random.default_rng(seed), []
    for links, width, count in (4, 2, 0), (5, 3, 1), (6, 2, 2), (6, 2, 0), (9, 3, 0), (12, 2, 1):
        arm = Arm(rng.uniform(0.5, 1, links), ref.random_limits(rng, links) * 0.7)
        pose, circles = ref.random_pose(arm, rng), []
        while len(circles) < max(count, prefer == "clearance"):
            circle = Circle(*rng.uniform(-0.6, 0.6, 2) * arm.reach, 0.3)
            circles += [circle] if gaps(arm, pose, [circle]).min() > 0.05 else []
        target, near = forward(arm, pose)[:width], ref.random_pose(arm, rng)
        gains.append(gain_of_slsqp(prefer, arm, target, near, circles))
    claimed = [gain for gain in gains if gain is not None]
    assert len(claimed) >= 4
    assert max(claimed) < 1e-4


def test_the_worst_joint_is_brought_as_far_from_its_limits_as_slsqp_brings_it():
    arm = Arm([1] * 6, [(-1, 1), (-0.5, 0.5)] * 3)
    (solution,) = inverse(arm, 5, 2, prefer="limits").solutions
    assert abs(off_centre(arm, solution.angles)).max() < 0.3675


def test_limits_in_degrees_get_a_warning():
    with pytest.warns(UserWarning, match="degrees"):
        Arm([1, 0.8], [(-90, 90), (0, 150)])


def test_a_point_for_x_and_y_is_shown_the_call():
    with pytest.raises(PykinError, match=r"inverse\(arm, 1.2, 0.5\)"):
        inverse(Arm([1, 0.8]), (1.2, 0.5))


def test_arms_costs_and_families_can_be_copied_and_pickled():
    arm = Arm([1, 0.8, 0.5], [(-2, 2)] * 3)
    assert dataclasses.replace(arm, thickness=0.2) == Arm(arm.lengths, arm.limits, thickness=0.2)
    cost, members = pickle.loads(pickle.dumps((effort(arm), family(arm, 1.5, 0.5))))
    assert cost((0.1, 0.2, 0.3)) == effort(arm)((0.1, 0.2, 0.3))
    assert members.at(0.3, "elbow-up") == family(arm, 1.5, 0.5).at(0.3, "elbow-up") is not None
