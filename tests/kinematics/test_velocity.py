import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pykin import Arm, jacobian
from pykin import kinematics as k
from tests import reference as ref
from tests.strategies import posed_arms

seeds = st.integers(0, 999).map(np.random.default_rng)


def as_complex(motions):
    return np.array([complex(m.x, m.y) for m in motions])


@given(posed_arms(), seeds)
def test_every_joint_moves_as_finite_differences_say(posed, rng):
    arm, q = posed
    rates, accels = rng.uniform(-1, 1, (2, len(arm)))
    h = 1e-4
    before, now, after = (ref.points(arm, q + rates * t + accels * t * t / 2) for t in (-h, 0, h))
    velocities, accelerations = k.velocities(arm, q, rates), k.accelerations(arm, q, rates, accels)
    assert as_complex(velocities) == pytest.approx((after - before) / (2 * h), abs=1e-4)
    assert as_complex(accelerations) == pytest.approx((after - 2 * now + before) / h**2, abs=1e-4)
    assert (velocities[-1].turn, accelerations[-1].turn) == pytest.approx((sum(rates), sum(accels)))


@given(posed_arms(), seeds)
def test_torques_do_the_same_virtual_work_as_the_force(posed, rng):
    arm, q = posed
    force, nudge = rng.normal(size=2), rng.normal(size=len(arm)) * 1e-6
    moved = ref.tip(arm, q + nudge) - ref.tip(arm, q - nudge)
    work = force @ [moved.real, moved.imag] + 0.5 * 2 * nudge.sum()
    assert k.joint_torques(arm, q, force, moment=0.5) @ (2 * nudge) == pytest.approx(
        work, abs=1e-12
    )


@given(posed_arms(), seeds)
def test_holding_torques_are_the_slope_of_the_potential_energy(posed, rng):
    arm, q = posed
    masses = rng.random(len(arm))

    def energy(angles):
        heights = ref.points(arm, angles).imag
        return 9.81 * (masses @ (heights[1:] + heights[:-1]) / 2 + 2 * heights[-1])

    slopes = [(energy(q + d) - energy(q - d)) / 2e-6 for d in np.eye(len(arm)) * 1e-6]
    assert k.holding_torques(arm, q, masses, payload=2) == pytest.approx(slopes, abs=1e-5)


@pytest.mark.parametrize("bend", [0.0, 0.01, 1.0, np.pi])
@pytest.mark.parametrize("links", [2, 5])
def test_rates_and_ellipses_agree_with_numpy(links, bend):
    arm, q = Arm(np.linspace(1, 0.4, links)), [0.7] + [bend] * (links - 1)
    rows = np.array(jacobian(arm, q))[:2]
    axes, sizes, _ = np.linalg.svd(rows)
    expected = np.linalg.pinv(rows, rcond=1e-9) @ [0.3, -0.2]
    assert k.joint_rates(arm, q, (0.3, -0.2)) == pytest.approx(expected)
    major, minor, angle = k.velocity_ellipse(arm, q)
    assert (major, minor) == pytest.approx(sizes, abs=1e-12)
    assert abs(axes[:, 0] @ [np.cos(angle), np.sin(angle)]) == pytest.approx(1)
    assert k.manipulability(arm, q) == pytest.approx(sizes.prod(), abs=1e-12)
    force = k.force_ellipse(arm, q)
    assert (1 / force.minor, 1 / force.major) == pytest.approx(sizes, abs=1e-12)
