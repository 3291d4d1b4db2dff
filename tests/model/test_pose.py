from math import pi, radians, tau

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pykin import Pose, PykinError
from pykin.model.angles import clamp, fit, wrap
from tests.strategies import angles, coordinates, poses


@given(poses, poses)
def test_composing_is_multiplying_the_matrices(a, b):
    assert np.allclose((a @ b).matrix, np.array(a.matrix) @ np.array(b.matrix), atol=1e-12)


@given(poses)
def test_the_inverse_is_the_inverse_matrix(pose):
    assert np.allclose(pose.inverse().matrix, np.linalg.inv(pose.matrix), atol=1e-12)


@given(poses, coordinates, coordinates)
def test_transforming_is_rotating_then_translating(pose, x, y):
    expected = np.array(pose.rotation) @ [x, y] + pose.translation
    assert pose.transform((x, y)) == pytest.approx(expected, abs=1e-12)


def test_a_quarter_turn_takes_x_to_y():
    assert Pose(1, 1, pi / 2).transform([2, 0]) == pytest.approx((1, 3))


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), "3", None])
def test_a_pose_refuses_what_is_not_a_finite_number(bad):
    with pytest.raises(PykinError, match=f"pose's y .*{bad}"):
        Pose(0, bad, 0)


@given(st.floats(-1e3, 1e3))
def test_wrapping_keeps_the_direction(angle):
    assert -pi <= wrap(angle) < pi
    assert np.exp(1j * wrap(angle)) == pytest.approx(np.exp(1j * angle), abs=1e-12)


def test_an_angle_is_moved_by_whole_turns_into_its_limits():
    limit = radians(-200), radians(70)
    assert fit(radians(170), limit) == pytest.approx(radians(-190))
    assert fit(radians(100), limit) is None
    assert fit(1.0, (-10, 10), near=7) == pytest.approx(1 + tau)


@given(angles, st.floats(-7, 7), st.floats(0, 6))
def test_clamping_beats_every_sampled_allowed_angle(angle, lower, width):
    clamped = clamp(angle, (lower, lower + width))
    assert lower <= clamped <= lower + width
    assert np.cos(clamped - angle) >= np.cos(np.linspace(lower, lower + width) - angle).max() - 1e-9
