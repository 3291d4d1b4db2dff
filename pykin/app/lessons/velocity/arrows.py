"""Velocities and forces on the stage."""

from collections.abc import Sequence
from math import atan2, cos, pi, sin

from pykin import kinematics
from pykin.app.state.page import Page
from pykin.app.view import drawing, shapes
from pykin.app.view.shapes import XY, Shape
from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.linear import LOST
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import wrap
from pykin.scene.defaults import force_of, velocity_of
from pykin.scene.model import Scene

SECONDS = 0.4  # A velocity is drawn as the way that it would go in this time.


def vector_of(scene: Scene) -> tuple[float, ...]:
    return force_of(scene) if scene.given == "force" else velocity_of(scene)


def scale_of(scene: Scene) -> float:
    return scene.arm.size / 4 if scene.given == "force" else SECONDS


def arrow(at: XY, vector: Sequence[float], scale: float, q: str, name: str = "") -> list[Shape]:
    head = at[0] + scale * vector[0], at[1] + scale * vector[1]
    label = [shapes.label(head, name, q, atan2(vector[1], vector[0]), 8)] if name else []
    return [shapes.line([at, head], q, "arrow"), *label]


def dragged_arrow(page: Page, symbol: str) -> list[Shape]:
    scene = page.scene
    tip, name = page.answer.tip[:2], f"Tip {scene.given}"
    line, label = arrow(tip, vector_of(scene), scale_of(scene), scene.given, f"${symbol}$")
    return [line, label, shapes.handle("vector", line["points"][1], name, "knob", scene.given)]


def columns(page: Page) -> list[Shape]:
    xs, ys, _ = jacobian(page.scene.arm, page.answer.pose.angles)
    drawn = []
    for i, column in enumerate(zip(xs, ys, strict=True), 1):
        name = f"$J_{i}$" if len(xs) <= drawing.FEW else ""
        drawn += arrow(page.answer.tip[:2], column, SECONDS, f"j{i}", name)
    return drawn


def ellipses(page: Page) -> list[Shape]:
    arm, angles, tip = page.scene.arm, page.answer.pose.angles, page.answer.tip[:2]
    major, minor, turn = kinematics.velocity_ellipse(arm, angles)
    force = kinematics.force_ellipse(arm, angles)
    # Forces have no natural size on the stage, and at a singularity one of them has no end.
    strong, weak = (min(size * arm.size**2 / 16, 3 * arm.size) for size in force[:2])
    both = [
        ("manipulability", SECONDS * major, SECONDS * minor, turn, "ellipse"),
        ("force", strong, weak, force.angle, "force"),
    ]
    drawn = []
    for name, long, short, angle, quantity in both:
        is_the_point = (name == "force") == (page.scene.given == "force")
        if not (is_the_point or page.scene.arrows):
            continue
        look = "area" if is_the_point else "dashed"
        drawn.append(shapes.ellipse(tip, long, short, angle, quantity, look))
        size = min(long, arm.size)
        # The end that lies away from the arm and from the Jacobian's arrows.
        away = atan2(tip[1] - arm.base.y, tip[0] - arm.base.x) - pi / 4
        angle += pi * (abs(wrap(angle - away)) > pi / 2)
        end = tip[0] + size * cos(angle), tip[1] + size * sin(angle)
        drawn.append(shapes.label(end, name, quantity, angle, 5))
    return drawn


def singularity(page: Page) -> tuple[list[Shape], tuple[str, str] | None]:
    arm, angles, show = page.scene.arm, page.answer.pose.angles, page.show
    major, minor, turn = kinematics.velocity_ellipse(arm, angles)
    span = f"{show.length(minor)} to {show.length(major)}"
    one = "1" if any(arm.slides) else "1 rad/s"
    speeds = f"joint rates of size {one} give the tip a speed of {span}"
    if len(arm) > 1 and not is_nearly_singular(arm, angles):
        words = f"Manipulability {show.length(major * minor)}: {speeds}."
        return [], ("solved", words) if page.answer.solutions else None
    lost, tip = (turn + pi / 2) % pi, page.answer.tip
    ends = [
        (tip.x + s * arm.size * cos(lost), tip.y + s * arm.size * sin(lost)) for s in (-0.25, 0.25)
    ]
    outer = max(ends, key=lambda end: abs(complex(end[0] - arm.base.x, end[1] - arm.base.y)))
    drawn = [
        shapes.line(ends, "bad", "bold"),
        shapes.label(outer, "lost direction", "bad", lost + pi / 2),
    ]
    along = show.angle_in_words(lost)
    words = f"Near a singularity: the tip can hardly move along {along}. Here {speeds}."
    if minor <= LOST * major:
        words = f"A singularity: the tip cannot move along {along} at all. Here {speeds}."
    if not page.answer.solutions:
        words = f"{page.answer.reason} The direction {along} is lost."
    return drawn, ("singular", words)
