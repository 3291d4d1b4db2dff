"""Five classic iterative methods, as plain as a textbook has them, to watch and to compare.

`inverse` does not use them: they take no care over singularities, and only stop a joint at its
limit. Each is one `step` from a pose to the next. Points are complex numbers, x + iy.
"""

from cmath import phase, rect
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import dist
from operator import mul, truediv
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.kinematics.forward import walk
from pykin.kinematics.jacobian import columns
from pykin.model.angles import Angles, Limit, Rail, clamp
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import not_negative, number, positive, takes_x_and_y
from pykin.model.errors import PykinError, shown

MOST_STEPS = 100_000


class State(NamedTuple):
    """What a step sees. Lengths, a slide's too, are shares of the arm's size, from its foot."""

    arm: Arm
    angles: Angles
    joints: list[complex]
    target: complex
    damping: float
    columns: list[complex]  # The Jacobian: how each joint moves the tip.
    limits: Sequence[Limit | None]

    @property
    def error(self) -> complex:
        return self.target - self.joints[-1]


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
    """From the last joint to the first, move each so that the tip comes closest to the target."""
    angles, tip = list(state.angles), state.joints[-1]
    for i in reversed(range(len(angles))):
        joint, spin = state.joints[i], state.arm.joints[i].spin
        if spin:
            wanted = angles[i] + spin * (phase(state.target - joint) - phase(tip - joint))
        else:
            wanted = angles[i] + _dot(state.columns[i], state.target - tip)
        move = clamp(wanted, state.limits[i], angles[i]) - angles[i]
        angles[i] += move
        tip = (
            joint + (tip - joint) * rect(1.0, spin * move)
            if spin
            else tip + move * state.columns[i]
        )
    return angles


def fabrik_step(state: State) -> Sequence[float]:
    """Pull the chain by its tip onto the target, then by its first joint back onto the base.

    That needs rigid links, so slides are held meanwhile. They then take up what they can.
    """
    turning = [i for i, joint in enumerate(state.arm.joints) if joint.spin]
    before = [*(state.joints[i] for i in turning), state.joints[-1]]
    joints, lengths = list(before), [abs(b - a) for a, b in pairwise(before)]
    joints[-1] = state.target
    for i in reversed(range(len(lengths))):
        joints[i] = joints[i + 1] + rect(lengths[i], phase(joints[i] - joints[i + 1]))
    joints[0] = before[0]
    for i, length in enumerate(lengths):
        joints[i + 1] = joints[i] + rect(length, phase(joints[i + 1] - joints[i]))
    links = zip(pairwise(joints), pairwise(before), strict=True)
    swings = iter([phase(b - a) - phase(old_b - old_a) for (a, b), (old_a, old_b) in links])
    angles, swung, error = list(state.angles), 0.0, state.target - joints[-1]
    for i, joint in enumerate(state.arm.joints):
        if joint.spin:
            turn = next(swings) - swung
            angles[i], swung = angles[i] + joint.spin * turn, swung + turn
        else:
            rail = state.columns[i] * rect(1.0, swung)
            move = clamp(angles[i] + _dot(rail, error), state.limits[i]) - angles[i]
            angles[i], error = angles[i] + move, error - move * rail
    return angles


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
    target, size = goal.from_foot, arm.size
    units = [size if slides else 1.0 for slides in arm.slides]
    limits = [
        Rail((it[0] / size, it[1] / size)) if isinstance(it, Rail) else it for it in arm.stops
    ]
    poses, errors = [tuple(map(clamp, start, arm.stops, start))], []
    while True:
        pose = poses[-1]
        joints = walk(arm, pose)[0]
        errors.append(abs(target - joints[-1]))
        if errors[-1] <= tolerance * size:
            return Trace(tuple(poses), tuple(errors), "converged")
        if len(poses) > steps:
            return Trace(tuple(poses), tuple(errors), "out of steps")
        angles, points = tuple(map(truediv, pose, units)), [point / size for point in joints]
        moves = [move * unit / size for move, unit in zip(columns(arm, pose), units, strict=True)]
        stepped = METHODS[method](State(arm, angles, points, target / size, damping, moves, limits))
        after = tuple(map(clamp, map(mul, stepped, units), arm.stops, pose))
        if dist(angles, tuple(map(truediv, after, units))) < 1e-14:
            return Trace(tuple(poses), tuple(errors), "stuck")
        poses.append(after)


def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag
