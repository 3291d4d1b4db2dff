"""Inputs that have broken other programs. The answers are from mpmath at 50 digits."""

from math import degrees, radians

import numpy as np
import pytest

from pykin import Arm, Pose, PykinError, inverse
from tests.reference import is_allowed, tip


def in_degrees(solutions):
    return np.array([[degrees(q) for q in solution.angles] for solution in solutions])


def limits(*pairs):
    return [pair and (radians(pair[0]), radians(pair[1])) for pair in pairs]


@pytest.mark.parametrize(
    ("arm", "target", "expected"),
    [
        (Arm([150, 100]), (200, 100), [(5.265645, 54.314665), (47.864458, -54.314665)]),
        (Arm([0.1, 0.3]), (0.4, 0), [(0, 0)]),
        (
            Arm([8.5, 8.5], base=Pose(26.5, 25.5, 0)),
            (28.5, 41.5),
            [(64.407018, 36.935932), (101.342950, -36.935932)],
        ),
        (Arm([135, 125], limits(None, (-150, 0))), (100, 150), [(100.163711, -92.292443)]),
        (
            Arm([1, 0.8], limits((-200, 70), (0, 150))),
            (-1.677628, -0.226352),
            [(-189.999998, 40.000010)],
        ),
        (
            Arm([77, 145, 70]),
            (150, 150, 0),
            [(3.748882, 85.000484, -88.749365), (120.106145, -85.000484, -35.105661)],
        ),
        (Arm([2]), (0, 2), [(90,)]),
        (Arm([2]), (0, 2, radians(90)), [(90,)]),
        (Arm([1, 1]), (1, 1, radians(90)), [(0, 90)]),
        (Arm([0.5, 1]), (0.5, 0), [(-180, -180)]),
    ],
)
def test_every_solution_is_listed(arm, target, expected):
    result = inverse(arm, *target)
    assert (result.ok, result.status, result.nearest) == (True, "solved", None)
    assert in_degrees(result.solutions) == pytest.approx(np.array(expected), abs=1e-6)


def test_too_far():
    result = inverse(Arm([1, 1]), 2, 1)
    assert (result.ok, result.status, result.solutions) == (False, "unreachable", ())
    assert in_degrees([result.nearest])[0] == pytest.approx((26.565051, 0), abs=1e-6)
    assert result.reason == (
        "Out of reach by 0.24: the target is 2.24 from the base, and the arm reaches 2.00."
    )


def test_too_near():
    arm = Arm([1, 0.5])
    result = inverse(arm, 0.2, 0.1)
    assert (result.status, result.nearest.branch) == ("unreachable", "folded")
    assert abs(tip(arm, result.nearest.angles) - (0.2 + 0.1j)) == pytest.approx(0.276393, abs=1e-6)
    assert "0.28" in result.reason
    assert "hole" in result.reason


def test_a_hair_too_far_says_how_far():
    result = inverse(Arm([0.1, 0.3]), 0.400001, 0)
    assert result.status == "unreachable"
    assert "by 0.000001" in result.reason


def test_target_on_the_base_leaves_joint_one_free():
    result = inverse(Arm([1, 1]), 0, 0, near=[0.7, 3])
    assert (result.status, result.solutions[0].branch) == ("infinite", "folded")
    assert result.solutions[0].angles == (0.7, -np.pi)
    assert inverse(Arm([1, 1], [(1, 2), None]), 0, 0).solutions[0].angles[0] == 1
    assert inverse(Arm([1, 1], [None, (-3, 3)]), 0, 0).status == "out-of-limits"


def test_wrist_on_the_base_finds_the_overlap_of_two_limits():
    arm = Arm([1, 1, 1], [(0.5, 1.5), None, (1.7, 1.8)])
    result = inverse(arm, 1, 0, 0)
    assert result.status == "infinite"
    assert is_allowed(arm, result.solutions[0].angles)
    assert tip(arm, result.solutions[0].angles) == pytest.approx(1)


@pytest.mark.parametrize("links", [2, 3, 7, 40])
@pytest.mark.parametrize("limit", [None, (-2.5, 2.5)])
def test_a_singular_start_is_survived(links, limit):
    arm = Arm([2 / links] * links, [limit] * links)
    result = inverse(arm, 1.5, 0, near=[0] * links)
    assert tip(arm, result.solutions[0].angles) == pytest.approx(1.5, abs=1e-9)


@pytest.mark.parametrize("links", [2, 3, 6])
def test_a_start_outside_the_limits_is_survived(links):
    arm = Arm([1] * links, [(0.3, 0.9)] * links)
    target = tip(arm, [0.5] * links)
    (solution,) = inverse(arm, target.real, target.imag, near=[-2] * links).solutions
    assert is_allowed(arm, solution.angles)
    assert tip(arm, solution.angles) == pytest.approx(target, abs=1e-9)


def test_a_rejected_branch_names_its_joint():
    result = inverse(Arm([135, 125], limits(None, (-150, 0))), 100, 150)
    assert [r.solution.branch for r in result.rejected] == ["elbow-down"]
    assert "Elbow-down needs joint 2 at 92.3°" in result.reason


@pytest.mark.parametrize("links", [1, 2, 3, 5])
@pytest.mark.parametrize("heading", [None, 1.0])
def test_an_absurdly_distant_target_is_a_result(links, heading):
    arm = Arm([1e-6] * links, [(-1, 1)] * links)
    result = inverse(arm, 1e308, 1e307, heading)
    assert result.status == "unreachable"
    assert is_allowed(arm, result.nearest.angles)
    assert "nan" not in result.reason


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"x": np.nan}, "x must be a finite number, not nan"),
        ({"y": -np.inf}, "-inf"),
        ({"y": "0.5"}, 'the text "0.5"'),
        ({"angle": np.nan}, "heading"),
        ({"near": [0]}, "needs 2 angles, not 1"),
        ({"prefer": "speed"}, '"effort".*not "speed"'),
        ({"prefer": "displacement"}, "needs `near`"),
        ({"prefer": lambda q: np.nan}, "nan"),
        ({"obstacles": [(1, 2, 3)]}, "Obstacle 1 must be a Circle or a Polygon"),
    ],
)
def test_bad_input_is_refused_with_the_value_named(arguments, named):
    with pytest.raises(PykinError, match=named):
        inverse(Arm([1, 1]), **{"x": 1, "y": 0.5, **arguments})


def test_numpy_values_are_welcome():
    result = inverse(Arm(np.ones(2)), np.float32(1), np.int64(1), near=np.array([1.5, -1.5]))
    assert [s.branch for s in result.solutions] == ["elbow-up", "elbow-down"]
    assert type(result.solutions[0].angles[0]) is float
