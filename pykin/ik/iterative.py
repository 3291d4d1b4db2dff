"""Five classic iterative methods, as plain as a textbook has them, to watch and to compare.

`inverse` does not use them: they take no care over singularities, and only stop a joint at its
limit. Each is one `step` from a pose to the next. Points are complex numbers, x + iy.
"""

from cmath import phase, rect
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import dist
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.two_links import joints_of
from pykin.model.angles import Angles, clamp
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import not_negative, number, positive, takes_x_and_y
from pykin.model.errors import PykinError, shown

MOST_STEPS = 100_000


class State(NamedTuple):
    """What a step sees. Lengths are divided by the reach, and measured from the base."""

    arm: Arm
    angles: Angles
    joints: list[complex]
    target: complex
    damping: float

    @property
    def error(self) -> complex:
        return self.target - self.joints[-1]

    @property
    def columns(self) -> list[complex]:
        """The Jacobian: for each joint, the vector from it to the tip, turned a quarter turn."""
        return [(self.joints[-1] - joint) * 1j for joint in self.joints[:-1]]


class Trace(NamedTuple):
    """Each pose from the start on, the tip's distance from the target there, and how it ended.

    `outcome` is "converged", "stuck" (a step changed nothing) or "out of steps".
    """

    poses: tuple[Angles, ...]
    errors: tuple[float, ...]
    outcome: str


def transpose_step(state: State) -> Sequence[float]:
    """dq = a J^T e: slide downhill, with the length `a` that would be best if J stayed the same."""
    slope = [_dot(column, state.error) for column in state.columns]
    move = sum(column * rate for column, rate in zip(state.columns, slope, strict=True))
    length = _dot(state.error, move) / abs(move) ** 2 if abs(move) > 1e-150 else 0.0
    return [q + length * rate for q, rate in zip(state.angles, slope, strict=True)]


def newton_step(state: State) -> Sequence[float]:
    """dq = J^+ e: the whole step that the linear model asks for, however wild."""
    return damped_step(state._replace(damping=0.0))


def damped_step(state: State) -> Sequence[float]:
    """dq = J^T (J J^T + lambda^2 I)^-1 e, worked out along the two axes of J J^T."""
    columns = state.columns
    turn = rect(1.0, -phase(sum([column * column for column in columns])) / 2)
    columns, error = [column * turn for column in columns], state.error * turn
    along = sum([column.real**2 for column in columns]) + state.damping**2
    across = sum([column.imag**2 for column in columns]) + state.damping**2
    # The pseudoinverse leaves out a direction that is lost.
    x = error.real / along if along > 1e-24 else 0.0
    y = error.imag / across if across > 1e-24 else 0.0
    return [q + c.real * x + c.imag * y for q, c in zip(state.angles, columns, strict=True)]


def ccd_step(state: State) -> Sequence[float]:
    """From the last joint to the first, turn each so that the tip points at the target."""
    angles, tip = list(state.angles), state.joints[-1]
    for i in reversed(range(len(angles))):
        joint = state.joints[i]
        wanted = angles[i] + phase(state.target - joint) - phase(tip - joint)
        turn = clamp(wanted, state.arm.limits[i], angles[i]) - angles[i]
        angles[i] += turn
        tip = joint + (tip - joint) * rect(1.0, turn)
    return angles


def fabrik_step(state: State) -> Sequence[float]:
    """Pull the chain by its tip onto the target, then by its first joint back onto the base."""
    joints = list(state.joints)
    lengths = [length / state.arm.reach for length in state.arm.lengths]
    joints[-1] = state.target
    for i in reversed(range(len(lengths))):
        joints[i] = joints[i + 1] + rect(lengths[i], phase(joints[i] - joints[i + 1]))
    joints[0] = 0j
    for i, length in enumerate(lengths):
        joints[i + 1] = joints[i] + rect(length, phase(joints[i + 1] - joints[i]))
    headings = [state.arm.base.angle, *(phase(b - a) for a, b in pairwise(joints))]
    return [b - a for a, b in pairwise(headings)]


METHODS: dict[str, Callable[[State], Sequence[float]]] = {
    "transpose": transpose_step,
    "newton": newton_step,
    "damped": damped_step,
    "ccd": ccd_step,
    "fabrik": fabrik_step,
}


@takes_x_and_y
def iterate(
    arm: Arm,
    x: float,
    y: float,
    start: Iterable[float],
    method: str = "damped",
    *,
    damping: float = 0.25,
    steps: int = 50,
    tolerance: float = 1e-9,
) -> Trace:
    """Run one method from `start` towards (x, y), and keep every pose on the way.

    `damping` (lambda) and `tolerance` are shares of the arm's reach.

    >>> iterate(Arm([1, 1]), 1.5, 0, [0.1, 0.5], "newton").outcome
    'converged'
    >>> iterate(Arm([1, 1]), 1.5, 0, [0, 0], "newton").outcome
    'stuck'
    """
    if not isinstance(method, str) or method not in METHODS:
        raise PykinError(f"The method must be one of {', '.join(METHODS)}, not {shown(method)}.")
    start = joint_values(arm, start)
    goal = Goal(arm, number(x, "the target's x"), number(y, "the target's y"))
    damping, tolerance = not_negative(damping, "the damping"), positive(tolerance, "the tolerance")
    steps = int(not_negative(number(steps, "the count of steps", MOST_STEPS), "the count of steps"))
    target = complex(*goal.wrist)
    poses, errors = [tuple(map(clamp, start, arm.limits, start))], []
    while True:
        angles = poses[-1]
        joints = joints_of(goal, angles)
        errors.append(abs(target - joints[-1]))
        if errors[-1] <= tolerance * arm.reach:
            return Trace(tuple(poses), tuple(errors), "converged")
        if len(poses) > steps:
            return Trace(tuple(poses), tuple(errors), "out of steps")
        state = State(arm, angles, [z / arm.reach for z in joints], target / arm.reach, damping)
        stepped = tuple(map(clamp, METHODS[method](state), arm.limits, angles))
        if dist(angles, stepped) < 1e-14:
            return Trace(tuple(poses), tuple(errors), "stuck")
        poses.append(stepped)


def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag
