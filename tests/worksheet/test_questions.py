from math import cos, degrees, hypot, pi

import numpy as np
import pytest

from pykin.model.errors import PykinError
from tests.worksheet.sheets import both_branches, question, tip_of

TARGET, POSE = "lengths=4,3&target=0,5", "lengths=1,0.8&angles=30,60"
J = np.array([[-1.3, -0.8], [cos(pi / 6), 0.0]])
RATES, TORQUES = np.degrees(np.linalg.solve(J, [0.5, 0.2])), J.T @ [2, -1]
MOVE = "lengths=1,0.8&start=-30,100&angles=60,40&speed=60&accel=120"


def mark(ask, scene, values, units="degrees", more=""):
    texts = (
        values.split("; ") if isinstance(values, str) else [f"{it:.4f}" for it in np.ravel(values)]
    )
    return question(ask, scene, more).mark(texts, units)


@pytest.mark.parametrize(
    ("ask", "scene", "values"),
    [
        ("solutions", TARGET, both_branches(4, 3, 0, 5)),
        ("solutions", TARGET, "126,87; −90°; 53; pi/2"),
        ("solutions", TARGET, "413.1; -3π/2; 2.214 rad; 270"),
        ("solutions", "target=3,0", "none"),
        ("solutions", "lengths=1,1&target=2,0", "; ; 0; 0"),
        ("solutions", "chain=R(q1) tx(0.2) ty(q2)&target=-2,-3", "149.49; 3.6; -36.87; -3.6"),
        ("tip", POSE, "sqrt(3)/2; 1,3"),
        ("tip", POSE, "0.87; 13/10"),
        ("tip", "lengths=0.3,0.2&angles=20,50", "0.35; 0.29"),
        ("tip", "lengths=225,175&angles=20,50&base=100,0,90", "-141; 271"),
        ("count", TARGET, "2"),
        ("count", "target=0.8,1.1&limits=-60:60,free", "one"),
        ("count", "lengths=1,1,1&target=1,1", "∞"),
        ("jacobian", POSE, J),
        ("jacobian", f"{POSE}&symbols=pose", [*J, [1, 1]]),
        ("rates", f"{POSE}&velocity=0.5,0.2", RATES),
        ("torques", f"{POSE}&force=2,-1", TORQUES),
        ("torques", "lengths=300,200&angles=30,60&force=0,-10", "-2,598; 0"),
        ("duration", MOVE, "2 s"),
        ("duration", f"{MOVE}&profile=cubic", "2.25"),
        ("reach", TARGET, np.radians([53.5, 90])),
        ("singular", POSE, [1, pi]),
        ("singular", "chain=R(q1) tx(q2)&limits=free,0:2", [1, 0]),
    ],
)
def test_a_right_answer_is_accepted_however_it_is_written(ask, scene, values):
    assert mark(ask, scene, values).right


@pytest.mark.parametrize(
    ("ask", "scene", "values", "slip"),
    [
        ("solutions", TARGET, np.radians(both_branches(4, 3, 0, 5)), "degrees"),
        ("solutions", TARGET, "53.1; 143.1; 126.9; 36.9", "absolute-angles"),
        ("solutions", TARGET, "53.1; 90", "missed-solution"),
        ("solutions", TARGET, "53.1; 90; 53.1; 450", "missed-solution"),
        ("solutions", TARGET, "none", "missed-solution"),
        ("solutions", TARGET, "53.1; -90; 126.9; 90", "mixed-branches"),
        ("solutions", TARGET, "-126.9; 90", "atan"),
        ("solutions", f"{TARGET}&limits=0:90,free", "53.1; 90; 126.9; -90", "other-branch"),
        ("solutions", "target=3,0", "0; 0", "no-reach-check"),
        ("solutions", TARGET, "55; 90; 126.9; -90", ""),
        ("tip", POSE, tip_of([1, 0.8], [30, 60]), "degrees"),
        ("tip", POSE, tip_of([1, 0.8], [pi / 6, pi / 6]), "absolute-angles"),
        ("tip", POSE, tip_of([1, 0.8], [pi / 6, -pi / 3]), "other-branch"),
        ("tip", POSE, "1.3; 0.866", "swapped-axes"),
        ("tip", POSE, "1; 1.3", "rounding"),
        ("tip", POSE, "0.896; 1.3", ""),
        ("count", "target=0.8,1.1&limits=-60:60,free", "2", "limits"),
        ("jacobian", POSE, J.T, "transposed"),
        ("jacobian", POSE, abs(J), "sign"),
        ("rates", f"{POSE}&velocity=0.5,0.2", np.radians(RATES), "degrees"),
        ("torques", f"{POSE}&force=2,-1", -TORQUES, "sign"),
        ("torques", f"{POSE}&force=2,-1", J @ [2, -1], "transposed"),
        ("torques", "lengths=300,200&angles=30,60&force=0,-10", "1; 1", ""),
        ("singular", POSE, [1, 0.09], ""),
        ("duration", MOVE, "3.5", "added-times"),
        ("duration", MOVE, "1.73", "one-limit"),
        ("reach", TARGET, np.radians([60, 90]), ""),
        ("singular", POSE, [1, 0.5], ""),
    ],
)
def test_a_wrong_answer_has_its_slip_named_and_no_other(ask, scene, values, slip):
    verdict = mark(ask, scene, values)
    assert (verdict.right, verdict.slip) == (False, slip), verdict


def test_a_branch_that_is_asked_for_is_the_only_right_one():
    up = 'branch = "elbow-up"'
    assert mark("solutions", TARGET, "126.9; -90", more=up).right
    assert mark("solutions", TARGET, "53.1; 90", more=up).slip == "other-branch"
    assert mark("reach", TARGET, np.radians([53.1, 90]), more=up).slip == "other-branch"


@pytest.mark.parametrize(
    "text",
    ["", "abc", "1/0", "9**9**9", "1e999", "__import__('os')", "1.2.3", "(" * 59, "sqrt(-1)"],
)
def test_what_is_no_number_is_refused_and_not_marked(text):
    with pytest.raises(PykinError, match=r"\bx\b"):
        question("tip", POSE).mark([text, "1"], "degrees")


STUDENTS = [f"s{i}@example.org" for i in range(40)]


def variants(ask, scene):
    return [question(ask, scene, "vary = true", student) for student in STUDENTS]


def is_round(value, step):
    return abs(value / step - round(value / step)) < 1e-9


@pytest.mark.parametrize(
    ("scene", "count"),
    [
        ("target=1.2,0.5", 2),
        ("target=1.6,1.2", 0),
        ("lengths=1.3,0.5&target=0.2,0.3", 0),
        ("target=0.8,1.1&limits=-60:60,free", 1),
    ],
)
def test_variants_keep_the_count_in_round_numbers_clear_of_the_borders(scene, count):
    scenes = [it.scene for it in variants("count", scene)]
    assert len(set(scenes)) > 30
    for it in scenes:
        (l1, l2), r = it.lengths, hypot(*it.target)
        assert all(is_round(value, 0.05) for value in (l1, l2, *it.target))
        assert min(abs(r - l1 - l2), abs(r - abs(l1 - l2))) > 0.03 * (l1 + l2)
        firsts = both_branches(l1, l2, *it.target)[::2] if abs(l1 - l2) < r < l1 + l2 else []
        stop = 60 if it.limits else 1e9
        assert sum(abs(q1) < stop for q1 in firsts) == count
        assert all(abs(abs(q1) - stop) > 1 for q1 in firsts)


def test_a_borderline_scene_stays_one():
    scenes = [it.scene for it in variants("solutions", "lengths=1.2,0.8&target=1.6,1.2")]
    assert len(set(scenes)) > 15
    assert [hypot(*it.target) for it in scenes] == pytest.approx([sum(it.lengths) for it in scenes])
    straight = [it.scene for it in variants("jacobian", "angles=30,0")]
    assert (len(set(straight)) > 15, {it.angles[1] for it in straight}) == (True, {0})


def test_a_varied_pose_is_round_keeps_its_branch_and_is_marked_by_its_own_numbers():
    for it in variants("tip", "lengths=300,200,200&angles=20,-70,40"):
        lengths, angles = it.scene.lengths, it.scene.angles
        assert all(is_round(degrees(q), 5) for q in angles)
        assert (lengths[0] > lengths[1] == lengths[2], angles[1] < 0 < angles[2]) == (True, True)
        assert it.mark([f"{v:.0f}" for v in tip_of(lengths, angles)], "degrees").right


def test_a_name_gives_the_same_numbers_however_it_is_typed():
    first, second = (
        question("tip", POSE, "vary = true", it).scene for it in ("Zoë  Li", " zoe\u0308 LI")
    )
    assert first == second != question("tip", POSE).scene


@pytest.mark.parametrize(
    ("ask", "scene"),
    [
        ("solutions", "lengths=1,0.8,0.5&target=1.2,1,90&base=0.5,0,30"),
        ("solutions", "chain=R(q1) tx(q2) R(q3) tx(0.6)&limits=free,0.3:3,free&target=2,0.4,-90"),
        ("solutions", "target=0.8,1.1&obstacles=circle:0.9,0.3,0.2"),
        ("rates", "lengths=1,1,1&angles=10,60,30&velocity=1,0,45&units=radians"),
        ("torques", "chain=R(q1) tx(0.2) ty(q2)&angles=30,1.5"),
        ("duration", f"{MOVE}&limits=-90:90,0:120"),
        ("reach", "lengths=1,1,1,1&target=2,1"),
        ("singular", POSE),
    ],
)
def test_every_kind_of_scene_varies_and_keeps_its_character(ask, scene):
    found = [question(ask, scene, "vary = true", student) for student in STUDENTS[:8]]
    assert len({it.scene for it in found}) > 4
    assert all(it.character() == question(ask, scene).character() for it in found)
