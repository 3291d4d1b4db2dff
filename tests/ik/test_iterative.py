import numpy as np
import pytest

from pykin import Arm, Pose, PykinError, jacobian
from pykin.ik import iterate
from tests import reference as ref

METHODS = ["transpose", "newton", "damped", "ccd", "fabrik"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("links", [2, 3, 8])
def test_each_method_converges_and_reports_its_true_errors(method, links):
    arm = Arm([2 / links] * links, base=Pose(1, 1, 0.5))
    trace = iterate(arm, 1.5, 2.2, [0.2] + [1.6 / links] * (links - 1), method, steps=500)
    assert trace.outcome == "converged"
    assert trace.errors == pytest.approx(
        abs(ref.tip(arm, np.array(trace.poses)) - 1.5 - 2.2j), abs=1e-12
    )


@pytest.mark.parametrize(("method", "damping"), [("newton", 0), ("damped", 0.2)])
def test_a_step_is_the_textbook_formula(method, damping):
    arm, q = Arm([1, 0.6, 0.4]), np.array([0.3, 0.8, -0.4])
    rows, error = np.array(jacobian(arm, q))[:2], 1.4 + 0.9j - ref.tip(arm, q)
    normal = rows @ rows.T + (damping * arm.reach) ** 2 * np.eye(2)
    expected = q + rows.T @ np.linalg.solve(normal, [error.real, error.imag])
    assert iterate(arm, 1.4, 0.9, q, method, damping=damping).poses[1] == pytest.approx(expected)


def test_newton_fails_honestly_at_and_near_a_straight_arm():
    assert iterate(Arm([1, 1]), 1.5, 0, [0, 0], "newton") == (((0, 0),), (0.5,), "stuck")
    assert max(iterate(Arm([1, 1]), 1.5, 0, [0, 0.02], "newton").errors) > 1


@pytest.mark.parametrize("method", METHODS)
def test_limits_hold_and_a_far_target_is_never_claimed(method):
    arm = Arm([1, 1, 1], [(-1, 1)] * 3)
    trace = iterate(arm, -1, 4, [2, 0.1, 0.1], method)
    assert trace.outcome != "converged"
    assert all(ref.is_allowed(arm, pose) for pose in trace.poses)


def test_an_unknown_method_lists_the_choices():
    with pytest.raises(PykinError, match=r'transpose, newton.*"bfgs"'):
        iterate(Arm([1]), 1, 0, [0], "bfgs")
