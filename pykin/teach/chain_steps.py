"""Inverse kinematics of a chain of turning joints: straighten its links, solve, and go back."""

import re
from collections.abc import Iterator

from pykin.ik.goal import Goal
from pykin.ik.solve import solve
from pykin.model.angles import wrap
from pykin.model.chain_arm import straight_of
from pykin.teach.derivation import Equation, Step
from pykin.teach.notation import Notation, link, mark, q, term

WRITTEN_OUT = 4

_PRIMED = re.compile(r"(?<![A-Za-z\\])([ql])(?=_)|\\varphi|φ")


def primed(step: Step) -> Step:
    """Return a step of the plain arm's working with a prime on each of its own symbols."""
    equations = tuple(Equation(*map(_prime, equation)) for equation in step.equations)
    return step._replace(note=_prime(step.note), equations=equations)


def straightening_step(goal: Goal, n: Notation) -> Step:
    arm = straight_of(goal.arm)
    assert arm and goal.arm.chain
    equations = []
    for i, own in enumerate(goal.arm.chain.links[:WRITTEN_OUT], 1):
        end, sign, offset = own.end, arm.signs[i - 1], arm.offsets[i - 1]
        squares = " + ".join(f"{term(n.length(side))}^2" for side in (end.real, end.imag))
        worked = rf"\sqrt{{{squares}}}" if end.real and end.imag else ""
        equations.append(Equation(_prime(link(i)), "", worked, n.length(abs(end), f"j{i}")))
        equations.append(Equation(_prime(q(i)), "-" * (sign < 0) + q(i) + _plus(n, offset), "", ""))
    if goal.heading is not None:
        heading, result = mark("heading", r"\varphi"), n.angle(wrap(goal.heading - arm.tool))
        equations.append(Equation(_prime(heading), heading + _plus(n, -arm.tool), "", result))
    note = (
        "Only the line from each joint to the next matters. With those lines for links, and each "
        "angle measured from the line before it, this is a plain arm. Its symbols have primes."
    )
    return Step("Straighten the links", note, tuple(equations))


def unstraightening_steps(goal: Goal, n: Notation) -> Iterator[Step]:
    """Yield the chain's own values for each closed-form pose."""
    arm = straight_of(goal.arm)
    assert arm
    result = solve(goal)
    poses = [*result.solutions, *(it.solution for it in result.rejected)]
    for values, branch in (
        sorted(poses, key=lambda it: str(it.branch)) if len(goal.placing) < 3 else ()
    ):
        equations = []
        for i, (value, sign, offset) in enumerate(
            zip(values, arm.signs, arm.offsets, strict=True), 1
        ):
            symbols = "-" * (sign < 0) + _prime(q(i)) + _plus(n, -sign * offset)
            equations.append(Equation(q(i), symbols, "", n.value(i, value)))
        title = f"The joints' own values{f', {branch}' if branch else ''}"
        yield Step(title, "Undo the first step.", tuple(equations))


def _prime(text: str) -> str:
    return _PRIMED.sub(lambda match: f"{match[0]}'", text)


def _plus(n: Notation, angle: float) -> str:
    return f" {'-' if angle < 0 else '+'} {n.angle(abs(angle))}" if abs(angle) > 1e-12 else ""
