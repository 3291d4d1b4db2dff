import subprocess
import sys
from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot

from pykin.scene.model import LESSONS
from pykin.scene.presets import PRESETS
from tests.app.driver import Driver

FIXTURES = Path(__file__).parent.parent / "fixtures"


def drop(page, name, text):
    return page.send({"id": "file", "name": name, "value": b64encode(text.encode()).decode()})


@pytest.mark.parametrize("lesson", LESSONS)
@pytest.mark.parametrize("preset", PRESETS)
def test_every_lesson_shows_every_preset_and_its_link_loses_nothing(lesson, preset):
    page = Driver()
    page.do("preset", preset)
    assert page.detail["solutions"]
    page.do("lesson", lesson)
    again = Driver(page.detail["scene"])
    assert again.detail["angles"] == pytest.approx(page.detail["angles"], abs=1e-3)
    assert again.status == page.status
    assert page.shapes(kind="arm", role="chosen")


def test_a_whole_drag_is_one_step_to_undo():
    page = Driver("lengths=1,1&target=1,1")
    for x in 1.1, 1.2:
        page.do("target", point=[x, 1], live=True)
    page.do("target", point=[1.3, 1])
    page.do("set:units", "radians")
    page.do("undo")
    assert (page.detail["target"], page.view["history"]) == ([1, 1], {"undo": False, "redo": True})
    page.do("redo")
    assert (page.detail["target"], page.view["chrome"]["units"]) == ([1.3, 1], "radians")


@pytest.mark.parametrize(
    ("action", "typed", "said"),
    [
        ("length:0", "0", "0 is not greater than zero."),
        ("length:0", "1.2.3", '"1.2.3" is not a number.'),
        ("coordinate:0", "", "Enter a number."),
        ("turn:1", "120", "Joint 2 turns only from −100.0° to 100.0°."),
        ("limit:1.0", "110", "The lower limit, 110.0°, would be above the upper, 100.0°."),
    ],
)
def test_a_bad_entry_is_refused_and_the_scene_stays(action, typed, said):
    page = Driver("lengths=1,1&limits=free,-100:100&target=1,1")
    before = page.detail
    assert page.do(action, typed)["error"] == {"id": action, "text": said}
    assert page.detail == before


def test_commas_signs_and_pi_can_be_typed():
    page = Driver()
    page.do("length:0", " 1,5 ")
    page.do("turn:0", "−30°")
    page.do("set:units", "radians")
    page.do("turn:1", "pi/2")
    assert (page.detail["lengths"], page.detail["angles"]) == ([1.5, 0.8], pytest.approx([-30, 90]))


def test_links_go_from_1_to_50():
    page = Driver("lengths=1")
    assert "at least one" in page.do("remove:0")["error"]["text"]
    replies = [page.do("add") for _ in range(50)]
    assert (len(page.detail["lengths"]), "error" in replies[-1]) == (50, True)


def test_a_locked_arm_cannot_be_changed_but_still_moves():
    page = Driver("lengths=1,1&lock=1")
    assert all(
        "locked" in page.do(*action)["error"]["text"] for action in [("add",), ("preset", "Snake")]
    )
    page.do("lesson", "redundancy")
    page.do("target", point=[0, 1])
    assert (page.detail["lengths"], page.detail["target"], page.blocks(id="fold:arm")) == (
        [1, 1],
        [0, 1],
        [],
    )


def test_the_chosen_branch_comes_back_after_a_limit_has_ruled_it_out():
    page = Driver("lengths=1,1&limits=-90:100,free&target=1,1&elbow=up")
    page.do("target", point=[0, 1.4])
    assert page.detail["branch"] == "elbow-down"
    assert page.shapes(kind="label", text="elbow-up: joint 1 past its limit")
    page.do("target", point=[1, 1])
    assert page.detail["branch"] == "elbow-up"


@pytest.mark.parametrize("links", [3, 7])
def test_a_dragged_joint_leaves_the_tip_pinned(links):
    page = Driver(
        f"lengths={','.join([str(2.4 / links)] * links)}&target=1.2,0.6&lesson=redundancy"
    )
    before = np.array(page.shapes(role="chosen")[0]["points"])
    pointer = before[1] + [0.2, 0.3]
    page.do("pin:1", point=[*pointer])
    after = np.array(page.shapes(role="chosen")[0]["points"])
    assert after[-1] == pytest.approx([1.2, 0.6], abs=1e-8)
    assert np.linalg.norm(after[1] - pointer) < np.linalg.norm(before[1] - pointer) - 0.03


def test_planning_comes_in_slices_and_can_be_cancelled():
    page = Driver(
        "v=1&lengths=1,1&lesson=obstacles&start=0,0&target=1,0.1&obstacles=circle:0.3,0.3,0.1;circle:0.3,-0.3,0.1"
    )
    assert page.send({"id": "target", "point": [-1.5, 0]})["busy"]
    assert page.status["name"] == "working"
    page.do("plan:cancel")
    assert page.status["name"] == "solved"
    page.do("plan:again")
    assert page.status["name"] == "no-path"


def test_a_table_goes_in_and_its_angles_come_out():
    page = Driver("lengths=300,200")
    drop(page, "a.csv", "X (mm);Y (mm)\n340;0\n360,0;0")
    page.do("absolute", False)
    lines = page.do("table")["download"]["text"].splitlines()
    assert (lines[0], len(lines)) == ("x,y,q1,q2", 3)
    assert [*map(float, lines[2].split(","))] == pytest.approx(
        [360, 0, -33.748776, 90.190986], abs=1e-6
    )
    assert "a.csv, line 2" in drop(page, "a.csv", "x,y\n1,z")["error"]["text"]


def test_a_urdf_with_several_tips_asks_which():
    page = Driver()
    drop(
        page,
        "a.urdf",
        (FIXTURES / "odd_arm.urdf").read_text().replace('0.02 0.15 0" rpy', '0 0.25 0" rpy'),
    )
    assert [name for name, _ in page.blocks(id="answer:tip")[0]["options"]] == [
        "",
        "flange",
        "tool",
    ]
    page.do("answer:tip", "tool")
    assert page.detail["lengths"][1:] == pytest.approx([0.35, 0.25])
    assert page.blocks(name="The file's joints")[0]["rows"][1]["cells"][0] == "elbow"


@pytest.mark.parametrize("lesson", LESSONS)
def test_copy_as_python_reproduces_the_scene(lesson, monkeypatch):
    page = Driver(f"lesson={lesson}&elbow=up&title=%22%0Araise%20$%5C$")
    space = {}
    pyplot.switch_backend("agg")
    monkeypatch.setattr(pyplot, "show", lambda: None)
    exec(page.do("save:python")["download"]["copy"], space)
    assert np.degrees(space["result"].solutions[0].angles) == pytest.approx(page.detail["angles"])
    assert space["ax"].figure.get_suptitle() == '"\nraise $\\$'
    space["ax"].figure.canvas.draw()
    pyplot.close("all")


def test_lessons_are_imported_only_when_they_are_shown():
    code = "from tests.app.driver import *; import sys; Driver(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [
        name
        for name in loaded
        if name.startswith(("pykin.app.lessons.", "pykin.teach", "pykin.motion"))
    ] == ["pykin.app.lessons.lesson", "pykin.app.lessons.explore"]


def test_lessons_lend_their_own_arm_say_so_and_leave_a_visitors_arm_alone():
    page = Driver()
    assert "its own arm" in page.do("lesson", "redundancy")["hint"]
    assert len(page.detail["lengths"]) == 3
    page.do("lesson", "obstacles")
    assert (len(page.detail["lengths"]), page.status["text"][:7]) == (2, "Planned")
    page = Driver("lengths=2,1&target=1,-2&lesson=obstacles")
    page.do("lesson", "redundancy")
    assert (page.detail["lengths"], page.detail["target"]) == ([2, 1], [1, -2])


def test_a_long_arm_s_proof_is_worked_out_in_slices_and_then_replaces_the_answer():
    page = Driver()
    link = f"lengths={','.join(['0.1'] * 40)}&limits={','.join(['-3:2.5'] * 40)}&target=-1,1"
    page.send({"id": "open", "value": link})
    assert (page.status["name"], page.view["report"]["provisional"]) == ("working", True)
    while page.reply["busy"]:
        page.send({"id": "work"})
    assert (page.status["name"], page.view["report"]["provisional"]) == ("out-of-limits", False)
    assert page.detail == Driver(link).detail
    assert not page.view["history"]["undo"]


@pytest.mark.parametrize("lesson", LESSONS)
@pytest.mark.parametrize("scene", ["", "&limits=-10:10,20:100,-5:5&target=-1,0.5,30"])
def test_messages_follow_the_unit_of_angle_and_the_host_is_told_degrees(lesson, scene):
    page = Driver(f"lesson={lesson}&lengths=1,0.8,0.5{scene}")
    reason = page.detail["reason"]
    page.do("set:units", "radians")
    assert "°" not in str([page.status, page.view["shapes"], page.view["blocks"]])
    assert (page.detail["reason"], "°" in reason) == (reason, bool(scene))


def test_forward_names_only_the_frames_of_its_step():
    page = Driver("lengths=1,1,1&angles=10,20,30&lesson=forward&steps=1")
    assert [it["q"] for it in page.shapes(kind="axes", look="")] == ["j3", "j2"]
    assert len(page.shapes(kind="axes", look="faded")) == 2
    assert not page.shapes(text="$x_{1}$")
