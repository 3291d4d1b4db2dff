"""Common slips, each known by what it does. None of this reads a student's source code."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import acos, atan, atan2, cos, degrees, hypot, pi, radians, sin
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.two_links import triangle
from pykin.model.angles import wrap
from pykin.model.arm import Arm
from pykin.teach.exercises import Case, Exercise, Rows

TOLERANCE = 1e-6

ADVICE = {
    "degrees": "This looks like degrees where radians belong: angles go in and out in radians.",
    "absolute-angles": "Each joint's angle is measured from the link before it, not from the x "
    "axis: link 2 points along q1 + q2.",
    "swapped-axes": "x and y are swapped: x takes the cosine, and y the sine.",
    "transposed": "The matrix is transposed: it needs a row for x, a row for y, and a column for "
    "each joint.",
    "sign": "A sign is wrong: the derivative of cos is -sin, and that of sin is +cos.",
    "own-link-only": "A joint moves every link beyond it, so its column sums over all of them.",
    "atan": "atan(y/x) cannot tell opposite quadrants apart, and fails at x = 0. Use atan2(y, x).",
    "atan-swapped": "x and y are swapped in the arctangent: the direction is atan2(y, x).",
    "interior-angle": "Your q2 is the triangle's interior angle, 180° less the joint's. With "
    "(r² - l1² - l2²) on top, acos gives q2 itself.",
    "denominator": "The law of cosines divides by all of (2 l1 l2), not by 2 l1, 2 l1² or 2 alone.",
    "mixed-branches": "q1 and q2 are from different branches: q2 > 0 goes with q1 = β - ψ.",
    "one-branch": "That is one branch only. q2 can have either sign, each with its own q1.",
    "no-reach-check": "Check the reach first: unless |l1 - l2| <= r <= l1 + l2, return an empty "
    "list.",
    "no-wrist": "The first two links must reach the wrist, not the target: step back by l3 along "
    "the heading first.",
    "family": "A full pose has two solutions, not infinitely many: the heading fixes the wrist, "
    "and then q3 = phi - q1 - q2.",
}


def same_angle(a: float, b: float) -> bool:
    return abs(wrap(a - b)) < TOLERANCE


def same_rows(given: Rows, wanted: Rows) -> bool:
    return len(given) == len(wanted) and all(
        len(a) == len(b) and all(abs(x - y) < TOLERANCE for x, y in zip(a, b, strict=True))
        for a, b in zip(given, wanted, strict=True)
    )


def diagnose(exercise: Exercise, answers: Sequence[tuple[Case, Rows]], wrong: set[Case]) -> str:
    """Return the slip that explains every ordinary answer, some wrong ones among them, or ""."""
    if exercise.is_inverse:
        answers = [(c, rows) for c, rows in answers if rows and len(exercise.expected(c)) == 2]
    if len(answers) < 2 or not any(case in wrong for case, _ in answers):
        return ""
    if not exercise.is_inverse and all(
        _as_if(lambda angles: angles)(exercise, *it) for it in answers
    ):
        return ""  # The position is right, so the fault is in the heading.
    slips = _INVERSE if exercise.is_inverse else _FORWARD
    for name, explains in slips:
        if all(explains(exercise, case, rows) for case, rows in answers):
            return name
    return ""


Explains = Callable[[Exercise, Case, Rows], bool]


def _position_rows(exercise: Exercise, rows: Rows) -> Rows:
    return rows[:2] if exercise.name == "jacobian" else [rows[0][:2]]


def _as_if(angles: Callable[[Sequence[float]], Sequence[float]]) -> Explains:
    """The answer would be right if the joint angles were these."""

    def explains(exercise: Exercise, case: Case, rows: Rows) -> bool:
        wanted = exercise.expected(case._replace(values=tuple(angles(case.values))))
        return same_rows(_position_rows(exercise, rows), _position_rows(exercise, wanted))

    return explains


def _relative(angles: Sequence[float]) -> list[float]:
    return [b - a for a, b in pairwise([0.0, *angles])]


def _altered(change: Callable[[Rows], Rows]) -> Explains:
    """The answer is the right one, changed in this way."""

    def explains(exercise: Exercise, case: Case, rows: Rows) -> bool:
        wanted = exercise.expected(case)
        options = change(_position_rows(exercise, wanted)), change(wanted)
        return any(
            same_rows(given, it)
            for given in (rows, _position_rows(exercise, rows))
            for it in options
        )

    return explains


def _own_link(rows: Rows) -> Rows:
    return [tuple(a - b for a, b in pairwise([*row, 0.0])) for row in rows]


def _absolute_jacobian(exercise: Exercise, case: Case, rows: Rows) -> bool:
    wanted = exercise.expected(case._replace(values=tuple(_relative(case.values))))
    return same_rows(rows[:2], _own_link(wanted[:2]))


def _scaled(*signs: int) -> Explains:
    return _altered(
        lambda rows: [tuple(s * v for v in r) for s, r in zip(signs, rows, strict=False)]
    )


_FORWARD: list[tuple[str, Explains]] = [
    ("degrees", _as_if(lambda angles: [*map(radians, angles)])),
    ("degrees", _as_if(lambda angles: [*map(degrees, angles)])),
    ("absolute-angles", _as_if(_relative)),
    ("absolute-angles", _absolute_jacobian),
    ("swapped-axes", _altered(lambda rows: rows[::-1] if len(rows) > 1 else [rows[0][::-1]])),
    ("transposed", _altered(lambda rows: list(zip(*rows, strict=True)))),
    ("own-link-only", _altered(_own_link)),
    ("sign", _scaled(-1, 1)),
    ("sign", _scaled(1, -1)),
    ("sign", _scaled(-1, -1)),
]


class _Wrist(NamedTuple):
    """A case's two-link problem, and its right answer."""

    l1: float
    l2: float
    x: float
    y: float
    psi: float
    q2: float


def _goal(case: Case) -> Goal:
    x, y, *heading = case.values
    return Goal(Arm(case.lengths), x, y, heading[0] if heading else None)


def _each_pose(holds: Callable[[_Wrist, float, float], bool]) -> Explains:
    def explains(_: Exercise, case: Case, poses: Rows) -> bool:
        (l1, l2, *_rest), (x, y) = case.lengths, _goal(case).wrist
        wrist = _Wrist(l1, l2, x, y, *triangle(l1, l2, hypot(x, y)))
        return all(holds(wrist, pose[0], pose[1]) for pose in poses)

    return explains


def _aimed(direction: Callable[[float, float], float]) -> Explains:
    """q2 is right, and q1 is psi away from this direction to the wrist."""

    def holds(w: _Wrist, q1: float, q2: float) -> bool:
        psi = w.psi if sin(q2) > 0 else -w.psi
        beta = direction(w.x or 1e-300, w.y or 1e-300)
        return same_angle(abs(wrap(q2)), w.q2) and same_angle(q1, beta - psi)

    return _each_pose(holds)


def _any_sign_pair(w: _Wrist, q1: float, q2: float) -> bool:
    return same_angle(abs(wrap(q2)), w.q2) and same_angle(abs(wrap(q1 - atan2(w.y, w.x))), w.psi)


def _right_but_for_half_turns(w: _Wrist, q1: float, q2: float) -> bool:
    due = atan2(w.y, w.x) - (w.psi if sin(q2) > 0 else -w.psi)
    return same_angle(abs(wrap(q2)), w.q2) and same_angle(2 * q1, 2 * due)


def _divided_by(denominator: Callable[[_Wrist], float]) -> Explains:
    def holds(w: _Wrist, _: float, q2: float) -> bool:
        cosine = cos(w.q2) * 2 * w.l1 * w.l2 / denominator(w)
        return same_angle(abs(wrap(q2)), acos(min(max(cosine, -1), 1)))

    return _each_pose(holds)


def _reaches(_: Exercise, case: Case, poses: Rows) -> bool:
    return all(_goal(case).miss(pose) < TOLERANCE for pose in poses)


def _at_the_wrist_if(meant: Callable[[Sequence[float]], Sequence[float]]) -> Explains:
    """The first two angles would be right if they meant these."""
    return _each_pose(lambda w, *q: Goal(Arm(w[:2]), w.x, w.y).miss(meant(q)) < TOLERANCE)


def _aims_at_the_target(_: Exercise, case: Case, poses: Rows) -> bool:
    two = Goal(Arm(case.lengths[:2]), case.values[0], case.values[1])
    return all(two.miss(pose[:2]) < TOLERANCE for pose in poses)


def _ignores_the_heading(_: Exercise, case: Case, poses: Rows) -> bool:
    return len(case.lengths) == 3 and all(_goal(case).errors(p)[0] < TOLERANCE for p in poses)


_INVERSE: list[tuple[str, Explains]] = [
    ("one-branch", _reaches),
    ("degrees", _at_the_wrist_if(lambda pose: [*map(radians, pose)])),
    ("absolute-angles", _at_the_wrist_if(_relative)),
    ("family", _ignores_the_heading),
    ("no-wrist", _aims_at_the_target),
    ("", _aimed(lambda x, y: atan2(y, x))),  # q1 and q2 are right, so it is none of those below.
    ("atan", _aimed(lambda x, y: atan(y / x))),
    ("atan-swapped", _aimed(lambda x, y: atan(x / y))),
    ("atan-swapped", _aimed(atan2)),
    ("mixed-branches", _each_pose(_any_sign_pair)),
    ("atan", _each_pose(_right_but_for_half_turns)),
    ("interior-angle", _each_pose(lambda w, _, q2: same_angle(abs(wrap(q2)), pi - w.q2))),
    ("denominator", _divided_by(lambda w: 2 * w.l1)),
    ("denominator", _divided_by(lambda w: 2 * w.l1**2)),
    ("denominator", _divided_by(lambda w: 2 / (w.l1 * w.l2))),
]
