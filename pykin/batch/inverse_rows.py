"""Inverse kinematics for arrays of targets.

Whole chunks are solved at once. A row whose status is in any doubt, such as one with a joint
within a hair of its limit, is handed to the solver of `pykin.inverse`, so that the two agree.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pykin.batch.arrays import TAU, Complexes, Floats, Mask, bounds, checked, chunks, fit, wrap
from pykin.batch.geometry import construct, triangle
from pykin.batch.redundant import solve_within_limits
from pykin.ik.closed_form import SINGULAR_DOUBT
from pykin.ik.goal import Goal
from pykin.ik.patience import Patience
from pykin.ik.result import Branch, Status
from pykin.ik.solve import solve
from pykin.model.angles import wrap as wrap_one
from pykin.model.arm import Arm, check_arm
from pykin.model.chain_arm import straight_of
from pykin.model.checks import LARGEST

Codes = NDArray[np.uint8]

_NAMES = [*map(str, Status), "invalid"]
SOLVED, INFINITE, UNREACHABLE, OUT_OF_LIMITS, _, _, INVALID, DOUBTFUL = range(8)


@dataclass(frozen=True)
class BatchResult:
    """`angles` is (..., K, N), and NaN where `ok`, which is (..., K), is False.

    K is 2 (elbow-down, elbow-up) for two links, and for three links with a heading. A straight or
    folded solution, or the only one of a chain with slides, fills both places. For
    any other problem K is 1.
    """

    angles: Floats
    ok: Mask
    _codes: Codes

    @property
    def status(self) -> NDArray[np.str_]:
        """Each target's status as `pykin.inverse` gives it, or "invalid" if it is not finite."""
        return np.asarray(np.array(_NAMES)[self._codes])

    def __repr__(self) -> str:
        return f"BatchResult(angles={self.angles!r}, ok={self.ok!r})"


def inverse(arm: Arm, targets: ArrayLike) -> BatchResult:
    """Solve for (..., 2) targets, or (..., 3) with a heading in radians.

    >>> result = inverse(Arm([1, 1]), [[1, 1], [3, 0], [np.nan, 0]])
    >>> result.status.tolist()
    ['solved', 'unreachable', 'invalid']
    >>> np.degrees(result.angles[0]).round(6) + 0
    array([[  0.,  90.],
           [ 90., -90.]])
    """
    check_arm(arm)
    given = checked(targets, "the targets", (2, 3))
    with_heading = given.shape[-1] == 3
    solve_chunk = partial(_solve_chain, arm) if arm.chain else _Solver(arm, with_heading).solve
    shape, places = given.shape[:-1], 2 if len(arm) - with_heading == 2 else 1
    result = BatchResult(
        np.empty((*shape, places, len(arm))),
        np.empty((*shape, places), bool),
        np.empty(shape, np.uint8),
    )
    angles, ok = result.angles.reshape(-1, places, len(arm)), result.ok.reshape(-1, places)
    codes = result._codes.reshape(-1)
    with np.errstate(all="ignore"):
        for rows, part in chunks(given, 1 if places == 2 else 1 + len(arm) // 4):
            solve_chunk(part, angles[rows], ok[rows], codes[rows])
    return result


def _solve_chain(arm: Arm, targets: Floats, angles: Floats, ok: Mask, codes: Codes) -> None:
    """A chain of turning joints is solved as its straight arm. Any other goes row by row."""
    straight, with_heading = straight_of(arm), targets.shape[1] == 3
    if straight is None or 0 in straight.lengths[: len(arm) - with_heading]:
        for row, target in enumerate(targets):
            codes[row] = _one_row(arm, target, angles[row], ok[row])
        angles[~ok] = np.nan
        return
    turned = targets - [0.0, 0.0, straight.tool][: targets.shape[1]]
    _Solver(straight, with_heading).solve(turned, angles, ok, codes)
    values, free = np.array(straight.signs) * (angles - straight.offsets), np.isinf(arm.lower)
    angles[:] = np.where(free, wrap(values), np.clip(values, *bounds(arm)))


class _Solver:
    def __init__(self, arm: Arm, with_heading: bool) -> None:
        goal = Goal(arm, 0.0, 0.0, 0.0 if with_heading else None)
        self.arm, self.with_heading, self.lengths = arm, with_heading, goal.placing
        (self.inner, self.outer), self.slack = goal.ring, arm.slack

    def solve(self, targets: Floats, angles: Floats, ok: Mask, codes: Codes) -> None:
        """Fill in `angles`, `ok` and `codes` for one chunk."""
        arm, slack = self.arm, self.slack
        x, y = targets[:, 0] - arm.base.x, targets[:, 1] - arm.base.y
        heading = None
        if self.with_heading:
            heading = wrap(np.fmod(targets[:, 2], 2 * np.pi))
            x, y = x - arm.lengths[-1] * np.cos(heading), y - arm.lengths[-1] * np.sin(heading)
        r = x * x
        r += y * y
        np.sqrt(r, out=r)
        inside = (r > self.inner + slack) & (r < self.outer - slack)
        codes[:] = SOLVED if len(self.lengths) < 3 else INFINITE
        reached, special = inside, np.flatnonzero(~inside)
        if len(special):
            there = r[special]
            on_edge = (there >= self.inner - slack) & (there <= self.outer + slack)
            odd = (there <= slack) | (len(self.lengths) > 2) if self.lengths else False
            valid = np.isfinite(targets[special]).all(axis=1)
            codes[special] = np.where(
                on_edge, np.where(odd, DOUBTFUL, SOLVED), np.where(valid, UNREACHABLE, INVALID)
            )
            r[special] = np.where(there > (self.inner + self.outer) / 2, self.outer, self.inner)
            reached = codes <= INFINITE
        if len(self.lengths) <= 2:
            self._closed_form(x, y, r, heading, angles)
            ok[:] = True
            ok[special] = reached[special, None]
            if arm.has_limits:
                self._apply_limits(angles, ok, codes, near_base=r < 1e-9 * arm.reach)
        else:
            rows = np.flatnonzero(reached)
            wrist, turn = x[rows] + 1j * y[rows], None if heading is None else heading[rows]
            angles[rows, 0], codes[rows] = self._redundant(wrist, turn)
            ok[:, 0] = codes == INFINITE
        if len(special) or arm.has_limits:
            for row in np.flatnonzero(codes == DOUBTFUL):
                codes[row] = _one_row(arm, targets[row], angles[row], ok[row])
            angles.reshape(-1, len(arm))[np.flatnonzero(~ok)] = np.nan

    def _closed_form(
        self, x: Floats, y: Floats, r: Floats, heading: Floats | None, angles: Floats
    ) -> None:
        base = self.arm.base.angle
        beta = np.arctan2(y, x)
        if base or (beta == np.pi).any():
            beta = wrap(beta - base)
        if len(self.lengths) == 2:
            psi, q2 = triangle(self.lengths[0], self.lengths[1], r)
            # beta and psi are each within half a turn, so one turn at most brings q1 back.
            down, up = beta - psi, np.add(beta, psi, out=beta)
            np.add(down, np.multiply(TAU, down < -np.pi, out=psi), out=angles[:, 0, 0])
            np.subtract(up, np.multiply(TAU, up >= np.pi, out=psi), out=angles[:, 1, 0])
            angles[:, 0, 1] = q2
            np.subtract(0.0, q2, out=angles[:, 1, 1])
            angles[np.flatnonzero(q2 == np.pi), 0, 1] = -np.pi
        elif self.lengths:
            angles[:, 0, 0] = beta
        if heading is not None:
            angles[:, :, -1] = wrap(heading[:, None] - base - angles[:, :, :-1].sum(axis=-1))

    def _apply_limits(self, angles: Floats, ok: Mask, codes: Codes, near_base: Mask) -> None:
        reached = ok[:, 0].copy()
        angles[:], outside = fit(self.arm, angles)
        ok &= outside == 0
        codes[reached & ~ok.any(axis=1)] = OUT_OF_LIMITS
        close = ((outside > 0) & (outside <= SINGULAR_DOUBT)).any(axis=1)
        codes[reached & (close | (near_base if self.lengths else False))] = DOUBTFUL

    def _redundant(self, wrist: Complexes, heading: Floats | None) -> tuple[Floats, Codes]:
        arm = self.arm
        codes = np.full(len(wrist), INFINITE, np.uint8)
        if not arm.has_limits:
            poses = construct(self.lengths, arm.base.angle, wrist)
            if heading is not None:
                poses = np.column_stack([poses, wrap(heading - arm.base.angle - poses.sum(axis=1))])
            return poses, codes
        target = wrist if heading is None else wrist + arm.lengths[-1] * np.exp(1j * heading)
        target = target * (np.exp(-1j * arm.base.angle) / arm.reach)
        turn = None if heading is None else heading - arm.base.angle
        poses, found, outside = solve_within_limits(arm, target, turn)
        codes[~found], codes[outside] = DOUBTFUL, OUT_OF_LIMITS
        return poses, codes


def _one_row(arm: Arm, target: Floats, angles: Floats, ok: Mask) -> int:
    x, y, *heading = target.tolist()
    ok[:] = False
    if not np.isfinite(target).all() or (heading and abs(heading[0]) > LARGEST):
        return INVALID
    goal = Goal(arm, x, y, wrap_one(heading[0]) if heading else None)
    # A proof needs no restarts. They would only improve the nearest pose, which is not kept.
    result = solve(goal, Patience(restarts=0))
    if result.status is not Status.OUT_OF_LIMITS and len(arm) - bool(heading) > 2:
        result = solve(goal)
    for place, other in zip(range(len(ok)), (Branch.UP, Branch.DOWN), strict=False):
        fitting = [s.angles for s in result.solutions if len(ok) == 1 or s.branch != other]
        if fitting:
            angles[place], ok[place] = fitting[-place], True
    return _NAMES.index(result.status)
