"""A file that was picked, dropped or pasted: a scene, a worksheet, a URDF or a table of points."""

import re
from binascii import a2b_base64
from math import degrees, radians

from pykin.app.actions.action import Action
from pykin.app.state.page import Page, Upload
from pykin.formats.decoding import decode
from pykin.model.angles import Limit
from pykin.model.arm import Arm, ranges_of
from pykin.model.errors import PykinError
from pykin.scene.changes import with_field
from pykin.scene.defaults import resting_pose
from pykin.scene.file import read_scene
from pykin.scene.link import is_link, read_link
from pykin.scene.model import LARGEST, MOST_LINKS, MOST_POINTS, Scene
from pykin.scene.presets import with_arm_of
from pykin.scene.reading import Reading, from_data, to_data

LARGEST_FILE = 20_000_000

_STEP = re.compile(r"^[ \t]*\[\[ *step *\]\]", re.MULTILINE)


def received(action: Action) -> tuple[str, bytes, str]:
    """Return a file's name, its content and its text."""
    name = str(action.data.get("name"))[:100] or "The file"
    try:
        content = a2b_base64(action.text)
    except ValueError:
        raise PykinError(f"{name}: it arrived damaged.") from None
    return name, content, decode(content, name, LARGEST_FILE).strip()


def is_worksheet(name: str, text: str) -> bool:
    return name.lower().endswith(".toml") or bool(_STEP.search(text))


def is_hand_in(text: str) -> bool:
    return text.startswith("{") and '"pykin-hand-in"' in text


def on_file(page: Page, action: Action) -> Scene:
    name, content, text = received(action)
    page.upload = None
    if is_hand_in(text):
        raise PykinError(
            f"{name}: this is a hand-in. Open its worksheet first, and then this file."
        )
    if is_worksheet(name, text):
        from pykin.worksheet.file import read_worksheet

        read_worksheet(content, name)
        page.reply["notices"] = ()
        return page.own_scene._replace(worksheet=text)
    if text.startswith("{") or name.lower().endswith(".json"):
        return page.noting(read_scene(content, name))
    if text.startswith("<") or name.lower().endswith((".urdf", ".xml", ".xacro")):
        return _urdf(page, Upload(name, content))
    if is_link(text):
        return page.noting(read_link(text))
    if text.count("\n") > 5 * MOST_POINTS:
        raise _too_many(name)
    return _points(page, name, content)


def on_answer(page: Page, action: Action) -> Scene:
    """Take the visitor's answer to a question about a URDF."""
    upload = page.upload
    if upload is None or action.subject == "cancel":
        page.upload = None
        return page.scene
    if action.subject == "length":
        return _urdf(page, upload, action.number())
    if action.subject.startswith("hold."):
        name = [*upload.hold][action.index(len(upload.hold), part=1)]
        upload.hold[name] = action.number()
        return page.scene
    if action.subject == "tip":
        upload.tip = action.text
    return _urdf(page, upload)


def _points(page: Page, name: str, content: bytes) -> Scene:
    from pykin.formats.points import read_points  # The readers would slow the start.

    table = read_points(content, name=name)
    if len(table.points) > MOST_POINTS:
        raise _too_many(name)
    if "paths" not in page.scene.lessons:
        raise PykinError(f"{name}: points are for the Paths lesson, which is hidden here.")
    rows = [[*point[:2], *map(degrees, point[2:])] for point in table.points]
    scene = with_field(page.scene, "path", {"polyline": rows})
    page.table = scene.path, table.others
    return page.noting(Reading(scene._replace(lesson="paths", profile="none"), table.notes))


def _urdf(page: Page, upload: Upload, last_length: float | None = None) -> Scene:
    from pykin.formats.urdf import ChoiceNeeded, read_robot

    name = upload.name
    try:
        robot = read_robot(
            upload.content, upload.tip, last_length, name, upload.hold, is_typed=True
        )
    except ChoiceNeeded as choice:
        if not page.scene.panel:
            raise
        upload.hold |= choice.hold
        upload.tips, upload.asks_for = choice.tips, "length" if choice.needs_length else "tip"
        if choice.hold:
            upload.asks_for = "hold"
        page.upload = upload
        return page.scene
    page.upload, arm = None, robot.arm
    if len(arm) > MOST_LINKS:
        raise PykinError(f"{name}: it has {len(arm)} joints, and the page shows {MOST_LINKS}.")
    # Through the stored form, which checks that a link can hold it.
    chain = str(arm.chain) if arm.chain else ""
    data = to_data(Scene(arm.lengths, _storable(arm), arm.base, joints=robot.joints, chain=chain))
    imported, problems = from_data(data.items())
    if problems:
        raise PykinError(f"{name}: the page cannot show this arm. {problems[0]}")
    imported = imported._replace(angles=resting_pose(imported))
    notes = (it.replace("with --limits", "under “Edit the arm”") for it in robot.notes)
    return page.noting(Reading(with_arm_of(page.scene, imported), tuple(notes)))


def _too_many(name: str) -> PykinError:
    return PykinError(f"{name}: the page takes {MOST_POINTS:,} points. For more, use `pykin path`.")


def _storable(arm: Arm) -> tuple[Limit | None, ...]:
    """A scene has no limit that is all but endless. A joint with two such is free."""
    limits: list[Limit | None] = []
    for limit, drawn, slides in zip(arm.limits, ranges_of(arm), arm.slides, strict=True):
        largest = LARGEST if slides else radians(36_000)
        is_free = limit is None or min(-limit[0], limit[1]) > largest
        limits.append(None if is_free else (drawn[0], drawn[1]))
    return tuple(limits)
