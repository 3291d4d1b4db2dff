"""Export an arm as URDF, in the xy plane, and know such a file again."""

import re
from collections.abc import Sequence
from math import pi, radians

from pykin.formats.file_joint import FileJoint
from pykin.formats.numbers import neat_degrees, write_number
from pykin.formats.urdf_plane import ENDLESS, UrdfArm, limits_of
from pykin.formats.urdf_tree import MOVING, Tree
from pykin.model.angles import Limit
from pykin.model.arm import Arm, check_arm
from pykin.model.chain import Term, chain_of
from pykin.model.chain_arm import quiet_arm_of

# A chain's last joint has this name, which says that the heading is that of the tip's frame.
CHAIN_END = "pykin_chain_tip"

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def write_urdf(arm: Arm, name: str = "arm") -> str:
    """Return a URDF whose joints joint1, joint2, ... are the arm's, and whose last link is "tip".

    Lengths are written as they are. URDF readers take them as metres.
    """
    check_arm(arm)
    title = re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(name)).translate(_ESCAPES)
    body = _chain_lines(arm) if arm.chain else _plain_lines(arm)
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<robot name="{title}">',
        '  <link name="base"/>',
    )
    return "\n".join([*head, *body, '  <link name="tip"/>', "</robot>", ""])


def as_written(robot: str, tree: Tree, tip: str) -> UrdfArm | None:
    """Return the chain in a file that `write_urdf` wrote, or None for any other file."""
    joints = [placed.joint for placed in tree.chain(tip)]
    if joints[-1].name != CHAIN_END or joints[0].kind != "fixed" or tree.hold:
        return None
    steps: list[list[Term]] = []
    for joint in joints:
        (x, y, z), (roll, pitch, yaw) = (
            joint.numbers("origin", it, (0.0,) * 3) for it in ("xyz", "rpy")
        )
        if (
            z
            or roll
            or pitch
            or "mimic" in joint.parts
            or "quat_xyzw" in joint.parts.get("origin", ())
        ):
            return None
        steps.append([Term("tx", x), Term("ty", y), Term("R", neat_degrees(yaw))])
        if joint.kind != "fixed":
            axis = dict(
                zip(("tx", "ty", "R"), joint.numbers("axis", "xyz", (1.0, 0.0, 0.0)), strict=True)
            )
            kind = max(axis, key=lambda it: abs(axis[it]))
            is_plain = sorted(map(abs, axis.values())) == [0, 0, 1]
            if (
                not is_plain
                or joint.kind not in MOVING
                or (kind == "R") == (joint.kind == "prismatic")
            ):
                return None
            steps[-1].append(Term(kind, axis[kind], is_joint=True))
    moving, notes = [it for it in joints if it.kind != "fixed"], list[str]()
    mappings = tuple(FileJoint(it.name, 1, 0.0) for it in moving)
    chain = chain_of(term for step in steps[1:] for term in step if term.value)
    base = steps[0][0].value, steps[0][1].value, joints[0].numbers("origin", "rpy", (0.0,) * 3)[2]
    arm = quiet_arm_of(chain, limits_of(moving, mappings, notes), base)
    return UrdfArm(arm, robot, mappings, tip, "xy", tuple(notes))


def _plain_lines(arm: Arm) -> list[str]:
    lines, parent, origin = [], "base", tuple(arm.base)
    for i, (length, limit) in enumerate(zip(arm.lengths, arm.limits, strict=True), 1):
        motion = _motion(Term("R", 1.0, is_joint=True), limit)
        lines += _joint(f"joint{i}", parent, f"link{i}", origin, *motion)
        lines += _link(arm, f"link{i}", Term("tx", length), has_mass=True)
        parent, origin = f"link{i}", (length, 0.0, 0.0)
    return lines + _joint("tip_joint", parent, "tip", origin)


def _chain_lines(arm: Arm) -> list[str]:
    """Each term is a joint of its own, so that the file reads back as the same text."""
    assert arm.chain
    terms, parent, number = arm.chain.terms, "foot", 0
    lines = [*_joint("base_joint", "base", parent, arm.base), '  <link name="foot"/>']
    for i, (term, following) in enumerate(zip(terms, [*terms[1:], Term("R", 0.0)], strict=True), 1):
        number += term.is_joint
        if term.is_joint:
            child, motion = f"link{number}", _motion(term, arm.limits[number - 1])
            lines += _joint(f"joint{number}", parent, child, (0.0, 0.0, 0.0), *motion)
        else:
            child, turn = f"part{i}", radians(term.value) if term.kind == "R" else 0.0
            lines += _joint(f"fixed{i}", parent, child, (term.move.real, term.move.imag, turn))
        lines += _link(arm, child, following, has_mass=term.is_joint)
        parent = child
    return lines + _joint(CHAIN_END, parent, "tip", (0.0, 0.0, 0.0))


def _motion(term: Term, limit: Limit | None) -> tuple[str, list[str]]:
    """Return a joint's type, and the lines that say how it moves."""
    kind = "prismatic" if term.kind != "R" else "revolute" if limit else "continuous"
    axis = " ".join(write_number(term.value * (term.kind == it)) for it in ("tx", "ty", "R"))
    lower, upper = (min(max(end, -10 * ENDLESS), 10 * ENDLESS) for end in limit or (-1e99, 1e99))
    ends = "" if kind == "continuous" else f'lower="{lower!r}" upper="{upper!r}" '
    return kind, [f'    <axis xyz="{axis}"/>', f'    <limit {ends}effort="100" velocity="1"/>']


def _joint(
    name: str,
    parent: str,
    child: str,
    origin: Sequence[float],
    kind: str = "fixed",
    more: Sequence[str] = (),
) -> list[str]:
    x, y, yaw = map(write_number, origin)
    return [
        f'  <joint name="{name}" type="{kind}">',
        f'    <parent link="{parent}"/>',
        f'    <child link="{child}"/>',
        f'    <origin xyz="{x} {y} 0" rpy="0 0 {yaw}"/>',
        *more,
        "  </joint>",
    ]


def _link(arm: Arm, name: str, rod: Term, has_mass: bool) -> list[str]:
    """A simulator wants a mass on each link that moves. This is a kilogram, as a ball."""
    end, lines = 0j if rod.is_joint else rod.move, [f'  <link name="{name}">']
    middle = f'xyz="{write_number(end.real / 2)} {write_number(end.imag / 2)} 0"'
    if has_mass:
        spin = write_number(max((abs(end) or arm.size / 4) ** 2 / 12, 1e-9))
        lines += [
            "    <inertial>",
            f"      <origin {middle}/>",
            '      <mass value="1"/>',
            f'      <inertia ixx="{spin}" iyy="{spin}" izz="{spin}" ixy="0" ixz="0" iyz="0"/>',
            "    </inertial>",
        ]
    if end:
        length, radius = write_number(abs(end)), write_number(arm.thickness / 2 or arm.size / 50)
        lines += [
            "    <visual>",
            f'      <origin {middle} rpy="0 {pi / 2} {pi / 2 if end.imag else 0}"/>',
            f'      <geometry><cylinder length="{length}" radius="{radius}"/></geometry>',
            "    </visual>",
        ]
    return [*lines, "  </link>"]
