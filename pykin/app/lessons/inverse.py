"""Inverse: the law-of-cosines triangle, and its two ways to lie."""

from itertools import product
from math import atan2, copysign, dist, pi

from pykin.app import blocks, drawing, posing, shapes
from pykin.app.blocks import Block
from pykin.app.lesson import Figure, Lesson, Page
from pykin.app.shapes import Shape
from pykin.ik.goal import Goal
from pykin.kinematics.forward import joint_points
from pykin.model.angles import wrap
from pykin.teach.inverse_steps import Triangle, goal_of, inverse_steps, triangle_of


class Inverse(Lesson):
    instruction = "Move the target, and follow the triangle from its three sides to the angles."

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        goal = goal_of(answer.result, answer.tip.angle)
        shape = triangle_of(goal)
        has_triangle = len(goal.placing) == 2
        misses, table = _sign_pairs(page, goal, shape) if scene.signs and has_triangle else ([], [])
        drawn = [
            *_line_to_wrist(goal, shape),
            *(_triangle(page, shape) if has_triangle and answer.solutions else []),
            *misses,
            *drawing.other_arms(page),
            *drawing.chosen_arm(page, labelled=True),
            *drawing.target_marks(page),
        ]
        panel = [
            *posing.solutions_table(page),
            *(
                [blocks.toggle("set:signs", "Try all four pairs of signs", scene.signs)]
                * has_triangle
            ),
            *table,
            blocks.steps(inverse_steps(answer.result, answer.tip.angle, scene.units)),
            blocks.fold(
                "target", "Type a target", page.open_folds, lambda: posing.target_fields(page)
            ),
        ]
        other = "" if has_triangle else "The triangle needs two links, or three and a heading."
        return Figure(drawn, panel, instruction=other)


def _wrist_of(goal: Goal) -> tuple[float, float]:
    return goal.arm.base.x + goal.wrist[0], goal.arm.base.y + goal.wrist[1]


def _line_to_wrist(goal: Goal, shape: Triangle) -> list[Shape]:
    base, wrist = goal.arm.base, _wrist_of(goal)
    toward = base.angle + shape.beta
    drawn = [shapes.line([base[:2], wrist], "r")]
    if shape.poses != 3:
        drawn += [
            shapes.label(shapes.middle(base, wrist), "$r$", "r", toward + pi / 2, 6),
            shapes.angle(base[:2], base.angle, shape.beta, "beta", 34),
            shapes.label(base[:2], "$β$", "beta", base.angle + shape.beta / 6, 37),
        ]
    if goal.heading is not None:
        drawn += [
            shapes.angle(wrist, 0.0, goal.heading, "heading", 26),
            shapes.label(wrist, "wrist", "wrist", toward),
            shapes.label(wrist, "$φ$", "heading", goal.heading / 2, 29),
        ]
    return drawn


def _triangle(page: Page, shape: Triangle) -> list[Shape]:
    arm, angles = page.scene.arm, page.answer.pose.angles
    base, elbow, wrist = joint_points(arm, angles)[:3]
    first, bend = arm.base.angle + angles[0], wrap(angles[1])
    side = copysign(1.0, bend)
    drawn = [shapes.line([base, elbow, wrist], "inner", "area")]
    for at, start, sweep, radius, name, quantity in (
        (base, first, side * shape.psi, 66, "$ψ$", "psi"),
        (elbow, first, bend, 32, "$q_2$", "j2"),
        (elbow, first + bend, side * pi - bend, 22, "$α$", "inner"),
    ):
        drawn.append(shapes.angle(at, start, sweep, quantity, radius))
        drawn.append(shapes.label(at, name, quantity, start + sweep / 2, radius + 3))
    for i, (a, b) in enumerate([(base, elbow), (elbow, wrist)], 1):
        outward = atan2(b[1] - a[1], b[0] - a[0]) - side * pi / 2
        drawn.append(shapes.label(shapes.middle(a, b), f"$l_{i}$", f"j{i}", outward, 9))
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
        name = f"$q_1$ = $β$ {first} $ψ$ with $q_2$ {'>' if second == '+' else '<'} 0"
        rows.append(blocks.cells(name, miss, q="bad" if wrong or not shape.poses else "good"))
        if wrong:
            outward = atan2(tip[1] - goal.y, tip[0] - goal.x)
            drawn += [body, shapes.dot(tip, "bad", "cross")]
            drawn.append(shapes.label(tip, f"misses by {miss}", "bad", outward))
    return drawn, [blocks.table("Pairs of signs", [("Signs", ""), ("Misses by", "")], rows)]
