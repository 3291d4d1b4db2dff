"""The arm on the stage, as every lesson draws it."""

from cmath import phase
from collections.abc import Iterator
from math import atan2, dist, pi
from typing import Any

from pykin.app.state.page import Page
from pykin.app.view import shapes
from pykin.app.view.shapes import XY, Shape
from pykin.ik.result import Branch, Solution
from pykin.kinematics.forward import bodies, frames, joint_points
from pykin.model.angles import Angles, fit, wrap
from pykin.model.arm import Arm
from pykin.scene.defaults import start_pose

FEW = 6  # Up to this many links get a colour and labels each.

_SIGNS = {Branch.DOWN: " ($q_2$ > 0)", Branch.UP: " ($q_2$ < 0)"}


def branch_name(page: Page, solution: Solution) -> str:
    """Return the branch with its sign, since books disagree on which is which.

    A chain's q2 need not be its bend, so it gets no sign. Poses with a slide are only numbered.
    """
    if solution.branch:
        return f"{solution.branch}{'' if page.scene.arm.chain else _SIGNS.get(solution.branch, '')}"
    solutions = page.answer.solutions
    return (
        f"solution {solutions.index(solution) + 1}"
        if solution in solutions and solutions[1:]
        else "solution"
    )


def chosen_arm(
    page: Page, labelled: bool = False, small_limits: bool = False, **more: Any
) -> list[Shape]:
    """The arm in its pose, with its limits, and with joints to drag."""
    arm, answer = page.scene.arm, page.answer
    if answer.solutions:
        body = shapes.solution(arm, answer.pose, "chosen")
    else:
        body = shapes.arm(arm, answer.pose.angles, "chosen", part="nearest")
    body |= {"drag": "turn", "width": arm.thickness, **more}
    label = [_branch_label(page, answer.pose, "ink")] if labelled and answer.solutions else []
    return [
        *limit_arcs(page, answer.pose.angles, small_limits),
        body,
        *(label if answer.pose.branch else []),
    ]


def other_arms(page: Page) -> list[Shape]:
    """The solutions not taken, and the branches that are ruled out."""
    arm, answer = page.scene.arm, page.answer
    drawn, own = [], joint_points(arm, answer.pose.angles) if answer.rejected else []
    for i, solution in enumerate(answer.solutions):
        if solution != answer.pose:
            drawn.append(shapes.solution(arm, solution, "other", tap=f"choose:{i}"))
            if solution.branch:
                drawn.append(_branch_label(page, solution, "muted") | {"tap": f"choose:{i}"})
    for solution, _ in answer.rejected:
        body = shapes.arm(arm, solution.angles, "rejected", part="rejected")
        if max(map(dist, body["points"], own)) < 1e-9 * arm.size:
            continue  # A slide that runs backwards can look just like the chosen pose.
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
    points, slides = body["points"], page.scene.slides
    ends = [points[i + (not it)] for i, it in enumerate(slides)] if len(slides) <= FEW else []
    handles = [
        shapes.handle(f"start:{i}", end, f"Start of joint {i + 1}", "knob", "muted")
        for i, end in enumerate(ends)
        if slides[i] or end not in ends[i + 1 :]
    ]
    return [body, *handles, shapes.label(body["points"][-1], "start", "muted", 0.0)]


def broken_joint(page: Page, angles: Angles) -> int:
    """Return the number of the first joint that is outside its limits, or 0."""
    fitted = map(fit, angles, page.scene.arm.stops)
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


def joint_angles(page: Page, only: int | None = None) -> list[Shape]:
    """Each joint's angle as an arc from the line that it is measured from, with its name.

    With `only`, all joints but that one are faded and have no name.
    """
    arm, angles = page.scene.arm, page.answer.pose.angles
    if len(arm) > FEW:
        return []
    drawn, links = [], bodies(arm, angles)
    for i, (at, before, spin) in enumerate(_pivots(arm, angles)):
        name, q, sweep = f"$q_{i + 1}$", f"j{i + 1}", spin * angles[i]
        if only not in (None, i):
            if spin:
                drawn.append(shapes.angle(at, before, sweep, q, look="faded"))
        elif spin:
            drawn.append(shapes.angle(at, before, sweep, q))
            drawn.append(shapes.label(at, name, q, before + sweep / 2, away=34))
        else:
            beside = before + phase(arm.joints[i].axis) + pi / 2
            drawn.append(shapes.label(shapes.middle(*links[i][:2]), name, q, beside, away=14))
    return drawn


def limit_arcs(page: Page, angles: Angles, small: bool = False) -> list[Shape]:
    arm = page.scene.arm
    if not arm.has_limits:
        return []
    radius, drawn = 17 if small or len(arm) > FEW else 42, []
    for i, (at, before, spin) in enumerate(_pivots(arm, angles)):
        if spin and (limit := arm.limits[i]):
            start, sweep = before + spin * limit[0], spin * (limit[1] - limit[0])
            drawn.append(shapes.angle(at, start, sweep, f"j{i + 1}", radius, "limit"))
    return drawn


def _pivots(arm: Arm, angles: Angles) -> Iterator[tuple[XY, float, float]]:
    """Each joint's place, the direction that it is measured from, and which way it turns."""
    for frame, angle, (spin, _) in zip(frames(arm, angles), angles, arm.joints, strict=False):
        yield frame[:2], frame.angle - spin * angle, spin


def _branch_label(page: Page, solution: Solution, q: str) -> Shape:
    """The branch's name, on the outside of its elbow."""
    base, elbow, *rest = joint_points(page.scene.arm, solution.angles)
    first = atan2(elbow[1] - base[1], elbow[0] - base[0])
    bend = wrap(atan2(rest[0][1] - elbow[1], rest[0][0] - elbow[0]) - first) if rest else 0.0
    outward = first + bend / 2 - (pi / 2 if bend > 0 else -pi / 2)
    return shapes.label(elbow, branch_name(page, solution), q, outward, away=16)
