"""Array input, chunks, and the angle helpers of `pykin.model.angles` for whole arrays."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pykin.model.angles import LIMIT_SLACK
from pykin.model.arm import Arm
from pykin.model.checks import refusal
from pykin.model.errors import shown

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Mask = NDArray[np.bool_]

TAU = 2 * np.pi
# Values worked on at a time. Small enough to stay in the cache, which is faster as well as leaner.
CHUNK = 32_768


def checked(values: ArrayLike, name: str, widths: tuple[int, ...]) -> NDArray[Any]:
    """Return an array of numbers whose last axis has one of these lengths."""
    if np.ma.isMaskedArray(values) and np.asarray(values).dtype.kind in "fiu":
        values = np.ma.filled(np.ma.asarray(values, float), np.nan)
    try:
        array = np.asarray(values)
    except ValueError:
        raise refusal(name, f"must be rows of equal length, not {shown(values)}") from None
    if array.dtype.kind not in "fiu":
        raise refusal(name, f"must be real numbers, not {shown(values)}")
    if not array.ndim or array.shape[-1] not in widths:
        wanted = " or ".join(f"(..., {width})" for width in widths)
        raise refusal(name, f"must have the shape {wanted}, not {array.shape}")
    return array


def chunks(array: NDArray[Any], width: int) -> Iterator[tuple[slice, Floats]]:
    """Yield the rows of an array of any leading shape as floats, a bounded number at a time."""
    count, size = int(np.prod(array.shape[:-1])), max(1, CHUNK // width)
    flat = array.ndim <= 2 or array.flags.c_contiguous
    for start in range(0, count, size):
        rows = slice(start, min(start + size, count))
        if flat:
            part = array.reshape(count, -1)[rows]
        else:  # Reshaping would copy all of it.
            part = array[np.unravel_index(np.arange(rows.start, rows.stop), array.shape[:-1])]
        yield rows, part.astype(np.float64, copy=False)


def wrap(angles: Floats) -> Floats:
    wrapped: Floats = angles - TAU * np.floor((angles + np.pi) / TAU)
    # Rounding can leave an angle one step outside.
    return np.clip(wrapped, -np.pi, np.nextafter(np.pi, 0), out=wrapped)


def bounds(arm: Arm) -> tuple[Floats, Floats]:
    return np.array(arm.lower), np.array(arm.upper)


def fit(arm: Arm, angles: Floats) -> tuple[Floats, Floats]:
    """Move wrapped poses by whole turns into the limits. Also return how far each stays outside."""
    lower, upper = bounds(arm)
    fewest = np.ceil((lower - LIMIT_SLACK - angles) / TAU)
    most = np.floor((upper + LIMIT_SLACK - angles) / TAU)
    moved = angles + TAU * np.minimum(np.maximum(0.0, fewest), most)
    outside = np.where(fewest > most, np.minimum(lower - moved, moved + TAU - upper), 0.0)
    return np.clip(moved, lower, upper), outside.max(axis=-1)


def running_sum(rows: Floats) -> Floats:
    """`cumsum` down the rows, in place. For a few long rows, adding whole rows is much faster."""
    if len(rows) > rows.shape[1]:
        return np.cumsum(rows, axis=0, out=rows)
    for i in range(1, len(rows)):
        rows[i] += rows[i - 1]
    return rows
