import numpy as np
import pytest

from pykin import Arm, Circle, Polygon, Pose, effort, family, inverse
from tests import reference as ref


def problems(count, seed=3):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        arm = Arm(rng.uniform(0.3, 1, 3), ref.random_limits(rng, 3), Pose(*rng.uniform(-1, 1, 3)))
        yield arm, ref.tip(arm, ref.random_pose(arm, rng)), rng


def test_the_intervals_are_the_headings_that_brute_force_finds():
    for arm, target, _ in problems(60):
        headings, signs, _ = ref.three_link_family(arm, target.real, target.imag)
        found = family(arm, target.real, target.imag)
        for branch, sign in ("elbow-down", 1), ("elbow-up", -1):
            mine = headings[signs == sign]
            spans = [(a, b) for name, a, b in found.intervals if name == branch]
            covered = np.zeros(len(mine), bool)
            for a, b in spans:
                covered |= (mine - a + 1e-9) % (2 * np.pi) <= b - a + 2e-9
                member = found.at((a + b) / 2, branch)
                assert ref.tip(arm, member.angles) == pytest.approx(target)
            assert covered.all()
            total = sum(b - a for a, b in spans)
            assert total == pytest.approx(len(mine) * 2 * np.pi / 20_000, abs=2e-3)


def test_three_links_are_solved_or_proved_impossible():
    statuses = set()
    for arm, _, rng in problems(300):
        x, y = arm.base[:2] + rng.uniform(-0.8, 0.8, 2) * arm.reach
        result = inverse(arm, x, y)
        statuses.add(result.status)
        if not result.ok:
            assert len(ref.three_link_family(arm, x, y, 2001)[0]) == 0
    assert statuses == {"infinite", "out-of-limits", "unreachable"}


def test_a_corner_of_the_workspace_has_one_solution():
    arm = Arm([1, 1, 1], [(-0.5, 0.5)] * 3)
    target = ref.tip(arm, [0.5] * 3)
    result = inverse(arm, target.real, target.imag)
    assert (result.status, len(result.solutions)) == ("solved", 1)
    ((_, start, end),) = family(arm, target.real, target.imag).intervals
    assert start == end == pytest.approx(1.5)


def test_the_family_with_the_wrist_on_the_base_is_not_lost():
    arm = Arm([1, 1, 1], [(0.9, 1.1), (3, 3.3), (2, 2.3)])
    best = inverse(arm, 1, 0, prefer=lambda q: abs(q[0] - 1.05)).solutions[0]
    assert best.angles == pytest.approx((1.05, np.pi, np.pi - 1.05), abs=1e-6)


def torques(arm, q, masses, payload):
    x = ref.points(arm, q).real
    middles = (x[..., 1:] + x[..., :-1]) / 2
    loads = [
        (masses[i:] * (middles[..., i:] - x[..., i : i + 1])).sum(-1) + payload * (x.T[-1] - x.T[i])
        for i in range(len(arm))
    ]
    return 9.81 * np.linalg.norm(loads, axis=0)


def area(arm, q):
    p = ref.points(arm, q)
    arms = p[..., -1:] - p[..., :-1]
    return np.sqrt((abs(arms) ** 2).sum(-1) ** 2 - abs((arms**2).sum(-1)) ** 2) / 2


def costs(arm, near):
    lower, upper = ref.ranges(arm).T
    masses = np.arange(1.0, len(arm) + 1)
    return [
        ("displacement", lambda q: np.linalg.norm(q - near, axis=-1)),
        ("limits", lambda q: (abs(2 * q - lower - upper) / (upper - lower)).max(-1)),
        ("manipulability", lambda q: -area(arm, q)),
        ("effort", lambda q: torques(arm, q, np.array(arm.lengths), 0)),
        (effort(arm, masses, 2), lambda q: torques(arm, q, masses, 2)),
        (lambda q: np.sin(5 * q[0]), lambda q: np.sin(5 * q.T[0])),
    ]


def test_for_three_links_the_preferred_pose_beats_brute_force():
    for arm, target, rng in problems(15):
        near = ref.random_pose(arm, rng)
        poses = ref.three_link_family(arm, target.real, target.imag)[2]
        for prefer, cost in costs(arm, near):
            best = inverse(arm, target.real, target.imag, near=near, prefer=prefer).solutions[0]
            assert ref.is_allowed(arm, best.angles)
            assert ref.tip(arm, best.angles) == pytest.approx(target, abs=1e-9)
            assert cost(np.array(best.angles)) <= cost(poses).min() + 1e-6


def test_most_clearance_beats_brute_force():
    arm = Arm([1, 0.8, 0.6], thickness=0.1)
    obstacles = [Circle(0.6, 0.7, 0.15), Polygon([(0.7, -0.9), (1.3, -0.7), (0.9, -0.4)])]
    best = inverse(arm, 1.5, 0.2, prefer="clearance", obstacles=obstacles).solutions[0]
    poses = ref.three_link_family(arm, 1.5, 0.2, 2001)[2]
    most = max(ref.shapely_gap(arm, q, obstacles) for q in poses)
    assert ref.shapely_gap(arm, best.angles, obstacles) >= most - 1e-9


def test_longer_arms_reach_a_local_optimum_and_say_so():
    from scipy.optimize import minimize

    arm, near = Arm([0.5] * 5, [(-2, 2)] * 5), np.array([0.2, 0.5, -0.3, 0.8, 0.4])
    on_target = {"type": "eq", "fun": lambda q: [(e := ref.tip(arm, q) - 1.2 - 0.9j).real, e.imag]}
    for prefer, cost in costs(arm, near)[:5]:
        result = inverse(arm, 1.2, 0.9, near=near, prefer=prefer)
        best = np.array(result.solutions[0].angles)
        assert "local" in result.reason
        assert ref.tip(arm, best) == pytest.approx(1.2 + 0.9j, abs=1e-9)
        box = np.clip(np.stack([best - 0.1, best + 0.1], axis=1), -2, 2)
        polished = minimize(cost, best, bounds=box, constraints=on_target, method="SLSQP")
        assert cost(best) <= polished.fun + 5e-3 * abs(polished.fun), prefer


def test_a_blocked_branch_is_left_out_and_named():
    arm, elbow = Arm([1, 1]), Circle(1, 0, 0.1)
    result = inverse(arm, 1, 1, obstacles=[elbow])
    assert [s.branch for s in result.solutions] == ["elbow-up"]
    both = [elbow, Circle(0.5, 1, 0.1)]
    result = inverse(arm, 1, 1, obstacles=both)
    assert result.status == "blocked"
    assert "Elbow-up runs link 2 into obstacle 2" in result.reason
    assert ref.shapely_gap(arm, result.nearest.angles, both) > 0


@pytest.mark.parametrize("links", [3, 6])
def test_a_target_inside_an_obstacle_is_blocked(links):
    result = inverse(Arm([0.5] * links), 1, 0, obstacles=[Circle(3, 3, 1), Circle(1, 0, 0.1)])
    assert result.status == "blocked"
    assert f"link {links} into obstacle 2" in result.reason


def test_three_links_among_obstacles_agree_with_brute_force():
    statuses = []
    for arm, target, rng in problems(60, seed=5):
        spots = complex(*arm.base[:2]) + rng.uniform(0.4, 1.2, 4) * np.exp(6j * rng.random(4))
        obstacles = [Circle(p.real, p.imag, 0.2) for p in spots[:3]]
        obstacles.append(Polygon([(p.real, p.imag) for p in spots[3] + np.array([0, 0.5, 0.4j])]))
        result = inverse(arm, target.real, target.imag, obstacles=obstacles)
        statuses.append(result.status)
        if result.ok:
            assert ref.shapely_gap(arm, result.solutions[0].angles, obstacles) > 0
        else:
            poses = ref.three_link_family(arm, target.real, target.imag, 721)[2]
            assert all(ref.shapely_gap(arm, q, obstacles) <= 0 for q in poses)
    assert set(statuses) == {"infinite", "blocked"}


def test_a_long_arm_finds_its_way_round():
    arm = Arm([0.4] * 7, thickness=0.05)
    wall = [Polygon([(1, -0.6), (1.05, -0.6), (1.05, 0.6), (1, 0.6)])]
    (solution,) = inverse(arm, 1.6, 0, obstacles=wall).solutions
    assert ref.tip(arm, solution.angles) == pytest.approx(1.6, abs=1e-9)
    assert ref.shapely_gap(arm, solution.angles, wall) > 0
