"""Moving the arm: by its target, its heading, its branch or its joints. Actions and controls."""

from cmath import phase
from math import atan2, radians

from pykin.app.actions.action import Action
from pykin.app.state.page import Page
from pykin.ik.result import Branch
from pykin.kinematics.forward import forward, frames
from pykin.model.angles import Angles, clamp, fit, wrap
from pykin.model.chain_arm import straight_of
from pykin.model.errors import PykinError
from pykin.scene.changes import replaced
from pykin.scene.defaults import start_pose
from pykin.scene.model import LARGEST, Scene

ARROW_TURN = 5  # Degrees for one press of an arrow key.


def on_target(page: Page, action: Action) -> Scene:
    scene = page.scene
    return scene._replace(
        target=(*action.point(), *scene.target[2:]),
        angles=scene.angles if scene.arm.chain else _eased(scene.angles),
    )


def on_coordinate(page: Page, action: Action) -> Scene:
    target = page.scene.target or _storable(page.answer.target)
    return page.scene._replace(target=replaced(target, action.index(2), action.number()))


def on_heading(page: Page, action: Action) -> Scene:
    scene, (x, y) = page.scene, page.answer.target
    if action.nudge:
        now = page.answer.tip.angle if scene.heading is None else scene.heading
        heading = now + arrow_turn(action)
    elif action.value is None:
        pointer = action.point()
        heading = to_tenth(atan2(pointer.y - y, pointer.x - x))
    else:
        heading = action.angle(scene)
    return scene._replace(target=(*_storable((x, y)), wrap(heading)))


def on_hold(page: Page, action: Action) -> Scene:
    """Lock the heading where it is, or free it."""
    held = (page.answer.tip.angle,) if page.scene.heading is None else ()
    return page.scene._replace(target=(*_storable(page.answer.target), *held))


def on_choose(page: Page, action: Action) -> Scene:
    solutions = page.answer.solutions
    angles, branch = solutions[action.index(len(solutions))]
    elbow = "up" if branch is Branch.UP else "down"
    return page.scene._replace(angles=angles, elbow=elbow, prefer="none")


def on_swap(page: Page, action: Action) -> Scene:
    others = [i for i, s in enumerate(page.answer.solutions) if s != page.answer.pose]
    if not others:
        raise PykinError("There is no other branch to swap to.")
    return on_choose(page, Action({"id": f"choose:{others[0]}"}))


def on_turn(page: Page, action: Action) -> Scene:
    return posed(page.scene, turned(page, page.answer.pose.angles, action))


def on_start(page: Page, action: Action) -> Scene:
    return page.scene._replace(start=turned(page, start_pose(page.scene), action))


def turned(page: Page, angles: Angles, action: Action) -> Angles:
    """Return the pose with one joint turned: by a drag, an arrow key, a slider or a field."""
    arm = page.scene.arm
    joint = action.index(len(arm))
    stop = arm.stops[joint]
    if action.nudge:
        step = arrow_turn(action) * arm.units[joint]
        wanted = angles[joint] + (round(step, page.show.decimals) if arm.slides[joint] else step)
    elif action.value is None:
        wanted = _dragged(page, angles, joint, action)
    else:
        wanted = action.joint_value(page.scene, joint)
        if stop and isinstance(action.value, str) and fit(wanted, stop) is None:
            lower, upper = (page.show.value(joint, end) for end in stop)
            moves = "slides" if arm.slides[joint] else "turns"
            raise PykinError(f"Joint {joint + 1} {moves} only from {lower} to {upper}.")
    return _storable(replaced(angles, joint, clamp(wanted, stop, wanted)))


def _dragged(page: Page, angles: Angles, joint: int, action: Action) -> float:
    """A straight link points at the pointer. Any other keeps the grip that the drag began with."""
    arm = page.scene.arm
    frame, (spin, axis) = frames(arm, angles)[joint], arm.joints[joint]
    pointer = complex(*frame.inverse().transform(action.point()))
    offset = spin * phase(pointer) if spin else (pointer / axis).real
    if arm.chain and action.data.get("first") is True:
        page.grip = offset
    move = offset - (page.grip or 0.0)
    page.grip = page.grip if action.live else None
    if spin:
        return to_tenth(angles[joint] + wrap(move))
    return round(angles[joint] + move, page.show.decimals)


def posed(scene: Scene, angles: Angles) -> Scene:
    """Return the scene in this pose, with the target following the tip."""
    straight = straight_of(scene.arm)
    bends = (straight.angles(angles) if straight else angles)[1:2]
    elbow = "up" if bends and wrap(bends[0]) < 0 and not any(scene.slides) else "down"
    target = () if scene.heading is None else _storable(forward(scene.arm, angles))
    return scene._replace(angles=angles, target=target, elbow=elbow)


def arrow_turn(action: Action) -> float:
    """Up and right turn counter-clockwise, as they raise a slider."""
    return radians(ARROW_TURN * sum(action.nudge or ()))


def to_tenth(angle: float) -> float:
    """Return the angle in whole tenths of a degree, which is as finely as a pointer aims."""
    return radians(round(angle / radians(1), 1))


def _eased(angles: Angles) -> Angles:
    """Share each bend a little with its neighbours, or a long drag would tie the arm in knots."""
    if len(angles) < 4:
        return angles
    first, *bends = angles
    mean = sum(bends) / len(bends)
    return (first, *(bend + 0.06 * (mean - bend) for bend in bends))


def _storable(values: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(min(max(value, -LARGEST), LARGEST) for value in values)
