"""Reading and writing point tables and URDF.

The readers are imported on first use, since the page starts without them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pykin.formats.angles_table import write_angles
    from pykin.formats.points import read_points
    from pykin.formats.urdf import read_urdf
    from pykin.formats.urdf_export import write_urdf

__all__ = ["read_points", "read_urdf", "write_angles", "write_urdf"]

_MODULES = dict(zip(__all__, ["points", "urdf", "angles_table", "urdf_export"], strict=True))


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'pykin.formats' has no attribute '{name}'")
    return getattr(import_module(f"pykin.formats.{_MODULES[name]}"), name)
