import json
import re
from base64 import b64encode
from urllib.parse import quote

import pytest

from pykin.scene.model import LESSONS
from pykin.worksheet.file import read_worksheet
from pykin.worksheet.hand_in import read_work
from tests.app.driver import Driver
from tests.worksheet.sheets import EVERY_FIELD, both_branches, sheet_text, tip_of

SOLUTIONS = sheet_text("solutions", "lengths=1,0.8&target=1.2,0.5")


def at_work(text, student="Ada", work=None, link="", **more):
    page = Driver(f"worksheet={quote(text)}{link}")
    page.do("sheet:resume", work, student=student, **more)
    return page


def answer(page, *values):
    for place, value in enumerate(values):
        page.do(f"sheet:type.{place}", str(value))
    return page.do("sheet:check")


def drop(page, name, text):
    return page.send({"id": "file", "name": name, "value": b64encode(text.encode()).decode()})


def numbers_shown(page):
    view = {**page.view, "sheet": None, "report": page.view["report"]["detail"] | {"scene": ""}}
    text = json.dumps([view, page.view["report"]["spoken"]], ensure_ascii=False)
    return [abs(float(it)) for it in re.findall(r"\d+\.\d+", text)]


@pytest.mark.parametrize(
    ("text", "secrets"),
    [
        (SOLUTIONS, both_branches(1, 0.8, 1.2, 0.5)),
        (sheet_text("reach", "lengths=1,0.8&target=1.2,0.5"), both_branches(1, 0.8, 1.2, 0.5)),
        (sheet_text("tip", "lengths=1,0.8&angles=30,45"), tip_of([1, 0.8], [0.5236, 0.7854])),
        (sheet_text("duration", "lengths=1&start=0&angles=20&speed=60&accel=120"), [0.8165]),
    ],
)
def test_an_open_question_gives_nothing_away_whatever_is_pressed(text, secrets):
    def leaks():
        return [
            it
            for it in secrets
            if any(abs(abs(it) / n - 1) < 0.004 for n in numbers_shown(page) if n)
        ]

    page = at_work(text)
    for action in ("lesson", "inverse"), ("swap",), ("set:zones", True), ("undo",), ("sheet:show",):
        page.do(*action)
    page.do("target", point=[1, 1])
    assert "error" in page.do("save:python")
    assert (leaks(), page.view["region"], page.shapes(kind="arm", branch="elbow-up")) == (
        [],
        [],
        [],
    )
    answer(page, 5, 5)
    assert leaks() == []
    page.do("sheet:show")
    assert leaks() == list(secrets)
    assert page.blocks(kind="steps")


def test_tries_are_counted_and_what_cannot_be_read_costs_none():
    page = at_work(SOLUTIONS)
    assert "answer" not in answer(page, "x", 1)
    assert '"x" is not a number' in page.blocks(part="complaint")[0]["text"]
    assert answer(page, 1, 1)["answer"]["tries"] == 1
    assert page.shapes(role="student")[0]["points"][-1] == pytest.approx([1.7994, 0.0454], abs=1e-3)
    assert "answer" not in page.do("sheet:check")
    assert [answer(page, it, 1)["answer"]["tries"] for it in (2, 3)] == [2, 3]
    assert "answer" not in answer(page, *both_branches(1, 0.8, 1.2, 0.5))
    assert (page.view["sheet"]["percent"], page.view["sheet"]["complete"]) == (0, True)


def test_work_comes_back_after_the_teacher_edits_texts_and_adds_a_step():
    page = at_work(SOLUTIONS)
    answer(page, *both_branches(1, 0.8, 1.2, 0.5))
    edited = sheet_text("count", "target=1,1") + SOLUTIONS.replace("Go.", "Solve it.")
    again = at_work(edited, work=page.view["sheet"]["work"])
    assert again.blocks(kind="pager")[0]["states"] == ["open", "right"]


def test_a_course_site_s_4096_characters_keep_every_mark_of_the_longest_worksheet():
    text = sheet_text("code", "exercise=fk2") * 25 + SOLUTIONS * 25
    page = at_work(text, "x" * 255, link="&units=radians", courseSite=True)
    for step in range(50):
        page.do(f"sheet:step.{step}")
        page.do("sheet:code", "é" * 3000, passed=step % 5 > 0)
        if step >= 25:
            answer(page, 1, 1)
            answer(page, *both_branches(1, 0.8, 1.2, 0.5)) if step % 5 else page.do("sheet:show")
    work = page.view["sheet"]["work"]
    again = at_work(text, work=work, courseSite=True)
    assert (len(work.encode()) <= 4096, again.view["sheet"]["percent"]) == (True, 80)
    assert again.blocks(kind="pager") == page.blocks(kind="pager")


def test_a_hand_in_is_saved_and_dropping_it_carries_on_from_it():
    page = at_work(SOLUTIONS, "../Ada")
    answer(page, *both_branches(1, 0.8, 1.2, 0.5))
    saved = page.do("sheet:hand-in")["download"]
    assert (saved["name"], read_work(saved["text"], "").student) == ("Worksheet-Ada.json", "../Ada")
    assert "Open its worksheet first" in drop(Driver(), "a.json", saved["text"])["error"]["text"]
    assert (
        "the work of" in drop(at_work(SOLUTIONS, "Eve"), "a.json", saved["text"])["error"]["text"]
    )
    elsewhere = at_work(SOLUTIONS, "../ada")
    drop(elsewhere, "a.json", saved["text"])
    assert elsewhere.view["sheet"]["percent"] == 100


def test_a_wrong_worksheet_leaves_the_scene_and_leaving_a_good_one_brings_it_back():
    page = Driver("lengths=2,1&target=2,1&lesson=inverse")
    before = page.detail
    assert "w.toml, step 1" in drop(page, "w.toml", sheet_text("tip", ""))["error"]["text"]
    assert page.detail == before
    drop(page, "pasted", EVERY_FIELD.read_text("utf-8"))
    page.do("sheet:resume", None, student="")
    assert (page.blocks(part="question"), len(page.blocks(id="sheet:name"))) == ([], 1)
    page.do("worksheet", "")
    assert (page.detail, page.view["sheet"]) == (before, None)


@pytest.mark.parametrize("lesson", LESSONS)
def test_the_course_is_one_press_away_and_every_step_shows_open_and_closed(lesson):
    page = Driver(f"lesson={lesson}")
    (offer,) = page.blocks(id="worksheet")
    page.do("worksheet", offer["value"])
    page.do("sheet:resume", None, student="")
    for step in range(len(page.blocks(kind="pager")[0]["states"])):
        page.do(f"sheet:step.{step}")
        page.do("sheet:code", "pass")
        assert "error" not in answer(page, *[1] * 6 if page.blocks(submit="sheet:check") else [1])
        page.do("sheet:show")
        assert page.shapes(role="chosen")
    assert page.view["sheet"]["complete"]


@pytest.mark.parametrize(
    ("old", "new", "kept"), [("Cy Yung", "Cy Young", 100), ("student1234", "student1235", None)]
)
def test_a_corrected_name_keeps_its_answers_and_another_id_does_not(old, new, kept):
    page = at_work(SOLUTIONS, old)
    answer(page, *both_branches(1, 0.8, 1.2, 0.5))
    page.do("sheet:name", new)
    page.do("sheet:resume", None, student=new)
    assert page.view["sheet"]["percent"] == kept


def test_a_text_with_no_scene_does_not_show_the_answer_to_the_step_before():
    page = at_work(SOLUTIONS + "[[step]]\ntext = 'Well done.'")
    page.do("sheet:step.1")
    assert not {15.3, 88.2, 60.6} & {round(it, 1) for it in numbers_shown(page)}
    assert read_worksheet(SOLUTIONS * 2).giveaways == [(1, 2)]
