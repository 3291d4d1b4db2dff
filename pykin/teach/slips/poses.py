"""Slips in inverse kinematics, stage by stage: the wrist, q2, q1, q3, the branches, the reach."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, product
from math import atan2, degrees, dist, isfinite, pi, radians, remainder, sin
from typing import Any, NamedTuple

from pykin.kinematics.forward import forward
from pykin.model.angles import wrap
from pykin.model.arm import Arm
from pykin.teach.exercises import Case, Exercise
from pykin.teach.slips.pose_formulas import (
    AIMS,
    BETAS,
    BOTTOMS,
    ELBOWS,
    PAIRINGS,
    PSIS,
    TOPS,
    WRISTS,
    Wrist,
    held,
)
from pykin.teach.slips.pose_readings import Pose, readings_for
from pykin.teach.slips.reach import refuses, slips_in_the_reach
from pykin.teach.slips.trials import LOOSE, TOLERANCE, Call, Finding, Trial, same_angle

Observed = Sequence[tuple[Case, Sequence[Pose]]]
Step = Callable[[float, float], tuple[float, float]]

# What the angles that came back may mean.
_UNITS: list[tuple[str, Callable[[Pose], Pose]]] = [
    ("", lambda q: q),
    ("degrees", lambda q: [*map(radians, q)]),
    ("degrees", lambda q: [*map(degrees, q)]),
]
_MEANINGS: list[tuple[str, Callable[[Pose], Pose]]] = [
    ("", lambda q: q),
    ("absolute-angles", lambda q: [b - a for a, b in pairwise([0.0, *q])]),
    ("angle-order", lambda q: [q[1], q[0], *q[2:]]),
]


class _Elbow(NamedTuple):
    """A way to read the answers that accounts for every q2."""

    observed: Observed
    step: Step
    tolerance: float
    first: list[str]  # The slips up to q2.
    last: list[str]  # Those that matter only once the angles are right.


def slips_in_poses(task: Exercise, trials: Sequence[Trial], call: Call) -> Finding:
    ordinary = [it for it in trials if len(task.expected(it.case)) == 2]
    answered = [it for it in trials if task.expected(it.case) and "boundary" not in it.case.tests]
    elbow = _elbow(task, answered)
    if elbow is None:
        return _without_a_formula(task, ordinary)
    if elbow.first:
        return Finding(elbow.first[0], elbow.observed[0][0])
    if finding := _shoulder(elbow) or _hand(elbow):
        return finding
    cases = [case for case, _ in elbow.observed]
    angles = "q1 and q2 are right." if task.links == 2 else "All three angles are right."
    if elbow.last:
        return Finding(elbow.last[0], cases[0], angles if elbow.tolerance == TOLERANCE else "")
    single = [case for case, poses in elbow.observed if len({sin(it[1]) > 0 for it in poses}) == 1]
    if single:
        return Finding("one-branch" if single == cases else "one-branch:dropped", single[0], angles)
    for trial in ordinary:
        if trial.case not in cases:
            on_the_axis = isinstance(trial.error, ZeroDivisionError) and "axis" in trial.case.tests
            slip = "refuses-reachable:test" if refuses(trial) else ""
            slip = "atan" if on_the_axis else slip
            return Finding(slip, trial.case, "Where it gives poses, they are right.")
    return slips_in_the_reach(task, trials, call)


def _wrist(case: Case, step: Step) -> Wrist:
    (l1, l2, *hand), (x, y, *heading) = case.lengths, case.values
    dx, dy = step(hand[0], heading[0]) if hand else (0.0, 0.0)
    return Wrist(l1, l2, x - dx, y - dy)


def _elbow(task: Exercise, trials: Sequence[Trial]) -> _Elbow | None:
    """Return the plainest account of q2. Its sign is left to the later stages."""
    wrists = WRISTS if task.links == 3 else WRISTS[:1]
    formulas = [it for it in product(wrists, TOPS, BOTTOMS, ELBOWS) if len(_slips(it)) <= 2]
    readings = []
    for (layout, read), (unit, convert), (meaning, mean) in product(
        readings_for(task.links), _UNITS, _MEANINGS
    ):
        found = ((it.case, read(it)) for it in trials)
        observed = [
            (case, [mean(convert(pose)) for pose in poses])
            for case, poses in found
            if poses and all(len(it) == task.links and isfinite(sum(it)) for it in poses)
        ]
        if len(observed) >= 2:
            readings.append((observed, [unit, meaning], [layout]))
    # First every reading with the right formula, and with one slip. Only the plain ones with two.
    passes = (
        (TOLERANCE, 0, None),
        (LOOSE, 0, None),
        (TOLERANCE, 1, None),
        (TOLERANCE, 2, 2),
        (LOOSE, 1, 2),
    )
    for tolerance, count, most_readings in passes:
        tried = [it for it in formulas if len(_slips(it)) == count]
        plain = [it for it in readings if most_readings is None or not it[2][0]][:most_readings]
        for (observed, first, last), formula in product(plain, tried):
            if _gives_q2(observed, formula, tolerance):
                later = ["rounding" if tolerance == LOOSE else "", *last]
                slips = [it for it in first if it] + _slips(formula)
                return _Elbow(observed, formula[0][1], tolerance, slips, [it for it in later if it])
    return None


def _slips(choices: Iterable[tuple[str, object]]) -> list[str]:
    return [slip for slip, _ in choices if slip]


def _gives_q2(observed: Observed, formula: Sequence[tuple[str, Any]], tolerance: float) -> bool:
    (_, step), (_, top), (_, bottom), (_, bend) = formula
    telling = 0
    for case, poses in observed:
        wrist = _wrist(case, step)
        cosine = top(wrist) / (bottom(wrist) or 1e-300)
        due = abs(bend(held(cosine)))
        if any(abs(abs(wrap(pose[1])) - due) > tolerance for pose in poses):
            return False
        telling += abs(cosine) < 1
    return telling >= (2 if tolerance == TOLERANCE else 4)


def _hand(elbow: _Elbow) -> Finding | None:
    for case, poses in elbow.observed:
        if case.values[2:] and not all(
            same_angle(sum(it), case.values[2], 3 * elbow.tolerance) for it in poses
        ):
            return Finding("q3", case, "q1 and q2 are right.")
    return None


def _without_a_formula(task: Exercise, trials: Sequence[Trial]) -> Finding:
    posed = [(it.case, it.rows) for it in trials if it.rows]
    if len(posed) >= 2:
        misses = [
            dist(forward(Arm(case.lengths), pose)[:2], case.values[:2])
            for case, poses in posed
            for pose in poses
        ]
        if task.links == 3 and sum(it < TOLERANCE for it in misses) > max(2, len(misses) / 2):
            return Finding("family", posed[0][0])
        bends = ((pose[1] / pi, task.expected(case)) for case, poses in posed for pose in poses)
        if all(
            any(abs(remainder(q2 - it[1], 2)) < TOLERANCE for it in wanted) for q2, wanted in bends
        ):
            return Finding("modulo", posed[0][0])
        firsts = ((pose[0], task.expected(case)) for case, poses in posed for pose in poses)
        if all(any(same_angle(q1, it[0]) for it in wanted) for q1, wanted in firsts):
            return Finding("q2", posed[0][0], "q1 is right.")
    if refused := [it for it in trials if refuses(it)]:
        return Finding("refuses-reachable", refused[0].case)
    if not any(it.error or it.rows is not None for it in trials):
        return Finding("shape")
    return Finding(so_far="The first thing that is off is q2." if posed else "")


def _shoulder(elbow: _Elbow) -> Finding | None:
    """q2 is right. Return what is wrong with q1, with a case in which that alone makes it wrong."""
    so_far, tolerance = "q2 is right.", 3 * elbow.tolerance
    poses = [
        (case, _wrist(case, elbow.step), it[0], wrap(it[1]))
        for case, found in elbow.observed
        for it in found
    ]
    errors = [(case, q1, atan2(w.y, w.x) - PSIS[0][1](w, q2)) for case, w, q1, q2 in poses]
    wrong = [case for case, q1, due in errors if not same_angle(q1, due, tolerance)]
    if not wrong:
        return None
    for way in sorted(product(AIMS, BETAS, PSIS, PAIRINGS), key=lambda it: len(_slips(it))):
        (_, aim), (beta_slip, beta), (_, psi), (_, signs) = way
        if all(
            any(
                same_angle(q1, beta(*aim(case, w)) - sign * psi(w, q2), tolerance) for sign in signs
            )
            for case, w, q1, q2 in poses
        ):
            slip = [*_slips(way), "q1"][0]
            if slip == beta_slip:
                astray = [
                    case for case, w, *_ in poses if not same_angle(beta(w.x, w.y), atan2(w.y, w.x))
                ]
                wrong = [case for case in wrong if case in astray] or wrong
            return Finding(slip, wrong[0], so_far)
    is_sometimes_right = len({*wrong}) < len(elbow.observed)
    if is_sometimes_right and all(same_angle(2 * q1, 2 * due, tolerance) for _, q1, due in errors):
        return Finding("atan", wrong[0], so_far)  # One arctangent for all of q1.
    in_degrees = all(same_angle(radians(q1), due, tolerance) for _, q1, due in errors)
    return Finding("degrees" if in_degrees else "q1", wrong[0], so_far)
