"""Figures for slides and reports, in the page's colours.

Each function draws on `ax` (a new figure's if None) and returns it. None changes a global setting.
"""

from pykin.plot.arms import draw, frames, triangle
from pykin.plot.maps import (
    configuration_space,
    dexterous,
    family,
    manipulability,
    solution_counts,
    workspace,
)
from pykin.plot.motions import animate, joint_curves

__all__ = [
    "animate",
    "configuration_space",
    "dexterous",
    "draw",
    "family",
    "frames",
    "joint_curves",
    "manipulability",
    "solution_counts",
    "triangle",
    "workspace",
]
