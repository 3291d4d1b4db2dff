import numpy as np
import pytest

from pykin import Arm, Circle, Polygon, PykinError
from pykin.kinematics.distances import clearance
from tests import reference as ref


def star(rng):
    turns = np.linspace(0, 2 * np.pi, rng.integers(3, 9), endpoint=False) + rng.random()
    corners = complex(*rng.uniform(-2, 2, 2)) + rng.uniform(0.1, 1, len(turns)) * np.exp(1j * turns)
    return Polygon([(p.real, p.imag) for p in corners[:: rng.choice([1, -1])]])


def test_gaps_agree_with_shapely():
    rng = np.random.default_rng(0)
    collisions = 0
    for _ in range(1500):
        arm = Arm(rng.uniform(0.1, 1, 3), thickness=rng.choice([0, 0.1]))
        obstacles = [star(rng), Circle(*rng.uniform(-2, 2, 2), 0.2), star(rng)]
        pose = ref.random_pose(arm, rng)
        gap, expected = clearance(arm, pose, obstacles), ref.shapely_gap(arm, pose, obstacles)
        assert max(gap.distance, 0) == pytest.approx(max(expected, 0), abs=1e-12)
        collisions += gap.distance <= 0
        if gap.distance < 0:  # No smaller move frees the arm.
            shift = rng.normal(size=2)
            shift *= -0.99 * gap.distance / np.linalg.norm(shift)
            moved = Arm(arm.lengths, base=(*shift, 0), thickness=arm.thickness)
            assert ref.shapely_gap(moved, pose, obstacles) <= 0
    assert collisions > 200


def test_the_link_and_obstacle_are_named():
    box = Polygon([(1.4, 0.5), (1.6, 0.5), (1.6, 0.7), (1.4, 0.7)])
    assert clearance(Arm([1, 1, 1]), [0, 0, 0], [Circle(9, 9, 1), box]) == (0.5, 2, 2)


def test_bad_obstacles_are_refused():
    with pytest.raises(PykinError, match="radius must be greater than zero, not -1"):
        Circle(0, 0, -1)
    with pytest.raises(PykinError, match="at least 3 corners, not 2"):
        Polygon([(0, 0), (1, 1)])
