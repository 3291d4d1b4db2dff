"""The links of a URDF file in space, with each joint at zero or at a value that it is held at."""

from collections.abc import Mapping
from math import atan2, hypot
from typing import NamedTuple

from pykin.formats.urdf_xml import Joint
from pykin.model.errors import shown
from pykin.model.space import Frame, Vector, X, plus, unit

TURNING = ("revolute", "continuous")
MOVING = (*TURNING, "prismatic")

_NONE = (0.0, 0.0, 0.0)


class Placed(NamedTuple):
    """A joint, and the frame of its child."""

    joint: Joint
    frame: Frame

    @property
    def turns(self) -> bool:
        return self.joint.kind in TURNING

    @property
    def axis(self) -> Vector:
        axis = self.joint.numbers("axis", "xyz", X)
        if hypot(*axis) < 1e-12:
            raise self.joint.refusal("has an axis of length zero")
        return unit(self.frame.turned(axis))


class Tree:
    """`moving` lists the links that some joint moves, and `leaves` those that end an arm."""

    def __init__(self, joints: list[Joint], hold: Mapping[str, float]) -> None:
        self.joints, self.hold = joints, hold
        self.above: dict[str, Joint] = {}
        below: dict[str, list[Joint]] = {}
        for joint in joints:
            if self.above.setdefault(joint.link("child"), joint) is not joint:
                raise joint.refusal(f"gives the link {shown(joint.link('child'))} a second parent")
            below.setdefault(joint.link("parent"), []).append(joint)
        links = [link for link in below if link not in self.above]
        self.frames, turned, moved = dict.fromkeys(links, Frame()), set[str](), set[str]()
        for link in links:
            for joint in below.get(link, ()):
                child, frame = joint.link("child"), _after_origin(self.frames[link], joint)
                if joint.name in hold and joint.kind in MOVING:
                    frame = _moved(Placed(joint, frame), hold[joint.name])
                    joint = self.above[child] = joint._replace(kind="fixed")
                self.frames[child] = frame
                if link in turned or joint.kind in TURNING:
                    turned.add(child)
                if link in moved or joint.kind in MOVING:
                    moved.add(child)
                links.append(child)
        for link, joint in self.above.items():
            if link not in self.frames:
                raise joint.refusal("is part of a closed loop")
        self.moving = [link for link in links if link in moved]
        self.leaves = [link for link in links if link in (turned or moved) and link not in below]

    def chain(self, link: str) -> list[Placed]:
        """Return the joints from the root to a link."""
        placed = []
        while joint := self.above.get(link):
            placed.append(Placed(joint, self.frames[link]))
            link = joint.link("parent")
        return placed[::-1]


def _after_origin(frame: Frame, joint: Joint) -> Frame:
    given = joint.parts.get("origin", {})
    if "rpy" in given and "quat_xyzw" in given:
        raise joint.refusal("has both rpy and quat_xyzw in its <origin>. Keep one")
    frame = frame.then(*(joint.numbers("origin", part, _NONE) for part in ("xyz", "rpy")))
    x, y, z, w = joint.numbers("origin", "quat_xyzw", (*_NONE, 1.0))
    if sine := hypot(x, y, z):
        return frame.about(unit(frame.turned((x / sine, y / sine, z / sine))), 2 * atan2(sine, w))
    return frame


def _moved(placed: Placed, value: float) -> Frame:
    if placed.turns:
        return placed.frame.about(placed.axis, value)
    return placed.frame._replace(origin=plus(placed.frame.origin, placed.axis, value))
