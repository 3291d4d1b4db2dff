"""Inverse kinematics for chains with sliding joints. `solve` picks the method."""
