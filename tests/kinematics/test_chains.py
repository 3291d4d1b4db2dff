import dataclasses
import pickle
from functools import reduce

import modern_robotics
import numpy as np
import pytest
import roboticstoolbox as rtb
import shapely

from pykin import Arm, Circle, PykinError, batch, forward, frames, inverse, jacobian, kinematics
from tests import chains

KINDS = ["R", "P", "RR", "RP", "PR", "PP", "RPR", "PRP", "RRP", "PPR", "RRRR", "RPPRP"]


def samples(kinds, count=6, **options):
    rng = np.random.default_rng(len(kinds))
    for i in range(count):
        text, arm = chains.random_arm(rng, kinds, plain_numbers=i % 2, **options)
        yield rng, text, arm, chains.random_values(rng, arm)


def rate(function, step=1e-6):
    return chains.difference(function(step), function(-step)) / (2 * step)


@pytest.mark.parametrize("kinds", KINDS)
def test_poses_and_jacobians_agree_with_robotics_toolbox(kinds):
    for _, text, arm, q in samples(kinds):
        x, y, angle = arm.base
        ets = rtb.ET2.tx(x) * rtb.ET2.ty(y) * rtb.ET2.R(angle)
        for kind, inside in chains.terms(text):
            make, scale = getattr(rtb.ET2, kind), np.pi / 180 if kind == "R" else 1
            ets *= make(flip="-" in inside) if "q" in inside else make(scale * float(inside))
        assert np.array(forward(arm, q).matrix) == pytest.approx(ets.fkine(q).A, abs=1e-12)
        assert frames(arm, q)[-1] == pytest.approx(forward(arm, q))
        columns = [
            rate(lambda t, e=e: chains.pose(text, q + t * e, arm.base)) for e in np.eye(len(q))
        ]
        assert np.array(jacobian(arm, q)) == pytest.approx(np.transpose(columns), abs=1e-7)
        if "-q" not in text:
            assert np.array(jacobian(arm, q)) == pytest.approx(ets.jacob0(q), abs=1e-12)
        assert chains.difference(batch.forward(arm, [q])[0], forward(arm, q)) == pytest.approx(
            0, abs=1e-12
        )
        assert batch.jacobian(arm, [q])[0] == pytest.approx(np.array(jacobian(arm, q)), abs=1e-12)


@pytest.mark.parametrize("kinds", KINDS)
def test_motion_and_statics_agree_with_finite_differences(kinds):
    for rng, text, arm, q in samples(kinds):
        rates, accels = rng.normal(size=(2, len(q)))

        def moved(t, q=q, rates=rates, accels=accels):
            return q + t * rates + t * t / 2 * accels

        for i in range(len(q) + 1):
            speed = rate(lambda t: frames(arm, moved(t))[i])
            gain = rate(lambda t: kinematics.velocities(arm, moved(t), rates + t * accels)[i])
            assert kinematics.velocities(arm, q, rates)[i] == pytest.approx(speed, abs=1e-7)
            assert kinematics.accelerations(arm, q, rates, accels)[i] == pytest.approx(
                gain, abs=1e-6
            )
        matrix, drift = (
            np.array(jacobian(arm, q)),
            kinematics.accelerations(arm, q, rates, 0 * q)[-1],
        )
        for rows in 2, 3:
            wanted, pseudo = rng.normal(size=rows), np.linalg.pinv(matrix[:rows], 1e-9)
            assert kinematics.joint_rates(arm, q, wanted) == pytest.approx(
                pseudo @ wanted, abs=1e-8
            )
            found = kinematics.joint_accels(arm, q, rates, wanted)
            assert found == pytest.approx(pseudo @ (wanted - drift[:rows]), abs=1e-8)
        assert kinematics.joint_torques(arm, q, (2, 3), 5) == pytest.approx(matrix.T @ [2, 3, 5])
        starts = [i for i, (_, it) in enumerate(chains.terms(text)) if "q" in it]

        def energy(values, text=text, arm=arm, starts=starts):
            y = [m[1, 2] for m in chains.matrices(text, values, arm.base)]
            ends = zip(starts, [*starts[1:], len(y) - 1], strict=True)
            return [9.81 * (0.5 * y[-1] + sum(y[a + 1] + y[b] for a, b in ends))]

        slopes = [rate(lambda t, e=e: energy(q + t * e))[0] for e in np.eye(len(q))]
        assert kinematics.holding_torques(arm, q, [2] * len(q), 0.5) == pytest.approx(
            slopes, abs=1e-6
        )


@pytest.mark.parametrize("kinds", KINDS)
def test_dh_tables_and_screw_axes_lead_to_the_tip(kinds):
    def in_space(flat):
        whole = np.eye(4)
        whole[np.ix_([0, 1, 3], [0, 1, 3])] = flat
        return whole

    for _, text, arm, q in samples(kinds, 20):
        seen = in_space(chains.matrices(text, q)[-1])
        for modified, link in (False, rtb.RevoluteDH), (True, rtb.RevoluteMDH):
            rows = kinematics.dh_table(arm, q, modified=modified)
            steps = [link(d=d, a=a, alpha=alpha).A(theta).A for theta, d, a, alpha in rows]
            assert reduce(np.matmul, steps) == pytest.approx(seen, abs=1e-11), text
        change = np.subtract(kinematics.dh_table(arm, q + 0.01), kinematics.dh_table(arm, q))
        rows, columns = np.nonzero(abs(np.sin(change)) > 1e-9)
        assert (list(np.diff(rows)), list(columns)) == (
            [1] * (len(q) - 1),
            list(chains.slides(text)),
        )
        home, screws = in_space(kinematics.home_pose(arm).matrix), kinematics.screw_axes(arm)
        tip = modern_robotics.FKinSpace(home, np.transpose(screws), q)
        assert tip == pytest.approx(in_space(chains.matrices(text, q, arm.base)[-1]), abs=1e-9)


@pytest.mark.parametrize("kinds", KINDS)
def test_clearance_follows_each_corner_of_the_links(kinds):
    for rng, text, arm, q in samples(kinds):
        first = next(i for i, (_, it) in enumerate(chains.terms(text)) if "q" in it)
        line = shapely.LineString([m[:2, 2] for m in chains.matrices(text, q, arm.base)[first:]])
        x, y = rng.uniform(-2, 2, 2)
        gap = kinematics.clearance(arm, q, [Circle(x, y, 0.1)]).distance
        assert gap == pytest.approx(line.distance(shapely.Point(x, y)) - 0.1)


@pytest.mark.parametrize("kinds", ["RR", "RP", "PR", "PP", "RPR", "PRP", "RRP", "PPR"])
def test_the_drawn_region_agrees_with_the_verdicts(kinds, seed=0):
    rng = np.random.default_rng(seed)
    for i in range(4):
        text = chains.random_text(rng, kinds, plain_numbers=i % 2)
        arm = Arm.from_chain(text, np.sort(rng.uniform(-2, 2, (len(kinds), 2))), (1, 2, 3))
        loops = [shapely.LineString([*it, it[0]]) for it in kinematics.workspace(arm)]
        tips = [
            chains.pose(text, chains.random_values(rng, arm, 0.3), arm.base)[:2] for _ in range(30)
        ]
        assert max(np.hypot(*np.subtract(tips, arm.foot[:2]).T)) <= arm.reach + 1e-12
        for point in shapely.points(tips + rng.normal(0, 0.2, (30, 2))):
            if min(shapely.distance(shapely.make_valid(loops), point)) > 2e-3 * arm.size:
                inside = sum(
                    len(it.coords) > 3 and shapely.Polygon(it).contains(point) for it in loops
                )
                assert inverse(arm, point.x, point.y).ok == inside % 2, (arm, point)


def test_a_chain_is_a_value():
    assert Arm.from_chain("R(q1) tx(1) R(q2) tx(0.8)") == Arm([1, 0.8])
    arm = Arm.from_chain("R(90°) R(−q1) tx(.2) ty(q2)", [None, (0, np.inf)])
    assert repr(arm) == "Arm.from_chain('R(90) R(-q1) tx(0.2) ty(q2)', limits=[None, (0.0, inf)])"
    assert (arm.reach, arm.inner_reach, len(arm)) == (np.inf, 0.2, 2)
    assert (
        pickle.loads(pickle.dumps(arm)) == arm != Arm.from_chain("R(q1) tx(.2) ty(q2)", arm.limits)
    )
    thick = dataclasses.replace(arm, thickness=0.1)
    assert (thick.thickness, forward(thick, [1, 2])) == (0.1, forward(arm, [1, 2]))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("R(q1) tz(1)", r'Term 2 .*"tz\(1\)".*R, tx or ty'),
        ("R(q0) tx(1)", "Term 1 .*this is q1"),
        ("R(q1) tx(1) R(q1)", "Term 3 .*once each, so this is q2"),
        ("R(q1) tx(1", r'Term 2 .*"tx\(1"'),
        ("R(q1) tx(1,5)", '"1,5" is neither a length'),
        ("R(q1) tx(30°)", "neither a length"),
        ("R(q1+90) tx(1)", "a term of its own"),
        ("R(q1) tx(1e999)", "Term 2 .*in size"),
        ("tx(1) R(45)", "no joint"),
        ("", "no joint"),
        ([1, 2], "text"),
        ("R(q1)" + " tx(1)" * 10_000, "at most"),
    ],
)
def test_a_wrong_chain_is_refused_with_the_place_and_the_cause(text, said):
    with pytest.raises(PykinError, match=said):
        Arm.from_chain(text)
