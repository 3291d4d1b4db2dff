"""Where the Jacobian loses rank."""

from collections.abc import Sequence
from math import atan2, hypot, pi

from pykin.kinematics.jacobian import columns, jacobian
from pykin.kinematics.linear import rank_of
from pykin.model.angles import wrap
from pykin.model.arm import Arm


def scaled_jacobian(arm: Arm, angles: Sequence[float], rows: int) -> list[list[float]]:
    """Return J's first rows with lengths in units of the arm's size, so that all are alike."""
    units = arm.units
    return [
        [entry * unit / scale for entry, unit in zip(row, units, strict=True)]
        for row, scale in zip(jacobian(arm, angles)[:rows], (arm.size, arm.size, 1), strict=False)
    ]


def rank_at(arm: Arm, angles: Sequence[float], rows: int) -> int:
    """Return the rank of J's position rows (2), or of all of it (3)."""
    return rank_of(scaled_jacobian(arm, angles, rows))


def singular_values_of(
    arm: Arm, pose: Sequence[float], joints: Sequence[int]
) -> list[float] | None:
    """Return the values of the second of these joints at which their columns are dependent.

    Three joints are taken with the heading's row, and two without. All other joints are held. The
    determinant then depends on that joint alone: linearly for a slide, and as a sine for a turn.
    None means that it is always zero.
    """
    middle, unit = joints[1], arm.units[joints[1]]
    slides = arm.slides[middle]
    at_zero, further = (
        _determinant(arm, [*pose[:middle], value, *pose[middle + 1 :]], joints)
        for value in (0.0, unit if slides else pi / 2)
    )
    if hypot(at_zero, further) < 1e-13:
        return None
    if slides:
        slope = further - at_zero
        return [0.0 - unit * at_zero / slope] if abs(slope) > 1e-13 else []
    root = atan2(-at_zero, further)
    return sorted((wrap(root), wrap(root + pi)), key=abs)


def _determinant(arm: Arm, pose: Sequence[float], joints: Sequence[int]) -> float:
    """The tip stands in for a third joint: one that turns, and does not move it."""
    moves = columns(arm, pose)
    chosen = [(moves[i] * arm.units[i] / arm.size, arm.joints[i].spin) for i in joints]
    (a, spin_a), (b, spin_b), (c, spin_c) = [*chosen, (0j, 1.0)][:3]
    return spin_a * _cross(b, c) + spin_b * _cross(c, a) + spin_c * _cross(a, b)


def _cross(a: complex, b: complex) -> float:
    return (a.conjugate() * b).imag
