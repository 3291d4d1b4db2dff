"""`pykin.batch`, against bare NumPy and against a loop."""

import tracemalloc
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.measure import Row, duration, interleaved
from benchmarks.problems import calls, random_arm, share_solved, tips
from benchmarks.solvers import ours
from pykin import batch


def textbook(l1: float, l2: float, targets: Any) -> Any:
    """Both branches, with no checks, no wrapping, and not even gathered into one array."""
    x, y = targets[:, 0], targets[:, 1]
    r2 = x * x + y * y
    q2 = np.arccos((r2 - l1 * l1 - l2 * l2) / (2 * l1 * l2))
    beta, psi = np.arctan2(y, x), np.arccos((r2 + l1 * l1 - l2 * l2) / (2 * l1 * np.sqrt(r2)))
    return beta - psi, q2, beta + psi, -q2


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def rows() -> Iterator[Row]:
    arm = random_arm(2, limit=None)
    poses = np.random.default_rng(2).uniform(-np.pi, np.pi, (1_000_000, 2))
    targets = tips(arm, poses).view(float).reshape(-1, 2)
    l1, l2 = arm.lengths
    with np.errstate(invalid="ignore"):
        mine, bare = interleaved(
            lambda: batch.inverse(arm, targets), lambda: textbook(l1, l2, targets), rounds=15
        )
    yield Row(
        "batch, two links, a million targets",
        duration(mine),
        f"bare NumPy {duration(bare)}",
        f"{mine / bare:.2f}x the time",
        "1.5x",
        mine <= 1.5 * bare,
    )
    peak, output = (
        peak_memory(lambda: batch.inverse(arm, targets)),
        batch.inverse(arm, targets).angles.nbytes,
    )
    yield Row(
        "its peak memory",
        f"{peak / 1e6:.0f} MB",
        f"the angles {output / 1e6:.0f} MB",
        f"{peak / output:.2f}x",
        "3x",
        peak <= 3 * output,
    )

    arm = random_arm(7)
    asked = calls(arm, 20_000)
    targets = np.array([call[:2] for call in asked])
    mine, loop = interleaved(lambda: batch.inverse(arm, targets), ours(arm, asked))
    share = share_solved(arm, asked, list(batch.inverse(arm, targets).angles[:, 0]))
    yield Row(
        "batch, 7 links with limits, 20,000 targets",
        f"{duration(mine)}, {share:.2%} solved",
        f"a loop {duration(loop)}",
        f"{loop / mine:.1f}x faster",
        "5x",
        loop >= 5 * mine,
    )
