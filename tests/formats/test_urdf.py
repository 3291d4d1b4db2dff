import io
import re
from pathlib import Path

import mujoco
import numpy as np
import pinocchio
import pytest
import yourdfpy

from pykin import Arm, PykinError, forward
from pykin.formats import read_urdf, write_urdf
from tests import chains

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
    with pytest.raises(
        PykinError, match=r'"wrist".*--last-length.*--tip: "spacer", "flange", "tool"\.'
    ):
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


def robot(*joints, version=""):
    """A serial robot from (type, origin, axis), with links l0, l1, ... and joints j1, j2, ..."""
    lines = ['<link name="l0"/>']
    for i, (kind, origin, axis, *more) in enumerate(joints, 1):
        lines.append(
            f'<link name="l{i}"/><joint name="j{i}" type="{kind}"><parent link="l{i - 1}"/><child link="l{i}"/>'
            f'<origin {origin}/><axis xyz="{axis}"/>{"".join(more)}<limit lower="-2" upper="2.5" effort="1" velocity="1"/></joint>'
        )
    return f'<robot name="r" {version}>{"".join(lines)}</robot>'


def by_pinocchio(text, values, link):
    model = pinocchio.buildModelFromXML(text)
    data = model.createData()
    pinocchio.framesForwardKinematics(model, data, np.array(values, float))
    return data.oMf[model.getFrameId(link)].homogeneous.copy()


@pytest.mark.parametrize("kinds", ["RR", "RP", "PR", "PP", "RPR", "RRRP"])
def test_a_written_chain_loads_in_mujoco_and_pinocchio_and_reads_back(kinds):
    rng = np.random.default_rng(0)
    for trial in range(4):
        text = (
            chains.random_text(rng, kinds, plain_numbers=trial % 2)
            if trial
            else "R(q1) tx(1) R(q2) tx(0.8)"
        )
        count = len(chains.slides(text))
        arm, q = (
            Arm.from_chain(text, [(-2, 2)] * count, rng.uniform(-1, 1, 3)),
            rng.uniform(-2, 2, count),
        )
        written = write_urdf(arm)
        flat = by_pinocchio(written, q, "tip")[np.ix_([0, 1, 3], [0, 1, 3])]
        assert flat == pytest.approx(chains.matrices(text, q, arm.base)[-1], abs=1e-9)
        assert mujoco.MjModel.from_xml_string(written).nq == count
        assert not trial or read_urdf(written.encode()).arm == arm
        free = Arm.from_chain(text)
        assert mujoco.MjModel.from_xml_string(write_urdf(free)).nq == count
        assert read_urdf(write_urdf(free).encode()).arm == free


@pytest.mark.parametrize("tool", [[], [("fixed", 'xyz="0 0 0.1" rpy="0 0 0.4"', "0 0 1")]])
def test_a_four_axis_scara_has_the_heading_of_its_last_frame(tool):
    text = robot(
        ("revolute", 'xyz="0 0 0.3"', "0 0 1"),
        ("revolute", 'xyz="0.2 0.05 0"', "0 0 1"),
        ("prismatic", 'xyz="0.15 0 0" rpy="3.141592653589793 0 0.3"', "0 0 1"),
        ("revolute", 'xyz="0 0 0.1"', "0 0 1"),
        *tool,
    )
    found = read_urdf(text.encode())
    theirs = by_pinocchio(text, [0.3, -0.5, 0, 0.7], f"l{4 + len(tool)}")
    tip = forward(found.arm, found.to_angles([0.3, -0.5, 0.7]))
    assert tip == pytest.approx((*theirs[:2, 3], np.arctan2(theirs[1, 0], theirs[0, 0])))
    assert read_urdf(text.encode(), last_length=0.1).arm.lengths[-1] == pytest.approx(0.1)


@pytest.mark.parametrize("kinds", ["RP", "PR", "PP", "RPR", "PRP"])
def test_slides_in_the_plane_open(kinds):
    rng = np.random.default_rng(1)
    origins = ('xyz="{} {} {}" rpy="0 0 {}"'.format(*rng.uniform(-1, 1, 4)) for _ in range(9))
    joints = [
        ("revolute", next(origins), "0 0 -1")
        if it == "R"
        else ("prismatic", next(origins), "0.6 0.8 0")
        for it in kinds
    ]
    text, q = robot(*joints, ("fixed", next(origins), "0 0 1")), rng.uniform(-2, 2, len(kinds))
    found = read_urdf(text.encode())
    assert forward(found.arm, found.to_angles(q))[:2] == pytest.approx(
        by_pinocchio(text, q, f"l{len(q) + 1}")[:2, 3]
    )
    assert found.limits == [pytest.approx((-2, 2.5))] * len(q)


SIX_AXES = robot(
    *(
        ("revolute", f'xyz="{at}"', axis)
        for at, axis in [
            ("0 0 .3", "0 0 1"),
            (".1 0 .1", "0 1 0"),
            ("0 0 .5", "0 1 0"),
            (".1 0 .1", "1 0 0"),
            (".4 0 0", "0 1 0"),
            (".1 0 0", "1 0 0"),
        ]
    ),
    ("fixed", 'xyz=".05 0 0"', "0 0 1"),
)


def test_a_refusal_suggests_the_hold_that_works():
    with pytest.raises(PykinError, match=r"non-planar.*add --hold j1=0 --hold j4=0 --hold j6=0\."):
        read_urdf(SIX_AXES.encode())
    found = read_urdf(SIX_AXES.encode(), hold={"j1": np.pi / 2, "j4": np.pi, "j6": 1})
    theirs = by_pinocchio(SIX_AXES, [np.pi / 2, 0.3, -0.5, np.pi, 0.7, 1], "l7")
    assert (found.plane, forward(found.arm, found.to_angles([0.3, -0.5, 0.7]))[:2]) == (
        "yz",
        pytest.approx(theirs[1:3, 3]),
    )
    with pytest.raises(PykinError, match=r'no joint "hip" to hold\. It has "j1"'):
        read_urdf(SIX_AXES.encode(), hold={"hip": 0})


def test_quaternions_repeated_elements_and_huge_limits_are_read_as_urdfdom_does():
    again = '<origin xyz="9 9 9"/><limit lower="-1.79769e+308" upper="1.79769e+308" effort="1" velocity="1"/>'
    joints = (
        ("revolute", 'xyz="1 0 0" quat_xyzw="0 0 1 2"', "0 0 1", again),
        ("fixed", 'xyz=".5 .1 0"', "0 0 1"),
    )
    text = robot(*joints, version='version="1.1"')
    found = read_urdf(text.encode())
    assert forward(found.arm, found.to_angles([0.3]))[:2] == pytest.approx(
        by_pinocchio(text, [0.3], "l2")[:2, 3]
    )
    assert found.arm.limits == (None,)
    with pytest.raises(PykinError, match="both rpy and quat_xyzw"):
        read_urdf(text.replace("quat_xyzw", 'rpy="0 0 1" quat_xyzw').encode())
