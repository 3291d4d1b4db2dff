"""Settle what a scene leaves open, in numbers that can be printed in full."""

from collections.abc import Sequence
from math import degrees, radians

from pykin.ik.reasons import outside_limit
from pykin.kinematics.forward import forward
from pykin.model.angles import Angles, clamp, fit
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.scene.answer import answer_for
from pykin.scene.model import Scene


def with_a_pose(scene: Scene) -> Scene:
    """Return the scene with angles and no target."""
    if scene.target:
        answer = answer_for(scene, False, (), None)
        if not answer.solutions:
            raise PykinError(
                f"this question needs a pose, and its target has none. {answer.reason}"
            )
        return scene._replace(target=(), angles=printable(scene, answer.pose.angles))
    if not scene.angles:
        raise PykinError("this question needs a pose. Give its scene angles, as in angles=30,45.")
    for joint, (value, stop) in enumerate(zip(scene.angles, scene.arm.stops, strict=True)):
        if fit(value, stop) is None:
            raise PykinError(f"its pose {outside_limit(scene.arm, joint, value)}.")
    return scene._replace(angles=tuple(map(clamp, scene.angles, scene.arm.stops, scene.angles)))


def with_a_target(scene: Scene) -> Scene:
    if scene.target:
        return scene
    if not scene.angles:
        raise PykinError("this question needs a target. Give its scene one, as in target=1.2,0.5.")
    tip, decimals = forward(scene.arm, scene.angles), decimals_for(scene.arm.size, digits=4)
    return scene._replace(target=(round(tip.x, decimals), round(tip.y, decimals)))


def printable(scene: Scene, pose: Sequence[float]) -> Angles:
    """Round a pose that was computed, since the student works with what is printed."""
    decimals = decimals_for(scene.arm.size, digits=4)

    def rounded(value: float, slides: bool) -> float:
        if slides or scene.units == "radians":
            return round(value, decimals if slides else 3)
        return radians(round(degrees(value), 1))

    values = tuple(map(rounded, pose, scene.slides))
    return tuple(map(clamp, values, scene.arm.stops, values))
