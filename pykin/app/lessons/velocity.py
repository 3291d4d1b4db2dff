"""Velocity: the Jacobian's columns, its ellipses, and what it makes of rates and forces."""

from collections.abc import Sequence
from math import atan2, cos, pi, radians, sin

from pykin import kinematics
from pykin.app import blocks, drawing, shapes
from pykin.app.action import Action, replaced, with_field
from pykin.app.blocks import Block
from pykin.app.display import entry, signed
from pykin.app.lesson import Figure, Lesson, Page
from pykin.app.shapes import XY, Shape
from pykin.formats.scene import Scene
from pykin.kinematics.forward import joint_points
from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.linear import LOST
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import Angles, wrap
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.teach import explain_velocity

SECONDS = 0.4  # A velocity is drawn as the way that it would go in this time.

_GIVEN = [("rates", "Joint rates"), ("velocity", "Tip velocity"), ("force", "Tip force")]


class Velocity(Lesson):
    instruction = "Move the arm, and watch the ellipse flatten as it comes near a singularity."

    def on_rates(self, page: Page, action: Action) -> Scene:
        rates = _rates(page.scene)
        return page.scene._replace(
            rates=replaced(rates, action.index(len(rates)), action.angle(page.scene))
        )

    def on_accels(self, page: Page, action: Action) -> Scene:
        accels = _accels(page.scene)
        return page.scene._replace(
            accels=replaced(accels, action.index(len(accels)), action.angle(page.scene))
        )

    def on_vector(self, page: Page, action: Action) -> Scene:
        """Set the tip's velocity or force, by its arrow's head or by one of its parts."""
        scene, tip = page.scene, page.answer.tip
        if scene.given == "rates":
            raise PykinError("Choose a tip velocity or a tip force first.")
        if action.subject:
            vector = replaced(_vector(scene), action.index(2), action.number())
        else:
            scale, head = _scale(scene), action.point()
            decimals = decimals_for(scene.arm.reach / scale, digits=4)
            vector = tuple(
                round((b - a) / scale, decimals) for a, b in zip(tip, head, strict=False)
            )
        return with_field(scene, scene.given, vector)

    def figure(self, page: Page) -> Figure:
        scene, arm, angles = page.scene, page.scene.arm, page.answer.pose.angles
        if scene.given == "rates":
            arrows, controls = _joint_motion(page)
            working = explain_velocity(arm, angles, rates=_rates(scene), accels=_accels(scene))
        else:
            arrows, controls = _tip_vector(page)
            working = explain_velocity(arm, angles, **{scene.given: _vector(scene)})
        lost, status = _singularity(page)
        drawn = [*_ellipses(page), *drawing.chosen_arm(page, look="pale"), *_columns(page), *lost]
        drawn += [*drawing.target_marks(page, heading=False), *arrows]
        panel = [blocks.choice("set:given", "What is given", scene.given, _GIVEN), *controls]
        return Figure(drawn, [*panel, blocks.steps(working.steps)], status)


def _rates(scene: Scene) -> Angles:
    return scene.rates or (
        radians(45),
        *[radians(round(60 / len(scene.lengths)))] * (len(scene.lengths) - 1),
    )


def _accels(scene: Scene) -> Angles:
    return scene.accels or (0.0,) * len(scene.lengths)


def _vector(scene: Scene) -> tuple[float, ...]:
    if scene.given == "force":
        return scene.force or (1.0, -0.5)
    return scene.velocity or (round(0.6 * scene.arm.reach, decimals_for(scene.arm.reach, 2)), 0.0)


def _scale(scene: Scene) -> float:
    return scene.arm.reach / 4 if scene.given == "force" else SECONDS


def _arrow(at: XY, vector: Sequence[float], scale: float, q: str, name: str = "") -> list[Shape]:
    head = at[0] + scale * vector[0], at[1] + scale * vector[1]
    label = [shapes.label(head, name, q, atan2(vector[1], vector[0]), 8)] if name else []
    return [shapes.line([at, head], q, "arrow"), *label]


def _columns(page: Page) -> list[Shape]:
    xs, ys, _ = jacobian(page.scene.arm, page.answer.pose.angles)
    drawn = []
    for i, column in enumerate(zip(xs, ys, strict=True), 1):
        name = f"$J_{i}$" if len(xs) <= drawing.FEW else ""
        drawn += _arrow(page.answer.tip[:2], column, SECONDS, f"j{i}", name)
    return drawn


def _ellipses(page: Page) -> list[Shape]:
    arm, angles, tip = page.scene.arm, page.answer.pose.angles, page.answer.tip[:2]
    major, minor, turn = kinematics.velocity_ellipse(arm, angles)
    force = kinematics.force_ellipse(arm, angles)
    # Forces have no natural size on the stage, and at a singularity one of them has no end.
    strong, weak = (min(size * arm.reach**2 / 16, 3 * arm.reach) for size in force[:2])
    drawn = [
        shapes.ellipse(tip, SECONDS * major, SECONDS * minor, turn, "ellipse", "area"),
        shapes.ellipse(tip, strong, weak, force.angle, "force", "dashed"),
    ]
    for name, size, angle, quantity in (
        ("manipulability", SECONDS * major, turn, "ellipse"),
        ("force", min(strong, 0.4 * arm.reach), force.angle, "force"),
    ):
        # The end that lies away from the arm and from the Jacobian's arrows.
        away = atan2(tip[1] - arm.base.y, tip[0] - arm.base.x) - pi / 4
        angle += pi * (abs(wrap(angle - away)) > pi / 2)
        end = tip[0] + size * cos(angle), tip[1] + size * sin(angle)
        drawn.append(shapes.label(end, name, quantity, angle, 5))
    return drawn


def _singularity(page: Page) -> tuple[list[Shape], tuple[str, str] | None]:
    arm, angles, show = page.scene.arm, page.answer.pose.angles, page.show
    major, minor, turn = kinematics.velocity_ellipse(arm, angles)
    span = f"{show.length(minor)} to {show.length(major)}"
    speeds = f"joint rates of size 1 rad/s give the tip a speed of {span}"
    if len(arm) > 1 and not is_nearly_singular(arm, angles):
        words = f"Manipulability {show.length(major * minor)}: {speeds}."
        return [], ("solved", words) if page.answer.solutions else None
    lost, tip = (turn + pi / 2) % pi, page.answer.tip
    ends = [
        (tip.x + s * arm.reach * cos(lost), tip.y + s * arm.reach * sin(lost))
        for s in (-0.25, 0.25)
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


def _joint_motion(page: Page) -> tuple[list[Shape], list[Block]]:
    scene, show = page.scene, page.show
    arm, angles = scene.arm, page.answer.pose.angles
    rates, accels = _rates(scene), _accels(scene)
    speeds = kinematics.velocities(arm, angles, rates)
    gains = kinematics.accelerations(arm, angles, rates, accels)
    arrows: list[Shape] = []
    points = joint_points(arm, angles)
    for i in range(1 if len(arm) <= drawing.FEW else len(arm), len(points)):
        is_tip = i == len(arm)
        arrows += _arrow(points[i], speeds[i], SECONDS, "velocity", "$v$" * is_tip)
        arrows += _arrow(points[i], gains[i], SECONDS / 2, "acceleration", "$a$" * is_tip)

    def fields() -> list[Block]:
        return [
            blocks.row(
                *(
                    blocks.field(
                        f"{verb}:{i}",
                        label,
                        entry(show.in_units(values[i])),
                        f"Joint {i + 1} {noun}",
                        unit=show.unit + per,
                        q=f"j{i + 1}",
                    )
                    for verb, label, values, noun, per in (
                        ("rates", f"$q_{{{i + 1}}}$ rate", rates, "rate", "/s"),
                        ("accels", "accel.", accels, "acceleration", "/s²"),
                    )
                )
            )
            for i in range(len(arm))
        ]

    def table() -> list[Block]:
        rows = [
            blocks.cells(
                f"joint {i}" if i <= len(arm) else "tip", *map(show.length, (*v[:2], *a[:2]))
            )
            for i, (v, a) in enumerate(zip(speeds, gains, strict=True), 1)
        ]
        head = [
            ("Point", ""),
            *(
                (f"${s}_{axis}$", q)
                for s, q in (("v", "velocity"), ("a", "acceleration"))
                for axis in "xy"
            ),
        ]
        return [blocks.table("Motion of each joint", head, rows[1:])]

    if len(arm) <= drawing.FEW:
        return arrows, [*fields(), *table()]
    return arrows, [
        blocks.fold("joints", f"All {len(arm)} joints", page.open_folds, lambda: fields() + table())
    ]


def _tip_vector(page: Page) -> tuple[list[Shape], list[Block]]:
    scene, show = page.scene, page.show
    arm, angles, given, vector = scene.arm, page.answer.pose.angles, scene.given, _vector(scene)
    symbol = "F" if given == "force" else "v"
    arrow, label = _arrow(page.answer.tip[:2], vector, _scale(scene), given, f"${symbol}$")
    head = shapes.handle("vector", arrow["points"][1], f"Tip {given}", "knob", given)
    fields = [
        blocks.field(
            f"vector:{i}", f"${symbol}_{axis}$", entry(vector[i]), f"Tip {given} {axis}", q=given
        )
        for i, axis in enumerate("xy")
    ]
    notes = []
    if given == "force":
        title, values = "Torque", [*map(show.length, kinematics.joint_torques(arm, angles, vector))]
    else:
        rates = kinematics.joint_rates(arm, angles, vector)
        title, values = f"Rate ({show.unit}/s)", [signed(show.in_units(rate), 2) for rate in rates]
        reached = kinematics.velocities(arm, angles, rates)[-1]
        notes = [blocks.text(f"These rates give the tip {show.point(*reached[:2])}.", "quiet")]
    rows = [blocks.cells(f"joint {i}", value, q=f"j{i}") for i, value in enumerate(values, 1)]
    return [arrow, label, head], [
        blocks.row(*fields),
        blocks.table(title, [("Joint", ""), (title, "")], rows),
        *notes,
    ]
