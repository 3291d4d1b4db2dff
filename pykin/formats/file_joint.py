"""A joint as a robot's own file counts it."""

from typing import NamedTuple


class FileJoint(NamedTuple):
    """How a joint of a URDF file relates to the arm's: q = sign * value + offset."""

    name: str
    sign: int
    offset: float
