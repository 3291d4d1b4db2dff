import itertools
import pickle

import numpy as np
import pytest

from pykin import Arm, Pose, PykinError, forward


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"lengths": []}, "at least one link"),
        ({"lengths": [1, 0]}, "link 2 must be greater than zero, not 0"),
        ({"lengths": [-2.5]}, "-2.5"),
        ({"lengths": [1, float("nan")]}, "link 2 must be a finite number, not nan"),
        ({"lengths": np.array([np.inf])}, "inf"),
        ({"lengths": [1, "0.8"]}, 'the text "0.8"'),
        ({"lengths": np.array(["1"])}, 'the text "1"'),
        ({"lengths": "1,0.8"}, 'the text "1,0.8"'),
        ({"lengths": 3}, "must be a list, not 3"),
        ({"lengths": [True]}, "True"),
        ({"lengths": [1j]}, "1j"),
        ({"lengths": [10**400]}, "too large"),
        ({"lengths": np.ones((2, 1))}, r"\[1.\]"),
        ({"lengths": [1] * 1001}, "at most 1,000 values, not 1,001"),
        ({"lengths": itertools.repeat(1)}, "at most 1,000"),
        ({"lengths": [1, 1], "limits": [(0, 1)]}, "needs 2 limits"),
        ({"lengths": [1, 1], "limits": [0, 1]}, "Joint 1's limits must be a list, not 0"),
        ({"lengths": [1], "limits": [(2, -1)]}, "joint 1 are reversed.*2 rad.*-1 rad"),
        ({"lengths": [1], "limits": [(0, np.inf)]}, "inf"),
        ({"lengths": [1], "base": (1, 2)}, r"must be \(x, y, angle\), not \(1, 2\)"),
        ({"lengths": [1], "thickness": -1}, "thickness must be zero or more, not -1"),
    ],
)
def test_a_bad_arm_is_refused_with_the_value_named(arguments, named):
    with pytest.raises(PykinError, match=named):
        Arm(**arguments)


@pytest.mark.parametrize(
    ("angles", "named"),
    [([1], "needs 2 angles, not 1"), ([1, np.nan], "joint 2.*nan"), (["a", 1], '"a"'), (1, "list")],
)
def test_bad_angles_are_refused_with_the_value_named(angles, named):
    with pytest.raises(PykinError, match=named):
        forward(Arm([1, 1]), angles)


def test_lengths_in_place_of_an_arm_are_refused():
    with pytest.raises(ValueError, match="Expected an Arm"):
        forward([1, 1], [0, 0])


def test_lists_tuples_and_arrays_make_equal_arms():
    plain = Arm([1, 2], [(-1, 1), (0, 2)], Pose(1, 2, 3))
    arrays = Arm(np.array([1, 2]), np.array([[-1, 1], [0, 2]], np.float32), np.arange(1, 4))
    assert plain == arrays == Arm((1.0, 2.0), ([-1, 1], [0, 2]), (1, 2, 3))
    assert hash(plain) == hash(arrays)
    assert type(arrays.lengths[0]) is float


def test_an_arm_survives_its_repr_and_pickling():
    arm = Arm([1, 2], [None, (0, 2)], Pose(1, 2, 3), thickness=0.1)
    assert eval(repr(arm)) == pickle.loads(pickle.dumps(arm)) == arm
