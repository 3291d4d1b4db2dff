import modern_robotics
import numpy as np
import pytest
import roboticstoolbox as rtb

from pykin import Arm, Pose, forward
from pykin.kinematics import dh_table, home_pose, screw_axes

ARM = Arm([1.0, 0.8, 0.5, 0.3], base=Pose(0.4, -0.2, 0.6))
POSES = np.random.default_rng(0).uniform(-3, 3, (5, 4))


def spatial(pose):
    matrix = np.eye(4)
    matrix[np.ix_([0, 1, 3], [0, 1, 3])] = pose.matrix
    return matrix


@pytest.mark.parametrize(("modified", "link"), [(False, rtb.RevoluteDH), (True, rtb.RevoluteMDH)])
def test_robotics_toolbox_reaches_the_same_tip_from_the_table(modified, link):
    for q in POSES:
        table = dh_table(ARM, q, modified=modified)
        robot = rtb.DHRobot([link(d=row.d, a=row.a, alpha=row.alpha) for row in table])
        tip = spatial(ARM.base) @ robot.fkine([row.theta for row in table]).A
        assert tip == pytest.approx(spatial(forward(ARM, q)))


def test_modern_robotics_reaches_the_same_tip_from_the_screws():
    for q in POSES:
        tip = modern_robotics.FKinSpace(spatial(home_pose(ARM)), np.array(screw_axes(ARM)).T, q)
        assert tip == pytest.approx(spatial(forward(ARM, q)))
