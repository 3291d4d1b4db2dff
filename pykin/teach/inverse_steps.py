"""Inverse kinematics, worked: the law of cosines, and what comes before and after it."""

from collections.abc import Iterable, Iterator
from math import atan2, hypot, pi
from typing import NamedTuple

from pykin.ik.dispatch import inverse
from pykin.ik.goal import Goal
from pykin.ik.result import Result, Status
from pykin.ik.two_links import triangle
from pykin.kinematics.forward import forward
from pykin.model.angles import fit, wrap
from pykin.model.arm import Arm
from pykin.model.checks import number, takes_x_and_y
from pykin.teach.chain_steps import primed, straightening_step, unstraightening_steps
from pykin.teach.derivation import Derivation, Equation, Step
from pykin.teach.notation import Notation, decimal, link, mark, q, term
from pykin.teach.slide_steps import slide_steps

R, BETA, PSI = mark("r", "r"), mark("beta", r"\beta"), mark("psi", r"\psi")
L1_SQUARED, L2_SQUARED = mark("j1", "l_{1}^2"), mark("j2", "l_{2}^2")
PHI = mark("heading", r"\varphi")


class Triangle(NamedTuple):
    """The lesson's quantities. The wrist and beta are in the base's frame, psi and q2 unsigned.

    `poses` is how many reach the wrist: 0, 1, 2, or 3 for infinitely many.
    """

    x: float
    y: float
    r: float
    beta: float
    psi: float
    q2: float
    poses: int


@takes_x_and_y
def explain_inverse(
    arm: Arm,
    x: float,
    y: float,
    angle: float | None = None,
    near: Iterable[float] | None = None,
    *,
    units: str = "degrees",
) -> Derivation:
    """Return the steps from a target to the joint angles, or to why there are none.

    >>> print(explain_inverse(Arm([4, 3]), 5, 0).steps[1].text())
    The law of cosines gives the bend at the elbow, but not its sign.
      cos q2 = (r² - l1² - l2²) / (2 l1 l2)
             = (5.000² - 4.000² - 3.000²) / (2 · 4.000 · 3.000)
             = 0.000
      q2 = ± arccos(0.000)
         = ± 90.0°
      α = 180° - |q2|
        = 180° - 90.0°
        = 90.0°
    """
    result = inverse(arm, number(x, "the target's x"), number(y, "the target's y"), angle, near)
    pose = result.nearest or result.solutions[0]
    return Derivation(tuple(inverse_steps(result, forward(arm, pose.angles).angle, units)))


def goal_of(result: Result, heading: float) -> Goal:
    """Return the problem that the lesson works on: three links are held at `heading`."""
    x, y, *given = result.target
    is_held = len(result.arm) == 3 and not all(result.arm.slides)
    return Goal(result.arm, x, y, given[0] if given else heading if is_held else None)


def triangle_of(goal: Goal) -> Triangle:
    x, y = goal.arm.base.inverse()._replace(x=0.0, y=0.0).transform(goal.wrist)
    r, (inner, outer), slack = hypot(*goal.wrist), goal.ring, goal.arm.slack
    if not inner - slack <= r <= outer + slack:
        count = 0
    elif len(goal.placing) == 2 and r <= slack:
        count = 3
    else:
        count = 2 if inner + slack < r < outer - slack else 1
    psi = q2 = 0.0
    if len(goal.placing) == 2:
        l1, l2 = goal.placing
        edge = 2 * outer if r > (inner + outer) / 2 else inner
        psi, q2 = triangle(l1, l2, r if count == 2 else edge)
    return Triangle(x, y, r, atan2(y, x), psi, q2, count)


def inverse_steps(result: Result, heading: float, units: str) -> Iterator[Step]:
    """Yield the steps. `heading` is the one to work with if three links were given none."""
    goal, n = goal_of(result, heading), Notation(result.arm, units)
    is_chosen = len(result.target) == 2
    if any(goal.arm.slides):
        yield from slide_steps(goal, result, n, is_chosen)
    elif goal.arm.chain:
        plain = goal.straightened()
        yield straightening_step(goal, n)
        if 0 not in plain.placing:
            yield from map(primed, _plain_steps(plain, result, n, is_chosen))
        yield from unstraightening_steps(goal, n)
    else:
        yield from _plain_steps(goal, result, n, is_chosen)
    is_told = len(goal.placing) in (1, 2) and (result.status is Status.SOLVED or not goal.arm.chain)
    if not result.ok or result.rejected or not is_told:
        yield Step("The outcome", result.reason)


def _plain_steps(goal: Goal, result: Result, n: Notation, is_chosen: bool) -> Iterator[Step]:
    shape = triangle_of(goal)
    x, y = "x", "y"
    if goal.heading is not None:
        yield _wrist(goal, n, is_chosen)
        x, y = "x_w", "y_w"
    if any(goal.arm.base):
        yield _from_base(goal, shape, n, x, y)
        x, y = "x'", "y'"
    yield _distance(goal, shape, n, x, y)
    if len(goal.placing) == 2:
        yield _elbow(goal, shape, n)
    if shape.poses == 3:
        note = "The folded links end on the base wherever joint 1 points, so $q_1$ can be anything."
        yield Step(
            "Infinitely many", note + " Then $q_3$ makes up the heading." * (len(goal.arm) == 3)
        )
    elif shape.poses and 1 <= len(goal.placing) <= 2:
        yield from _shoulder(goal, shape, n, x, y)
    elif shape.poses and len(goal.placing) > 2 and result.status is Status.INFINITE:
        note = (
            f"{len(goal.arm)} joints are more than the target can fix, so no one formula gives the "
            "angles. Any pose will do in which each joint leaves the rest able to reach the target."
        )
        yield Step("Too many unknowns", note)


def _wrist(goal: Goal, n: Notation, chosen: bool) -> Step:
    assert goal.heading is not None
    last = len(goal.arm)
    length, heading = n.length(goal.arm.lengths[-1], f"j{last}"), n.angle(goal.heading, "heading")
    equations = tuple(
        Equation(
            mark("wrist", f"{name}_w"),
            rf"{mark('target', name)} - {link(last)} {f} {PHI}",
            rf"{n.length(given, 'target')} - {length} \cdot {f}({heading})",
            n.length(offset + origin, "wrist"),
        )
        for name, f, given, offset, origin in zip(
            "xy", (r"\cos", r"\sin"), goal.target, goal.wrist, goal.arm.base, strict=False
        )
    )
    note = "The heading $φ$ fixes the last link, so step back along it to the wrist."
    if chosen:
        note = f"The heading is free, and each one has its own answer. Take the arm's. {note}"
    return Step("The wrist", note, equations, "wrist")


def _from_base(goal: Goal, shape: Triangle, n: Notation, x: str, y: str) -> Step:
    base = goal.arm.base
    dx, dy = (term(n.length(value)) for value in goal.wrist)
    c, s = (rf"\cdot {f}({n.angle(base.angle)})" for f in (r"\cos", r"\sin"))
    if base.angle:
        across, up = f"({x} - x_0)", f"({y} - y_0)"
        symbols = (
            rf"{across} \cos \theta + {up} \sin \theta",
            rf"{up} \cos \theta - {across} \sin \theta",
        )
        numbers = f"{dx} {c} + {dy} {s}", f"{dy} {c} - {dx} {s}"
    else:
        symbols = f"{x} - x_0", f"{y} - y_0"
        numbers = (
            f"{n.length(shape.x + base.x)} - {term(n.length(base.x))}",
            f"{n.length(shape.y + base.y)} - {term(n.length(base.y))}",
        )
    equations = tuple(map(Equation, ("x'", "y'"), symbols, numbers, map(n.length, shape[:2])))
    return Step("Seen from the base", "The base has moved, so work in its frame.", equations)


def _distance(goal: Goal, shape: Triangle, n: Notation, x: str, y: str) -> Step:
    squares = " + ".join(f"{term(n.length(value))}^2" for value in shape[:2])
    distance = Equation(
        R, rf"\sqrt{{{x}^2 + {y}^2}}", rf"\sqrt{{{squares}}}", n.length(shape.r, "r")
    )
    inner, outer = (f"{value:.6g}" for value in goal.ring)
    span = f"exactly {outer}" if inner == outer else f"from {inner} to {outer}"
    aside = "Limits aside, to be" if goal.arm.has_limits else "To be"
    verdict = "and so it is" if shape.poses else "and it is not"
    return Step(
        "The distance", f"{aside} reached, $r$ must be {span}, {verdict}.", (distance,), "r"
    )


def _elbow(goal: Goal, shape: Triangle, n: Notation) -> Step:
    l1, l2 = goal.placing
    a, b, r = n.length(l1, "j1"), n.length(l2, "j2"), n.length(shape.r, "r")
    cosine = decimal((shape.r / l1 * shape.r / l2 - l1 / l2 - l2 / l1) / 2)
    law = Equation(
        rf"\cos {q(2)}",
        rf"\frac{{{R}^2 - {L1_SQUARED} - {L2_SQUARED}}}{{2 {link(1)} {link(2)}}}",
        rf"\frac{{{r}^2 - {a}^2 - {b}^2}}{{2 \cdot {a} \cdot {b}}}",
        cosine,
    )
    if not shape.poses:
        note = "No angle has a cosine outside −1 to 1: the three sides make no triangle."
        return Step("The elbow", note, (law,), "j2")
    sign = r"\pm " if shape.poses == 2 else ""
    bend = n.angle(shape.q2, "j2")
    interior = Equation(
        mark("inner", r"\alpha"),
        f"{n.half_turn} - |{q(2)}|",
        f"{n.half_turn} - {bend}",
        n.angle(pi - shape.q2, "inner"),
    )
    note = "The law of cosines gives the bend at the elbow, but not its sign."
    if shape.poses != 2:
        note = f"The arm is {'folded' if shape.q2 else 'straight'}, so both signs agree."
    equations = law, Equation(q(2), "", rf"{sign}\arccos({cosine})", sign + bend), interior
    return Step("The elbow", note, equations, "j2")


def _shoulder(goal: Goal, shape: Triangle, n: Notation, x: str, y: str) -> Iterator[Step]:
    beta, psi = n.angle(shape.beta, "beta"), n.angle(shape.psi, "psi")
    atan2_of = r"\operatorname{atan2}"
    place = f"{n.length(shape.y)}, {n.length(shape.x)}"
    bearing = Equation(BETA, f"{atan2_of}({y}, {x})", f"{atan2_of}({place})", beta)
    if len(goal.placing) == 1:
        equations = (bearing._replace(name=q(1)), *_last_joint(goal, n, shape.beta))
        yield Step("The direction", "A single link must point straight at it.", equations, "j1")
        return
    (a, b), r = map(n.length, goal.placing, ("j1", "j2")), n.length(shape.r, "r")
    corner = Equation(
        PSI,
        rf"\arccos \frac{{{R}^2 + {L1_SQUARED} - {L2_SQUARED}}}{{2 {link(1)} {R}}}",
        rf"\arccos \frac{{{r}^2 + {a}^2 - {b}^2}}{{2 \cdot {a} \cdot {r}}}",
        psi,
    )
    note = "$β$ points along $r$. The law of cosines again gives $ψ$, from $r$ to link 1."
    yield Step("The shoulder", note, (bearing, corner), "beta")
    for sign, name, operator in (1, "Elbow-down", "-"), (-1, "Elbow-up", "+"):
        q1, q2 = shape.beta - sign * shape.psi, sign * shape.q2
        first = Equation(
            q(1), f"{BETA} {operator} {PSI}", f"{beta} {operator} {psi}", _turned(goal, n, q1, 1)
        )
        equations = (
            first,
            Equation(q(2), "", "", _turned(goal, n, q2, 2)),
            *_last_joint(goal, n, q1, q2),
        )
        if shape.poses == 1:
            yield Step("The one solution", "The two branches have met.", equations)
            return
        side = "clockwise" if sign > 0 else "counter-clockwise"
        note = f"With $q_2$ {'>' if sign > 0 else '<'} 0, link 1 swings {side} of the line."
        yield Step(name, note, equations)


def _last_joint(goal: Goal, n: Notation, *angles: float) -> tuple[Equation, ...]:
    if goal.heading is None:
        return ()
    base = [(r"\theta", n.angle(goal.arm.base.angle))] if goal.arm.base.angle else []
    parts = [*base, *((q(i), n.angle(wrap(angle), f"j{i}")) for i, angle in enumerate(angles, 1))]
    rest = goal.heading - goal.arm.base.angle - sum(map(wrap, angles))
    symbols = " - ".join([PHI, *(symbol for symbol, _ in parts)])
    numbers = " - ".join([n.angle(goal.heading, "heading"), *(term(value) for _, value in parts)])
    return (
        Equation(q(len(angles) + 1), symbols, numbers, _turned(goal, n, rest, len(angles) + 1)),
    )


def _turned(goal: Goal, n: Notation, angle: float, joint: int) -> str:
    """The angle as it comes out, and then the same direction on the turn that the joint takes."""
    fitted = fit(angle, goal.arm.limits[joint - 1])
    taken = wrap(angle) if fitted is None else fitted
    text = n.angle(taken, f"j{joint}")
    return text if abs(taken - angle) < 1 else rf"{n.angle(angle)} \equiv {text}"
