"""The three things that can be given: joint rates, the tip's velocity, a force on the tip."""

from collections.abc import Sequence

from pykin import kinematics
from pykin.app.lessons.velocity.arrows import SECONDS, arrow, dragged_arrow, vector_of
from pykin.app.state.display import entry, signed
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing
from pykin.app.view.blocks import Block
from pykin.app.view.shapes import Shape
from pykin.kinematics.forward import joint_points
from pykin.scene.defaults import acceleration_of, accels_of, rates_of, velocity_of
from pykin.teach.velocity_steps import shortfall


def joint_motion(page: Page) -> tuple[list[Shape], list[Block]]:
    scene, show = page.scene, page.show
    arm, angles = scene.arm, page.answer.pose.angles
    rates, accels = rates_of(scene), accels_of(scene)
    speeds = kinematics.velocities(arm, angles, rates)
    gains = kinematics.accelerations(arm, angles, rates, accels)
    arrows: list[Shape] = []
    points = joint_points(arm, angles)
    shows_joints = scene.arrows and len(arm) <= drawing.FEW
    for i in range(1 if shows_joints else len(arm), len(points)):
        is_tip = i == len(arm)
        arrows += arrow(points[i], speeds[i], SECONDS, "velocity", "$v$" if is_tip else "")
        if scene.arrows or any(accels):
            arrows += arrow(
                points[i], gains[i], SECONDS / 2, "acceleration", "$a$" if is_tip else ""
            )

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


def tip_motion(page: Page) -> tuple[list[Shape], list[Block], str]:
    """The arrows and controls for a tip's velocity and acceleration, and what is not possible."""
    scene, show, angles = page.scene, page.show, page.answer.pose.angles
    arm, velocity, gain = scene.arm, velocity_of(scene), acceleration_of(scene)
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
    wanted = arrow(page.answer.tip[:2], gain, SECONDS / 2, "acceleration", "$a$")
    return [*(wanted if any(gain[:2]) else []), *dragged_arrow(page, "v")], controls, fault


def tip_force(page: Page) -> tuple[list[Shape], list[Block]]:
    arm, force = page.scene.arm, vector_of(page.scene)
    torques = enumerate(kinematics.joint_torques(arm, page.answer.pose.angles, force), 1)
    rows = [blocks.cells(f"joint {i}", page.show.length(it), q=f"j{i}") for i, it in torques]
    title = "Torque or force" if any(arm.slides) else "Torque"
    table = blocks.table(title, [("Joint", ""), (title, "")], rows)
    return dragged_arrow(page, "F"), [_fields(page, "vector", "F", "force", force), table]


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
