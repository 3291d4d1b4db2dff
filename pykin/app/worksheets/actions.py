"""What answers a worksheet's actions, by the word that follows "sheet:"."""

import re
from binascii import a2b_base64
from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher

from pykin.app.actions.action import Action
from pykin.app.state.page import Page
from pykin.app.worksheets.desk import Desk
from pykin.app.worksheets.telling import event_of
from pykin.formats.numbers import write_number
from pykin.model.errors import PykinError, shown
from pykin.scene.changes import replaced, with_field
from pykin.scene.model import Scene
from pykin.worksheet.hand_in import MOST_VALUES, Work, read_work, write_work
from pykin.worksheet.questions.by_hand import ByHand
from pykin.worksheet.questions.for_a_target import NONE
from pykin.worksheet.questions.question import Values
from pykin.worksheet.questions.teachers_own import Code
from pykin.worksheet.sitting import Sitting
from pykin.worksheet.variants import identity


def on_fetched(desk: Desk, page: Page, action: Action) -> Scene:
    """Take the file's content, or the reason why there is none."""
    name = desk.outer.worksheet.partition("?")[0].rpartition("/")[2][:100]
    if desk.awaits == "text":
        try:
            if problem := action.data.get("problem"):
                raise PykinError(f"{name} {problem}")
            desk.read(a2b_base64(action.text), name)
        except ValueError as error:
            desk.awaits, desk.complaint = "", str(error)
    return page.scene


def on_resume(desk: Desk, page: Page, action: Action) -> Scene:
    """Take who the student is, and the work that was stored for them."""
    if desk.sheet is None:
        return page.scene
    desk.student = with_field(page.scene, "student", action.data.get("student", "")).student.strip()
    desk.course_site = action.data.get("courseSite") is True
    work = Work(desk.sheet.title)
    try:
        work = read_work(action.text, "Your saved work") if action.value else work
    except PykinError as error:
        page.reply["notices"] = [str(error)]
    if (
        desk.sitting
        and not desk.sheet.varies
        and _is_a_correction(desk.sitting.work.student, desk.student)
    ):
        work.merge(desk.sitting.work)
        work.step = desk.sitting.work.step
    work.worksheet, work.student = desk.sheet.title, desk.student
    desk.sitting, desk.awaits, desk.complaint = Sitting(desk.sheet, work), "", ""
    if desk.hand_in_is_due:
        on_hand_in(desk, page, action)
    return desk.put_up(page.scene, keeps_units=False)


def _is_a_correction(old: str, new: str) -> bool:
    """Whether a name mends a typing slip. Ids that differ by a digit are different people's."""
    same_digits = re.findall(r"\d", old) == re.findall(r"\d", new)
    return same_digits and SequenceMatcher(None, identity(old), identity(new)).ratio() >= 0.85


def on_merge(desk: Desk, page: Page, action: Action) -> Scene:
    return merged(desk, page, action.text, "The work from another tab")


def merged(desk: Desk, page: Page, content: bytes | str, name: str) -> Scene:
    """Take in the answers of another copy of this student's work."""
    work, sitting, was_open = read_work(content, name), desk.at_work(), desk.is_open
    if work.worksheet != sitting.sheet.title:
        raise PykinError(f"{name}: this hand-in is for {shown(work.worksheet)}.")
    if identity(work.student) != identity(desk.student):
        raise PykinError(f"{name}: it is the work of {shown(work.student)}. Enter that name first.")
    sitting.work.merge(work)
    return page.scene if was_open == desk.is_open else desk.put_up(page.scene)


def on_name(desk: Desk, page: Page, action: Action) -> Scene:
    name = with_field(page.scene, "student", action.value).student.strip()
    if not name:
        raise PykinError("Enter your name or your student id.")
    if name != desk.student and not (desk.course_site or desk.outer.student):
        desk.at_work()
        desk.student, desk.awaits = name, "work"
    return page.scene


def on_named(desk: Desk, page: Page, action: Action) -> Scene:
    """Start: leaving the field has already sent the name, if there is one."""
    if not desk.student:
        raise PykinError("Enter your name or your student id.")
    return page.scene


def on_step(desk: Desk, page: Page, action: Action) -> Scene:
    sitting, before = desk.at_work(), desk.step
    sitting.work.step = action.index(len(sitting.sheet.steps), part=1) + 1
    desk.complaint = ""
    return desk.put_up(
        page.scene, before is not None and before.scene.units == sitting.step.scene.units
    )


def on_type(desk: Desk, page: Page, action: Action) -> Scene:
    place, texts = action.index(MOST_VALUES, part=1), desk.draft()
    texts = () if texts == (NONE,) else texts
    padded = (*texts, *[""] * (place + 1 - len(texts)))
    return _drafted(desk, page, replaced(padded, place, action.text[:200]))


def on_none(desk: Desk, page: Page, action: Action) -> Scene:
    return _drafted(desk, page, (NONE,) if action.value is True else ())


def on_check(desk: Desk, page: Page, action: Action) -> Scene:
    values = desk.draft()
    if isinstance(desk.question, ByHand):
        values = tuple(map(write_number, page.answer.pose.angles))
    if isinstance(desk.question, Code):
        return page.scene
    return _answered(desk, page, values)


def on_code(desk: Desk, page: Page, action: Action) -> Scene:
    """Take code with the verdict of the editor's Check."""
    if not isinstance(desk.question, Code):
        return page.scene
    code = with_field(page.scene, "code", action.value).code
    passed, slip = action.data.get("passed") is True, str(action.data.get("slip") or "")
    return _answered(desk, page, (code,), passed, slip[:50])


def on_show(desk: Desk, page: Page, action: Action) -> Scene:
    """Give up the question for its solution, which comes only after an answer."""
    answers, key = desk.at_work().work.answers, desk.at_work().step.key
    if not desk.is_open or key not in answers:
        return page.scene
    answers[key], desk.complaint = answers[key]._replace(shown=True), ""
    desk.at_work().work.drafts.pop(key, None)
    return page.scene if isinstance(desk.question, Code) else desk.put_up(page.scene)


def on_again(desk: Desk, page: Page, action: Action) -> Scene:
    if not desk.is_built_in or desk.outer.lock:
        raise PykinError("Only the built-in course can be started again.")
    sheet = desk.at_work().sheet
    desk.sitting = Sitting(sheet, Work(sheet.title, desk.student))
    return desk.put_up(page.scene)


def on_hand_in(desk: Desk, page: Page, action: Action) -> Scene:
    work, desk.hand_in_is_due = desk.at_work().work, bool(desk.awaits)
    if not desk.student:
        raise PykinError("Enter your name or your student id first.")
    if not desk.hand_in_is_due:  # Or else the name was just typed, and its work is on its way.
        name = re.sub(r"[\W_]+", "-", f"{work.worksheet[:60]} {work.student[:60]}").strip("-")
        text = write_work(replace(work, drafts={}), indent=2) + "\n"
        page.reply["download"] = {
            "name": f"{name or 'hand-in'}.json",
            "type": "application/json",
            "text": text,
        }
    return page.scene


def _drafted(desk: Desk, page: Page, values: tuple[str, ...]) -> Scene:
    if desk.is_open:
        desk.at_work().work.drafts[desk.at_work().step.key], desk.complaint = values, ""
    return page.scene


def _answered(
    desk: Desk, page: Page, values: Values, passed: bool = False, slip: str = ""
) -> Scene:
    if not desk.is_open:
        return page.scene
    sitting, desk.complaint = desk.at_work(), ""
    try:
        sitting.give(values, page.scene.units, passed)
    except PykinError as error:
        desk.complaint = str(error)
        return page.scene
    page.reply["answer"] = event_of(sitting, slip)
    stays = desk.is_open or isinstance(desk.question, Code)
    return page.scene if stays else desk.put_up(page.scene)


SHEET_ACTIONS: dict[str, Callable[[Desk, Page, Action], Scene]] = {
    "fetched": on_fetched,
    "resume": on_resume,
    "merge": on_merge,
    "name": on_name,
    "named": on_named,
    "step": on_step,
    "type": on_type,
    "none": on_none,
    "check": on_check,
    "code": on_code,
    "show": on_show,
    "back": lambda desk, page, _: desk.put_up(page.scene),
    "again": on_again,
    "hand-in": on_hand_in,
}
