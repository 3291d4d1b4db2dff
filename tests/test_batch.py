import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pykin
from pykin import Arm, PykinError, batch
from tests import reference as ref
from tests.strategies import posed_arms

pytestmark = pytest.mark.filterwarnings("error")


@given(posed_arms(), st.sampled_from([(), (3,), (2, 1, 2), (0,)]))
def test_forward_and_jacobian_agree_with_the_scalar_ones(posed, shape):
    arm, angles = posed
    poses = np.broadcast_to(angles, (*shape, len(arm)))
    tips, matrices = batch.forward(arm, poses), batch.jacobian(arm, poses)
    assert (tips.shape, matrices.shape) == ((*shape, 3), (*shape, 3, len(arm)))
    assert np.allclose(tips[..., :2], pykin.forward(arm, angles)[:2], atol=1e-12)
    assert (ref.turn_between(tips[..., 2], pykin.forward(arm, angles).angle) < 1e-12).all()
    assert np.allclose(matrices, pykin.jacobian(arm, angles), atol=1e-12)


@settings(max_examples=120)
@given(
    st.integers(1, 6),
    st.booleans(),
    st.booleans(),
    st.sampled_from([1e-6, 1, 1e6]),
    st.integers(0, 9999),
)
def test_statuses_and_accuracy_agree_with_the_scalar_inverse(
    links, limited, with_heading, scale, seed
):
    rng = np.random.default_rng(seed)
    limits = ref.random_limits(rng, links) if limited else None
    arm = Arm(rng.choice([0.5, 0.7, 1], links) * scale, limits, (0.1 * scale, 0, rng.normal()))
    poses = rng.uniform(*ref.ranges(arm).T, (12, links))
    poses[0, 1:], poses[1, 1:2], poses[2, 0] = 0, np.pi, ref.ranges(arm)[0, 0]
    targets = batch.forward(arm, poses)[:, : 2 + with_heading]
    targets[8:, :2] = rng.uniform(-1, 1, (4, 2)) * arm.reach
    result = batch.inverse(arm, targets)
    closed = links == 2 + with_heading
    assert result.angles.shape == (12, 1 + closed, links)
    assert (np.isnan(result.angles).all(axis=-1) == ~result.ok).all()
    for target, status, angles, ok in zip(
        targets, result.status, result.angles, result.ok, strict=True
    ):
        one = pykin.inverse(arm, *target)
        assert (status, ok.any()) == (one.status, one.ok), (arm, target)
        for pose in angles[ok]:
            assert ref.is_allowed(arm, pose)
            assert ref.exact_miss(arm, pose, *target[:2]) < (
                1e-14 if links <= 2 + with_heading else 1e-9
            )
            assert (
                not with_heading or ref.turn_between(pose.sum() + arm.base.angle, target[2]) < 1e-8
            )
        for solution in one.solutions if closed and status == "solved" else ():
            place = int(solution.branch == "elbow-up")
            assert ref.turn_between(angles[place], solution.angles).max() < 1e-7


@pytest.mark.parametrize("links", [2, 3, 7])
@pytest.mark.parametrize("width", [2, 3])
def test_a_bad_row_is_masked_and_leaves_the_others_alone(links, width):
    arm = Arm([1] * links, [(-2.5, 2.5)] * links)
    good = batch.forward(arm, np.random.default_rng(0).uniform(-2, 2, (50, links)))[:, :width]
    bad = np.array([[np.nan, 0, 0], [0, np.inf, 0], [1e308, 1e308, 0], [99, 0, 0]])[:, :width]
    mixed, alone = batch.inverse(arm, np.concatenate([bad, good])), batch.inverse(arm, good)
    assert mixed.status[:4].tolist() == ["invalid", "invalid", "unreachable", "unreachable"]
    assert not mixed.ok[:4].any()
    np.testing.assert_array_equal(mixed.angles[4:], alone.angles)


def test_a_row_gets_the_same_answer_in_any_company():
    arm = Arm([1] * 5, [(0, 1.5)] * 5)
    targets = batch.forward(arm, np.random.default_rng(1).uniform(0, 1.5, (3000, 5)))
    together = batch.inverse(arm, targets)
    assert together.ok.mean() >= 0.999
    assert np.allclose(batch.inverse(arm, targets[:200]).angles, together.angles[:200], atol=1e-6)


def test_extra_memory_does_not_grow_with_the_rows():
    extras = []
    for count in 100, 1000:
        targets = np.broadcast_to(np.float32([1.2, 0.5]), (count, 1000, 2))
        tracemalloc.start()
        result = batch.inverse(Arm([1, 0.8]), targets)
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert result.ok.all()
        extras.append(peak - kept)
    assert extras[1] < 1.2 * extras[0]


@pytest.mark.parametrize(
    ("targets", "named"),
    [([1, 2, 3, 4], r"not \(4,\)"), ([["1", "2"]], "'1'"), ([[1, 2], [1]], "equal"), (3, "shape")],
)
def test_bad_arrays_are_refused(targets, named):
    with pytest.raises(PykinError, match=named):
        batch.inverse(Arm([1, 1]), targets)


def test_importing_pykin_imports_neither_numpy_nor_matplotlib():
    code = (
        "import sys, pykin, pykin.cli, pykin.app; print({'numpy', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
