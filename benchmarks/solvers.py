"""Inverse kinematics, one target at a time, against Robotics Toolbox and ikpy."""

import gc
import warnings
from collections.abc import Callable, Iterator
from itertools import product
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np
import roboticstoolbox as rtb
from ikpy.chain import Chain
from ikpy.link import OriginLink, URDFLink

from benchmarks.measure import Row, duration, interleaved
from benchmarks.problems import ACCURACY, LIMIT, Call, calls, random_arm, share_solved
from pykin import Arm, inverse
from pykin.kinematics.region import region_of

TARGETS = 4000
BLOCK = 250
SHAPES = {
    "no `near`": ("none", False),
    "a far `near`": ("far", False),
    "a small step": ("step", False),
    "a heading": ("none", True),
    "a heading and a small step": ("step", True),
}

Work = Callable[[], list[Any]]


def ours(arm: Arm, asked: list[Call]) -> Work:
    def solve() -> list[Any]:
        results = (inverse(arm, x, y, heading, near).solutions for x, y, heading, near, _ in asked)
        return [solutions[0].angles if solutions else None for solutions in results]

    return solve


def toolbox(arm: Arm, asked: list[Call]) -> Work:
    """`ik_LM` at its best setting. Its targets and starts are made outside the timing."""
    chain = rtb.ETS()
    for length, limit in zip(arm.lengths, arm.limits, strict=True):
        chain = chain * rtb.ET.Rz(qlim=np.array(limit or (-np.pi, np.pi))) * rtb.ET.tx(length)
    problems = []
    for x, y, heading, _, start in asked:
        c, s = np.cos(heading or 0.0), np.sin(heading or 0.0)
        pose = np.array([[c, -s, 0, x], [s, c, 0, y], [0, 0, 1, 0], [0, 0, 0, 1]])
        problems.append((pose, np.array(start)))
    mask = np.array([1.0, 1, 0, 0, 0, asked[0].heading is not None])
    limited, tol = arm.has_limits, ACCURACY**2 / 2
    return lambda: [
        chain.ik_LM(
            pose, q0=start, mask=mask, tol=tol, joint_limits=limited, method="chan", k=1.0
        ).q
        for pose, start in problems
    ]


def ikpy(arm: Arm, asked: list[Call]) -> Work:
    links = [OriginLink()]
    for length in 0.0, *arm.lengths[:-1]:
        links.append(
            URDFLink(
                "joint",
                [length, 0, 0],
                [0, 0, 0],
                [0, 0, 1],
                bounds=(-LIMIT, LIMIT),
                use_symbolic_matrix=False,
            )
        )
    links.append(URDFLink("tip", [arm.lengths[-1], 0, 0], [0, 0, 0], joint_type="fixed"))
    chain = Chain(links, active_links_mask=[False, *[True] * len(arm), False])
    return lambda: [
        chain.inverse_kinematics([it.x, it.y, 0], initial_position=[0, *it.start, 0])[1:-1]
        for it in asked
    ]


def race(arm: Arm, asked: list[Call], work: str, target: str = "") -> tuple[Row, float]:
    """Return the row, and how many times as fast pykin is. They take turns over short blocks."""
    blocks = [asked[i : i + BLOCK] for i in range(0, len(asked), BLOCK)]
    times = [interleaved(ours(arm, it), toolbox(arm, it), rounds=3) for it in blocks]
    mine, theirs = np.sum(times, axis=0) / len(asked)
    shares = [share_solved(arm, asked, solver(arm, asked)()) for solver in (ours, toolbox)]
    words = f"{duration(mine)}, {shares[0]:.1%}", f"`ik_LM` {duration(theirs)}, {shares[1]:.1%}"
    gain = float(theirs / mine)
    return Row(work, *words, f"{gain:.1f}x", target, shares[0] >= 0.999), gain


def shape_rows(count: int = TARGETS) -> Iterator[Row]:
    gains, closed = [], []
    for links, limit, (name, shape) in product((2, 3, 7, 20), (None, LIMIT), SHAPES.items()):
        if links == 2 and shape[1]:
            continue
        arm = random_arm(links, limit)
        work = f"{links} links, {'limits' if limit else 'free'}, {name}"
        row, gain = race(arm, calls(arm, count, *shape), work)
        gains.append(gain)
        if links - shape[1] == 2:
            closed.append(gain)
        yield row
    for work, gain, target in (
        (f"geometric mean of the {len(gains)}", geometric_mean(gains), 2.5),
        ("the worst closed form", min(closed), 2),
        ("the worst of all", min(gains), 1),
    ):
        yield Row(work, "", "", f"{gain:.2f}x", f"{target}x", gain >= target)


def bent_start_rows() -> Iterator[Row]:
    gains = []
    for links in 3, 7, 20:
        arm = random_arm(links)
        asked = calls(arm, TARGETS, "bent")
        row, gain = race(arm, asked, f"{links} links, limits, the same bent start", "1x")
        gains.append(gain)
        yield row._replace(met=row.met and gain >= 1)
        with warnings.catch_warnings(action="ignore"):
            few = asked[:50]
            mine, theirs = interleaved(ours(arm, few), ikpy(arm, few), rounds=1)
        work = f"{links} links, the first 50 of those"
        yield Row(
            work, duration(mine / 50), f"ikpy {duration(theirs / 50)}", f"{theirs / mine:,.0f}x"
        )
    mean = geometric_mean(gains)
    yield Row("geometric mean from the bent start", "", "", f"{mean:.2f}x", "2x", mean >= 2)


def proof_rows() -> Iterator[Row]:
    """Limits that let the arm curl by 2.4 rad in all forbid most of its ring."""
    for links in 4, 7, 20, 50:
        arm = random_arm(links, 2.4 / links)
        slices = _slices(arm)
        points = np.random.default_rng(0).uniform(-2, 2, (600, 2)).tolist()
        for start in "none", "far":
            allowed = calls(arm, len(points), start)
            moved = [it._replace(x=x, y=y) for it, (x, y) in zip(allowed, points, strict=True)]
            refused = [it for it in moved if inverse(arm, *it[:4]).status == "out-of-limits"]
            no, yes = interleaved(ours(arm, refused), ours(arm, allowed[: len(refused)]))
            yield Row(
                f"{links} links, a proved no, {'no' if start == 'none' else 'a far'} `near`",
                duration(no / len(refused)),
                f"a solve {duration(yes / len(refused))}",
                f"{no / yes:.1f} solves",
                "10 solves",
                no <= 10 * yes,
            )
        yield Row(
            f"{links} links, building the region",
            duration(sum(slices)),
            "",
            f"slices up to {duration(max(slices))}",
        )


def _slices(arm: Arm) -> list[float]:
    gc.collect()
    gc.freeze()  # Or a slice would pay for a look through all of the peers' objects.
    times = [perf_counter(), *(perf_counter() for _ in region_of(arm).building())]
    return list(np.diff(times))


def long_arm_rows() -> Iterator[Row]:
    sizes = 10, 100, 1000
    arms = [random_arm(links) for links in sizes]
    base, *longer = interleaved(*(ours(arm, calls(arm, 200, "bent")) for arm in arms))
    for links, time in zip(sizes[1:], longer, strict=True):
        ratio = time / base
        yield Row(
            f"{links:,} links, limits, the same bent start",
            duration(time / 200),
            f"10 links {duration(base / 200)}",
            f"{ratio:.1f}x the time",
            f"{links // 10}x",
            ratio <= links / 10,
        )


def rows() -> Iterator[Row]:
    yield from shape_rows()
    yield from bent_start_rows()
    yield from proof_rows()
    yield from long_arm_rows()
