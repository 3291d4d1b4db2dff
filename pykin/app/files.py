"""A file that was picked, dropped or pasted: a scene, a URDF or a table of points."""

from binascii import a2b_base64
from math import degrees, radians

from pykin.app import blocks
from pykin.app.action import Action, with_field
from pykin.app.answer import resting_pose
from pykin.app.blocks import Block
from pykin.app.display import entry
from pykin.app.editing import with_arm_of
from pykin.app.lesson import Page
from pykin.formats.decoding import decode
from pykin.formats.link import is_link, read_link
from pykin.formats.scene import LARGEST, MOST_LINKS, MOST_POINTS, Scene
from pykin.formats.scene_fields import Reading, from_data, to_data
from pykin.formats.scene_file import read_scene
from pykin.model.angles import Limit
from pykin.model.arm import Arm, ranges_of
from pykin.model.errors import PykinError

LARGEST_FILE = 20_000_000


class Files:
    """It holds on to a URDF while the visitor is asked what the file leaves open."""

    def __init__(self) -> None:
        self.name, self.content = "", b""
        self.tip: str | None = None
        self.hold: dict[str, float] = {}
        self.asking: list[Block] = []

    def on_file(self, page: Page, action: Action) -> Reading | None:
        name = str(action.data.get("name"))[:100] or "The file"
        try:
            content = a2b_base64(action.text)
        except ValueError:
            raise PykinError(f"{name}: it arrived damaged.") from None
        self.name, self.content, self.tip, self.asking = name, b"", None, []
        self.hold = {}
        text = decode(content, name, LARGEST_FILE).strip()
        if text.startswith("{") or name.lower().endswith(".json"):
            return read_scene(content, name)
        if text.startswith("<") or name.lower().endswith((".urdf", ".xml", ".xacro")):
            self.content = content
            return self._urdf(page.scene, None)
        if is_link(text):
            return read_link(text)
        if text.count("\n") > 5 * MOST_POINTS:
            raise self._too_many()
        return self._points(page, content)

    def on_answer(self, page: Page, action: Action) -> Reading | None:
        if not self.asking or action.subject == "cancel":
            self.content, self.asking = b"", []
            return None
        if action.subject == "length":
            return self._urdf(page.scene, action.number())
        if action.subject.startswith("hold."):
            name = [*self.hold][action.index(len(self.hold), part=1)]
            self.hold[name] = action.number()
            self.asking = self._asking_to_hold()
            return None
        if action.subject == "tip":
            self.tip = action.text
        return self._urdf(page.scene, None)

    def question(self) -> list[Block]:
        return self.asking

    def _points(self, page: Page, content: bytes) -> Reading:
        from pykin.formats.points import read_points  # The readers would slow the start.

        scene, table = page.scene, read_points(content, name=self.name)
        if len(table.points) > MOST_POINTS:
            raise self._too_many()
        if "paths" not in scene.lessons:
            raise PykinError(f"{self.name}: points are for the Paths lesson, which is hidden here.")
        rows = [[*point[:2], *map(degrees, point[2:])] for point in table.points]
        scene = with_field(scene, "path", {"polyline": rows})
        page.table = scene.path, table.others
        return Reading(scene._replace(lesson="paths", profile="none"), table.notes)

    def _urdf(self, scene: Scene, last_length: float | None) -> Reading | None:
        from pykin.formats.urdf import ChoiceNeeded, read_robot

        try:
            robot = read_robot(
                self.content, self.tip, last_length, self.name, self.hold, is_typed=True
            )
        except ChoiceNeeded as choice:
            if not scene.panel:
                raise
            self.hold |= choice.hold
            self.asking = (
                self._asking_to_hold()
                if choice.hold
                else self._asking(choice.tips, choice.needs_length)
            )
            return None
        self.content, self.asking = b"", []
        arm = robot.arm
        if len(arm) > MOST_LINKS:
            raise PykinError(
                f"{self.name}: it has {len(arm)} joints, and the page shows {MOST_LINKS}."
            )
        # Through the stored form, which checks that a link can hold it.
        chain = str(arm.chain) if arm.chain else ""
        data = to_data(
            Scene(arm.lengths, _storable(arm), arm.base, joints=robot.joints, chain=chain)
        )
        imported, problems = from_data(data.items())
        if problems:
            raise PykinError(f"{self.name}: the page cannot show this arm. {problems[0]}")
        imported = imported._replace(angles=resting_pose(imported))
        notes = (it.replace("with --limits", "under “Edit the arm”") for it in robot.notes)
        return Reading(with_arm_of(scene, imported), tuple(notes))

    def _asking(self, tips: tuple[str, ...], needs_length: bool) -> list[Block]:
        wish = (
            "ends at its last joint. How long is the last link?"
            if needs_length
            else "has several tips. Which one ends the arm?"
        )
        asked = [blocks.text(f"{self.name} {wish}", "warning plain")]
        if needs_length:
            asked.append(
                blocks.row(blocks.field("answer:length", "Last length", "", "Last length"))
            )
        if tips:
            options = [("", "Choose a link…"), *((tip, tip) for tip in tips[:200])]
            asked.append(
                blocks.choice(
                    "answer:tip", "Or another tip" if needs_length else "Tip", "", options, "menu"
                )
            )
        return [*asked, blocks.row(blocks.button("answer:cancel", "Cancel"))]

    def _asking_to_hold(self) -> list[Block]:
        words = f"{self.name} is planar with these joints held still, in degrees or metres."
        fields = [
            blocks.field(
                f"answer:hold.{i}", name.replace("$", "＄"), entry(value), f"Hold {name} at"
            )
            for i, (name, value) in enumerate(self.hold.items())
        ]
        buttons = (
            blocks.button("answer:held", "Hold them"),
            blocks.button("answer:cancel", "Cancel"),
        )
        return [blocks.text(words, "warning plain"), *map(blocks.row, fields), blocks.row(*buttons)]

    def _too_many(self) -> PykinError:
        return PykinError(
            f"{self.name}: the page takes {MOST_POINTS:,} points. For more, use `pykin path`."
        )


def _storable(arm: Arm) -> tuple[Limit | None, ...]:
    """A scene has no limit that is all but endless. A joint with two such is free."""
    limits: list[Limit | None] = []
    for limit, drawn, slides in zip(arm.limits, ranges_of(arm), arm.slides, strict=True):
        largest = LARGEST if slides else radians(36_000)
        is_free = limit is None or min(-limit[0], limit[1]) > largest
        limits.append(None if is_free else (drawn[0], drawn[1]))
    return tuple(limits)
