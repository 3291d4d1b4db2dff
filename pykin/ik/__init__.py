"""Inverse kinematics: from a target to joint angles. `dispatch.inverse` is the way in."""

from pykin.ik.iterative import iterate
from pykin.ik.zones import dexterous_region, solution_regions

__all__ = ["dexterous_region", "iterate", "solution_regions"]
