"""A question on the stage: what is given and no more, and the student's own answer."""

from itertools import pairwise
from math import cos, hypot, pi, sin

from pykin.app.lessons.paths.sketching import path_shapes
from pykin.app.lessons.velocity.arrows import SECONDS, arrow
from pykin.app.state.page import Page
from pykin.app.view import drawing, shapes
from pykin.app.view.obstacles import obstacle_shapes
from pykin.app.view.shapes import Shape
from pykin.kinematics.forward import forward
from pykin.model.errors import PykinError
from pykin.scene.model import Scene
from pykin.worksheet.hand_in import Attempt
from pykin.worksheet.questions.at_a_pose import Tip
from pykin.worksheet.questions.by_hand import ByHand
from pykin.worksheet.questions.question import Question
from pykin.worksheet.questions.teachers_own import Choice


def givens_on_stage(page: Page, question: Question) -> tuple[list[Shape], bool]:
    """Return the shapes, and whether to frame them. A frame round a hidden arm would be a hint."""
    scene, arm = question.scene, question.arm
    if isinstance(question, Choice):
        scene = page.scene
    around = [it for it in obstacle_shapes(page) if it["kind"] != "handle"]
    drawn = [it | {"drag": None} for it in around]
    if isinstance(question, Choice) and not question.step.link:
        return _at_zero(page), False
    if isinstance(question, Choice) and scene.lesson == "paths" and scene.path:
        return [*drawn, path_shapes(scene.path)[0], *_at_zero(page)], False
    if isinstance(question, ByHand):
        body = shapes.arm(arm, page.answer.pose.angles, "chosen", drag="turn", width=arm.thickness)
        limits = drawing.limit_arcs(page, page.answer.pose.angles)
        return [*drawn, *drawing.joint_angles(page), *limits, body, *_target(scene)], False
    has_start = "start" in question.given or (isinstance(question, Choice) and bool(scene.start))
    if has_start:
        start = shapes.arm(arm, scene.start, "start")
        drawn += [start, shapes.label(start["points"][-1], "start", "muted", 0.0)]
    if scene.target or isinstance(question, Tip):
        return [*drawn, *([] if has_start else _at_zero(page)), *_target(scene)], False
    tip = forward(arm, scene.angles)[:2]
    drawn += [*drawing.joint_angles(page), shapes.arm(arm, scene.angles, "chosen")]
    if "velocity" in question.given:
        drawn += arrow(tip, scene.velocity, SECONDS, "velocity", "$v$")
    if "force" in question.given:
        drawn += arrow(tip, scene.force, _force_scale(scene), "force", "$F$")
    return drawn, not scene.obstacles


def sketched(question: Question, attempt: Attempt) -> list[Shape]:
    """Return a student's answer, drawn as what it would mean."""
    try:
        sketch = question.sketch(attempt.values, attempt.units)
    except PykinError:
        return []
    arm, drawn, ends = question.arm, [], []
    for pose in sketch.poses:
        drawn.append(shapes.arm(arm, pose, "student", part="student"))
        ends.append(drawn[-1]["points"][-1])
    for spot in sketch.spots:
        drawn.append(shapes.dot(spot, "target", "cross") | {"part": "student"})
        ends.append(spot)
    for vectors, scale in (
        (sketch.velocities, SECONDS),
        (sketch.forces, _force_scale(question.scene)),
    ):
        for vector in vectors:
            (line,) = arrow(forward(arm, question.scene.angles)[:2], vector, scale, "bad")
            drawn.append(line | {"part": "student"})
            ends.append(line["points"][-1])
    colour = "bad" if sketch.velocities or sketch.forces else "target"
    return [*drawn, *(shapes.label(end, "yours", colour, pi / 4) for end in ends[:2])]


def _force_scale(scene: Scene) -> float:
    return scene.arm.size / 4 / max(hypot(*scene.force), 1.0)


def _at_zero(page: Page) -> list[Shape]:
    """The arm with every joint at zero shows its links, and nothing of the answer."""
    arm = page.scene.arm
    zero = (0.0,) * len(arm)
    body = shapes.arm(arm, zero, "start")
    drawn = [*drawing.limit_arcs(page, zero), body]
    if not arm.chain and len(arm) <= drawing.FEW:
        for i, link in enumerate(pairwise(body["points"]), 1):
            beside = arm.base.angle + pi / 2
            drawn.append(shapes.label(shapes.middle(*link), f"$l_{i}$", f"j{i}", beside, 8))
    middle = shapes.middle(body["points"][0], body["points"][-1])
    return [*drawn, shapes.label(middle, "all joints at zero", "muted", arm.base.angle - pi / 2)]


def _target(scene: Scene) -> list[Shape]:
    if not scene.target:
        return []
    at = scene.target[:2]
    drawn = [shapes.dot(at, "target", "target")]
    if scene.heading is not None:
        length = scene.arm.size / 5
        drawn += arrow(at, (cos(scene.heading), sin(scene.heading)), length, "heading", "$φ$")
    return drawn
