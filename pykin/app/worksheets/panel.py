"""A worksheet in the panel: the step with its question, and what to do with the work."""

from collections.abc import Sequence
from itertools import count

from pykin.app.state.page import Page
from pykin.app.view import blocks, controls
from pykin.app.view.blocks import Block
from pykin.app.worksheets.desk import Desk
from pykin.app.worksheets.givens import givens
from pykin.scene.model import LESSONS
from pykin.worksheet.model import MOST_TRIES, Task
from pykin.worksheet.questions.by_hand import ByHand
from pykin.worksheet.questions.for_a_target import NONE, Solutions
from pykin.worksheet.questions.question import Question, Verdict
from pykin.worksheet.questions.teachers_own import Choice, Code
from pykin.worksheet.sitting import Sitting


def step_blocks(desk: Desk, page: Page, editor: Sequence[Block]) -> list[Block]:
    sitting, question = desk.at_work(), desk.question
    step, steps = sitting.step, len(sitting.sheet.steps)
    inside = [blocks.prose(step.text)] if step.text else []
    if question:
        inside += [*_asked(desk, page, question), *editor, *_outcome(desk, page, question)]
    if step.explanation and not desk.is_open:
        inside.append(blocks.prose(step.explanation, "explanation"))
    marks = [_state(sitting, it) for it in sitting.sheet.steps]
    return [
        {"kind": "pager", "id": "sheet:step", "value": sitting.index, "states": marks},
        blocks.section("question", f"Step {sitting.index + 1} of {steps}", inside),
        blocks.row(*_onwards(desk, page)),
    ]


def _state(sitting: Sitting, step: Task) -> str:
    if not step.ask:
        return "to read"
    if sitting.tries_left(step):
        return "open"
    return "right" if sitting.is_right(step) else "wrong"


def _asked(desk: Desk, page: Page, question: Question) -> list[Block]:
    if isinstance(question, Code):
        return []
    scene, given = question.scene, question.given
    if isinstance(question, Choice):
        scene = desk.shown
        given = ("target",) if scene.target else ("angles",)
        given = ("start", *given) if scene.start else given
        given = () if scene.lesson == "paths" and scene.profile == "none" else given
    made: list[Block] = []
    if question.step.link:
        made.append({"kind": "givens", "givens": givens(scene, given, page.show)})
    texts, is_closed = desk.draft(), not desk.is_open
    if isinstance(question, Choice):
        options = [(str(i + 1), question.step.choices[i]) for i in question.order]
        picked = blocks.choice("sheet:type.0", "Your answer", "".join(texts), options)
        right = str(question.step.answer + 1) if is_closed else ""
        return [*made, picked | {"kind": "options", "off": is_closed, "text": right}]
    made.append(blocks.text(question.prompt, "prompt"))
    if isinstance(question, ByHand):
        return made if is_closed else [*made, *controls.joint_sliders(page)]
    last = desk.at_work().work.answers.get(question.step.key)
    units = last.units if last and is_closed else page.scene.units
    is_none, places = texts == (NONE,), count()
    for boxes in question.boxes:
        fields = []
        for box, place in zip(boxes, places, strict=False):
            text = texts[place] if place < len(texts) and not is_none else ""
            more = {"unit": box.unit(units), "off": is_closed, "submit": "sheet:check"}
            fields.append(blocks.field(f"sheet:type.{place}", box.label, text, box.name, **more))
        made.append(blocks.row(*fields) | {"look": "boxes"})
    if isinstance(question, Solutions):
        made.append(
            blocks.toggle("sheet:none", "There is no solution", is_none) | {"off": is_closed}
        )
    return made


def _outcome(desk: Desk, page: Page, question: Question) -> list[Block]:
    sitting, step = desk.at_work(), question.step
    verdict, left = sitting.verdict(step), sitting.tries_left(step)
    buttons = []
    if not isinstance(question, Code):
        buttons.append(blocks.button("sheet:check", "Check", off=not left, look="primary"))
    if verdict and left:
        buttons.append(blocks.button("sheet:show", "Show the worked solution"))
    if 0 < left < MOST_TRIES:
        buttons.append(blocks.text(f"{left} {'try' if left == 1 else 'tries'} left", "quiet"))
    made = [blocks.row(*buttons)] if buttons else []
    if desk.complaint:
        made.append(blocks.text(desk.complaint, "warning plain") | {"part": "complaint"})
    elif verdict and not isinstance(question, Code):
        words = blocks.text(verdict_in_words(verdict), "good" if verdict.right else "warning")
        made.append(words | {"part": "verdict", "slip": verdict.slip, "alert": not left})
    if not left and (answer := question.answer(page.scene.units)):
        made.append(blocks.text(f"The answer: {answer}") | {"part": "answer"})
    return made


def verdict_in_words(verdict: Verdict) -> str:
    return f"{'Right' if verdict.right else 'Not right'}. {verdict.message}".strip()


def _onwards(desk: Desk, page: Page) -> list[Block]:
    sitting, look = desk.at_work(), "" if desk.is_open else "primary"
    later = LESSONS[LESSONS.index(desk.outer.worksheet) + 1 :] if desk.is_built_in else ()
    following = [name for name in later if name in desk.outer.lessons and not desk.outer.lock]
    made = []
    if sitting.index + 1 < len(sitting.sheet.steps):
        made.append(blocks.button(f"sheet:step.{sitting.index + 1}", "Next step", look=look))
    elif following:
        name = following[0]
        made.append(blocks.button("worksheet", f"Next: {name.title()}", value=name, look=look))
    if desk.question and not desk.is_open and not desk.is_as_asked(page):
        made.append(blocks.button("sheet:back", "Back to the question's numbers"))
    return made


def naming_blocks(desk: Desk) -> list[Block]:
    words = "Each student gets their own numbers. Use the same name or id every time."
    return [
        blocks.text(words),
        blocks.row(_name_field(desk), blocks.button("sheet:named", "Start", look="primary")),
    ]


def foot_blocks(desk: Desk, page: Page) -> list[Block]:
    sitting, made = desk.sitting, []
    if sitting and desk.step and sitting.total:
        made.append(blocks.heading(f"Your score: {sitting.score:g} of {sitting.total:g}"))
        if desk.course_site:
            made.append(blocks.text("It goes to your course site after each answer.", "quiet"))
        elif desk.is_built_in and not desk.outer.lock:
            made.append(
                blocks.fold("hand-in", "Hand in", page.open_folds, lambda: _handing_in(desk))
            )
        else:
            made += _handing_in(desk)
    if not desk.outer.lock:
        leaving = [blocks.button("worksheet", "Leave the worksheet", value="")]
        if desk.is_built_in:
            leaving.append(blocks.button("sheet:again", "Start again"))
        made.append(blocks.row(*leaving))
    return [blocks.section("work", "", made)] if made else []


def _handing_in(desk: Desk) -> list[Block]:
    name = blocks.text(desk.student, "plain") if desk.outer.student else _name_field(desk)
    made = [blocks.row(name, blocks.button("sheet:hand-in", "Save hand-in"))]
    if desk.student and not desk.outer.student:
        numbers = "numbers and " if desk.at_work().sheet.varies else ""
        made.append(blocks.text(f"Another name has its own {numbers}answers.", "quiet"))
    return made


def _name_field(desk: Desk) -> Block:
    return blocks.field("sheet:name", "Name", desk.student, "Name or student id", words=True)
