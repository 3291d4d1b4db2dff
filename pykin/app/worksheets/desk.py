"""The worksheet that one <pykin-arm> has open, and what it lets the visitor see.

Its text and the student's stored work are the browser's to get. Until they arrive, the view says
what is awaited, and web/element/desk.js answers with "sheet:fetched" or "sheet:resume".
"""

import re
from collections.abc import Callable
from contextlib import suppress

from pykin.app.state.page import Page
from pykin.ik.result import Branch, solution_in
from pykin.model.errors import PykinError, shown
from pykin.scene.answer import with_something_to_show
from pykin.scene.model import LESSONS, Scene
from pykin.worksheet.course import course_text
from pykin.worksheet.file import read_worksheet, worksheet_text
from pykin.worksheet.hand_in import Attempt
from pykin.worksheet.model import Task, Worksheet
from pykin.worksheet.questions.by_hand import ByHand
from pykin.worksheet.questions.question import Question
from pykin.worksheet.questions.teachers_own import Choice, Code
from pykin.worksheet.sitting import Sitting

# Given a scene and its link, it adds what the scene's lesson needs.
Introduce = Callable[[Scene, str], Scene]

_ADDRESS = re.compile(r"[^\n?#]*\.toml(\?[^\n]*)?", re.IGNORECASE)
_ASKED = ("arm", "velocity", "force", "start", "speed", "accel", "profile", "obstacles")


class Desk:
    """`outer` is the scene that names the worksheet. It is the one that links and hosts see."""

    def __init__(self, outer: Scene, introduce: Introduce) -> None:
        self.outer, self.introduce = outer, introduce
        self.student = outer.student
        self.sheet: Worksheet | None = None
        self.sitting: Sitting | None = None
        self.text, self.complaint = "", ""
        self.awaits = "text"  # Then "work", and then nothing.
        self.course_site = False
        self.hand_in_is_due = False
        self.shown = Scene()  # The step's scene, as it was put on the stage.
        self.turns = 0  # How often that has been done.
        source = outer.worksheet.strip()
        if source in LESSONS:
            self.read(course_text(source), "The worksheet")
        elif "\n" in source:
            self.read(source, "The worksheet")
        elif not _ADDRESS.fullmatch(source):
            raise PykinError(
                f"{shown(source)} is no worksheet: give the address of a .toml file, "
                f"or one of {', '.join(LESSONS)}."
            )

    @property
    def is_built_in(self) -> bool:
        return self.outer.worksheet in LESSONS

    @property
    def step(self) -> Task | None:
        """The open step. There is none until the student's numbers are known."""
        sitting = self.sitting
        if sitting is None or (sitting.sheet.varies and not sitting.work.student):
            return None
        return sitting.step

    @property
    def question(self) -> Question | None:
        step = self.step
        return self.sitting.question(step) if self.sitting and step and step.ask else None

    @property
    def is_open(self) -> bool:
        """Whether the step's question still takes answers."""
        return bool(self.sitting and self.step and self.sitting.tries_left(self.step))

    @property
    def conceals(self) -> bool:
        return self.step is None or self.is_open

    def is_as_asked(self, page: Page) -> bool:
        """Whether the stage still has the question's numbers."""
        now, then = page.scene, self.shown
        pose = now.target == then.target if then.target else now.angles == then.angles
        return pose and all(getattr(now, it) == getattr(then, it) for it in _ASKED)

    def permits(self, verb: str) -> bool:
        """Whether one of the page's usual actions may go ahead. Most would give something away."""
        if not self.conceals or verb in ("view", "set", "fold", "share", "save", "undo", "redo"):
            return True
        if isinstance(self.question, ByHand):
            return verb == "turn"
        return isinstance(self.question, Code) and verb != "exercise"

    def put_up(self, now: Scene, keeps_units: bool = True) -> Scene:
        """Return the open step's scene, seen as the visitor is seeing things."""
        step, question = self.step, self.question
        if step is None:
            scene = Scene(angles=(0.0, 0.0))
        elif question is None or isinstance(question, Choice | Code):
            scene = self.introduce(question.scene if question else step.scene, step.link)
        else:
            scene = question.scene._replace(lock=True)
        if isinstance(question, ByHand):
            scene = self._posed(question, scene)
        if keeps_units:
            scene = scene._replace(units=now.units)
        self.turns += 1
        title = self.sheet.title if self.sheet else ""
        self.shown = with_something_to_show(scene)._replace(
            lessons=(scene.lesson,),
            title=title,
            panel=True,
            theme=now.theme,
            projector=now.projector,
            student="",
        )
        return self.shown

    def draft(self) -> tuple[str, ...]:
        """Return what is in the boxes: what was typed since the last answer, or else that."""
        work, key = self.at_work().work, self.at_work().step.key
        last = work.answers.get(key, Attempt()).values
        return work.drafts.get(key, last) if self.is_open else last

    def _posed(self, question: ByHand, scene: Scene) -> Scene:
        """An open question starts from the student's last pose, and a right one stays in it."""
        sitting, pose = self.at_work(), question.start
        with suppress(PykinError):
            pose = question.pose_in(sitting.work.answers.get(question.step.key, Attempt()).values)
        if self.is_open:
            return scene._replace(target=(), angles=pose, lesson="explore")
        if not sitting.is_right(question.step):
            return scene
        branch = solution_in(scene.arm, pose).branch
        return scene._replace(angles=pose, elbow="up" if branch is Branch.UP else "down")

    def read(self, content: bytes | str, name: str) -> None:
        self.sheet = read_worksheet(content, name)
        self.text, self.awaits = worksheet_text(content, name), "work"

    def at_work(self) -> Sitting:
        if self.sitting is None:
            raise PykinError("The worksheet has not opened yet.")
        return self.sitting
