"""Kinematics of planar robot arms with N revolute joints.

>>> arm = Arm([1.0, 1.0])
>>> forward(arm, [0.0, 0.0])
Pose(x=2.0, y=0.0, angle=0.0)
"""

from pykin.kinematics.forward import forward, frames
from pykin.kinematics.jacobian import jacobian
from pykin.model.arm import Arm
from pykin.model.errors import PykinError
from pykin.model.pose import Point, Pose

__version__ = "1.0.0"

__all__ = ["Arm", "Point", "Pose", "PykinError", "forward", "frames", "jacobian"]
