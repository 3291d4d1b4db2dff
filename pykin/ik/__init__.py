"""Inverse kinematics: from a target to joint angles. `dispatch.inverse` is the way in."""
