"""Inverse: the law-of-cosines triangle, and its two ways to lie."""

from cmath import phase
from itertools import product
from math import atan2, copysign, dist, pi

from pykin.app.lessons.lesson import Lesson
from pykin.app.state.page import Page
from pykin.app.view import blocks, controls, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.shapes import Shape
from pykin.ik.goal import Goal
from pykin.ik.slides.pairs import figure_of
from pykin.kinematics.forward import joint_points
from pykin.model.angles import wrap
from pykin.model.arm import Arm
from pykin.model.chain_arm import StraightArm
from pykin.teach.inverse_steps import Triangle, goal_of, inverse_steps, triangle_of
from pykin.teach.slide_steps import right_triangle_of, zeroed


class Inverse(Lesson):
    instruction = "Move the target, and follow the triangle from its three sides to the angles."

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        goal = goal_of(answer.result, answer.tip.angle)
        drawn: list[Shape] = []
        signs: list[Block] = []
        has_figure = len(goal.placing) == 2
        if any(scene.slides):
            drawn = _right_triangle(page, goal) if has_figure and answer.solutions else []
        elif 0 not in goal.placing:
            plain = goal.straightened()
            shape = triangle_of(plain)
            drawn = _line_to_wrist(plain, shape)
            if has_figure:
                drawn += _triangle(page, plain.arm, shape) if answer.solutions else []
                signs = [blocks.toggle("set:signs", "Try all four pairs of signs", scene.signs)]
            if has_figure and scene.signs:
                misses, table = _sign_pairs(page, plain, shape)
                drawn, signs = drawn + misses, signs + table
        drawn += [
            *drawing.other_arms(page),
            *drawing.chosen_arm(page, labelled=True),
            *drawing.target_marks(page),
        ]
        panel = [
            *controls.solutions_table(page),
            *signs,
            blocks.steps(inverse_steps(answer.result, answer.tip.angle, scene.units)),
            blocks.fold(
                "target", "Type a target", page.open_folds, lambda: controls.target_fields(page)
            ),
        ]
        other = "" if has_figure else "The triangle needs two links, or three and a heading."
        if has_figure and sum(scene.slides) > 1:
            other = "Move the target, and see how far each slide must go along its rail."
        return Figure(drawn, panel, instruction=other, framed=True)


def _wrist_of(goal: Goal) -> tuple[float, float]:
    return goal.arm.base.x + goal.wrist[0], goal.arm.base.y + goal.wrist[1]


def _line_to_wrist(goal: Goal, shape: Triangle) -> list[Shape]:
    base, wrist = goal.arm.base, _wrist_of(goal)
    toward = base.angle + shape.beta
    drawn = [shapes.line([base[:2], wrist], "r")]
    if shape.poses != 3:
        drawn += [
            shapes.label(shapes.middle(base, wrist), "$r$", "r", toward + pi / 2, 6),
            shapes.angle(base[:2], base.angle, shape.beta, "beta", 112),
            shapes.label(base[:2], "$β$", "beta", base.angle + shape.beta * 0.7, 115),
        ]
    if goal.heading is not None:
        drawn += [
            shapes.angle(wrist, 0.0, goal.heading, "heading", 26),
            shapes.label(wrist, "wrist", "wrist", toward),
            shapes.label(wrist, "$φ$", "heading", goal.heading / 2, 29),
        ]
    return drawn


def _right_triangle(page: Page, goal: Goal) -> list[Shape]:
    """Pythagoras in the present pose: r, the side along the rail, and the side h across it."""
    shape = right_triangle_of(goal, zeroed(goal))
    if shape is None:
        return []
    now, foot = figure_of(goal, page.answer.pose.angles, range(len(goal.arm))), goal.arm.foot
    pivot, rail = now.points[shape.turn], now.rails[shape.slide]
    corner = now.end - rail * ((now.end - pivot) / rail).real
    corners = [(foot.x + it.real, foot.y + it.imag) for it in (pivot, now.end, corner)]
    drawn = [shapes.line(corners, "inner", "area"), shapes.line(corners[:2], "r")]
    slide, side = (
        shape.slide + 1,
        copysign(pi / 2, ((corner - pivot) * (now.end - pivot).conjugate()).imag),
    )
    along = f"$a$ + $q_{slide}$" if abs(shape.a) > 1e-9 * goal.arm.size else f"$q_{slide}$"
    sides = [("$r$", "r", 0, 1), (along, f"j{slide}", 1, 2), ("$h$", "inner", 2, 0)]
    for name, quantity, i, k in sides if abs(shape.h) > 1e-9 * goal.arm.size else sides[:1]:
        (ax, ay), (bx, by) = corners[i], corners[k]
        outward = atan2(by - ay, bx - ax) - side
        drawn.append(shapes.label(shapes.middle(corners[i], corners[k]), name, quantity, outward))
    if now.last is not None:
        drawn.append(shapes.label(corners[1], "wrist", "wrist", phase(now.end - pivot), 16))
    return drawn


def _triangle(page: Page, arm: Arm, shape: Triangle) -> list[Shape]:
    """`arm` is the plain one. A chain's lengths and angles are marked with primes."""
    angles, prime = page.answer.pose.angles, ""
    if isinstance(arm, StraightArm):
        angles, prime = arm.angles(angles), "′"
    base, elbow, wrist = joint_points(arm, angles)[:3]
    first, bend = arm.base.angle + angles[0], wrap(angles[1])
    side = copysign(1.0, bend)
    drawn = [shapes.line([base, elbow, wrist], "inner", "area")]
    for at, start, sweep, radius, name, quantity in (
        (base, first, side * shape.psi, 60, "$ψ$", "psi"),
        (elbow, first, bend, 32, f"$q{prime}_2$", "j2"),
        (elbow, first + bend, side * pi - bend, 22, "$α$", "inner"),
    ):
        drawn.append(shapes.angle(at, start, sweep, quantity, radius))
        drawn.append(shapes.label(at, name, quantity, start + sweep / 2, radius + 3))
    for i, (a, b) in enumerate([(base, elbow), (elbow, wrist)], 1):
        outward = atan2(b[1] - a[1], b[0] - a[0]) - side * pi / 2
        drawn.append(shapes.label(shapes.middle(a, b), f"$l{prime}_{i}$", f"j{i}", outward, 9))
    return drawn


def _sign_pairs(page: Page, goal: Goal, shape: Triangle) -> tuple[list[Shape], list[Block]]:
    """All four ways to put signs on psi and q2, and where each leaves the tip."""
    drawn, rows = [], []
    for first, second in product("−+", "+−"):
        q1 = shape.beta + (shape.psi if first == "+" else -shape.psi)
        angles = goal.completed((q1, shape.q2 if second == "+" else -shape.q2))
        body = shapes.arm(goal.arm, angles, "rejected", part="sign-pair")
        tip = body["points"][-1]
        miss = page.show.length(dist(tip, goal.target[:2]))
        wrong = first == second and shape.poses == 2
        q = "q′" if page.scene.arm.chain else "q"
        name = f"${q}_1$ = $β$ {first} $ψ$ with ${q}_2$ {'>' if second == '+' else '<'} 0"
        rows.append(blocks.cells(name, miss, q="bad" if wrong or not shape.poses else "good"))
        if wrong:
            outward = atan2(tip[1] - goal.y, tip[0] - goal.x)
            drawn += [body, shapes.dot(tip, "bad", "cross")]
            drawn.append(shapes.label(tip, f"misses by {miss}", "bad", outward))
    return drawn, [blocks.table("Pairs of signs", [("Signs", ""), ("Misses by", "")], rows)]
