"""Velocity: the Jacobian's columns, its ellipses, and what it makes of rates and forces."""

from pykin.app.actions.action import Action, Handlers
from pykin.app.lessons.lesson import Lesson
from pykin.app.lessons.velocity.arrows import columns, ellipses, scale_of, singularity, vector_of
from pykin.app.lessons.velocity.modes import joint_motion, tip_force, tip_motion
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing
from pykin.app.view.figure import Figure
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.scene.changes import replaced
from pykin.scene.defaults import acceleration_of, accels_of, rates_of, velocity_of
from pykin.scene.model import LARGEST, Scene
from pykin.teach import explain_jacobian, explain_velocity
from pykin.teach.symbolic_arm import fits

_GIVEN = [("rates", "Joint rates"), ("velocity", "Tip velocity"), ("force", "Tip force")]
_INSTRUCTIONS = {
    "velocity": "Drag the arrow's head. Across the ellipse, the joints must turn fastest.",
    "force": "Drag the force. Along the ellipse's long axis, it takes the least torque to hold.",
}
_WORKINGS = [("none", "In numbers"), ("position", "Symbols: x, y"), ("pose", "Symbols: x, y, φ")]


class Velocity(Lesson):
    instruction = "Move the arm, and watch the ellipse flatten as it comes near a singularity."

    def actions(self) -> Handlers:
        return {
            "rates": self.on_rates,
            "accels": self.on_accels,
            "whole": self.on_whole,
            "gain": self.on_gain,
            "vector": self.on_vector,
        }

    def on_rates(self, page: Page, action: Action) -> Scene:
        rates, joint = rates_of(page.scene), action.index(len(page.scene.lengths))
        value = action.joint_value(page.scene, joint)
        return page.scene._replace(rates=replaced(rates, joint, value))

    def on_accels(self, page: Page, action: Action) -> Scene:
        accels, joint = accels_of(page.scene), action.index(len(page.scene.lengths))
        value = action.joint_value(page.scene, joint)
        return page.scene._replace(accels=replaced(accels, joint, value))

    def on_whole(self, page: Page, action: Action) -> Scene:
        """Ask for the heading's motion too, or leave it free."""
        scene, turn = page.scene, (0.0,) if action.value is True else ()
        gain = scene.acceleration and (*scene.acceleration[:2], *turn)
        return scene._replace(velocity=(*velocity_of(scene)[:2], *turn), acceleration=gain)

    def on_gain(self, page: Page, action: Action) -> Scene:
        """Set a part of the tip's acceleration."""
        wanted = acceleration_of(page.scene)
        return page.scene._replace(acceleration=_with_part(page.scene, wanted, action))

    def on_vector(self, page: Page, action: Action) -> Scene:
        """Set the tip's velocity or force, by its arrow's head or by one of its parts."""
        scene, tip = page.scene, page.answer.tip
        if scene.given == "rates":
            raise PykinError("Choose a tip velocity or a tip force first.")
        if action.subject:
            vector = _with_part(scene, vector_of(scene), action)
        else:
            scale, head = scale_of(scene), action.point()
            decimals = decimals_for(scene.arm.size / scale, digits=4)
            moves = (round((b - a) / scale, decimals) for a, b in zip(tip, head, strict=False))
            vector = (*(min(max(it, -LARGEST), LARGEST) for it in moves), *vector_of(scene)[2:])
        return (
            scene._replace(force=vector)
            if scene.given == "force"
            else scene._replace(velocity=vector)
        )

    def figure(self, page: Page) -> Figure:
        scene, arm, angles = page.scene, page.scene.arm, page.answer.pose.angles
        lost, status = singularity(page)
        if scene.given == "rates":
            arrows, controls = joint_motion(page)
            working = explain_velocity(arm, angles, rates=rates_of(scene), accels=accels_of(scene))
        elif scene.given == "force":
            arrows, controls = tip_force(page)
            working = explain_velocity(arm, angles, force=vector_of(scene))
        else:
            arrows, controls, fault = tip_motion(page)
            status = ("singular", fault) if fault and page.answer.solutions else status
            velocity, gain = velocity_of(scene), acceleration_of(scene)
            working = explain_velocity(arm, angles, velocity=velocity, acceleration=gain)
        if fits(arm):
            controls.append(blocks.choice("set:symbols", "The working", scene.symbols, _WORKINGS))
        if fits(arm) and scene.symbols != "none":
            working = explain_jacobian(
                arm, angles, heading=scene.symbols == "pose", units=scene.units
            )
        drawn = [*ellipses(page), *drawing.chosen_arm(page, look="pale")]
        if scene.arrows or scene.given == "rates":
            drawn += columns(page)
        drawn += [*lost, *drawing.target_marks(page, heading=False), *arrows]
        panel = [
            blocks.choice("set:given", "What is given", scene.given, _GIVEN),
            blocks.toggle("set:arrows", "Show all arrows and ellipses", scene.arrows),
            *controls,
            blocks.steps(working.steps),
        ]
        return Figure(drawn, panel, status, _INSTRUCTIONS.get(scene.given, ""), framed=True)


def _with_part(scene: Scene, vector: tuple[float, ...], action: Action) -> tuple[float, ...]:
    part = action.index(len(vector))
    return replaced(vector, part, action.angle(scene) if part == 2 else action.number())
