"""`schedule` against the least time that the exact path allows, found on a fine grid."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.measure import Row
from pykin import Arm
from pykin.motion import follow, schedule

ARM = Arm([1.0, 0.8])

Curve = Callable[[Any], Any]

CURVES: dict[str, Curve] = {
    "a line": lambda s: 0.54 - 1.3j + s * (0.86 + 1.55j),
    "a circle": lambda s: 1.1 + 0.3 * np.exp(2j * np.pi * s),
    "a figure of eight": lambda s: 1 + 0.4 * np.sin(2 * np.pi * s) + 0.3j * np.sin(4 * np.pi * s),
    "a line past the hole": lambda s: -1.2 + 0.3j + 2.4 * s,
    "a wave": lambda s: 0.3 + 1.2 * s + 0.6j + 0.1j * np.sin(8 * np.pi * s),
}


def least_time(curve: Curve, speed: float, gain: float, cells: int = 4000) -> float:
    """Reachability analysis for the elbow-down arm, with the limits held at each grid point."""
    (l1, l2), tips, h = ARM.lengths, curve(np.linspace(0, 1, cells + 1)), 1 / cells
    q2 = np.arccos((abs(tips) ** 2 - l1**2 - l2**2) / (2 * l1 * l2))
    q = np.array([np.unwrap(np.angle(tips / (l1 + l2 * np.exp(1j * q2)))), q2])
    slopes = np.gradient(q, h, axis=1, edge_order=2) + 1e-12
    rooms, leans = gain / abs(slopes), np.gradient(slopes, h, axis=1, edge_order=2) / slopes
    squares = (speed / abs(slopes).max(axis=0)) ** 2
    squares = np.minimum(squares, rooms.sum(axis=0) / (abs(leans[0] - leans[1]) + 1e-12))
    squares[[0, -1]] = 0
    for i in reversed(range(cells)):
        for room, lean in zip(rooms[:, i], leans[:, i], strict=True):
            if 2 * h * lean < 1:
                squares[i] = min(squares[i], (squares[i + 1] + 2 * h * room) / (1 - 2 * h * lean))
    for i in range(cells):
        reached = squares[i] + 2 * h * (rooms[:, i] - leans[:, i] * squares[i]).min()
        squares[i + 1] = min(squares[i + 1], max(reached, squares[i] / 2))
    return float((2 * h / (np.sqrt(squares[:-1]) + np.sqrt(squares[1:]))).sum())


def duration(curve: Curve, speed: float, gain: float, decimals: int = 15) -> float:
    tips = curve(np.linspace(0, 1, 1001)).round(decimals)
    path = follow(ARM, np.stack([tips.real, tips.imag], axis=1), branch="elbow-down")
    return schedule(path, speed, gain).duration


def rows() -> Iterator[Row]:
    for name, curve in CURVES.items():
        for speed, gain in (1.57, 3.14), (0.5, 10.0):
            exact, rounded = (duration(curve, speed, gain, decimals) for decimals in (15, 3))
            least = least_time(curve, speed, gain)
            yield Row(
                f"{name}, limits {speed:g} and {gain:g}",
                f"{exact:.2f} s; rounded, {rounded:.2f} s",
                f"the least {least:.2f} s",
                f"{exact / least:.2f}x; rounded {rounded / exact:.2f}x",
                "1.1x; 1.1x",
                max(exact / least, rounded / exact) <= 1.1,
            )
