"""The Share dialog: how the scene will look to others, and the files that it can be saved as."""

from typing import Any

from pykin.app import blocks
from pykin.app.action import Action, with_field
from pykin.app.lesson import Page
from pykin.app.view import storable
from pykin.formats.link import write_link
from pykin.formats.scene import LESSONS, Scene
from pykin.formats.scene_file import write_scene
from pykin.model.errors import PykinError, shown


class Sharing:
    """The options are kept apart from the scene, so that hiding the panel hides only others'."""

    def __init__(self) -> None:
        self.options: dict[str, Any] = {}

    def on_share(self, page: Page, action: Action) -> None:
        name, value = action.subject, action.value
        if name in LESSONS:
            shown_now = self.shared(page).lessons
            value = [n for n in LESSONS if (bool(value) if n == name else n in shown_now)]
            if not value:
                raise PykinError("At least one lesson must show.")
            name = "lessons"
        elif name not in ("title", "theme", "panel", "lock"):
            raise PykinError(f"{shown(name)} is not an option for sharing.")
        self.options[name] = getattr(with_field(page.scene, name, value), name)

    def on_save(self, page: Page, action: Action) -> dict[str, str]:
        scene = self.shared(page)
        if action.subject == "python":
            from pykin.app.script import script_for  # Imported late, for a quick start.

            return {"copy": script_for(scene._replace(angles=page.scene.angles))}
        if action.subject == "urdf":
            from pykin.formats.urdf_export import write_urdf

            return {"name": "arm.urdf", "type": "application/xml", "text": write_urdf(scene.arm)}
        return {"name": "scene.json", "type": "application/json", "text": write_scene(scene)}

    def shared(self, page: Page) -> Scene:
        scene = storable(page)._replace(**self.options)
        return scene if scene.lesson in scene.lessons else scene._replace(lesson=scene.lessons[0])

    def dialog(self, page: Page) -> dict[str, Any] | None:
        if "share" not in page.open_folds:
            return None
        scene = self.shared(page)
        themes = [("auto", "The visitor's own"), ("light", "Light"), ("dark", "Dark")]
        lessons = [blocks.toggle(f"share:{n}", n.title(), n in scene.lessons) for n in LESSONS]
        return {
            "link": write_link(scene),
            "title": scene.title,
            "blocks": [
                blocks.row(
                    blocks.field("share:title", "Title", scene.title, "Title", words=True),
                    blocks.choice("share:theme", "Theme", scene.theme, themes, "menu"),
                ),
                blocks.row(
                    blocks.toggle("share:panel", "Show the panel", scene.panel),
                    blocks.toggle("share:lock", "Lock the arm's geometry", scene.lock),
                ),
                blocks.heading("Lessons"),
                blocks.row(*lessons) | {"look": "grid"},
            ],
        }
