"""One <pykin-arm>: its scene, its history, and the way from an action to the next view."""

from collections.abc import Mapping
from importlib import import_module
from math import floor, log10
from typing import Any, NamedTuple

from pykin.app.actions.action import Action, Handlers
from pykin.app.actions.table import ACTIONS
from pykin.app.lessons.lesson import Lesson
from pykin.app.session.delta import changes
from pykin.app.session.history import History
from pykin.app.session.worksheet_door import Door
from pykin.app.state.display import Display
from pykin.app.state.page import Page
from pykin.app.view.report import report_of
from pykin.app.view.whole import view_of
from pykin.model.arm import Arm
from pykin.model.errors import PykinError, shown
from pykin.model.text import angles_in
from pykin.scene.answer import Answer, answer_for, remembering, with_something_to_show
from pykin.scene.link import names_in, read_link
from pykin.scene.model import Scene


class _Problem(NamedTuple):
    """All that an answer depends on."""

    pose: tuple[object, ...]
    surroundings: tuple[object, ...]
    is_hasty: bool


class Session:
    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = {}
        self.introduced: set[str] = set()
        self.lent_arm: Arm | None = None  # One that a lesson put in, and the next may replace.
        self.view: dict[str, Any] = {}
        self.solved_for: _Problem | None = None
        # The scene as it was solved, before it took the answer's pose.
        self.asked = with_something_to_show(Scene())
        self.history = History(self.asked)
        self.door = Door(self._introduced)
        self.page = Page(self.asked, self._solve(self.asked, live=False), Display(self.asked))
        self.actions: Handlers = {
            **ACTIONS,
            "open": self.on_open,
            "lesson": self.on_lesson,
            "undo": lambda page, _: self.history.undo(page.scene),
            "redo": lambda page, _: self.history.redo(page.scene),
        }

    def respond(self, data: Mapping[str, Any]) -> dict[str, Any]:
        """Return the reply to an action. A refused one leaves the scene as it was."""
        action, self.page.reply = Action(data), {}
        if action.verb == "work":
            waiting = self.page.jobs.waiting
            with angles_in(self.page.scene.units):
                has_news = not waiting or waiting[0].advance()
            if not has_news:
                return {"busy": True}
            self._solve_again_if_ready()
        else:
            try:
                step = self._step()
                self._enter(self._act(action), action)
                if self._step() != step or action.verb == "open":
                    self.history = History(self.page.scene)
            except PykinError as error:
                message = str(error)
                if action.verb not in ("file", "answer"):  # Those start with a file's name.
                    message = message[0].upper() + message[1:]
                self.page.reply["error"] = {"id": action.id, "text": message.rstrip(".") + "."}
        return self._reply()

    def on_open(self, page: Page, action: Action) -> Scene:
        """Start afresh from a link."""
        scene, page.reply["notices"] = read_link(action.text)
        if not scene.worksheet:
            scene = self._introduced(scene, action.text)
        self.introduced, self.lent_arm = {scene.lesson}, None
        self.view = {}
        return with_something_to_show(scene)

    def _introduced(self, scene: Scene, link: str) -> Scene:
        """A link that was typed by a person may leave much to the lesson."""
        given = names_in(link)
        if "v" in given:
            return scene
        ready = self._lesson(scene).introduce(scene, keep_arm=bool({"lengths", "chain"} & given))
        if (scene.target or scene.angles) and ready.lengths == scene.lengths:
            return ready._replace(target=scene.target, angles=scene.angles)
        return ready

    def on_lesson(self, page: Page, action: Action) -> Scene:
        if action.text not in page.scene.lessons:
            raise PykinError(f"There is no lesson {shown(action.text)} here.")
        scene = page.scene._replace(lesson=action.text)
        if scene.lesson in self.introduced:
            return scene
        self.introduced.add(scene.lesson)
        own_arm = scene.lock or scene.arm not in (Scene().arm, self.lent_arm)
        ready = self._lesson(scene).introduce(scene, keep_arm=own_arm)
        self.lent_arm = None if own_arm else ready.arm
        if ready.lengths != scene.lengths or ready.target[:2] != scene.target[:2]:
            what = "arm" if ready.lengths != scene.lengths else "target"
            page.reply["hint"] = f"This lesson has set its own {what}. Undo brings yours back."
        return ready

    def _act(self, action: Action) -> Scene:
        page = self.page
        if action.nudge:
            action = self._with_point(action)
        own = self._lesson(page.scene).actions()
        handler = own.get(action.verb) or self.actions.get(action.verb)
        step = self._step()
        scene = self.door.act(page, action, handler)
        if self._step() != step:  # Nothing is kept from one step for the next.
            self.lessons, self.solved_for = {}, None
            return scene
        by_host = action.verb in ("open", "assign", "undo", "redo")
        if page.scene.lock and not by_host and scene.arm != page.scene.arm:
            raise PykinError("The arm is locked in this scene.")
        return scene

    def _step(self) -> object:
        """It changes whenever a worksheet puts a scene on the stage, or is left."""
        desk = self.door.desk
        return desk and (desk, desk.turns)

    def _with_point(self, action: Action) -> Action:
        """Give an arrow key the point that it moves its handle to: a round step for the arm."""
        (dx, dy), reach = action.nudge or (0, 0), self.page.scene.arm.size
        unit = 10.0 ** (floor(log10(reach)) - 2)
        step = unit * (5 if reach < 300 * unit else 10)
        for shape in self.view.get("shapes", ()):
            if shape.get("drag") == action.id and "at" in shape:
                point = shape["at"][0] + step * dx, shape["at"][1] + step * dy
                return Action({**action.data, "point": point, "pixel": step / 1000})
        return action

    def _enter(self, scene: Scene, action: Action) -> None:
        page = self.page
        if action.verb == "student":  # The student's function answering, not the visitor acting.
            return
        answer = page.answer
        if self.solved_for not in (self._problem(scene, False), self._problem(scene, action.live)):
            self.asked, answer = scene, self._solve(scene, action.live)
            scene = remembering(scene, answer)
            self.solved_for = self._problem(scene, action.live)
        elif scene.units != self.asked.units:  # The same answer, in other words.
            self.asked = self.asked._replace(units=scene.units)
            answer = self._solve(self.asked, action.live)
        page.scene, page.answer, page.show, page.live = scene, answer, Display(scene), action.live
        if action.live:
            return
        if action.verb in ("undo", "redo"):
            self.history.settled = scene
        else:
            self.history.record(scene)

    def _solve_again_if_ready(self) -> None:
        """Replace a provisional answer by the one that waiting would have given."""
        page = self.page
        if page.answer.awaits and all(region.is_built for region in page.answer.awaits):
            page.answer = self._solve(self.asked, page.live)
            pose = remembering(self.asked, page.answer)
            page.scene = page.scene._replace(angles=pose.angles, elbow=pose.elbow)
            self.solved_for = self._problem(page.scene, page.live)
            if not page.live:
                self.history.settled = page.scene

    def _solve(self, scene: Scene, live: bool) -> Answer:
        lesson = self._lesson(scene)
        obstacles = scene.obstacles if lesson.heeds_obstacles else ()
        problem = scene, live, obstacles, lesson.preference(scene)
        with angles_in(scene.units):
            answer = answer_for(*problem)
        if " rad" in answer.reason and not live:  # The host is always told in degrees.
            return answer._replace(library_reason=answer_for(*problem).reason)
        return answer

    def _problem(self, scene: Scene, live: bool) -> _Problem:
        pose = scene.arm, scene.target, scene.angles, scene.elbow
        around = scene.lesson, scene.obstacles, scene.prefer, scene.masses, scene.payload
        return _Problem(pose, around if self._lesson(scene).heeds_obstacles else (), live)

    def _reply(self) -> dict[str, Any]:
        page = self.page
        page.jobs.wanted.clear()
        lesson = self._lesson(page.scene)
        with angles_in(page.scene.units):
            figure = self.door.figure(page, lesson)
        figure.instruction = figure.instruction or lesson.instruction
        view = view_of(page, figure)
        view["history"] = {"undo": bool(self.history.past), "redo": bool(self.history.future)}
        view["report"] = self.view["report"] if page.live and self.view else report_of(page)
        self.door.dress(view, page)
        reply = {"view": changes(self.view, view), "busy": bool(page.jobs.waiting), **page.reply}
        self.view = view
        return reply

    def _lesson(self, scene: Scene) -> Lesson:
        """Return the scene's lesson, importing it when it is first shown."""
        name = scene.lesson
        if name not in self.lessons:
            self.lessons[name] = getattr(import_module(f"pykin.app.lessons.{name}"), name.title())()
        return self.lessons[name]
