"""From joint values to positions, velocities and forces."""

from pykin.kinematics.conventions import dh_table, home_pose, screw_axes
from pykin.kinematics.distances import clearance
from pykin.kinematics.region import workspace
from pykin.kinematics.velocity import (
    accelerations,
    force_ellipse,
    holding_torques,
    joint_accels,
    joint_rates,
    joint_torques,
    manipulability,
    velocities,
    velocity_ellipse,
)

__all__ = [
    "accelerations",
    "clearance",
    "dh_table",
    "force_ellipse",
    "holding_torques",
    "home_pose",
    "joint_accels",
    "joint_rates",
    "joint_torques",
    "manipulability",
    "screw_axes",
    "velocities",
    "velocity_ellipse",
    "workspace",
]
