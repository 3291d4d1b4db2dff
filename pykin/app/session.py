"""One <pykin-arm>: its scene, its history, and the way from an action to the next view."""

from collections.abc import Mapping
from importlib import import_module
from math import floor, log10
from typing import Any

from pykin.app import editing, posing
from pykin.app.action import Action, with_field
from pykin.app.answer import Answer, answer_for, remembering, with_something_to_show
from pykin.app.delta import changes
from pykin.app.display import Display
from pykin.app.files import Files
from pykin.app.jobs import Jobs
from pykin.app.lesson import Lesson, Page
from pykin.app.sharing import Sharing
from pykin.app.view import report_of, view_of
from pykin.formats.link import names_in, read_fields, read_link
from pykin.formats.scene import Scene
from pykin.formats.scene_fields import Reading
from pykin.model.arm import Arm
from pykin.model.errors import PykinError, shown
from pykin.model.text import decimals_for

MOST_UNDOS = 200

# What a visitor may change with the generic action "set:<field>".
_SETTINGS = ("units", "theme", "signs", "given", "zones", "symbols")
# Changes to these alone are not steps to undo.
_WAYS_OF_LOOKING = ("view", "theme", "units", "code")


class Session:
    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = {}
        self.introduced: set[str] = set()
        self.lent_arm: Arm | None = None  # One that a lesson put in, and the next may replace.
        self.sharing, self.files = Sharing(), Files()
        self.past: list[Scene] = []
        self.future: list[Scene] = []
        self.view: dict[str, Any] = {}
        self.once: dict[str, Any] = {}  # Parts of the next reply that are no part of the view.
        self.solved_for: object = None
        self.settled = with_something_to_show(Scene())  # The scene after the last whole action.
        self.asked = self.settled  # The scene as it was solved, before it took the answer's pose.
        answer = self._solve(self.settled, live=False)
        self.page = Page(self.settled, answer, Display(self.settled), False, Jobs(), set())

    def respond(self, data: Mapping[str, Any]) -> dict[str, Any]:
        """Return the reply to an action. A refused one leaves the scene as it was."""
        action, self.once = Action(data), {}
        if action.verb == "work":
            waiting = self.page.jobs.waiting
            if waiting and not waiting[0].advance():
                return {"busy": True}
            self._solve_again_if_ready()
        else:
            try:
                self._enter(self._act(action) or self.page.scene, action)
            except PykinError as error:
                message = str(error)
                if action.verb not in ("file", "answer"):  # Those start with a file's name.
                    message = message[0].upper() + message[1:]
                self.once["error"] = {"id": action.id, "text": message.rstrip(".") + "."}
        return self._reply()

    def on_open(self, page: Page, action: Action) -> Scene:
        """Start afresh from a link."""
        scene = self._noting(read_link(action.text))
        given = names_in(action.text)
        if "v" not in given:  # Typed by a person, so it may leave much to the lesson.
            ready = self._lesson(scene).introduce(
                scene, keep_arm=bool({"lengths", "chain"} & given)
            )
            if (scene.target or scene.angles) and ready.lengths == scene.lengths:
                ready = ready._replace(target=scene.target, angles=scene.angles)
            scene = ready
        self.introduced, self.lent_arm = {scene.lesson}, None
        self.view = {}
        return with_something_to_show(scene)

    def on_assign(self, page: Page, action: Action) -> Scene:
        """Set fields from the element's attributes."""
        fields = action.value
        if not isinstance(fields, dict) or not all(
            isinstance(v, str | None) for v in fields.values()
        ):
            raise PykinError(f"Expected fields with text for values, not {shown(fields)}.")
        scene = page.scene
        if "angles" in fields and "target" not in fields:
            scene = scene._replace(target=())
        elif "elbow" in fields and "angles" not in fields:
            scene = scene._replace(target=scene.target or page.answer.target, angles=())
        return with_something_to_show(self._noting(read_fields(fields, scene)))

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
            self.once["hint"] = f"This lesson has set its own {what}. Undo brings yours back."
        return ready

    def on_set(self, page: Page, action: Action) -> Scene:
        if action.subject not in _SETTINGS:
            raise PykinError(f"{shown(action.subject)} is not a setting.")
        return with_field(page.scene, action.subject, action.value)

    def on_number(self, page: Page, action: Action) -> Scene:
        if action.subject not in ("thickness", "damping", "payload", "tolerance"):
            raise PykinError(f"{shown(action.subject)} is not a number to set.")
        return with_field(page.scene, action.subject, action.number())

    def on_view(self, page: Page, action: Action) -> Scene:
        """Remember a pan or zoom, or forget it."""
        if action.value is None:
            return page.scene._replace(view=())
        view = with_field(page.scene, "view", action.value).view
        return page.scene._replace(view=tuple(round(v, decimals_for(view[2], 4)) for v in view))

    def on_fold(self, page: Page, action: Action) -> None:
        (page.open_folds.add if action.value else page.open_folds.discard)(action.subject)

    def on_undo(self, page: Page, action: Action) -> Scene | None:
        return self._retrace(self.past, self.future)

    def on_redo(self, page: Page, action: Action) -> Scene | None:
        return self._retrace(self.future, self.past)

    def _act(self, action: Action) -> Scene | None:
        page = self.page
        if action.nudge:
            action = self._with_point(action)
        for owner in self._lesson(page.scene), self, posing, editing, self.sharing, self.files:
            if handler := getattr(owner, f"on_{action.verb}", None):
                outcome = handler(page, action)
                break
        else:
            raise PykinError(f"Nothing here answers to {shown(action.id)}.")
        if isinstance(outcome, dict):  # Something to download.
            self.once["download"] = outcome
            return None
        if isinstance(outcome, Reading):
            outcome = with_something_to_show(self._noting(outcome))
        by_host = action.verb in ("open", "assign", "undo", "redo")
        if outcome and page.scene.lock and not by_host and outcome.arm != page.scene.arm:
            raise PykinError("The arm is locked in this scene.")
        return outcome  # type: ignore[no-any-return]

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
        page.scene, page.answer, page.show, page.live = scene, answer, Display(scene), action.live
        if action.live:
            return
        if action.verb == "open":
            self.past, self.future = [], []
        elif action.verb not in ("undo", "redo") and self._seen_as_now(self.settled) != scene:
            self.past, self.future = [*self.past[1 - MOST_UNDOS :], self.settled], []
        self.settled = scene

    def _solve_again_if_ready(self) -> None:
        """Replace a provisional answer by the one that waiting would have given."""
        page = self.page
        if page.answer.awaits and all(region.is_built for region in page.answer.awaits):
            page.answer = self._solve(self.asked, page.live)
            pose = remembering(self.asked, page.answer)
            page.scene = page.scene._replace(angles=pose.angles, elbow=pose.elbow)
            self.solved_for = self._problem(page.scene, page.live)
            if not page.live:
                self.settled = page.scene

    def _solve(self, scene: Scene, live: bool) -> Answer:
        lesson = self._lesson(scene)
        obstacles = scene.obstacles if lesson.heeds_obstacles else ()
        return answer_for(scene, live, obstacles, lesson.preference(scene))

    def _problem(self, scene: Scene, live: bool) -> object:
        """All that an answer depends on."""
        pose = scene.arm, scene.target, scene.angles, scene.elbow, live
        if not self._lesson(scene).heeds_obstacles:
            return pose
        return pose, scene.lesson, scene.obstacles, scene.prefer, scene.masses, scene.payload

    def _reply(self) -> dict[str, Any]:
        page = self.page
        page.jobs.wanted.clear()
        view = view_of(page, self._lesson(page.scene))
        view["blocks"] = [*self.files.question(), *view["blocks"]]
        view["history"] = {"undo": bool(self.past), "redo": bool(self.future)}
        view["share"] = self.sharing.dialog(page)
        view["report"] = self.view.get("report") if page.live else report_of(page)
        reply = {"view": changes(self.view, view), "busy": bool(page.jobs.waiting), **self.once}
        self.view = view
        return reply

    def _lesson(self, scene: Scene) -> Lesson:
        """Return the scene's lesson, importing it when it is first shown."""
        name = scene.lesson
        if name not in self.lessons:
            self.lessons[name] = getattr(import_module(f"pykin.app.lessons.{name}"), name.title())()
        return self.lessons[name]

    def _noting(self, reading: Reading) -> Scene:
        self.once["notices"] = reading.problems
        return reading.scene

    def _retrace(self, source: list[Scene], other: list[Scene]) -> Scene | None:
        if not source:
            return None
        other.append(self.settled)
        return self._seen_as_now(source.pop())

    def _seen_as_now(self, scene: Scene) -> Scene:
        now = self.page.scene
        kept = _WAYS_OF_LOOKING if scene.exercise == now.exercise else _WAYS_OF_LOOKING[:-1]
        return scene._replace(**{name: getattr(now, name) for name in kept})
