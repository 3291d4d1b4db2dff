"""Export an arm as URDF, in the xy plane."""

import re
from math import pi

from pykin.formats.numbers import write_number
from pykin.model.arm import Arm, check_arm

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def write_urdf(arm: Arm, name: str = "arm") -> str:
    """Return a URDF whose joints joint1, joint2, ... are the arm's, and whose last link is "tip".

    Lengths are written as they are. URDF readers take them as metres.
    """
    check_arm(arm)
    title = re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(name)).translate(_ESCAPES)
    radius = write_number(arm.thickness / 2 or arm.reach / 50)
    x, y, yaw = map(write_number, arm.base)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<robot name="{title}">',
        '  <link name="base"/>',
    ]
    parent, origin = "base", f'<origin xyz="{x} {y} 0" rpy="0 0 {yaw}"/>'
    for i, (length, limit) in enumerate(zip(arm.lengths, arm.limits, strict=True), 1):
        size = write_number(length)
        ends = f'lower="{limit[0]!r}" upper="{limit[1]!r}" ' if limit else ""
        lines += [
            f'  <joint name="joint{i}" type="{"revolute" if limit else "continuous"}">',
            f'    <parent link="{parent}"/>',
            f'    <child link="link{i}"/>',
            f"    {origin}",
            '    <axis xyz="0 0 1"/>',
            f'    <limit {ends}effort="100" velocity="1"/>',
            "  </joint>",
            f'  <link name="link{i}">',
            "    <visual>",
            f'      <origin xyz="{write_number(length / 2)} 0 0" rpy="0 {pi / 2} 0"/>',
            f'      <geometry><cylinder length="{size}" radius="{radius}"/></geometry>',
            "    </visual>",
            "  </link>",
        ]
        parent, origin = f"link{i}", f'<origin xyz="{size} 0 0" rpy="0 0 0"/>'
    lines += [
        '  <joint name="tip_joint" type="fixed">',
        f'    <parent link="{parent}"/>',
        '    <child link="tip"/>',
        f"    {origin}",
        "  </joint>",
        '  <link name="tip"/>',
        "</robot>",
    ]
    return "\n".join(lines) + "\n"
