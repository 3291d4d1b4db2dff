"""Setting a field of the scene, from a control or from the host's page."""

from pykin.app.actions.action import Action
from pykin.app.state.page import Page
from pykin.model.errors import PykinError, shown
from pykin.model.text import decimals_for
from pykin.scene.changes import with_field
from pykin.scene.link import read_fields
from pykin.scene.model import Scene

# What a visitor may change with the generic action "set:<field>".
_SETTINGS = ("units", "theme", "signs", "given", "zones", "symbols", "arrows", "projector")


def on_assign(page: Page, action: Action) -> Scene:
    """Set fields from the element's attributes."""
    fields = action.value
    if not isinstance(fields, dict) or not all(isinstance(v, str | None) for v in fields.values()):
        raise PykinError(f"Expected fields with text for values, not {shown(fields)}.")
    scene = page.own_scene
    if "angles" in fields and "target" not in fields:
        scene = scene._replace(target=())
    elif "elbow" in fields and "angles" not in fields:
        scene = scene._replace(target=scene.target or page.answer.target, angles=())
    return page.noting(read_fields(fields, scene))


def on_set(page: Page, action: Action) -> Scene:
    if action.subject not in _SETTINGS:
        raise PykinError(f"{shown(action.subject)} is not a setting.")
    return with_field(page.scene, action.subject, action.value)


def on_number(page: Page, action: Action) -> Scene:
    if action.subject not in ("thickness", "damping", "payload", "tolerance"):
        raise PykinError(f"{shown(action.subject)} is not a number to set.")
    return with_field(page.scene, action.subject, action.number())


def on_view(page: Page, action: Action) -> Scene:
    """Remember a pan or zoom, or forget it."""
    if action.value is None:
        return page.scene._replace(view=())
    view = with_field(page.scene, "view", action.value).view
    return page.scene._replace(view=tuple(round(v, decimals_for(view[2], 4)) for v in view))


def on_fold(page: Page, action: Action) -> Scene:
    if action.value:
        page.open_folds.add(action.subject)
    else:
        page.open_folds.discard(action.subject)
    return page.scene


def on_worksheet(page: Page, action: Action) -> Scene:
    """Open a lesson's built-in worksheet, or with no name leave the one that is open."""
    scene, name = page.own_scene, action.text
    if scene.lock or name not in ("", *scene.lessons):
        raise PykinError("That worksheet is not on offer here.")
    scene = scene._replace(theme=page.scene.theme, projector=page.scene.projector)
    return scene._replace(worksheet=name, lesson=name or scene.lesson)
