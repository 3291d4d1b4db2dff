"""The closed forms of `pykin.ik`, for arrays. Points are measured from the base."""

from itertools import accumulate

import numpy as np

from pykin.batch.arrays import Complexes, Floats, wrap


def triangle(l1: Floats | float, l2: Floats | float, r: Floats) -> tuple[Floats, Floats]:
    """Return (psi, q2) as `pykin.ik.two_links.triangle` does."""
    # It works in place, since a new array costs as much as the arithmetic does.
    spare_r, spare_1, spare_2 = (l1 + l2) - r, r - (l1 - l2), r + (l1 - l2)
    for spare in spare_r, spare_1, spare_2:
        np.maximum(spare, 0.0, out=spare)
    perimeter = (l1 + l2) + r
    spare_r /= spare_2
    spare_1 /= perimeter
    # The squared tangents of the half angles. fmax turns the NaN of 0/0 into zero.
    psi, q2 = np.multiply(spare_r, spare_1, out=spare_2), np.divide(spare_r, spare_1, out=spare_1)
    for angle in psi, q2:
        np.arctan(np.sqrt(np.fmax(angle, 0.0, out=angle), out=angle), out=angle)
        angle *= 2
    return psi, q2


def construct(lengths: tuple[float, ...], heading: float, wrist: Complexes) -> Floats:
    """Return poses built link by link, as `pykin.ik.construction.construct` builds one."""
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
