"""The Share dialog."""

from typing import Any

from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.report import storable
from pykin.scene.link import write_link
from pykin.scene.model import LESSONS, Scene


def shared(page: Page) -> Scene:
    """Return the scene as it will look to others."""
    scene = storable(page)._replace(student="", **page.share_options)
    return scene if scene.lesson in scene.lessons else scene._replace(lesson=scene.lessons[0])


def share_dialog(page: Page) -> dict[str, Any] | None:
    if "share" not in page.open_folds:
        return None
    scene = shared(page)
    themes = [("auto", "The visitor's own"), ("light", "Light"), ("dark", "Dark")]
    lessons = [blocks.toggle(f"share:{n}", n.title(), n in scene.lessons) for n in LESSONS]
    return {
        "link": write_link(scene),
        "title": scene.title,
        "whole": "",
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
