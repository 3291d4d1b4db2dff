"""Inverse kinematics: from a target to joint angles. `dispatch.inverse` is the way in."""

from pykin.ik.iterative import iterate

__all__ = ["iterate"]
