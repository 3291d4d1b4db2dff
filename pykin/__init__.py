"""Kinematics of planar robot arms, whose joints turn or slide.

>>> arm = Arm([1.0, 1.0])
>>> forward(arm, [0.0, 0.0])
Pose(x=2.0, y=0.0, angle=0.0)
>>> [solution.branch for solution in inverse(arm, 1.0, 1.0).solutions]
['elbow-down', 'elbow-up']
"""

from importlib import import_module
from types import ModuleType

from pykin.ik.dispatch import inverse
from pykin.ik.family import family
from pykin.ik.objectives import effort
from pykin.ik.result import Branch, Result, Solution, Status
from pykin.kinematics.forward import forward, frames
from pykin.kinematics.jacobian import jacobian
from pykin.model.arm import Arm
from pykin.model.errors import PykinError
from pykin.model.obstacles import Circle, Polygon
from pykin.model.pose import Point, Pose

__version__ = "1.0.0"

__all__ = [
    "Arm",
    "Branch",
    "Circle",
    "Point",
    "Polygon",
    "Pose",
    "PykinError",
    "Result",
    "Solution",
    "Status",
    "effort",
    "family",
    "forward",
    "frames",
    "inverse",
    "jacobian",
]


def __getattr__(name: str) -> ModuleType:
    """Import `pykin.batch` and the like on first use: NumPy and Matplotlib are slow to load."""
    if name in ("batch", "formats", "motion", "plot", "teach"):
        return import_module(f"pykin.{name}")
    raise AttributeError(f"module 'pykin' has no attribute '{name}'")
