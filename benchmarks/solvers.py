"""Inverse kinematics, one target at a time, against Robotics Toolbox and ikpy."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import geometric_mean
from typing import Any

import numpy as np
import roboticstoolbox as rtb
from ikpy.chain import Chain
from ikpy.link import OriginLink, URDFLink

from benchmarks.measure import Row, duration, interleaved
from pykin import Arm, inverse

ACCURACY = 1e-7
TARGETS = 10_000
LIMIT = 2.0

Solver = Callable[[Sequence[complex]], list[Any]]


def tips(arm: Arm, poses: Any) -> Any:
    """Forward kinematics that owes nothing to any of the solvers."""
    return (np.array(arm.lengths) * np.exp(1j * np.cumsum(poses, axis=-1))).sum(axis=-1)


def problem(links: int, count: int, limited: bool = True) -> tuple[Arm, list[complex], list[float]]:
    """Return an arm of reach 2, targets that it can reach, and one bent start for all solvers."""
    random = np.random.default_rng(links)
    lengths = random.uniform(0.5, 1.5, links)
    arm = Arm(2 * lengths / lengths.sum(), [(-LIMIT, LIMIT)] * links if limited else None)
    span = LIMIT if limited else np.pi
    return arm, tips(arm, random.uniform(-span, span, (count, links))).tolist(), [1 / links] * links


def solved(arm: Arm, targets: Sequence[complex], poses: list[Any]) -> float:
    angles = np.array([np.full(len(arm), np.nan) if pose is None else pose for pose in poses])
    within = (abs(angles) <= LIMIT + 1e-12).all(axis=1) | (not arm.has_limits)
    return float((within & (abs(tips(arm, angles) - targets) <= ACCURACY * 1.001)).mean())


def ours(arm: Arm, start: list[float] | None) -> Solver:
    def solve(targets: Sequence[complex]) -> list[Any]:
        results = (inverse(arm, t.real, t.imag, near=start).solutions for t in targets)
        return [solutions[0].angles if solutions else None for solutions in results]

    return solve


def toolbox(arm: Arm, start: list[float], targets: Sequence[complex]) -> Solver:
    """`ik_LM` at its best setting. Its 4x4 targets are made beforehand, outside the timing."""
    chain = rtb.ETS()
    for length, limit in zip(arm.lengths, arm.limits, strict=True):
        chain = chain * rtb.ET.Rz(qlim=np.array(limit or (-np.pi, np.pi))) * rtb.ET.tx(length)
    poses = {target: np.eye(4) for target in targets}
    for target, pose in poses.items():
        pose[:2, 3] = target.real, target.imag
    mask, first, limited = np.array([1.0, 1, 0, 0, 0, 0]), np.array(start), arm.has_limits

    def solve(some: Sequence[complex]) -> list[Any]:
        return [
            chain.ik_LM(
                poses[t],
                q0=first,
                mask=mask,
                tol=ACCURACY**2 / 2,
                joint_limits=limited,
                method="chan",
                k=1.0,
            ).q
            for t in some
        ]

    return solve


def ikpy(arm: Arm, start: list[float]) -> Solver:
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
    return lambda targets: [
        chain.inverse_kinematics([t.real, t.imag, 0], initial_position=[0, *start, 0])[1:-1]
        for t in targets
    ]


def race(solvers: list[Solver], targets: list[complex]) -> list[float]:
    """Return each solver's mean time for a target, taking turns over blocks of 500."""
    blocks = [targets[i : i + 500] for i in range(0, len(targets), 500)]
    times = [
        interleaved(*(partial(solver, block) for solver in solvers), rounds=3) for block in blocks
    ]
    return [float(total) / len(targets) for total in np.sum(times, axis=0)]


def _from_random_starts(arm: Arm, targets: list[complex]) -> Row:
    """A crooked pose costs pykin more than a bent one, since it must stay close to it."""
    starts = np.random.default_rng(0).uniform(-LIMIT, LIMIT, (20, len(arm))).tolist()
    parts = [targets[i::20] for i in range(20)]
    times = [
        race([ours(arm, s), toolbox(arm, s, part)], part)
        for s, part in zip(starts, parts, strict=True)
    ]
    mine, theirs = np.mean(times, axis=0)
    work = f"{len(arm)} links with limits, from the same random starts"
    return Row(
        work,
        duration(mine),
        f"`ik_LM` {duration(theirs)}",
        f"{theirs / mine:.1f}x faster",
        "not slower",
        theirs >= mine,
    )


def rows() -> Iterator[Row]:
    arm, targets, start = problem(2, TARGETS, limited=False)
    mine, theirs = race([ours(arm, None), toolbox(arm, start, targets)], targets)
    yield Row(
        "two links, both branches",
        duration(mine),
        f"`ik_LM` {duration(theirs)}",
        f"{theirs / mine:.1f}x faster",
        "3x",
        theirs >= 3 * mine,
    )

    gains: dict[str, list[float]] = {"from the same bent start": [], "with no start given": []}
    for links in 3, 7, 20:
        arm, targets, start = problem(links, TARGETS)
        solvers = [ours(arm, start), ours(arm, None), toolbox(arm, start, targets)]
        *times, peer = race(solvers, targets)
        *shares, peer_share = (solved(arm, targets, solver(targets)) for solver in solvers)
        for (name, gain), time, share in zip(gains.items(), times, shares, strict=True):
            gain.append(peer / time)
            yield Row(
                f"{links} links with limits, {name}",
                f"{duration(time)}, {share:.2%} solved",
                f"`ik_LM` {duration(peer)}, {peer_share:.2%}",
                f"{peer / time:.1f}x faster",
                "not slower, 99.9%",
                peer >= time and share >= 0.999,
            )
        yield _from_random_starts(arm, targets[:2000])
        with warnings.catch_warnings(action="ignore"):
            few, other = targets[:100], ikpy(arm, start)
            mine, theirs = interleaved(partial(solvers[0], few), partial(other, few), rounds=1)
            words = f"ikpy {duration(theirs / 100)}, {solved(arm, few, other(few)):.0%}"
        yield Row(
            f"{links} links, the first 100 targets",
            duration(mine / 100),
            words,
            f"{theirs / mine:.0f}x faster",
        )
    for name, gain in gains.items():
        mean = geometric_mean(gain)
        yield Row(f"geometric mean, {name}", "", "", f"{mean:.2f}x faster", "2x", mean >= 2)

    sizes = 10, 100, 1000
    problems = [problem(links, 200) for links in sizes]
    base, *longer = interleaved(
        *(partial(ours(arm, start), targets) for arm, targets, start in problems)
    )
    for links, time in zip(sizes[1:], longer, strict=True):
        ratio = time / base
        yield Row(
            f"{links:,} links with limits",
            duration(time / 200),
            f"10 links {duration(base / 200)}",
            f"{ratio:.1f}x the time",
            f"{links // 10}x",
            ratio <= links / 10,
        )
