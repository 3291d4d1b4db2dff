"""Which of many targets lie outside an arm's exact region, as `pykin.ik.outwards` decides one."""

import numpy as np

from pykin.batch.arrays import TAU, Complexes, Floats, Mask, wrap
from pykin.batch.geometry import triangle
from pykin.ik.goal import CLOSE_ENOUGH
from pykin.kinematics.region import Region
from pykin.kinematics.rings import Piece

CLEAR = 100 * CLOSE_ENOUGH  # Nearer to the outline than this, rounding may decide.


def clearly_outside(region: Region, points: Complexes) -> Mask:
    """Return which points (in reaches, in the base's frame) are outside, and clear of the rim."""
    outside = ~_is_inside(region, points)
    rows = np.flatnonzero(outside)
    outside[rows] = _distance_to_outline(region, points[rows]) > CLEAR
    return outside


def _is_inside(region: Region, points: Complexes) -> Mask:
    """A point is inside if some value of joint 1 brings the region of the other links onto it."""
    rings, (lower, upper) = region.rings[0], region.ranges[0]
    radii, bearings = np.abs(points), np.angle(points)
    numbers = np.searchsorted(rings.radii, radii, side="right") - 1
    inside = np.zeros(len(points), bool)
    for number in np.unique(numbers):
        rows, edges = np.flatnonzero(numbers == number), rings.edges[number]
        if not edges:
            inside[rows] = edges is not None
            continue
        angles = [_angle_at(piece, radii[rows]) + TAU * turns for piece, turns in edges]
        for enter, leave in zip(angles[1::2], [*angles[2::2], angles[0] + TAU], strict=True):
            inside[rows] |= (bearings[rows] - lower - enter) % TAU <= leave - enter + upper - lower
    return inside


def _angle_at(piece: Piece, radii: Floats) -> Floats:
    _, bend = triangle(piece.distance, radii, np.full_like(radii, piece.arc.radius))
    return piece.bearing + piece.side * (np.pi - bend)


def _distance_to_outline(region: Region, points: Complexes) -> Floats:
    least = np.full(len(points), np.inf)
    for arc in region.outlines[0]:
        middle, half = (arc.first + arc.last) / 2, abs(arc.last - arc.first) / 2
        places = middle + np.clip(wrap(np.angle(points - arc.centre) - middle), -half, half)
        np.minimum(least, np.abs(points - arc.centre - arc.radius * np.exp(1j * places)), out=least)
    return least
