"""Inverse kinematics with a slide, worked: a rail meets a circle, or two rails meet."""

from cmath import phase
from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.result import Result
from pykin.ik.slides.pairs import Figure, closed_poses, figure_of, reaches, shares_of
from pykin.model.angles import Angles, wrap
from pykin.teach.derivation import Equation, Step
from pykin.teach.notation import Notation, column, decimal, mark, matrix, q, term

R, BETA, PSI = mark("r", "r"), mark("beta", r"\beta"), mark("psi", r"\psi")
ATAN2 = r"\operatorname{atan2}"


class RightTriangle(NamedTuple):
    """The hypotenuse r, the side h across the rail, and the side a + q along it.

    If the rail `swings` with the turn, the hypotenuse runs from that joint to the point wanted.
    Otherwise the rail keeps its direction, and the hypotenuse is the link that turns.
    """

    turn: int
    slide: int
    swings: bool
    r: float
    h: float
    a: float


def zeroed(goal: Goal) -> Figure:
    """Return the problem with every joint at zero, but for one that has set the heading."""
    return figure_of(goal, [0.0] * len(goal.arm), range(len(goal.arm)))


def right_triangle_of(goal: Goal, figure: Figure) -> RightTriangle | None:
    """Return the triangle, if what is left to find is one turn and one slide."""
    slides = goal.arm.slides
    if sorted(slides[joint] for joint in figure.unknown) != [False, True]:
        return None
    turn, slide = sorted(figure.unknown, key=lambda joint: slides[joint])
    lever, line = figure.end - figure.points[turn], figure.wanted - figure.points[turn]
    swings = figure.swings(turn, slide)
    sides = (lever if swings else -line) / figure.rails[slide]
    return RightTriangle(
        turn, slide, swings, abs(line if swings else lever), sides.imag, sides.real
    )


def slide_steps(goal: Goal, result: Result, n: Notation, is_chosen: bool) -> Iterator[Step]:
    """Yield the steps up to the closed-form poses."""
    figure = zeroed(goal)
    if len(figure.unknown) > 2:
        if result.ok:
            note = "There are more joints than the target can fix, so no one formula gives them."
            yield Step("Too many unknowns", note)
        return
    if figure.last is not None:
        yield _heading(goal, figure, n, is_chosen)
    poses = [
        it for it in closed_poses(goal, figure.pose, range(len(goal.arm)))[0] if reaches(goal, it)
    ]
    if shape := right_triangle_of(goal, figure):
        yield _distances(goal, figure, shape, n)
        yield _pythagoras(shape, n)
        for way, pose in zip((1, -1), poses, strict=False):
            yield _solution(goal, figure, shape, pose, n, way * (len(poses) - 1))
    elif figure.unknown:
        yield _rails(goal, figure, poses, n)


def _heading(goal: Goal, figure: Figure, n: Notation, is_chosen: bool) -> Step:
    assert figure.last is not None and goal.heading is not None
    last, note = figure.last + 1, "The heading is free, so take the arm's. " * is_chosen
    if all(goal.arm.slides[joint] for joint in figure.unknown):
        note += f"Only joint {last} turns, so the heading $φ$ alone fixes it."
        equation = Equation(
            q(last), _heading_rule(goal, figure, n), "", n.value(last, wrap(figure.pose[last - 1]))
        )
        return Step("The heading", note, (equation,), "heading")
    back, foot = figure.points[-1] - figure.end, goal.arm.foot
    worked = f"{n.point(goal.target[:2], 'target')} - {n.point((back.real, back.imag))}"
    wrist = n.point((foot.x + figure.wanted.real, foot.y + figure.wanted.imag), "wrist")
    note += f"The heading $φ$ fixes the direction of all that follows joint {last}. "
    note += "Step back along it to the wrist $w$"
    note += ", with the slide at zero for now." if max(figure.unknown) > figure.last else "."
    return Step("The wrist", note, (Equation(mark("wrist", "w"), "", worked, wrist),), "wrist")


def _distances(goal: Goal, figure: Figure, shape: RightTriangle, n: Notation) -> Step:
    turn, slide = shape.turn + 1, shape.slide + 1
    end = "the tip" if figure.last is None else "the wrist"
    sides = (
        Equation(mark("inner", "h"), "", "", n.length(shape.h, "inner")),
        Equation("a", "", "", n.length(shape.a)),
    )
    if shape.swings:
        line = figure.wanted - figure.points[shape.turn]
        squares = " + ".join(f"{term(n.length(side))}^2" for side in (line.real, line.imag))
        equations = (Equation(R, "", rf"\sqrt{{{squares}}}", n.length(shape.r, "r")), *sides)
        note = (
            f"Turning joint {turn} does not change the distance $r$ from it to {end}, so slide "
            f"{slide} must set that. From the joint, {end} is $a$ + $q_{slide}$ along the rail and "
            "$h$ to its left."
        )
    else:
        equations = (Equation(R, "", "", n.length(shape.r, "r")), *sides)
        note = (
            f"Joint {turn} swings {end} on a circle of radius $r$, and slide {slide} shifts that "
            f"circle along a line. From where {end} is wanted, the circle's centre is $a$ + "
            f"$q_{slide}$ along the line and $h$ to its left."
        )
    return Step("The right triangle", note, equations, "r")


def _pythagoras(shape: RightTriangle, n: Notation) -> Step:
    slide, h = q(shape.slide + 1), mark("inner", "h")
    squares = f"{n.length(shape.r, 'r')}^2 - {term(n.length(shape.h, 'inner'))}^2"
    left = (shape.r - shape.h) * (shape.r + shape.h)
    if left < -1e-14 * shape.h**2:
        equation = Equation(f"(a + {slide})^2", f"{R}^2 - {h}^2", squares, n.length(left))
        return Step("The slide", "No square is negative: $r$ is too short.", (equation,), "bad")
    root = rf"\pm {n.length(sqrt(max(left, 0.0)))}"
    equation = Equation(
        f"a + {slide}", rf"\pm \sqrt{{{R}^2 - {h}^2}}", rf"\pm \sqrt{{{squares}}}", root
    )
    note = "Pythagoras gives the side along the rail, but not its sign."
    return Step("The slide", note, (equation,), f"j{shape.slide + 1}")


def _solution(
    goal: Goal, figure: Figure, shape: RightTriangle, pose: Angles, n: Notation, way: int
) -> Step:
    """The turn is from where the lever points with the joint at zero to where it must point."""
    turn, slide, slid = shape.turn + 1, shape.slide + 1, pose[shape.slide]
    pivot, rail = figure.points[shape.turn], figure.rails[shape.slide]
    lever = figure.end - pivot + rail * slid * shape.swings
    line = figure.wanted - pivot - rail * slid * (not shape.swings)
    side = f"{n.length(shape.a + slid)} - {term(n.length(shape.a))}"
    equations = [Equation(q(slide), "", side, n.value(slide, slid))]
    for name, vector, quantity in (BETA, line, "beta"), (PSI, lever, "psi"):
        place = f"{ATAN2}({n.length(vector.imag)}, {n.length(vector.real)})"
        equations.append(Equation(name, "", place, n.angle(phase(vector), quantity)))
    rule = f"{BETA} - {PSI}" if goal.arm.joints[shape.turn].spin > 0 else f"{PSI} - {BETA}"
    pose = goal.fitted(pose) or pose
    equations.append(Equation(q(turn), rule, "", n.value(turn, pose[shape.turn])))
    if figure.last is not None:
        value = n.value(figure.last + 1, pose[figure.last])
        equations.append(Equation(q(figure.last + 1), _heading_rule(goal, figure, n), "", value))
    note = f"The side $r$ must point along $β$. With $q_{turn}$ = 0 it would point along $ψ$."
    if not shape.r:
        note = f"The side $r$ has no length, so $q_{turn}$ can be anything."
    title = {1: "With the plus sign", -1: "With the minus sign", 0: "The one solution"}[way]
    return Step(title, note, tuple(equations))


def _rails(goal: Goal, figure: Figure, poses: list[Angles], n: Notation) -> Step:
    move, rails = figure.wanted - figure.end, [figure.rails[joint] for joint in figure.unknown]
    names = column(q(joint + 1) for joint in figure.unknown)
    note = "With the slides at zero, the tip is $d$ short of the target. "
    note += "The columns of $U$ are the rails' directions."
    directions = matrix([[decimal(it.real) for it in rails], [decimal(it.imag) for it in rails]])
    equations = [
        Equation("d", "", "", n.point((move.real, move.imag))),
        Equation("U", "", "", directions),
    ]
    if len(rails) == 2 and not shares_of(move, *rails):
        note += " They are parallel, so $U$ has no inverse."
    elif poses:
        values = column(n.value(joint + 1, poses[0][joint]) for joint in figure.unknown)
        equations.append(
            Equation(names, "U^{-1} d" if len(rails) == 2 else r"U^\top d", "", values)
        )
    else:
        note += " No move along them makes $d$."
    return Step("The slides", note, tuple(equations))


def _heading_rule(goal: Goal, figure: Figure, n: Notation) -> str:
    """The last turn makes up what the fixed angles and the other turn leave of the heading."""
    arm = goal.arm
    assert arm.chain and figure.last is not None
    fixed = wrap(arm.foot.angle + sum(link.turn for link in arm.chain.links))
    rule = mark("heading", r"\varphi")
    for joint in (it for it in figure.unknown if not arm.slides[it]):
        rule += f" {'-' if arm.joints[joint].spin > 0 else '+'} {q(joint + 1)}"
    rule += f" {'-' if fixed > 0 else '+'} {n.angle(abs(fixed))}" if abs(fixed) > 1e-12 else ""
    return rule if arm.joints[figure.last].spin > 0 else f"-({rule})"
