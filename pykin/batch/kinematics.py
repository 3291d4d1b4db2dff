"""Forward kinematics and the Jacobian, for arrays of poses."""

import numpy as np
from numpy.typing import ArrayLike

from pykin.batch.arrays import Complexes, Floats, checked, chunks, running_sum, wrap
from pykin.model.arm import Arm, check_arm
from pykin.model.chain import Link


def forward(arm: Arm, angles: ArrayLike) -> Floats:
    """Return (..., 3) tips as x, y and heading, for (..., N) angles in radians.

    >>> forward(Arm([1, 2]), [[0, 0], [0, np.nan]])
    array([[ 3.,  0.,  0.],
           [nan, nan, nan]])
    """
    check_arm(arm)
    poses = checked(angles, "the angles", (len(arm),))
    tips = np.empty((*poses.shape[:-1], 3))
    flat = tips.reshape(-1, 3)
    with np.errstate(all="ignore"):
        for rows, q in chunks(poses, len(arm)):
            points, headings = _walk(arm, q)
            flat[rows, 0], flat[rows, 1] = (
                arm.foot.x + points[-1].real,
                arm.foot.y + points[-1].imag,
            )
            flat[rows, 2] = wrap(headings[-1])
            flat[rows][np.isnan(q).any(axis=1)] = np.nan
    return tips


def jacobian(arm: Arm, angles: ArrayLike) -> Floats:
    """Return (..., 3, N) Jacobians with rows x, y and heading, for (..., N) angles."""
    check_arm(arm)
    poses = checked(angles, "the angles", (len(arm),))
    matrices = np.empty((*poses.shape[:-1], 3, len(arm)))
    flat, (spins, axes) = matrices.reshape(-1, 3, len(arm)), _joints(arm)
    with np.errstate(all="ignore"):
        for rows, q in chunks(poses, len(arm)):
            points, headings = _walk(arm, q)
            moves = 1j * spins * (points[-1] - points[:-1])
            if any(arm.slides):
                moves += axes * np.exp(1j * headings[:-1])
            flat[rows, 0], flat[rows, 1], flat[rows, 2] = moves.real.T, moves.imag.T, spins.T
            flat[rows][np.isnan(moves).any(axis=0) | np.isnan(q).any(axis=1)] = np.nan
    return matrices


def _walk(arm: Arm, poses: Floats) -> tuple[Complexes, Floats]:
    """`pykin.kinematics.forward.walk`, with a row for each frame and a column for each pose."""
    spins, axes = _joints(arm)
    links = arm.chain.links if arm.chain else [Link((length,), 0.0) for length in arm.lengths]
    headings = np.zeros((len(arm) + 1, len(poses)))
    headings[:-1] = spins * poses.T
    headings += np.array([arm.foot.angle, *(link.turn for link in links)])[:, None]
    directions = np.exp(1j * running_sum(headings)[:-1])
    steps = np.zeros(headings.shape, complex)
    steps[1:] = np.array([link.end for link in links])[:, None] * directions
    if any(arm.slides):
        steps[:-1] += axes * poses.T * directions
    return running_sum(steps), headings  # type: ignore[return-value]


def _joints(arm: Arm) -> tuple[Floats, Complexes]:
    spins, axes = zip(*arm.joints, strict=True)
    return np.array(spins)[:, None], np.array(axes)[:, None]
