from itertools import product

import numpy as np
import pytest
from scipy.optimize import least_squares

from pykin import Arm, Circle, batch, family, forward, inverse, jacobian, kinematics
from pykin.ik import iterate
from tests import chains

PI = np.pi
PAIRS, TRIPLES = (["".join(it) for it in product("RP", repeat=n)] for n in (2, 3))


def values_of(result):
    return sorted(solution.angles for solution in result.solutions)


def printed(*rows, degrees=False):
    return [pytest.approx(np.radians(it) if degrees else it, abs=2e-4) for it in sorted(rows)]


def test_the_answers_printed_in_exams():
    """A. De Luca's Robotics 1 (Sapienza): 2021-11, 2021-06, 2018-11, 2016-09, 2024-01, 2023-11."""
    result = inverse(Arm.from_chain("R(q1) tx(1) R(q2) tx(q3)"), 2, 1, PI / 6)
    assert values_of(result) == printed((-2.4836, 3.0072, 3.2230), (0.3892, 0.1344, 1.2411))

    arm = Arm.from_chain("R(q1) tx(q2) R(q3) tx(0.6)", [None, (0, np.inf), None])
    (q,) = values_of(inverse(arm, 2, 0.4, -PI / 2))
    assert [q] == printed((0.4636, 2.2361, -2.0344))
    assert [kinematics.joint_rates(arm, q, (0, -2.5, 0))] == printed((-1, -1.1180, 1))
    assert [kinematics.joint_torques(arm, q, (15, 0), 6)] == printed((0, 13.4164, 15))
    assert np.linalg.det(jacobian(arm, q)) == pytest.approx(-q[1])

    arm = Arm.from_chain("R(q1) tx(0.2) ty(q2)")
    assert values_of(inverse(arm, -2, -3)) == printed((2.6091, 3.6), (-0.6435, -3.6))
    assert kinematics.manipulability(arm, (1, 0)) == pytest.approx(0)

    arm = Arm.from_chain("R(q1) tx(1) R(45) tx(q2) R(q3) tx(0.5)")
    rates = kinematics.joint_rates(arm, (PI / 2, 0.2, -PI / 4), (-1, 0))
    assert [rates] == printed((0.5185, 0.1037, 0.1512))

    arm = Arm([1, 1, 1])
    q = inverse(arm, 1, 1.5, PI / 2).solutions[0].angles
    rates = kinematics.joint_rates(arm, q, (-PI, 0, 2 * PI))
    accels = kinematics.joint_accels(arm, q, rates, (0, -2 * PI**2, 0))
    assert [rates, accels] == printed((0.4378, -3.3889, 9.2343), (30.4316, -16.6473, -13.7843))

    arm = Arm([1, 0.5], [(0, PI / 2), (-PI / 2, PI / 2)])
    points = (0.1, 1.5), (0.5, 1.3), (-0.4, 1.1), (1, 1), (1, -0.3)
    assert [len(inverse(arm, *point).solutions) for point in points] == [0, 2, 1, 2, 0]


def test_the_arms_that_owners_have():
    scara = inverse(Arm.from_chain("R(q1) tx(200) R(q2) tx(150) R(q3)"), 250, 100, 0)
    assert values_of(scara)[:1] == printed((-11.52, 80.41, -68.89), degrees=True)
    servos = inverse(Arm.from_chain("R(90) R(-q1) tx(9) R(-q2) tx(9)"), 4, 10)
    assert values_of(servos)[:1] == printed((-31.45, 106.50), degrees=True)
    assert {it.branch: it.angles[1] > 0 for it in servos.solutions} == {
        "elbow-down": False,
        "elbow-up": True,
    }


def assert_solves(text, arm, result, target, within):
    assert result.ok, (arm, target, result.reason)
    for values, _ in result.solutions:
        assert chains.is_allowed(text, arm, values), (arm, values)
        miss = chains.difference(target, chains.pose(text, values, arm.base))
        assert abs(miss).max() < within * (5 + max(map(abs, values))), (arm, target)


@pytest.mark.parametrize("kinds", ["R", "P", *PAIRS, *TRIPLES])
@pytest.mark.parametrize("width", [2, 3])
def test_a_short_chain_finds_the_very_pose_that_a_target_came_from(kinds, width, seed=0):
    rng = np.random.default_rng(seed)
    for trial in range(60):
        text, arm = chains.random_arm(rng, kinds, trial % 3, plain_numbers=trial % 2)
        q = chains.random_values(rng, arm, on_limits=0.3)
        if trial % 6 == 3:  # Singular poses, and targets on an axis.
            q = rng.integers(-1, 2, len(q)) * np.where(chains.slides(text), 1, PI / 2)
        target = chains.pose(text, q, arm.base)[:width]
        result = inverse(arm, *target, near=chains.random_values(rng, arm) if trial % 4 else None)
        assert_solves(text, arm, result, target, 1e-9 if len(q) > width or trial % 2 else 1e-13)
        assert batch.inverse(arm, target).status == result.status, (arm, target)
        if result.status == "solved":
            gaps = [np.subtract(values, q) for values, _ in result.solutions]
            assert (
                min(abs(np.where(chains.slides(text), it, np.sin(it / 2))).max() for it in gaps)
                < 2e-4
            )
        else:
            assert np.linalg.matrix_rank(jacobian(arm, q)[:width], 1e-7) < len(q), (arm, q)


@pytest.mark.parametrize("kinds", [*PAIRS, *TRIPLES])
def test_scipy_finds_nothing_that_pykin_lacks(kinds, seed=0):
    rng = np.random.default_rng(seed)
    for trial in range(8):
        text, arm = chains.random_arm(rng, kinds, trial % 2, plain_numbers=trial % 4 == 3)
        target = rng.uniform(-2, 2, 2 if trial % 3 == 0 else len(kinds))
        result = inverse(arm, *target)
        assert result.status != "not-found" or "PP" in kinds + kinds
        bounds = np.array([limit or (-np.inf, np.inf) for limit in arm.limits]).T
        for _ in range(4):
            found = least_squares(
                lambda q: chains.difference(target, chains.pose(text, q, arm.base)),
                chains.random_values(rng, arm),
                bounds=bounds,
                max_nfev=40,
            )
            if found.cost < 1e-18:
                assert result.ok, (arm, target)
                gaps = [abs(np.sin((found.x - values) / 2)).max() for values, _ in result.solutions]
                assert result.status == "infinite" or min(gaps) < 1e-4
            elif not result.ok and len(target) == 2:
                assert chains.is_allowed(text, arm, result.nearest.angles)
                miss = chains.difference(target, chains.pose(text, result.nearest.angles, arm.base))
                assert miss @ miss / 2 <= found.cost + 1e-7, (arm, target)


@pytest.mark.parametrize(
    "kinds", ["RRRR", "RRRRRRR", "RPRR", "PRRR", "RRRP", "PPRP", "RPRPRP", "PPPP"]
)
@pytest.mark.parametrize("width", [2, 3])
def test_a_longer_chain_finds_what_is_reachable(kinds, width, seed=0):
    rng, lost = np.random.default_rng(seed), 0
    for trial in range(40):
        text, arm = chains.random_arm(rng, kinds, trial % 2, plain_numbers=trial % 3 == 0)
        q = chains.random_values(rng, arm, on_limits=0.2) * (
            1 if trial % 2 else 10 ** rng.uniform(-1, 3)
        )
        target = chains.pose(text, q, arm.base)[:width]
        result = inverse(arm, *target, near=chains.random_values(rng, arm) if trial % 5 else None)
        if result.status == "not-found" and arm.has_limits and ("P" in kinds or width == 3):
            lost += 1
        else:
            assert_solves(text, arm, result, target, 1e-8)
    assert lost <= 1


@pytest.mark.parametrize(
    ("text", "target", "status", "said"),
    [
        ("tx(q1) tx(1) tx(q2)", (3, 0), "infinite", "parallel"),
        ("tx(q1) R(180) tx(q2)", (3, 0.5), "unreachable", "by 0.50: the slides are parallel"),
        ("R(q1) tx(q2)", (0, 0), "infinite", "axis"),
        ("R(q1) tx(0.2) ty(q2)", (0.1, 0), "unreachable", "by 0.100"),
        ("R(q1) tx(0.2) ty(q2)", (0.2, 0), "solved", "1 solution"),
        ("tx(q1) R(q2)", (2, 0), "infinite", "axis"),
        ("tx(q1) ty(q2) R(30)", (1, 1, 0), "unreachable", "always 30.0°"),
        ("tx(q1) R(q2) tx(q3)", (1, 1, 0), "unreachable", "parallel"),
        ("R(q1) R(q2) tx(1)", (0, 1), "infinite", "Infinitely"),
        ("R(q1) tx(2) R(q2) tx(1) R(q3)", (3, 0), "infinite", "Infinitely"),
        ("R(q1) tx(1) R(q2) tx(1) R(q3) tx(1) R(30)", (5, 0, 0), "unreachable", "heading of 0.0°"),
    ],
)
def test_degenerate_cases_get_a_true_status_and_reason(text, target, status, said):
    result = inverse(Arm.from_chain(text), *target)
    assert (result.status, said in result.reason) == (status, True), result.reason


def test_a_broken_limit_is_named_in_the_chain_s_own_values():
    result = inverse(Arm.from_chain("R(q1) tx(q2)", [None, (0, 4)]), 3, 4)
    assert "joint 2 at 5.000, outside its limits of 0.000 to 4.000" in result.reason
    assert result.nearest.angles == pytest.approx((np.arctan2(4, 3), 4))
    result = inverse(Arm.from_chain("R(90) R(-q1) tx(9) R(-q2) tx(9)", [None, (0, 2)]), 4, 10)
    assert "joint 2 at -106.5°, outside its limits of 0.0° to 114.6°" in result.reason


@pytest.mark.parametrize("kinds", ["RRR", "RPR", "RRRR", "PRRP"])
@pytest.mark.parametrize("prefer", ["limits", "clearance", "effort", "manipulability", sum])
def test_objectives_and_obstacles_take_a_chain(kinds, prefer):
    rng = np.random.default_rng(3)
    text = chains.random_text(rng, kinds)
    arm, q = Arm.from_chain(text, [(-2, 2)] * len(kinds)), rng.uniform(-1, 1, len(kinds))
    target = chains.pose(text, q)[:2]
    circles = [Circle(*point, 0.1) for point in rng.uniform(-2, 2, (5, 2))]
    circles = [it for it in circles if kinematics.clearance(arm, q, [it]).distance > 0]
    cost = {
        "limits": lambda q: max(map(abs, q)),
        "clearance": lambda q: -kinematics.clearance(arm, q, circles).distance,
        "effort": lambda q: np.linalg.norm(kinematics.holding_torques(arm, q, arm.lengths)),
        "manipulability": lambda q: -kinematics.manipulability(arm, q),
    }.get(prefer, sum)
    result = inverse(arm, *target, near=q, prefer=prefer, obstacles=circles)
    assert_solves(text, arm, result, target, 1e-9)
    best = result.solutions[0].angles
    assert kinematics.clearance(arm, best, circles).distance > 0
    for _ in range(40):
        other = inverse(arm, *target, near=best + rng.normal(0, 0.01, len(q))).solutions[0].angles
        assert kinematics.clearance(arm, other, circles)[0] <= 0 or cost(other) > cost(best) - 1e-5
    assert cost(best) <= cost(q) + 1e-9


def test_a_family_is_given_in_the_chain_s_headings():
    arm = Arm.from_chain("R(-q1) tx(1) ty(0.3) R(q2) tx(1) R(q3) ty(0.5) R(20)", [(-2, 2)] * 3)
    found = family(arm, 1.5, 0.6)
    assert found.intervals
    for branch, start, end in found.intervals:
        tip = forward(arm, found.at((start + end) / 2, branch).angles)
        assert chains.difference(tip, (1.5, 0.6, (start + end) / 2)) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("method", ["transpose", "newton", "damped", "ccd", "fabrik"])
@pytest.mark.parametrize(
    "text", ["R(q1) tx(2) ty(q2)", "tx(q1) R(-q2) tx(4)", "R(30) R(-q1) tx(2) R(q2) ty(3)"]
)
def test_each_iterative_method_takes_a_chain(method, text):
    trace = iterate(Arm.from_chain(text), 1, 3, [0.3, 0.8], method, steps=3000)
    assert chains.pose(text, trace.poses[-1])[:2] == pytest.approx((1, 3), abs=1e-7)
