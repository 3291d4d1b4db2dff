"""Explore: click, and see both ways to get there."""

from pykin.app.lessons.lesson import Lesson
from pykin.app.state.page import Page
from pykin.app.view import blocks, controls, drawing
from pykin.app.view.arm_editor import presets
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.model.angles import wrap


class Explore(Lesson):
    instruction = "Click anywhere to move the target, or drag a link to turn its joint."

    def figure(self, page: Page) -> Figure:
        shapes = [
            *drawing.other_arms(page),
            *drawing.joint_angles(page),
            *drawing.chosen_arm(page, labelled=True),
            *drawing.target_marks(page),
        ]
        panel = [
            *controls.solutions_table(page),
            blocks.heading("Target"),
            *controls.target_fields(page),
            blocks.heading("Joints"),
            *controls.joint_sliders(page),
            *_in_the_file(page),
            *([] if page.scene.lock else [blocks.heading("Arms to try"), *presets(page)]),
            blocks.fold("names", "Which elbow is which?", page.open_folds, _convention),
        ]
        return Figure(shapes, panel)


def _convention() -> list[Block]:
    words = (
        "Here elbow-down means $q_2$ > 0 and elbow-up means $q_2$ < 0, with counter-clockwise "
        "positive. The names describe an arm that reaches to the right. Left of the base, an "
        "elbow-down arm has its elbow on top. Books differ, so go by the sign."
    )
    return [blocks.text(words)]


def _in_the_file(page: Page) -> list[Block]:
    """The pose as the joint values of the URDF file that the arm came from."""
    scene = page.scene
    if not scene.joints:
        return []
    rows = []
    for i, (name, sign, offset) in enumerate(scene.joints):
        value = sign * (scene.angles[i] - offset)
        text = page.show.value(i, value if scene.arm.stops[i] else wrap(value))
        rows.append(blocks.cells(name, text, plain=True))
    return [blocks.table("The file's joints", [("Joint in the file", ""), ("Value", "")], rows)]
