"""The view while a worksheet is open. A lesson shows only once its question is closed."""

import re
from typing import Any

from pykin.app.lessons.lesson import Lesson
from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.share_dialog import shared
from pykin.app.worksheets.desk import Desk
from pykin.app.worksheets.panel import foot_blocks, naming_blocks, step_blocks, verdict_in_words
from pykin.app.worksheets.stage import givens_on_stage, sketched
from pykin.app.worksheets.telling import concealed, state_of
from pykin.model.angles import wrap
from pykin.scene.link import write_link
from pykin.teach.forward_steps import explain_forward
from pykin.teach.inverse_steps import inverse_steps
from pykin.teach.velocity_steps import explain_velocity
from pykin.worksheet.hand_in import Attempt
from pykin.worksheet.questions.by_hand import ByHand
from pykin.worksheet.questions.question import Question
from pykin.worksheet.questions.teachers_own import Choice, Code


def figure_of(desk: Desk, page: Page, lesson: Lesson) -> Figure:
    if desk.step is None:
        return _waiting(desk, page)
    sitting, question = desk.at_work(), desk.question
    editor: list[Block] = []
    if question and desk.is_open and not isinstance(question, Code):
        figure = _open(desk, page, question)
    else:
        figure = lesson.figure(page)
        figure.instruction = figure.instruction or lesson.instruction
    if isinstance(question, Code):
        editor, figure.blocks = _editor(desk, page, figure.blocks), []
    elif question and not desk.is_open and not isinstance(question, Choice):
        figure.blocks = [blocks.heading("The worked solution"), *_worked(figure.blocks)]
    elif not sitting.step.link:
        figure.blocks = []
    attempt = sitting.work.answers.get(sitting.step.key)
    if question and attempt and not sitting.is_right(question.step):
        is_posing = isinstance(question, ByHand) and desk.is_open
        if not is_posing and (desk.is_open or desk.is_as_asked(page)):
            figure.shapes += sketched(question, attempt)
    figure.blocks = [*step_blocks(desk, page, editor), *figure.blocks, *foot_blocks(desk, page)]
    return figure


def dress(view: dict[str, Any], desk: Desk, page: Page) -> None:
    """Take from a view whatever else would give the answer away."""
    view["sheet"] = state_of(desk)
    if view["share"]:
        view["share"]["whole"] = write_link(shared(page)._replace(worksheet=desk.text))
    if desk.conceals:
        view["report"] = concealed(view["report"])
    if desk.conceals and not isinstance(desk.question, Code):
        view["region"], view["zones"] = [], None


def _waiting(desk: Desk, page: Page) -> Figure:
    status, panel = ("working", "Opening the worksheet."), []
    if desk.complaint:
        status = "not-found", "The worksheet could not be opened."
        panel = [blocks.text(desk.complaint, "warning plain") | {"part": "complaint"}]
    elif desk.sitting:
        status, panel = ("working", "Who are you? Enter your name to start."), naming_blocks(desk)
    return Figure([], [*panel, *foot_blocks(desk, page)], status, " ")


def _open(desk: Desk, page: Page, question: Question) -> Figure:
    drawn, framed = givens_on_stage(page, question)
    verdict = desk.at_work().verdict(question.step)
    instruction, status = "Work it out, and press Check.", ("working", "Not answered yet.")
    if verdict:
        status = "not-found", re.sub(r"[$_{}]", "", verdict_in_words(verdict))
    if desk.complaint:
        status = "working", f"Not checked. {desk.complaint}"
    if isinstance(question, Choice):
        instruction = "Predict, and press Check to see."
    elif isinstance(question, ByHand):
        instruction = "Drag a link or a slider, and press Check."
        tip = page.answer.tip
        heading = page.show.angle_in_words(wrap(tip.angle))
        status = (
            "working",
            f"Your pose: the tip is at {page.show.point(*tip[:2])}, heading {heading}.",
        )
    return Figure(drawn, [], status, instruction, framed=framed)


def _worked(panel: list[Block]) -> list[Block]:
    """A lesson's working comes first here, and its controls after it."""
    return sorted(panel, key=lambda block: block["kind"] != "steps")


def _editor(desk: Desk, page: Page, panel: list[Block]) -> list[Block]:
    """The Practice lesson without its menu of exercises."""
    checked = desk.at_work().work.answers.get(desk.at_work().step.key, Attempt()).values
    marked = {"submit": "sheet:code", "text": "".join(checked[:1])}
    made = [
        it | marked if it["kind"] == "editor" else it for it in panel if it.get("id") != "exercise"
    ]
    if not desk.is_open:
        made += [blocks.fold("working", "The working", page.open_folds, lambda: _working(page))]
    return made


def _working(page: Page) -> list[Block]:
    """What the exercise computes, for the arm on the stage."""
    scene, answer = page.scene, page.answer
    if scene.exercise.startswith("ik"):
        return [blocks.steps(inverse_steps(answer.result, answer.tip.angle, scene.units))]
    if scene.exercise.startswith("fk"):
        return [
            blocks.steps(
                explain_forward(scene.arm, answer.pose.angles, units=scene.units).steps[-1:]
            )
        ]
    return [blocks.steps(explain_velocity(scene.arm, answer.pose.angles).steps[:1])]
