"""The session's way into and out of a worksheet, which loads that code only when it is needed."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pykin.app.actions.action import Action, Handler
from pykin.app.actions.files import is_hand_in, is_worksheet, on_file, received
from pykin.app.lessons.lesson import Lesson
from pykin.app.state.page import Page
from pykin.app.view.figure import Figure
from pykin.model.errors import PykinError, shown
from pykin.scene.model import Scene

if TYPE_CHECKING:
    from pykin.app.worksheets import Desk


class Door:
    def __init__(self, introduce: Callable[[Scene, str], Scene]) -> None:
        self.introduce = introduce
        self.desk: Desk | None = None

    def act(self, page: Page, action: Action, handler: Handler | None) -> Scene:
        """Let the page's own handler answer, unless the open worksheet does or forbids it."""
        desk, verb = self.desk, action.verb
        if desk and verb == "sheet":
            from pykin.app.worksheets import SHEET_ACTIONS

            if own := SHEET_ACTIONS.get(action.subject.partition(".")[0]):
                return own(desk, page, action)
        if desk and verb == "file":
            return self._dropped(desk, page, action)
        if desk and verb not in ("open", "assign", "worksheet") and not desk.permits(verb):
            return page.scene
        if handler is None:
            raise PykinError(f"Nothing here answers to {shown(action.id)}.")
        scene = handler(page, action)
        if verb in ("open", "assign", "worksheet", "file"):
            return self._through(page, scene, verb)
        return scene

    def figure(self, page: Page, lesson: Lesson) -> Figure:
        if self.desk is None:
            return lesson.figure(page)
        from pykin.app.worksheets import figure_of

        return figure_of(self.desk, page, lesson)

    def dress(self, view: dict[str, Any], page: Page) -> None:
        if self.desk:
            from pykin.app.worksheets import dress

            dress(view, self.desk, page)

    def _through(self, page: Page, scene: Scene, verb: str) -> Scene:
        """Return what to show of a scene that may name a worksheet."""
        if not scene.worksheet:
            self.desk = page.outer = None
            return scene
        from pykin.app.worksheets import Desk

        desk = self.desk
        if (
            desk
            and verb == "assign"
            and (desk.outer.worksheet, desk.outer.student) == (scene.worksheet, scene.student)
        ):
            desk.outer = page.outer = scene
            return page.scene._replace(theme=scene.theme, projector=scene.projector)
        try:
            self.desk = Desk(scene, self.introduce)
        except PykinError as error:
            page.reply["notices"] = [*page.reply.get("notices", ()), str(error)]
            return self._through(page, scene._replace(worksheet=""), verb)
        page.outer = scene
        return self.desk.put_up(scene)

    def _dropped(self, desk: "Desk", page: Page, action: Action) -> Scene:
        from pykin.app.worksheets import merged

        name, content, text = received(action)
        if is_hand_in(text):
            scene = merged(desk, page, content, name)
            page.reply["hint"] = "The hand-in's answers have been taken in."
            return scene
        if desk.outer.lock or not is_worksheet(name, text):
            raise PykinError(f"{name}: while a worksheet is open, only a hand-in can be added.")
        return self._through(page, on_file(page, action), "file")
