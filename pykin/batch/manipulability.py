"""The most manipulable pose for each point of a grid: climb, and borrow from the neighbours.

Arrays here have a row for each joint and a column for each point. Lengths are in reaches.
"""

from functools import partial
from itertools import islice

import numpy as np

from pykin.batch.arrays import Complexes, Floats, bounds
from pykin.batch.inverse_rows import inverse
from pykin.batch.search import Descent
from pykin.ik.dispatch import solve_among
from pykin.ik.goal import Goal
from pykin.ik.patience import Patience
from pykin.ik.search import solutions_found
from pykin.ik.solve import solve
from pykin.kinematics.velocity import manipulability
from pykin.model.arm import Arm, ranges_of
from pykin.model.chain_arm import straight_of

ROUNDS, CLIMBS = 6, 5


def best_manipulability(arm: Arm, grid: Complexes) -> Floats:
    """Return the greatest sqrt(det(J J^T)) found for each point, or NaN if no pose reaches it."""
    arm = straight_of(arm) or arm
    if arm.chain:
        return np.vectorize(partial(_one_by_one, arm), otypes=[float])(grid)  # type: ignore[no-any-return]
    result = inverse(arm, np.stack([grid.real, grid.imag], axis=-1))
    reached, poses = result.ok[..., 0], result.angles[..., 0, :]
    climber = _Climber(arm, grid[reached], poses[reached].T)
    lower, upper = np.array(ranges_of(arm)).T[:, :, None]
    random = np.random.default_rng(0)
    for _ in range(ROUNDS if len(arm) <= 20 else 2):
        climber.offer(random.uniform(lower, upper, climber.poses.shape))
        climber.climb()
        poses[reached] = climber.poses.T
        for shift, axis in (1, 0), (-1, 0), (1, 1), (-1, 1):
            beside = np.roll(poses, shift, axis)[reached].T
            climber.offer(np.where(np.isnan(beside), climber.poses, beside))
    values = np.full(grid.shape, np.nan)
    values[reached] = np.sqrt(np.maximum(climber.areas, 0)) * arm.reach**2
    return values


def _one_by_one(arm: Arm, point: complex) -> float:
    """An arm with slides has no descent for arrays."""
    goal = Goal(arm, point.real, point.imag)
    if not solve(goal, Patience(restarts=2)).ok:
        return np.nan
    best = max(
        filter(None, islice(solutions_found(goal), 3)),
        key=partial(manipulability, arm),
        default=None,
    )
    result = solve_among(goal._replace(near=best), "manipulability", (), Patience(restarts=9))
    return manipulability(arm, (result.nearest or result.solutions[0]).angles)


class _Climber:
    def __init__(self, arm: Arm, targets: Complexes, poses: Floats) -> None:
        seen = (targets - complex(arm.base.x, arm.base.y)) * np.exp(-1j * arm.base.angle)
        self.goals = np.array([seen.real, seen.imag, np.zeros(len(seen))]) / arm.reach
        self.arm, self.descent, self.poses = arm, Descent(arm, weight=0.0), poses
        self.areas = self._area(poses)[0]

    def offer(self, starts: Floats) -> np.ndarray:
        """Bring these poses onto the targets, keep those that are better, and say which."""
        poses, misses = self.descent.run(starts, self.goals)
        areas = self._area(poses)[0]
        better: np.ndarray = (misses < 1e-9) & (areas > self.areas)
        self.poses[:, better], self.areas[better] = poses[:, better], areas[better]
        return better

    def climb(self) -> None:
        lower, upper = (ends[:, None] for ends in bounds(self.arm))
        strides = np.full(len(self.areas), 0.4)
        for _ in range(CLIMBS):
            slope = self._area(self.poses)[1]
            slope /= np.linalg.norm(slope, axis=0) + 1e-300
            is_better = self.offer(np.clip(self.poses + strides * slope, lower, upper))
            strides *= np.where(is_better, 1.5, 0.3)

    def _area(self, poses: Floats) -> tuple[Floats, Floats]:
        """Return det(J J^T) = (size^2 - |skew|^2) / 4, as in `pykin.ik.descent`, and its slope."""
        links = np.array(self.arm.shares)[:, None] * np.exp(1j * np.cumsum(poses, axis=0))
        levers = np.cumsum(links[::-1], axis=0)[::-1]
        before = np.cumsum(levers, axis=0) - levers
        skews = np.cumsum(levers[::-1] ** 2, axis=0)[::-1]
        size, skew = (np.abs(levers) ** 2).sum(axis=0), skews[0]
        slope = 1j * (size * before.conj() * levers - skew.conj() * (before * levers + skews))
        return (size**2 - np.abs(skew) ** 2) / 4, slope.real
