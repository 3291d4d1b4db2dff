"""Forward kinematics and the Jacobian, for arrays of poses."""

import numpy as np
from numpy.typing import ArrayLike

from pykin.batch.arrays import Complexes, Floats, checked, chunks, wrap
from pykin.model.arm import Arm, check_arm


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
            tip = link_vectors(arm, q).sum(axis=-1)
            flat[rows, 0], flat[rows, 1] = arm.base.x + tip.real, arm.base.y + tip.imag
            flat[rows, 2] = wrap(arm.base.angle + q.sum(axis=-1))
    return tips


def jacobian(arm: Arm, angles: ArrayLike) -> Floats:
    """Return (..., 3, N) Jacobians with rows x, y and heading, for (..., N) angles."""
    check_arm(arm)
    poses = checked(angles, "the angles", (len(arm),))
    matrices = np.empty((*poses.shape[:-1], 3, len(arm)))
    flat = matrices.reshape(-1, 3, len(arm))
    with np.errstate(all="ignore"):
        for rows, q in chunks(poses, len(arm)):
            levers = np.cumsum(link_vectors(arm, q)[:, ::-1], axis=-1)[:, ::-1]
            flat[rows, 0], flat[rows, 1] = -levers.imag, levers.real
            flat[rows, 2] = np.where(np.isnan(levers.real), np.nan, 1.0)
    return matrices


def link_vectors(arm: Arm, angles: Floats) -> Complexes:
    """Return each link as x + iy."""
    headings = arm.base.angle + np.cumsum(angles, axis=-1)
    links: Complexes = np.array(arm.lengths) * np.exp(1j * headings)
    return links
