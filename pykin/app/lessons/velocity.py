"""Velocity: the Jacobian's columns, its ellipses, and what it makes of rates and forces."""

from collections.abc import Sequence
from math import atan2, cos, pi, radians, sin

from pykin import kinematics
from pykin.app import blocks, drawing, shapes
from pykin.app.action import Action, replaced
from pykin.app.blocks import Block
from pykin.app.display import entry, signed
from pykin.app.lesson import Figure, Lesson, Page
from pykin.app.shapes import XY, Shape
from pykin.formats.scene import LARGEST, Scene
from pykin.kinematics.forward import joint_points
from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.linear import LOST
from pykin.kinematics.velocity import is_nearly_singular
from pykin.model.angles import Angles, wrap
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.teach import explain_jacobian, explain_velocity
from pykin.teach.symbolic_arm import fits
from pykin.teach.velocity_steps import shortfall

SECONDS = 0.4  # A velocity is drawn as the way that it would go in this time.

_GIVEN = [("rates", "Joint rates"), ("velocity", "Tip velocity"), ("force", "Tip force")]
_WORKINGS = [("none", "In numbers"), ("position", "Symbols: x, y"), ("pose", "Symbols: x, y, φ")]


class Velocity(Lesson):
    instruction = "Move the arm, and watch the ellipse flatten as it comes near a singularity."

    def on_rates(self, page: Page, action: Action) -> Scene:
        rates, joint = _rates(page.scene), action.index(len(page.scene.lengths))
        value = action.joint_value(page.scene, joint)
        return page.scene._replace(rates=replaced(rates, joint, value))

    def on_accels(self, page: Page, action: Action) -> Scene:
        accels, joint = _accels(page.scene), action.index(len(page.scene.lengths))
        value = action.joint_value(page.scene, joint)
        return page.scene._replace(accels=replaced(accels, joint, value))

    def on_whole(self, page: Page, action: Action) -> Scene:
        """Ask for the heading's motion too, or leave it free."""
        scene, turn = page.scene, (0.0,) if action.value is True else ()
        gain = scene.acceleration and (*scene.acceleration[:2], *turn)
        return scene._replace(velocity=(*_velocity(scene)[:2], *turn), acceleration=gain)

    def on_gain(self, page: Page, action: Action) -> Scene:
        """Set a part of the tip's acceleration."""
        wanted = _acceleration(page.scene)
        return page.scene._replace(acceleration=_with_part(page.scene, wanted, action))

    def on_vector(self, page: Page, action: Action) -> Scene:
        """Set the tip's velocity or force, by its arrow's head or by one of its parts."""
        scene, tip = page.scene, page.answer.tip
        if scene.given == "rates":
            raise PykinError("Choose a tip velocity or a tip force first.")
        if action.subject:
            vector = _with_part(scene, _vector(scene), action)
        else:
            scale, head = _scale(scene), action.point()
            decimals = decimals_for(scene.arm.size / scale, digits=4)
            moves = (round((b - a) / scale, decimals) for a, b in zip(tip, head, strict=False))
            vector = (*(min(max(it, -LARGEST), LARGEST) for it in moves), *_vector(scene)[2:])
        return (
            scene._replace(force=vector)
            if scene.given == "force"
            else scene._replace(velocity=vector)
        )

    def figure(self, page: Page) -> Figure:
        scene, arm, angles = page.scene, page.scene.arm, page.answer.pose.angles
        lost, status = _singularity(page)
        if scene.given == "rates":
            arrows, controls = _joint_motion(page)
            working = explain_velocity(arm, angles, rates=_rates(scene), accels=_accels(scene))
        elif scene.given == "force":
            arrows, controls = _tip_force(page)
            working = explain_velocity(arm, angles, force=_vector(scene))
        else:
            arrows, controls, fault = _tip_motion(page)
            status = ("singular", fault) if fault and page.answer.solutions else status
            velocity, gain = _velocity(scene), _acceleration(scene)
            working = explain_velocity(arm, angles, velocity=velocity, acceleration=gain)
        if fits(arm):
            controls.append(blocks.choice("set:symbols", "The working", scene.symbols, _WORKINGS))
        if fits(arm) and scene.symbols != "none":
            working = explain_jacobian(
                arm, angles, heading=scene.symbols == "pose", units=scene.units
            )
        drawn = [*_ellipses(page), *drawing.chosen_arm(page, look="pale"), *_columns(page), *lost]
        drawn += [*drawing.target_marks(page, heading=False), *arrows]
        panel = [blocks.choice("set:given", "What is given", scene.given, _GIVEN), *controls]
        return Figure(drawn, [*panel, blocks.steps(working.steps)], status)


def _rates(scene: Scene) -> Angles:
    arm = scene.arm
    turning = radians(45), *[radians(round(60 / len(arm)))] * (len(arm) - 1)
    sliding = round(arm.size / 4, decimals_for(arm.size, digits=2))
    return scene.rates or tuple(
        sliding if it else rate for rate, it in zip(turning, arm.slides, strict=True)
    )


def _accels(scene: Scene) -> Angles:
    return scene.accels or (0.0,) * len(scene.lengths)


def _vector(scene: Scene) -> tuple[float, ...]:
    return (scene.force or (1.0, -0.5)) if scene.given == "force" else _velocity(scene)


def _velocity(scene: Scene) -> tuple[float, ...]:
    return scene.velocity or (round(0.6 * scene.arm.size, decimals_for(scene.arm.size, 2)), 0.0)


def _acceleration(scene: Scene) -> tuple[float, ...]:
    """It has as many parts as the velocity."""
    return (*scene.acceleration, 0.0, 0.0, 0.0)[: len(_velocity(scene))]


def _with_part(scene: Scene, vector: tuple[float, ...], action: Action) -> tuple[float, ...]:
    part = action.index(len(vector))
    return replaced(vector, part, action.angle(scene) if part == 2 else action.number())


def _scale(scene: Scene) -> float:
    return scene.arm.size / 4 if scene.given == "force" else SECONDS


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
    strong, weak = (min(size * arm.size**2 / 16, 3 * arm.size) for size in force[:2])
    drawn = [
        shapes.ellipse(tip, SECONDS * major, SECONDS * minor, turn, "ellipse", "area"),
        shapes.ellipse(tip, strong, weak, force.angle, "force", "dashed"),
    ]
    for name, size, angle, quantity in (
        ("manipulability", SECONDS * major, turn, "ellipse"),
        ("force", min(strong, 0.4 * arm.size), force.angle, "force"),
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
                        entry(show.value_in_units(i, values[i])),
                        f"Joint {i + 1} {noun}",
                        unit=show.unit_of(i) + per,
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


def _dragged_arrow(page: Page, symbol: str) -> list[Shape]:
    scene = page.scene
    tip, name = page.answer.tip[:2], f"Tip {scene.given}"
    arrow, label = _arrow(tip, _vector(scene), _scale(scene), scene.given, f"${symbol}$")
    return [arrow, label, shapes.handle("vector", arrow["points"][1], name, "knob", scene.given)]


def _fields(page: Page, verb: str, symbols: str, quantity: str, vector: Sequence[float]) -> Block:
    """A field for x, for y and perhaps for the turning. `symbols` has a letter for each kind."""
    fields = [
        blocks.field(
            f"{verb}:{i}",
            f"${symbols[0]}_{axis}$",
            entry(vector[i]),
            f"Tip {quantity} {axis}",
            q=quantity,
        )
        for i, axis in enumerate("xy")
    ]
    for turn in vector[2:]:
        unit = page.show.unit + ("/s" if quantity == "velocity" else "/s²")
        text, name = entry(page.show.in_units(turn)), f"Tip {quantity} turn"
        fields.append(
            blocks.field(f"{verb}:2", f"${symbols[1]}$", text, name, q=quantity, unit=unit)
        )
    return blocks.row(*fields)


def _tip_force(page: Page) -> tuple[list[Shape], list[Block]]:
    arm, force = page.scene.arm, _vector(page.scene)
    torques = enumerate(kinematics.joint_torques(arm, page.answer.pose.angles, force), 1)
    rows = [blocks.cells(f"joint {i}", page.show.length(it), q=f"j{i}") for i, it in torques]
    title = "Torque or force" if any(arm.slides) else "Torque"
    table = blocks.table(title, [("Joint", ""), (title, "")], rows)
    return _dragged_arrow(page, "F"), [_fields(page, "vector", "F", "force", force), table]


def _tip_motion(page: Page) -> tuple[list[Shape], list[Block], str]:
    """The arrows and controls for a tip's velocity and acceleration, and what is not possible."""
    scene, show, angles = page.scene, page.show, page.answer.pose.angles
    arm, velocity, gain = scene.arm, _velocity(scene), _acceleration(scene)
    rates = kinematics.joint_rates(arm, angles, velocity)
    accels = kinematics.joint_accels(arm, angles, rates, gain)
    fault = shortfall(arm, velocity, kinematics.velocities(arm, angles, rates)[-1], "velocity")
    gained = kinematics.accelerations(arm, angles, rates, accels)[-1]
    fault = fault or shortfall(arm, gain, gained, "acceleration")
    rows = []
    for i, values in enumerate(zip(rates, accels, strict=True)):
        decimals = show.decimals if arm.slides[i] else 2
        texts = (signed(show.value_in_units(i, value), decimals) for value in values)
        rows.append(blocks.cells(f"joint {i + 1}", *texts, q=f"j{i + 1}"))
    unit = f"{show.unit} or length " if any(arm.slides) else show.unit
    head = [("Joint", ""), (f"Rate ({unit}/s)", ""), (f"Accel. ({unit}/s²)", "")]
    controls = [
        _fields(page, "vector", "vω", "velocity", velocity),
        _fields(page, "gain", "aα", "acceleration", gain),
        blocks.toggle("whole", "Set how the heading turns too", len(velocity) == 3),
        blocks.table(f"Rate ({show.unit}/s)", head, rows),
    ]
    wanted = _arrow(page.answer.tip[:2], gain, SECONDS / 2, "acceleration", "$a$")
    return [*(wanted if any(gain[:2]) else []), *_dragged_arrow(page, "v")], controls, fault
