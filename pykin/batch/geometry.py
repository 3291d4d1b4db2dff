"""The closed forms of `pykin.ik`, for arrays. Points are measured from the base."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from pykin.batch.arrays import Complexes, Floats, wrap
from pykin.batch.kinematics import link_vectors
from pykin.model.arm import Arm


def triangle(l1: Floats | float, l2: Floats | float, r: Floats) -> tuple[Floats, Floats]:
    """Return (psi, q2) as `pykin.ik.two_links.triangle` does."""
    spare_r = np.maximum((l1 + l2) - r, 0.0)
    spare_1, spare_2 = np.maximum(r - (l1 - l2), 0.0), np.maximum(r + (l1 - l2), 0.0)
    perimeter = (l1 + l2) + r
    # arctan of a quotient is quicker than arctan2. fmax turns the NaN of 0/0 into zero.
    tangents = spare_r * spare_1 / (perimeter * spare_2), spare_r * perimeter / (spare_1 * spare_2)
    psi, q2 = (2 * np.arctan(np.sqrt(np.fmax(squared, 0.0))) for squared in tangents)
    return psi, q2


def construct(lengths: tuple[float, ...], heading: float, wrist: Complexes) -> Floats:
    """Return poses built link by link, as `pykin.ik.chain.construct` builds one."""
    totals = list(accumulate(reversed(lengths), initial=0.0))[-2::-1]
    longests = list(accumulate(reversed(lengths), max, initial=0.0))[-2::-1]
    angles = np.empty((len(wrist), len(lengths)))
    headings = np.full(len(wrist), heading)
    for i, length in enumerate(lengths):
        distance, bearing = np.abs(wrist), np.angle(wrist)
        least, _ = triangle(length, max(0.0, 2 * longests[i] - totals[i]), distance)
        most, _ = triangle(length, totals[i], distance)
        wished = wrap(headings - bearing)
        away = np.copysign(np.minimum(np.maximum(np.abs(wished), least), most), wished)
        angles[:, i] = wrap(bearing + (away if totals[i] else 0.0) - headings)
        headings = headings + angles[:, i]
        wrist = wrist - length * np.exp(1j * headings)
    return angles


def held_joint_poses(arm: Arm, target: Complexes) -> Iterator[Floats]:
    """For three links, hold one joint on a limit or in line, and solve for the other two.

    If the limits allow any solution, they allow one of these. See `pykin.ik.family`.
    """
    for held, (first, second) in (0, (1, 2)), (1, (0, 2)), (2, (0, 1)):
        for value in (*(arm.limits[held] or ()), 0.0, -np.pi):
            pose = np.zeros(3)
            pose[held] = value
            joints = np.concatenate([[0], np.cumsum(link_vectors(arm, pose))])
            upper, lower = joints[second] - joints[first], joints[3] - joints[second]
            goal = target - joints[first]
            psi, bend = triangle(abs(upper), abs(lower), np.abs(goal))
            for sign in 1, -1:
                poses = np.tile(pose, (len(target), 1))
                poses[:, first] = np.angle(goal) - np.angle(upper) - sign * psi
                poses[:, second] = np.angle(upper) - np.angle(lower) + sign * bend
                yield wrap(poses)
