"""A position is solved or proved impossible, whatever the limits."""

import numpy as np
import pytest

from pykin import Arm, batch, forward, inverse
from tests import reference as ref
from tests.ik.arcs_oracle import Oracle

KINDS = ["random", "narrow", "equal", "locked", "wide", "right angles"]


def arm_of(kind, links, rng):
    lengths, limits = rng.uniform(0.2, 1, links), list(ref.random_limits(rng, links))
    if kind == "narrow":
        limits = [limit * 2 / links * 10 ** -rng.uniform(0, 1) for limit in limits]
    elif kind == "equal":
        lengths, limits = [1] * links, [rng.uniform(0.5, 6) / links * np.array([-1, 1])] * links
    elif kind == "locked":
        limits = [(it[0], it[0]) if rng.random() < 0.4 else it / 2 for it in limits]
    elif kind == "wide":
        limits = [(it / 4, it / 4, it * 3 + 9, None)[rng.integers(4)] for it in limits]
    elif kind == "right angles":
        lengths = rng.integers(1, 3, links)
        limits = np.sort(rng.integers(-2, 3, (links, 2))) * np.pi / 2
    return Arm(lengths, limits, rng.uniform(-1, 1, 3) * (rng.random() < 0.5))


def pose_on_limits(arm, rng):
    """The rim is reached with the first joints on their limits, and the rest straight or so too."""
    (lower, upper), links = ref.ranges(arm).T, len(arm)
    stops = np.where(rng.random(links) < rng.choice([0, 0.5, 1]), lower, upper)
    others = np.clip(0, lower, upper) if rng.random() < 0.5 else ref.random_pose(arm, rng)
    chosen = np.arange(links) < rng.integers(links + 1)
    return np.where(chosen if rng.random() < 0.6 else rng.random(links) < 0.7, stops, others)


def assert_solves(arm, result, target):
    assert result.ok, (arm, target, result.reason)
    for angles, _ in result.solutions:
        assert ref.is_allowed(arm, angles)
        assert abs(ref.tip(arm, angles) - complex(*target[:2])) < 1e-9 * arm.reach
        for heading in target[2:]:
            assert ref.turn_between(sum(angles) + arm.base.angle, heading) < 1e-8


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("links", [3, 4, 6])
def test_verdicts_and_nearest_poses_agree_with_the_unmerged_arcs(kind, links, seed=0):
    rng = np.random.default_rng([links, seed])
    for _ in range(5):
        arm = arm_of(kind, links, rng)
        oracle, targets = Oracle(arm), arm.base[:2] + rng.uniform(-1, 1, (25, 2)) * arm.reach
        for (x, y), status in zip(targets, batch.inverse(arm, targets).status, strict=True):
            result = inverse(arm, x, y, near=ref.random_pose(arm, rng) if x > 0 else None)
            assert result.status == status
            if gap := oracle.gap(x, y):
                assert result.status in ("out-of-limits", "unreachable"), (arm, x, y)
                assert ref.is_allowed(arm, result.nearest.angles)
                miss = abs(ref.tip(arm, result.nearest.angles) - complex(x, y))
                assert miss == pytest.approx(gap, abs=1e-9), (arm, x, y)
            else:
                assert_solves(arm, result, (x, y))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("links", [3, 5, 12, 25, 50, 100])
def test_what_a_pose_on_limits_reaches_is_solved(kind, links, seed=0):
    rng = np.random.default_rng([links, seed])
    for _ in range(max(1, 25 // links)):
        arm = arm_of(kind, links, rng)
        targets = [forward(arm, pose_on_limits(arm, rng))[:2] for _ in range(16)]
        for i, status in enumerate(batch.inverse(arm, targets).status):
            result = inverse(arm, *targets[i], near=ref.random_pose(arm, rng) if i % 2 else None)
            assert_solves(arm, result, targets[i])
            assert result.status == status, (arm, targets[i])


@pytest.mark.parametrize("kind", KINDS)
def test_four_links_with_a_heading_are_decided(kind, seed=0):
    rng = np.random.default_rng(seed)
    for _ in range(40):
        arm = arm_of(kind, 4, rng)
        target = forward(arm, pose_on_limits(arm, rng))
        assert_solves(arm, inverse(arm, *target), target)
        x, y, heading = np.add(target, rng.normal(0, 0.3, 3))
        result = inverse(arm, x, y, heading)
        assert result.status == batch.inverse(arm, [x, y, heading]).status != "not-found"
        wrist = complex(x, y) - arm.lengths[3] * np.exp(1j * heading)
        three = Arm(arm.lengths[:3], arm.limits[:3], arm.base)
        headings, _, _ = ref.three_link_family(three, wrist.real, wrist.imag, 2001)
        lower, upper = ref.ranges(arm)[3]
        if result or ((heading - headings - lower) % (2 * np.pi) <= upper - lower).any():
            assert_solves(arm, result, (x, y, heading))


def test_a_target_that_the_drawn_region_excludes_is_out_of_limits():
    arm = Arm([1, 0.8, 0.6, 0.5, 0.4, 0.3], np.radians([(-60, 60)] + [(-50, 50)] * 5))
    result = inverse(arm, 0.5, 0.3)
    assert result.status == "out-of-limits"
    assert f"misses by {Oracle(arm).gap(0.5, 0.3):.2f}" in result.reason


@pytest.mark.parametrize("links", [3, 4, 7, 25])
@pytest.mark.parametrize("with_heading", [False, True])
def test_a_target_with_one_pose_is_not_called_infinite(links, with_heading):
    arm = Arm([1] * links, [(-2 / links, 1 / links)] * links)
    for pose in [-2 / links] * links, [1 / links] * 2 + [0] * (links - 2):
        result = inverse(arm, *forward(arm, pose)[: 2 + with_heading])
        assert result.status == "solved"
        assert [solution.angles for solution in result.solutions] == [pytest.approx(pose, abs=1e-5)]


def test_a_very_long_arm_is_still_proved_where_that_is_cheap():
    arm = Arm([1] * 150, [(-0.004, 0.004)] * 150)
    result = inverse(arm, 0, 100)
    assert result.status == "out-of-limits"
    assert result.nearest.angles == pytest.approx([0.004] * 150)


def test_a_search_that_gives_up_proves_nothing_and_repeats_itself():
    arm = Arm([1] * 6, [(-0.5, 0.5)] * 6)
    results = [inverse(arm, x, 0, 0.9) for x in np.linspace(4, 5.7, 18)]
    gave_up = next(result for result in results if result.status == "not-found")
    assert "may exist" in gave_up.reason
    assert gave_up == inverse(arm, *gave_up.target)
