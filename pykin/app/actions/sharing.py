"""Sharing: how the scene will look to others, and the files that it can be saved as."""

from pykin.app.actions.action import Action
from pykin.app.state.page import Page
from pykin.app.view.share_dialog import shared
from pykin.model.errors import PykinError, shown
from pykin.scene.changes import with_field
from pykin.scene.file import write_scene
from pykin.scene.model import LESSONS, Scene


def on_share(page: Page, action: Action) -> Scene:
    name, value = action.subject, action.value
    if name in LESSONS:
        shown_now = shared(page).lessons
        value = [n for n in LESSONS if (bool(value) if n == name else n in shown_now)]
        if not value:
            raise PykinError("At least one lesson must show.")
        name = "lessons"
    elif name not in ("title", "theme", "panel", "lock"):
        raise PykinError(f"{shown(name)} is not an option for sharing.")
    page.share_options[name] = getattr(with_field(page.scene, name, value), name)
    return page.scene


def on_save(page: Page, action: Action) -> Scene:
    page.reply["download"] = _saved(page, action.subject)
    return page.scene


def _saved(page: Page, kind: str) -> dict[str, str]:
    scene = shared(page)
    if page.outer and kind != "scene":
        raise PykinError("That is not on offer while a worksheet is open.")
    if kind == "step":
        from pykin.worksheet.drafting import as_step

        return {"name": "step", "copy": as_step(scene)}
    if kind == "python":
        from pykin.app.actions.script import script_for  # Imported late, for a quick start.

        return {"name": "script", "copy": script_for(scene._replace(angles=page.scene.angles))}
    if kind == "urdf":
        from pykin.formats.urdf_export import write_urdf

        return {"name": "arm.urdf", "type": "application/xml", "text": write_urdf(scene.arm)}
    return {"name": "scene.json", "type": "application/json", "text": write_scene(scene)}
