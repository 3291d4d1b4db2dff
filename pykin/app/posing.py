"""Moving the arm: by its target, its heading, its branch or its joints. Actions and controls."""

from cmath import phase
from math import atan2, radians

from pykin.app import blocks
from pykin.app.action import Action, replaced
from pykin.app.answer import start_pose
from pykin.app.blocks import Block
from pykin.app.drawing import FEW, branch_name, broken_joint, fault
from pykin.app.lesson import Page
from pykin.formats.scene import LARGEST, Scene
from pykin.ik.result import Branch
from pykin.kinematics.forward import forward, frames
from pykin.model.angles import Angles, clamp, fit, wrap
from pykin.model.arm import ranges_of
from pykin.model.chain_arm import straight_of
from pykin.model.errors import PykinError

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


def solutions_table(page: Page) -> list[Block]:
    """The branches side by side, to compare and to choose from."""
    answer, show = page.answer, page.show
    links = len(page.scene.lengths)
    if links > 3:
        return []
    rows = [
        blocks.cells(
            branch_name(page, s), *show.values(s.angles), id=f"choose:{i}", chosen=s == answer.pose
        )
        for i, s in enumerate(answer.solutions)
    ]
    if not rows and len(answer.rejected) < 2:
        rows.append(blocks.cells("nearest pose", *show.values(answer.pose.angles)))
    for solution, _ in answer.rejected[: 2 - len(rows)]:
        name = f"{solution.branch or 'pose'}: {fault(broken_joint(page, solution.angles))}"
        rows.append(blocks.cells(name, *show.values(solution.angles), q="bad"))
    if links > 1 and len(rows) < 2:  # An empty row keeps all that follows from jumping.
        rows.append(
            blocks.cells(
                "no other listed" if any(show.slides) else "no other branch",
                *["–"] * links,
                q="muted",
            )
        )
    head = [
        ("Pose" if any(show.slides) else "Branch", ""),
        *((f"$q_{i}$", f"j{i}") for i in range(1, links + 1)),
    ]
    return [blocks.table("Solutions", head, rows)]


def target_fields(page: Page, heading: bool = True) -> list[Block]:
    scene, show = page.scene, page.show
    fields = [
        blocks.field(f"coordinate:{i}", f"${n}$", show.length_entry(v), f"Target {n}", q="target")
        for i, (n, v) in enumerate(zip("xy", page.answer.target, strict=True))
    ]
    if not heading or (len(scene.lengths) < 3 and scene.heading is None):
        return [blocks.row(*fields)]
    value = show.angle_entry(page.answer.tip.angle if scene.heading is None else scene.heading)
    entry = blocks.field("heading", "$φ$", value, "Heading", q="heading", unit=show.unit)
    lock = blocks.toggle("hold", "Lock the heading", scene.heading is not None)
    return [blocks.row(*fields), blocks.row(entry, lock)]


def joint_sliders(page: Page, verb: str = "turn", angles: Angles = ()) -> list[Block]:
    """A slider for each joint of the arm's pose, or of another. A long arm's are folded away."""
    show, arm = page.show, page.scene.arm

    def sliders() -> list[Block]:
        made = []
        for i, angle in enumerate(angles or page.answer.pose.angles):
            if arm.slides[i]:
                made.append(_slide_slider(page, f"{verb}:{i}", i, angle))
                continue
            limit = arm.limits[i]
            least, most = map(show.in_units, limit) if limit else (-show.half_turn, show.half_turn)
            entry = blocks.field(
                f"{verb}:{i}", f"$q_{{{i + 1}}}$", show.angle_entry(angle), f"Joint {i + 1} angle"
            )
            entry |= {"q": f"j{i + 1}", "unit": show.unit}
            step = 1 if show.in_degrees else 0.01
            made.append(blocks.slider(entry, show.in_units(angle), least, most, step))
        return made

    if len(arm) <= FEW:
        return sliders()
    return [blocks.fold("joints", f"All {len(arm)} joints", page.open_folds, sliders)]


def _slide_slider(page: Page, action: str, joint: int, value: float) -> Block:
    show, (lower, upper) = page.show, ranges_of(page.scene.arm)[joint]
    name, text = f"$q_{{{joint + 1}}}$", show.length_entry(value)
    entry = blocks.field(action, name, text, f"Joint {joint + 1} length", q=f"j{joint + 1}")
    step = 10.0 ** (1 - show.decimals) if show.decimals else 1.0
    return blocks.slider(entry, value, min(lower, value), max(upper, value), step)


def _eased(angles: Angles) -> Angles:
    """Share each bend a little with its neighbours, or a long drag would tie the arm in knots."""
    if len(angles) < 4:
        return angles
    first, *bends = angles
    mean = sum(bends) / len(bends)
    return (first, *(bend + 0.06 * (mean - bend) for bend in bends))


def _storable(values: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(min(max(value, -LARGEST), LARGEST) for value in values)
