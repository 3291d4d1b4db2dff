"""The quick first try of `pykin.ik.curl`, for arrays: a row for each joint, a column a target."""

import numpy as np

from pykin.batch.arrays import Complexes, Floats, Mask, running_sum, wrap
from pykin.batch.geometry import triangle
from pykin.ik.curl import OFF_EDGE, ROUNDS, bend_for
from pykin.ik.descent import OFF_LIMIT
from pykin.model.arm import Arm


def curl_to(arm: Arm, target: Complexes) -> tuple[Floats, Mask]:
    """Return a pose for each target, and whether it is a solution with room to move."""
    chain = np.array([arm.shares, arm.lower, arm.upper, arm.middle])
    poses, found = np.zeros((len(arm), len(target))), np.zeros(len(target), bool)
    preferred = 1 if sum(arm.middle[1:]) >= 0 else -1
    for side in preferred, -preferred:
        left = np.flatnonzero(~found)
        poses[:, left], found[left] = _curled(
            chain, target[left], chain[3, :, None], side, 0, ROUNDS
        )
    return poses, found


def _curled(
    chain: Floats, target: Complexes, angles: Floats, side: int, second: int, rounds: int
) -> tuple[Floats, Mask]:
    """One round for all targets, and further rounds for those where a joint met a limit."""
    lengths, lower, upper, middle = chain
    count, distance = len(lengths), np.sqrt(target.real**2 + target.imag**2)
    if not second:
        second = count // 2
        bend = side * bend_for(np.minimum(distance / lengths.sum(), 1.0)) / count
        angles = np.clip(angles + (bend - angles[1:].mean(axis=0)), lower[:, None], upper[:, None])
    headings = angles.copy()
    headings[0] = 0.0
    running_sum(headings)
    x, y = np.cos(headings[1:]), np.sin(headings[1:])
    inner_x, inner_y = (
        lengths[0] + _weighted(lengths[1:second], x[: second - 1]),
        _weighted(lengths[1:second], y[: second - 1]),
    )
    outer_x, outer_y = (
        _weighted(lengths[second:], x[second - 1 :]),
        _weighted(lengths[second:], y[second - 1 :]),
    )
    l1, l2 = np.sqrt(inner_x**2 + inner_y**2), np.sqrt(outer_x**2 + outer_y**2)
    psi, bend = triangle(l1, l2, distance)
    lean = np.arctan2(inner_y, inner_x)
    angles[second] += wrap(lean - np.arctan2(outer_y, outer_x) + side * bend)
    closes = _is_between(lower[second], angles[second], upper[second], OFF_LIMIT)
    closes &= _is_between(np.abs(l1 - l2), distance, l1 + l2, OFF_EDGE)
    angles[second] = np.clip(angles[second], lower[second], upper[second])
    angles[0] = middle[0] + wrap(np.angle(target) - lean - side * psi - middle[0])
    found = closes & _is_between(lower[0], angles[0], upper[0], OFF_LIMIT)
    if rounds > 1:
        stopped, reachable = np.flatnonzero(closes & ~found), distance < lengths.sum()
        if len(again := np.flatnonzero(~closes & reachable)) and count > 2:
            other = second % (count - 1) + 1
            angles[:, again], found[again] = _curled(
                chain, target[again], angles[:, again], side, other, rounds - 1
            )
        if len(stopped) and count > 2:
            angles[0, stopped] = first = np.clip(angles[0, stopped], lower[0], upper[0])
            rest = target[stopped] * np.exp(-1j * first) - lengths[0]
            angles[1:, stopped], found[stopped] = _curled(
                chain[:, 1:], rest, angles[1:, stopped], side, 0, rounds - 1
            )
    return angles, found


def _is_between(lower: Floats, values: Floats, upper: Floats, margin: float) -> Mask:
    return (lower + margin < values) & (values < upper - margin)


def _weighted(weights: Floats, rows: Floats) -> Floats:
    """Not a matrix product, whose rounding can depend on a column's neighbours."""
    return np.asarray((weights[:, None] * rows).sum(axis=0))
