"""Damped least squares from one start after another, with many problems stepping together.

Arrays here have a row for each joint and a column for each problem.
"""

from itertools import islice

import numpy as np

from pykin.batch.arrays import CHUNK, TAU, Complexes, Floats, Mask, bounds, running_sum, wrap
from pykin.ik.descent import BENT, HEADING_WEIGHT, MOST_STEPS, OFF_LIMIT, STALL
from pykin.ik.search import start_shares
from pykin.model.arm import Arm, ranges_of

CONVERGED = 1e-11
DAMPING = 0.01  # For each link and unit of error, so that it fades as the tip arrives.
MARGIN = 30  # Times the room that a single descent asks for, since these end less exactly.


def search(
    arm: Arm, target: Complexes, heading: Floats | None, restarts: int
) -> tuple[Floats, Mask]:
    """Return a pose for each target, and whether it is a solution with room to move."""
    links = len(arm)
    goals = np.array(
        [target.real, target.imag, np.zeros(len(target)) if heading is None else heading]
    )
    descent = Descent(arm, 0.0 if heading is None else HEADING_WEIGHT)
    lower, upper = np.array(ranges_of(arm)).T[:, :, None]
    poses, found = np.zeros((links, len(target))), np.zeros(len(target), bool)
    shares, tried = start_shares(links), 0
    while tried <= restarts and len(left := np.flatnonzero(~found)):
        # As rows are solved, more starts fit in a chunk, which saves on the cost of each call.
        group = max(1, min(CHUNK // (links * len(left)), 2 * tried, restarts + 1 - tried))
        starts = lower + np.array(list(islice(shares, group))).T * (upper - lower)
        tried += group
        wanted = np.repeat(goals[:, left], group, axis=1)
        angles, miss = descent.run(descent.aimed(np.tile(starts, len(left)), wanted), wanted)
        is_good = (miss <= CONVERGED) & descent.has_room(angles, wanted)
        first = is_good.reshape(-1, group).argmax(axis=1) + group * np.arange(len(left))
        poses[:, left], found[left] = angles[:, first], is_good[first]
    return poses, found


class Descent:
    """`weight` is that of the heading, and zero if there is none."""

    def __init__(self, arm: Arm, weight: float) -> None:
        self.lengths = np.array(arm.lengths)[:, None] / arm.reach
        self.lower, self.upper = (ends[:, None] for ends in bounds(arm))
        self.weight = weight

    def aimed(self, angles: Floats, goals: Floats) -> Floats:
        """Turn joint 1 so that the tip lies towards the target, as far as its limits let it."""
        state = self._measure(angles, goals)
        turn = np.arctan2(goals[1], goals[0]) - np.arctan2(state[1][0], state[0][0])
        angles[0] = np.clip(angles[0] + wrap(turn), self.lower[0], self.upper[0])
        return angles

    def run(self, angles: Floats, goals: Floats) -> tuple[Floats, Floats]:
        final, misses = angles.copy(), np.empty(angles.shape[1])
        active = np.arange(angles.shape[1])
        state = self._measure(angles, goals)
        damping, slow = np.full(len(active), DAMPING * len(angles)), np.zeros(len(active))
        for step in range(MOST_STEPS + 1):
            miss = state[3]
            done = (miss <= CONVERGED) | (slow > np.where(miss > 1e-4, 3, 8)) | (step == MOST_STEPS)
            if done.any():
                final[:, active[done]], misses[active[done]] = angles[:, done], miss[done]
                going = np.flatnonzero(~done)
                if not len(going):
                    break
                active, angles, goals, damping, slow, *state = (
                    array.take(going, axis=-1)
                    for array in (active, angles, goals, damping, slow, *state)
                )
                miss = state[3]
            trial = self._step(angles, state, damping * miss + 1e-15)
            measured = self._measure(trial, goals)
            better = measured[3] < miss
            slow = np.where(measured[3] <= miss * (1 - STALL), 0, slow + 1)
            damping = damping * np.where(better, np.where(slow > 0, 2, 0.4), 8)
            worse = np.flatnonzero(~better)
            for new, old in zip((trial, *measured), (angles, *state), strict=True):
                new[..., worse] = old[..., worse]
            angles, state = trial, measured
        return final, misses

    def has_room(self, angles: Floats, goals: Floats) -> Mask:
        """Whether joints that are off their limits can move the tip in every way that is asked."""
        free = (self.lower + MARGIN * OFF_LIMIT < angles) & (
            angles < self.upper - MARGIN * OFF_LIMIT
        )
        x, y, *_ = self._measure(angles, goals)
        levers, columns = x + 1j * y, np.arange(angles.shape[1])
        if self.weight:  # The last free joint makes up the heading.
            levers -= levers[len(angles) - 1 - free[::-1].argmax(axis=0), columns]
        bends = np.abs((levers * levers[free.argmax(axis=0), columns].conj()).imag)
        return np.asarray((bends * free).max(axis=0) > MARGIN * BENT)

    def _measure(self, angles: Floats, goals: Floats) -> list[Floats]:
        """Return x and y from each joint to the tip, then the errors, and their size."""
        headings = running_sum(angles.copy())
        x, y = self.lengths * np.cos(headings), self.lengths * np.sin(headings)
        running_sum(x[::-1])
        running_sum(y[::-1])
        errors = goals - (x[0], y[0], headings[-1])
        errors[2] = self.weight * (errors[2] - TAU * np.round(errors[2] / TAU))
        return [x, y, errors, np.sqrt((errors * errors).sum(axis=0))]

    def _step(self, angles: Floats, state: list[Floats], damping: Floats) -> Floats:
        """Step, stop the joints that pass a limit, and let the others make up for them."""
        jx, jy, errors = -state[1], state[0], state[2].copy()
        stepped = angles + self._turns(jx, jy, 1.0, errors, damping)
        rows = np.arange(angles.shape[1])
        free = np.ones(angles.shape, bool)
        for _ in range(3):
            over = free & ((stepped[:, rows] < self.lower) | (stepped[:, rows] > self.upper))
            again = over.any(axis=0)
            if not again.any():
                break
            rows, free = rows[again], (free & ~over)[:, again]
            stopped = np.clip(stepped[:, rows], self.lower, self.upper) - angles[:, rows]
            stopped[free] = 0.0
            x, y = jx[:, rows], jy[:, rows]
            made = (
                (x * stopped).sum(axis=0),
                (y * stopped).sum(axis=0),
                self.weight * stopped.sum(axis=0),
            )
            turns = self._turns(x * free, y * free, free, errors[:, rows] - made, damping[rows])
            stepped[:, rows] = angles[:, rows] + stopped + turns
        return np.clip(stepped, self.lower, self.upper, out=stepped)

    def _turns(
        self, jx: Floats, jy: Floats, free: Mask | float, errors: Floats, damping: Floats
    ) -> Floats:
        xx, xy, yy = (np.einsum("ij,ij->j", a, b) for a, b in ((jx, jx), (jx, jy), (jy, jy)))
        xx, yy, (ex, ey, turn) = xx + damping, yy + damping, errors
        if self.weight:
            jw = np.broadcast_to(self.weight * free, jx.shape)
            mx, my, corner = (
                (jx * jw).sum(axis=0),
                (jy * jw).sum(axis=0),
                (jw * jw).sum(axis=0) + damping,
            )
            xx, xy, yy = xx - mx * mx / corner, xy - mx * my / corner, yy - my * my / corner
            ex, ey = ex - mx * turn / corner, ey - my * turn / corner
        determinant = xx * yy - xy * xy
        determinant[determinant <= 0] = np.inf
        fx, fy = (yy * ex - xy * ey) / determinant, (xx * ey - xy * ex) / determinant
        turns: Floats = jx * fx + jy * fy
        if self.weight:
            turns += jw * ((turn - mx * fx - my * fy) / corner)
        return turns
