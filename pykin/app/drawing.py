"""The arm on the stage, as every lesson draws it."""

from itertools import accumulate
from math import atan2, pi
from typing import Any

from pykin.app import shapes
from pykin.app.answer import start_pose
from pykin.app.lesson import Page
from pykin.app.shapes import Shape
from pykin.ik.result import Branch, Solution
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles, fit, wrap

FEW = 6  # Up to this many links get a colour and labels each.

_SIGNS = {Branch.DOWN: " ($q_2$ > 0)", Branch.UP: " ($q_2$ < 0)"}


def branch_name(solution: Solution) -> str:
    """Return the branch with its sign, since books disagree on which is which."""
    return f"{solution.branch}{_SIGNS.get(solution.branch, '')}" if solution.branch else "solution"


def chosen_arm(page: Page, labelled: bool = False, **more: Any) -> list[Shape]:
    """The arm in its pose, with its limits, and with joints to drag."""
    arm, answer = page.scene.arm, page.answer
    if answer.solutions:
        body = shapes.solution(arm, answer.pose, "chosen")
    else:
        body = shapes.arm(arm, answer.pose.angles, "chosen", part="nearest")
    body |= {"drag": "turn", "width": arm.thickness, **more}
    label = [_branch_label(page, answer.pose, "ink")] if labelled and answer.solutions else []
    return [*limit_arcs(page, answer.pose.angles), body, *(label if answer.pose.branch else [])]


def other_arms(page: Page) -> list[Shape]:
    """The solutions not taken, and the branches that are ruled out."""
    arm, answer = page.scene.arm, page.answer
    drawn = []
    for i, solution in enumerate(answer.solutions):
        if solution != answer.pose:
            drawn.append(shapes.solution(arm, solution, "other", tap=f"choose:{i}"))
            if solution.branch:
                drawn.append(_branch_label(page, solution, "muted") | {"tap": f"choose:{i}"})
    for solution, _ in answer.rejected:
        body = shapes.arm(arm, solution.angles, "rejected", part="rejected")
        label = _branch_label(page, solution, "bad")
        broken = broken_joint(page, solution.angles)
        label["text"] = f"{solution.branch or 'pose'}: {fault(broken)}"
        drawn += [body, label]
        if broken:
            drawn.append(shapes.dot(body["points"][broken - 1], "bad", "cross"))
    return drawn


def start_arm(page: Page) -> list[Shape]:
    """The pose that an iteration or a motion sets out from, with a handle for each joint."""
    body = shapes.arm(page.scene.arm, start_pose(page.scene), "start")
    ends = body["points"][1:] if len(page.scene.lengths) <= FEW else []
    handles = [
        shapes.handle(f"start:{i}", end, f"Start of joint {i + 1}", "knob", "muted")
        for i, end in enumerate(ends)
    ]
    return [body, *handles, shapes.label(body["points"][-1], "start", "muted", 0.0)]


def broken_joint(page: Page, angles: Angles) -> int:
    """Return the number of the first joint that is outside its limits, or 0."""
    fitted = map(fit, angles, page.scene.arm.limits)
    return next((joint for joint, angle in enumerate(fitted, 1) if angle is None), 0)


def fault(broken: int) -> str:
    return f"joint {broken} past its limit" if broken else "blocked"


def target_marks(page: Page, heading: bool = True) -> list[Shape]:
    """The target, the gap to it if it is missed, and the heading's handle."""
    scene, answer = page.scene, page.answer
    marks = [shapes.handle("target", answer.target, "Target", "target", "target")]
    if not answer.solutions:
        marks.insert(0, shapes.line([answer.tip[:2], answer.target], "bad", "dashed"))
    if heading and (len(scene.lengths) >= 3 or scene.heading is not None):
        locked = scene.heading is not None
        turn = answer.tip.angle if scene.heading is None else scene.heading
        name = f"Heading, {'locked' if locked else 'free'}"
        look = "locked" if locked else "free"
        marks.append(
            shapes.handle("heading", answer.target, name, look, "heading", turn=turn, tap="hold")
        )
    return marks


def joint_angles(page: Page, count: int = FEW) -> list[Shape]:
    """Each joint's angle as an arc from the line that it is measured from, with its name."""
    arm, angles = page.scene.arm, page.answer.pose.angles
    if len(arm) > FEW:
        return []
    drawn = []
    befores = accumulate(angles, initial=arm.base.angle)
    joints = zip(joint_points(arm, angles), befores, angles[:count], strict=False)
    for i, (at, before, angle) in enumerate(joints, 1):
        drawn.append(shapes.angle(at, before, angle, f"j{i}"))
        drawn.append(shapes.label(at, f"$q_{i}$", f"j{i}", before + angle / 2, away=34))
    return drawn


def limit_arcs(page: Page, angles: Angles) -> list[Shape]:
    arm = page.scene.arm
    if not arm.has_limits:
        return []
    radius = 42 if len(arm) <= FEW else 17
    befores = accumulate(angles, initial=arm.base.angle)
    joints = zip(joint_points(arm, angles), befores, arm.limits, strict=False)
    return [
        shapes.angle(at, before + limit[0], limit[1] - limit[0], f"j{i}", radius, "limit")
        for i, (at, before, limit) in enumerate(joints, 1)
        if limit
    ]


def _branch_label(page: Page, solution: Solution, q: str) -> Shape:
    """The branch's name, on the outside of its elbow."""
    points = joint_points(page.scene.arm, solution.angles)
    (ax, ay), (bx, by) = points[:2]
    bend = wrap(solution.angles[1]) if len(solution.angles) > 1 else 0.0
    outward = atan2(by - ay, bx - ax) + bend / 2 - (pi / 2 if bend > 0 else -pi / 2)
    return shapes.label(points[1], branch_name(solution), q, outward, away=16)
