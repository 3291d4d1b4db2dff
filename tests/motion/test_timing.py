import pickle

import numpy as np
import pytest
import shapely

from benchmarks.timing import CURVES, duration, least_time
from pykin import Arm, Circle, PykinError, batch, kinematics
from pykin.motion import follow, move, plan, schedule
from tests import reference as ref

ARM, PI = Arm([1, 0.8]), np.pi


def sampled(motion, speed, gain, count=3001):
    """The motion's angles and accelerations, once it is seen to be one and to keep its limits."""
    times = np.linspace(0, motion.duration, count)
    q, rates, accels = (np.array(part) for part in zip(*map(motion.at, times), strict=True))
    step, most = times[1], np.max(gain)
    assert abs(rates[[0, -1]]).max() < 1e-9
    assert np.diff(q, axis=0) / step == pytest.approx((rates[1:] + rates[:-1]) / 2, abs=most * step)
    assert (abs(np.diff(rates, axis=0)) / step <= np.multiply(gain, 1 + 1e-6)).all()
    assert (abs(rates) <= np.multiply(speed, 1 + 1e-9)).all()
    assert (abs(accels) <= np.multiply(gain, 1 + 1e-9)).all()
    return q, accels


def reversals(values, noise):
    """How often a curve changes direction by more than the noise."""
    count, way, peak = 0, 0, values[0]
    for value in values:
        if way * (value - peak) > 0:
            peak = value
        elif abs(value - peak) > noise:
            count, way, peak = count + bool(way), np.sign(value - peak), value
    return count


@pytest.mark.parametrize("name", CURVES)
def test_the_duration_is_close_to_the_least_also_for_rounded_points(name):
    exact = duration(CURVES[name], 1.57, 3.14)
    assert exact <= 1.1 * least_time(CURVES[name], 1.57, 3.14)
    assert duration(CURVES[name], 1.57, 3.14, decimals=3) <= 1.1 * exact


def test_accelerations_come_in_a_few_smooth_pieces():
    motion = schedule(follow(ARM, [(0.54, -1.3), (1.4, 0.25)]), PI / 2, PI)
    _, accels = sampled(motion, PI / 2, PI)
    assert max(reversals(joint, noise=0.01) for joint in accels.T) <= 8


def saved_points(rng, kind):
    """Points as people save them: unevenly spaced, some repeated, and rounded."""
    s = np.sort(rng.choice(np.linspace(0, 1, 3000), rng.choice([12, 150, 900])))
    if kind == "corners":
        corners = rng.uniform(0.6, 1.4, 5) * np.exp(1j * rng.uniform(-0.5, 0.5, 5))
        tips = np.interp(s, np.linspace(0, 1, 5), corners)
    elif kind == "there and back":
        tips = 1 + 0.3 * np.sin(7 * s) * np.exp(1j * rng.uniform(0, 3))
    else:
        tips = 1 + sum(0.25 / k * np.exp(1j * (rng.uniform(0, 7) + 5 * k * s)) for k in (1, -2, 3))
    return np.stack([tips.real, tips.imag], axis=1).round(3)


@pytest.mark.parametrize("kind", ["smooth", "corners", "there and back"])
@pytest.mark.parametrize(
    "arm",
    [
        ARM,
        Arm([0.8, 0.6, 0.5], [(-2, 2)] * 3),
        Arm.from_chain("R(q1) tx(0.2) ty(q2)", [None, (0, 1.8)]),
        Arm.from_chain("R(90) R(-q1) tx(1) R(-q2) tx(0.7) ty(0.3)"),
        Arm.from_chain("tx(q1) R(q2) tx(0.6) R(q3) tx(0.6)"),
    ],
)
def test_saved_points_are_followed_within_the_tolerance_and_the_limits(kind, arm, seed=0):
    rng = np.random.default_rng(seed)
    points, speed, gain = (
        saved_points(rng, kind),
        rng.uniform(0.3, 3, len(arm)),
        rng.uniform(1, 20, len(arm)),
    )
    path = follow(arm, points, tolerance=0.002)
    q, _ = sampled(schedule(path, speed, gain), speed, gain)
    tips = batch.forward(arm, q)[:, :2]
    assert shapely.distance(shapely.LineString(points), shapely.points(tips)).max() <= 0.002
    assert shapely.distance(shapely.LineString(tips), shapely.points(points)).max() <= 0.0021
    assert q[[0, -1]] == pytest.approx(np.array(path.angles)[[0, -1]])


def test_a_polygon_s_corners_are_cut_and_not_stopped_at():
    corners = 1.1 + 0.3 * np.exp(2j * PI * np.arange(17) / 16)
    path = follow(ARM, np.stack([corners.real, corners.imag], axis=1))
    motion = schedule(path, 1.57, 3.14)
    assert (
        min(np.hypot(*motion.at(t).velocities) for t in np.linspace(0.3, motion.duration - 0.3))
        > 0.1
    )


@pytest.mark.parametrize("arm", [ARM, Arm([0.8, 0.6, 0.4]), Arm.from_chain("R(q1) tx(q2) tx(0.3)")])
def test_a_plan_is_timed_and_still_touches_nothing(arm):
    circles, start = (
        [Circle(0.9, 0.9, 0.25)],
        [0, *[0.1] * (len(arm) - 2), 1.2 * (arm.chain is not None)],
    )
    planned = plan(arm, start, -0.3, 1.5, obstacles=circles)
    q, _ = sampled(schedule(planned, 1, 2), 1, 2)
    assert q[[0, -1]] == pytest.approx(np.array([start, planned.angles[-1]]))
    assert min(kinematics.clearance(arm, pose, circles).distance for pose in q) > 0


def test_the_durations_printed_in_exams():
    """A. De Luca's Robotics 1 (Sapienza): 2017-02 and 2020-06."""
    polar = Arm.from_chain("R(q1) tx(q2)")
    assert move(polar, (0.6435, 5), (2.3562, 2**0.5), (2, 2.5), (3, 1.5)).duration == pytest.approx(
        3.0923, abs=2e-4
    )
    quintic = move(ARM, (0, -PI / 2), (-PI / 2, PI / 2), (1, 2), (1.5, 2), "quintic")
    assert quintic.duration == pytest.approx(3.0115, abs=2e-4)


@pytest.mark.parametrize("profile", ["trapezoid", "cubic", "quintic"])
def test_a_move_is_within_its_limits_and_on_one_of_them(profile):
    rng, arm = np.random.default_rng(0), Arm([1] * 3)
    for _ in range(20):
        start, end = rng.uniform(-4, 4, (2, 3))
        speed, gain = 10 ** rng.uniform(-0.5, 1, (2, 3))
        motion = pickle.loads(pickle.dumps(move(arm, start, end, speed, gain, profile)))
        q, accels = sampled(motion, speed, gain, 401)
        assert q[[0, -1]] == pytest.approx(np.array([start, end]))
        assert (abs(q[-3] - end) > 0).all()
        used = abs(np.array(motion.at(motion.duration / 2).velocities) / speed).max()
        assert max(used, abs(accels / gain).max()) == pytest.approx(1, abs=1e-3)
        if profile == "trapezoid":  # No joint could do it sooner by itself, flat out.
            times = np.linspace(0, 0.999 * motion.duration, 4000)[:, None]
            flat_out = np.minimum(speed, gain * np.minimum(times, times[::-1]))
            assert (flat_out.sum(axis=0) * times[1] < abs(end - start)).any()


def test_a_move_that_goes_nowhere_takes_no_time_and_a_wrong_one_is_refused():
    assert move(ARM, (1, 2), (1, 2), 1, 1).at(0) == ((1, 2), (0, 0), (0, 0))
    assert ref.is_allowed(ARM, move(ARM, (1, 2), (1, 0), 1, 1).at(1).angles)
    with pytest.raises(PykinError, match=r"The end needs joint 1 at 401.1°"):
        move(Arm([1], [(-1, 1)]), [0], [7], 1, 1)
    with pytest.raises(PykinError, match="trapezoid, cubic, quintic"):
        move(ARM, (0, 0), (1, 1), 1, 1, "sine")
