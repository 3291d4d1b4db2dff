"""Inverse kinematics: from a target to joint angles. `dispatch.inverse` is the way in."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pykin.ik.iterative import iterate

if TYPE_CHECKING:
    from pykin.ik.zones import dexterous_region, solution_regions

__all__ = ["dexterous_region", "iterate", "solution_regions"]


def __getattr__(name: str) -> Any:
    """The page starts without the zones."""
    if name not in __all__:
        raise AttributeError(f"module 'pykin.ik' has no attribute '{name}'")
    return getattr(import_module("pykin.ik.zones"), name)
