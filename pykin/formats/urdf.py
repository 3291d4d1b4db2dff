"""Import a planar arm from URDF: walk the chain in 3D with all joints at zero, then flatten it."""

import os
from cmath import phase, rect
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import asin, dist, hypot
from typing import NamedTuple

from pykin.formats.decoding import decode, read_file
from pykin.formats.scene import FileJoint
from pykin.formats.urdf_tree import Joint, read_joints
from pykin.model.angles import Angles, Limit, wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import positive
from pykin.model.errors import PykinError, shown
from pykin.model.space import Frame, Vector, X, Y, Z, cross, dot, plus, unit
from pykin.model.text import angle_text

LARGEST_FILE = 20_000_000
PARALLEL = 0.01  # Radians. Writing 3.14 for pi tilts an axis by 0.0016, and tilts can add up.

_TURNING = ("revolute", "continuous")
# For each normal: the plane's name, and the root's axes that become x and y.
_PLANES = (("xy", X, Y), ("xz", X, Z), ("yz", Y, Z))


class ChoiceNeeded(PykinError):
    """The file leaves open which link is the tip (`tips`), or how long the last link is."""

    def __init__(self, message: str, tips: Iterable[str] = (), needs_length: bool = False) -> None:
        super().__init__(message)
        self.tips, self.needs_length = tuple(tips), needs_length


@dataclass(frozen=True)
class UrdfArm:
    """An arm from a file, and the way between its angles and the file's own joint values.

    Attributes:
        joints: each joint's name, sign and offset: angle = sign * value + offset.
        plane: "xy", "xz" or "yz", naming the root's axes that are x and y here; or "tilted".
        notes: what had to be assumed.
    """

    arm: Arm
    name: str
    joints: tuple[FileJoint, ...]
    tip: str
    plane: str
    notes: tuple[str, ...]

    @property
    def limits(self) -> list[Limit | None]:
        """The limits as the file has them."""
        pairs = zip(self.joints, self.arm.limits, strict=True)
        ends = [[j.sign * (end - j.offset) + 0.0 for end in limit or ()] for j, limit in pairs]
        return [(min(pair), max(pair)) if pair else None for pair in ends]

    def to_angles(self, values: Iterable[float]) -> Angles:
        """Return the arm's angles for the file's joint values, both in radians."""
        given = joint_values(self.arm, values, "joint value")
        return tuple(j.sign * value + j.offset for j, value in zip(self.joints, given, strict=True))

    def to_values(self, angles: Iterable[float]) -> Angles:
        """Return the file's joint values for the arm's angles. Nothing is wrapped."""
        given = joint_values(self.arm, angles)
        return tuple(j.sign * (q - j.offset) + 0.0 for j, q in zip(self.joints, given, strict=True))


class _Placed(NamedTuple):
    joint: Joint
    frame: Frame

    @property
    def axis(self) -> Vector:
        axis = self.joint.numbers("axis", "xyz", X)
        if hypot(*axis) < 1e-12:
            raise self.joint.refusal("has an axis of length zero")
        return unit(self.frame.turned(axis))


def read_urdf(
    source: str | os.PathLike[str] | bytes,
    *,
    tip: str | None = None,
    last_length: float | None = None,
    name: str | None = None,
) -> UrdfArm:
    """Read a planar arm from a path or from a file's bytes.

    Args:
        tip: the link that ends the arm, where the file has several.
        last_length: the last link's length, where the file ends at the last joint.
        name: what messages call the file.
    """
    content = source if isinstance(source, bytes) else read_file(source, LARGEST_FILE)
    name = name or ("The URDF" if isinstance(source, bytes) else os.fspath(source))
    length = None if last_length is None else positive(last_length, "the last length")
    text = decode(content, name, LARGEST_FILE)
    try:
        robot, joints = read_joints(text)
        tree = _Tree(joints)
        return _flattened(robot, tree, tree.choose_tip(tip), length)
    except PykinError as error:
        error.args = (f"{name}{',' if str(error).startswith('line ') else ':'} {error}",)
        raise


class _Tree:
    """Every link's frame with all joints at zero, and the last turning joint above it."""

    def __init__(self, joints: list[Joint]) -> None:
        self.above: dict[str, Joint] = {}
        below: dict[str, list[Joint]] = {}
        for joint in joints:
            if self.above.setdefault(joint.link("child"), joint) is not joint:
                raise joint.refusal(f"gives the link {shown(joint.link('child'))} a second parent")
            below.setdefault(joint.link("parent"), []).append(joint)
        links = [link for link in below if link not in self.above]
        self.frames = dict.fromkeys(links, Frame())
        self.driver: dict[str, int | None] = dict.fromkeys(links)
        for link in links:
            for joint in below.get(link, ()):
                child = joint.link("child")
                origin = (joint.numbers("origin", part, (0.0, 0.0, 0.0)) for part in ("xyz", "rpy"))
                self.frames[child] = self.frames[link].then(*origin)
                self.driver[child] = id(joint) if joint.kind in _TURNING else self.driver[link]
                links.append(child)
        for link, joint in self.above.items():
            if link not in self.frames:
                raise joint.refusal("is part of a closed loop")
        self.moving = [link for link in links if self.driver[link]]
        self.leaves = [link for link in self.moving if link not in below]

    def choose_tip(self, tip: str | None) -> str:
        if not self.leaves:
            raise PykinError("it has no revolute or continuous joint, so it is no arm.")
        if tip is not None:
            if tip not in self.moving:
                raise ChoiceNeeded(
                    f"no joint turns a link {shown(tip)}. Choose from {_listed(self.moving)}.",
                    self.moving,
                )
            return tip
        first = self.leaves[0]
        # Several leaves at one point, such as a flange and a tool frame, are one tip.
        if any(
            self.driver[leaf] != self.driver[first]
            or dist(self.frames[leaf].origin, self.frames[first].origin) > 1e-9
            for leaf in self.leaves
        ):
            raise ChoiceNeeded(
                f"it has several tips. Choose one with --tip: {_listed(self.leaves)}.", self.leaves
            )
        return first

    def chain(self, link: str) -> list[_Placed]:
        placed = []
        while joint := self.above.get(link):
            placed.append(_Placed(joint, self.frames[link]))
            link = joint.link("parent")
        return placed[::-1]


def _flattened(robot: str, tree: _Tree, tip: str, last_length: float | None) -> UrdfArm:
    chain = tree.chain(tip)
    turning = [placed for placed in chain if placed.joint.kind in _TURNING]
    notes = _check_planar(chain, turning[0])
    plane, right, up, normal = _plane_of(turning[0].axis)
    # Links are measured across the joints' true axis, which may lean a little from the plane's.
    across = unit(plus(right, normal, -dot(right, normal)))
    upward = cross(normal, across)

    def flat(v: Vector) -> complex:
        return complex(dot(v, across), dot(v, upward))

    points = [placed.frame.origin for placed in turning] + [tree.frames[tip].origin]
    steps = [plus(b, a, -1.0) for a, b in pairwise(points)]
    links = [*map(flat, steps)]
    # What a tilt makes of an offset along the axis is no link.
    real = [
        abs(link) > max(PARALLEL * hypot(*step), 1e-9)
        for link, step in zip(links, steps, strict=True)
    ]
    for placed, is_real in zip(turning[1:], real, strict=False):
        if not is_real:
            raise placed.joint.refusal("turns about the same line as the joint before it")
    if not real[-1]:
        if last_length is None:
            raise _no_last_length(tree, tip, turning[-1].joint)
        own_x = flat(turning[-1].frame.x)
        links[-1] = links[-2] if len(links) > 1 else own_x if abs(own_x) > 0.5 else 1.0
        notes.append("The file gives the last link no direction, so at zero it runs straight on.")
    if last_length is not None:
        links[-1] = rect(last_length, phase(links[-1]))

    directions = [_neat(phase(link)) for link in links]
    offsets = [0.0, *(_neat(wrap(b - a)) for a, b in pairwise(directions))]
    joints = tuple(
        FileJoint(placed.joint.name, 1 if dot(placed.axis, normal) > 0 else -1, offset)
        for placed, offset in zip(turning, offsets, strict=True)
    )
    limits = [
        _limit(placed.joint, joint, notes) for placed, joint in zip(turning, joints, strict=True)
    ]
    base = _neat(dot(points[0], right)), _neat(dot(points[0], up)), directions[0]
    arm = Arm([float(f"{abs(link):.15g}") for link in links], limits, base)
    return UrdfArm(arm, robot, joints, tip, plane, tuple(notes))


def _check_planar(chain: list[_Placed], first: _Placed) -> list[str]:
    notes, most, normal = [], 0.0, first.axis
    for placed in chain:
        joint = placed.joint
        if joint.kind == "fixed":
            continue
        if joint.kind not in (*_TURNING, "prismatic"):
            raise joint.refusal(f"has the type {shown(joint.kind)}, which a planar arm cannot have")
        if "mimic" in joint.parts and joint.kind in _TURNING:
            raise joint.refusal("mimics another, and pykin's joints all turn on their own")
        tilt = asin(min(1.0, hypot(*cross(placed.axis, normal))))
        if tilt > PARALLEL:
            fault = (
                "slides within the plane"
                if joint.kind == "prismatic"
                else "makes the arm non-planar"
            )
            raise joint.refusal(
                f"{fault}: its axis is {angle_text(tilt)} from that of {shown(first.joint.name)}"
            )
        if joint.kind == "prismatic":
            notes.append(f"The prismatic joint {shown(joint.name)} is held at zero.")
        else:
            most = max(most, tilt)
    if most > 1e-6:
        notes.append(
            f"The axes are up to {angle_text(most, 3)} from parallel, and are taken as parallel."
        )
    return notes


def _plane_of(axis: Vector) -> tuple[str, Vector, Vector, Vector]:
    """Return the plane's name, its x and y, and the sense of the axis that is counter-clockwise."""
    name, right, up = max(_PLANES, key=lambda plane: abs(dot(cross(*plane[1:]), axis)))
    normal = axis if dot(cross(right, up), axis) > 0 else plus((0.0, 0.0, 0.0), axis, -1.0)
    if hypot(*cross(cross(right, up), normal)) > PARALLEL:
        name, right = "tilted", unit(plus(right, normal, -dot(right, normal)))
        up = cross(normal, right)
    return name, right, up, normal


def _limit(joint: Joint, mapping: FileJoint, notes: list[str]) -> Limit | None:
    if joint.kind == "continuous":
        return None
    if not {"lower", "upper"} & set(joint.parts.get("limit", ())):
        notes.append(f"The joint {shown(joint.name)} has no limits, and is taken as free.")
        return None
    (lower,), (upper,) = (joint.numbers("limit", end, (0.0,)) for end in ("lower", "upper"))
    if lower > upper:
        raise joint.refusal(f"has reversed limits, {lower:g} and {upper:g}")
    ends = [mapping.sign * end + mapping.offset for end in (lower, upper)]
    return min(ends), max(ends)


def _no_last_length(tree: _Tree, tip: str, joint: Joint) -> ChoiceNeeded:
    others = [link for link in tree.moving if link != tip]
    message = (
        f"the file ends on the axis of joint {shown(joint.name)}, so the last link has no length. "
    )
    message += "Give one with --last-length"
    message += f", or choose another tip with --tip: {_listed(others)}." if others else "."
    return ChoiceNeeded(message, others, needs_length=True)


def _listed(links: list[str]) -> str:
    return ", ".join(map(shown, links[:20])) + ", …" * (len(links) > 20)


def _neat(value: float) -> float:
    """Return zero for what is only the rounding left by a quarter turn."""
    return 0.0 if abs(value) < 1e-11 else value
