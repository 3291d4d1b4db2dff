import io
import re
from pathlib import Path

import numpy as np
import pytest
import yourdfpy

from pykin import Arm, PykinError, forward
from pykin.formats import read_urdf, write_urdf

ODD = (Path(__file__).parent.parent / "fixtures" / "odd_arm.urdf").read_text()
SLIDE = """<link name="quill"/><joint name="slide" type="prismatic"><parent link="tip"/>
<child link="quill"/><origin rpy="3.14 0 0"/><axis xyz="0 0 1"/></joint></robot>"""
PLAIN = write_urdf(Arm([0.4, 0.3], [(-1, 2), None]))


def their_tip(text, values, link):
    robot = yourdfpy.URDF.load(io.BytesIO(text.encode()), load_meshes=False)
    robot.update_cfg(values)
    return robot.get_transform(link)


def test_an_exported_arm_moves_the_same_in_another_parser():
    arm = Arm([1, 0.8, 0.5], [(-2, 1), None, (0, 3)], base=(0.5, -1, 0.7))
    text = write_urdf(arm, 'a "<name>" & more')
    for q in np.random.default_rng(0).uniform(-2, 2, (5, 3)):
        pose = their_tip(text, {f"joint{i + 1}": v for i, v in enumerate(q)}, "tip")
        assert pose[np.ix_([0, 1, 3], [0, 1, 3])] == pytest.approx(np.array(forward(arm, q).matrix))
    again = read_urdf(text.encode())
    assert (again.name, again.arm.limits) == ('a "<name>" & more', arm.limits)
    assert (*again.arm.lengths, *again.arm.base) == pytest.approx((*arm.lengths, *arm.base))


@pytest.mark.parametrize(
    ("mount", "plane", "axes"),
    [
        ("1.5707963267948966 0 0", "xz", [0, 2]),
        ("0 0 1", "xy", [0, 1]),
        ("3.141592653589793 0 0", "xy", [0, 1]),
        ("0 1.5707963267948966 0", "yz", [1, 2]),
    ],
)
def test_an_odd_arm_moves_as_another_parser_says(mount, plane, axes):
    text = ODD.replace('rpy="1.5707963267948966 0 0"', f'rpy="{mount}"')
    robot = read_urdf(text.encode())
    assert (robot.plane, [j.name for j in robot.joints]) == (plane, ["shoulder", "elbow", "wrist"])
    for values in np.random.default_rng(1).uniform(-2, 2, (5, 3)):
        theirs = their_tip(
            text, dict(zip(["shoulder", "elbow", "wrist"], values, strict=True)), "tool"
        )
        angles = robot.to_angles(values)
        assert forward(robot.arm, angles)[:2] == pytest.approx(theirs[axes, 3], abs=1e-12)
        assert robot.to_values(angles) == pytest.approx(values)
    ends = [robot.to_values([0, end, 0])[1] for end in robot.arm.limits[1]]
    assert (sorted(ends), robot.arm.limits[2]) == (pytest.approx([0.2, 2.5]), None)


def test_a_tilted_plane_keeps_the_lengths():
    robot = read_urdf(ODD.replace('rpy="1.5707963267948966 0 0"', 'rpy="0.5 0.3 0"').encode())
    assert (robot.plane, robot.arm.lengths) == (
        "tilted",
        pytest.approx((np.hypot(0.1, 0.4), 0.35, 0.15)),
    )


@pytest.mark.parametrize(
    "content",
    [
        ("\n\n" + ODD).replace("\n", "\r\n").encode("utf-16"),
        ODD.replace("<robot ", '<robot xmlns="urn:example:urdf" ').encode(),
        re.sub(r"<(/?)(?!vendor|\?)(\w)", r"<\1u:\2", ODD)
        .replace("name=", 'xmlns:u="urn:u" name=', 1)
        .encode(),
    ],
)
def test_encodings_and_namespaces_change_nothing(content):
    assert read_urdf(content) == read_urdf(ODD.encode())


def test_a_short_pi_is_taken_as_pi_and_said():
    robot = read_urdf(ODD.replace("3.141592653589793", "3.14").encode())
    assert robot.arm.lengths == pytest.approx(read_urdf(ODD.encode()).arm.lengths, abs=1e-4)
    assert "taken as parallel" in robot.notes[0]


def test_a_slide_is_held_at_zero_and_said():
    robot = read_urdf(PLAIN.replace("</robot>", SLIDE).encode())
    assert robot.arm.lengths == (0.4, 0.3)
    assert robot.notes == ('The prismatic joint "slide" is held at zero.',)


def test_several_tips_or_no_last_length_are_asked_for():
    two = ODD.replace('xyz="0.02 0.15 0" rpy', 'xyz="0 0.25 0" rpy').encode()
    with pytest.raises(PykinError, match='--tip: "flange", "tool"'):
        read_urdf(two)
    assert read_urdf(two, tip="tool").arm.lengths[-1] == pytest.approx(0.25)
    with pytest.raises(PykinError, match=r'"wrist".*--last-length.*--tip: "upper"'):
        read_urdf(two, tip="hand")
    assert read_urdf(two, tip="hand", last_length=0.1).arm.lengths[-1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"2 0 0"', '"0 1 0"', 'line 22: joint "wrist" makes the arm non-planar'),
        ('"continuous"', '"floating"', '"wrist" has the type "floating"'),
        ("0.35 0 0", "${reach} 0 0", "unexpanded xacro. Run `xacro"),
        ("<vendor:joint", "<xacro:include", "unexpanded xacro"),
        ("0.35 0 0", "0,35 0 0", '"0,35" is not a number'),
        ("0.35 0 0", "0 0 0.35", '"wrist" turns about the same line'),
        ('lower="0.2"', 'lower="3"', "reversed limits"),
        ('<parent link="world"/>', '<parent link="hand"/>', "closed loop"),
        ("</robot>", "", "not well-formed"),
        ("<robot", '<!DOCTYPE robot [<!ENTITY a "aaaa">]><robot', "entity"),
    ],
)
def test_what_is_no_planar_arm_is_refused_with_the_cause(old, new, said):
    with pytest.raises(PykinError, match=said):
        read_urdf(ODD.replace(old, new).encode())
