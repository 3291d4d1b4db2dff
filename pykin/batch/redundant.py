"""Arrays of targets for an arm with limits and joints to spare.

Only what is beyond doubt is decided here: a solution with room to move, or a target clear of the
exact region. Points are in reaches and in the base's frame, and each column is one problem.
"""

import numpy as np

from pykin.batch.arrays import Complexes, Floats, Mask, wrap
from pykin.batch.curl import curl_to
from pykin.batch.region import clearly_outside
from pykin.batch.search import search
from pykin.ik.patience import ALWAYS_EXACT, PATIENT
from pykin.model.arm import Arm
from pykin.model.welding import welded

RESTARTS = 6


def solve_within_limits(
    arm: Arm, target: Complexes, heading: Floats | None
) -> tuple[Floats, Mask, Mask]:
    """Return a pose for each target, which are solutions, and which targets have none."""
    poses = np.zeros((len(arm), len(target)))
    found, outside = np.zeros(len(target), bool), np.zeros(len(target), bool)
    weld = welded(arm, heading is not None)
    if weld.arm is None or len(weld.arm) < (3 if heading is None else 4):
        return poses.T, found, outside
    if heading is None and not arm.needs_welding:
        poses, found = curl_to(arm, target)
    left = np.flatnonzero(~found)
    if len(left) and heading is None and len(arm) <= ALWAYS_EXACT:
        region, place = PATIENT.region(weld.arm), arm.base.inverse() @ weld.base
        assert region
        moved = (target[left] * arm.reach - complex(place.x, place.y)) * np.exp(-1j * place.angle)
        outside[left] = clearly_outside(region, moved / weld.arm.reach)
        left = left[~outside[left]]
    turn = None if heading is None else heading[left]
    poses[:, left], found[left] = search(arm, target[left], turn, RESTARTS)
    free = [limit is None for limit in arm.limits]
    poses[free] = wrap(poses[free])
    return poses.T, found, outside
