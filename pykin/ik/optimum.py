"""The best solution near a given one, by sequential quadratic programming.

Each step minimises a model of the cost: its slope, and a curvature that is learnt on the way
(BFGS). The model keeps the tip still, the joints within their limits and the links clear. A cost
that is the worst of several pieces gives the model all of them, so a crease does not stop it.
"""

from collections.abc import Hashable, Sequence
from math import hypot, inf, isfinite, sqrt
from random import Random
from typing import NamedTuple

from pykin.ik.goal import Goal
from pykin.ik.null_space import pull_back
from pykin.ik.objectives import Cost, Piece, Worst, gap_pieces
from pykin.ik.quadratic import Constraint, Vector, shortest
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import forward
from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.linear import dot
from pykin.model.angles import Angles, wrap
from pykin.model.obstacles import Obstacle

NUDGE = 1e-6
LONGEST_STEP = 0.5
FLAT = 1e-10  # A step that promises less than this share of the cost's slope is not taken.
SHAKE, SHAKES = 0.02, 4
MARGIN = 1e-7  # The share of the reach that a link keeps from an obstacle that it leans on.


class Effort(NamedTuple):
    """How many steps one run may take, and in how many groups the joints move."""

    steps: int
    groups: int


class _Model(NamedTuple):
    """Values and slopes at one pose: what must stay zero, the cost's pieces, and the overlaps."""

    errors: dict[Hashable, Piece]
    costs: dict[Hashable, Piece]
    overlaps: dict[Hashable, Piece]


class Optimiser:
    def __init__(
        self, goal: Goal, cost: Cost, obstacles: Sequence[Obstacle], effort: Effort
    ) -> None:
        self.goal, self.cost, self.obstacles, self.steps = goal, cost, obstacles, effort.steps
        arm, self.units = goal.arm, goal.arm.units
        joints = [i for i in range(len(arm)) if arm.lower[i] < arm.upper[i]]
        count = min(len(joints), effort.groups)
        self.groups = [
            joints[len(joints) * k // count : len(joints) * (k + 1) // count] for k in range(count)
        ]
        self.is_complete = count == len(joints)

    def best(self, pose: Angles) -> tuple[Angles, bool]:
        """Return the best pose found, and whether it is a local optimum.

        It is one if a run ends there for want of a slope, and after a shake no run does better.
        """
        pose, is_flat = self.run(pose)
        random = Random(0).uniform
        for attempt in range(SHAKES if is_flat and self.is_complete else 0):
            size = SHAKE / 4**attempt
            shaken = self._allowed(self._moved(pose, [random(-size, size) for _ in self.groups]))
            other, is_flat = self.run(shaken or pose)
            before, after = self.cost(pose), self.cost(other)
            pose = other if after < before else pose
            if is_flat and abs(after - before) <= 1e-6 * max(abs(before), self._slope(pose)):
                return pose, True
        return pose, False

    def run(self, pose: Angles, enough: float = -inf) -> tuple[Angles, bool]:
        """Go downhill. Return where that ends, and whether it is flat there."""
        least = self.cost(pose)
        if not (self.steps and isfinite(least) and least >= enough):
            return pose, False
        model = self._model(pose)
        if not (scale := max(hypot(*slope) for _, slope in model.costs.values())):
            return pose, True
        fresh = shape = [
            [0.6 * (i == k) for i in range(len(self.groups))] for k in range(len(self.groups))
        ]
        for _ in range(self.steps):
            step = self._step(pose, model, shape, scale)
            if step and step.promise < FLAT:
                return pose, True
            taken = step and self._taken(pose, least, model, shape, scale, step)
            if not (step and taken):
                if shape is fresh:
                    return pose, bool(step) and step is not None and step.promise < 1e4 * FLAT
                shape = fresh
                continue
            pose, least, share = taken
            if least < enough:
                break
            before, model = model, self._model(pose)
            shape = _learnt(shape, step, share, before, model)
        return pose, False

    def _taken(
        self,
        pose: Angles,
        least: float,
        model: _Model,
        shape: list[list[float]],
        scale: float,
        step: "_Step",
    ) -> tuple[Angles, float, float] | None:
        """Try the whole step, then one that allows for how the constraints curve, then less."""
        share, turns = 1.0, step.turns
        for attempt in range(14):
            moved = self._moved(pose, [share * turn for turn in turns])
            trial = self._allowed(moved)
            if trial and (value := self.cost(trial)) < least - 1e-3 * share * step.promise * scale:
                return trial, value, share
            if attempt == 0:
                there = self._model(tuple(moved), with_slopes=False)
                bent = _Model(*(_bent(a, b, turns) for a, b in zip(model, there, strict=True)))
                turns = (self._step(pose, bent, shape, scale) or step).turns
            else:
                share, turns = share / 3, step.turns
        return None

    def _step(
        self, pose: Angles, model: _Model, shape: list[list[float]], scale: float
    ) -> "_Step | None":
        """With turns = shape z, the model's curvature in z is one, so its best z is the shortest.

        One more coordinate stands for 1 + the change in the cost, and lies above every piece.
        """
        arm, columns = self.goal.arm, list(zip(*shape, strict=True))
        worst = max(value for value, _ in model.costs.values())
        constraints: list[Constraint] = []
        units = []
        for kind, pieces in enumerate(model):
            is_cost = pieces is model.costs
            unit = scale if is_cost else 1.0
            for key, (value, slope) in pieces.items():
                normal = [-dot(slope, column) / unit for column in columns]
                bound = 1 + (value - worst) / scale if is_cost else value
                constraints.append(([*normal, float(is_cost)], bound))
                units.append((kind, key, unit))
        for group, row in zip(self.groups, shape, strict=True):
            below = max(-LONGEST_STEP, *((arm.lower[i] - pose[i]) / self.units[i] for i in group))
            above = min(LONGEST_STEP, *((arm.upper[i] - pose[i]) / self.units[i] for i in group))
            constraints += [([*row, 0.0], below), ([*(-value for value in row), 0.0], -above)]
        if not (found := shortest(constraints, len(model.errors))):
            return None
        (*z, level), pushes = found
        weights = {units[k][:2]: push / units[k][2] for k, push in pushes.items() if k < len(units)}
        return _Step(z, [dot(row, z) for row in shape], 1 - level, weights)

    def _model(self, pose: Angles, with_slopes: bool = True) -> _Model:
        goal, arm = self.goal, self.goal.arm
        tip, rows = forward(arm, pose), jacobian(arm, pose)
        errors: dict[Hashable, Piece] = {
            axis: ((tip[axis] - goal.target[axis]) / arm.size, [v / arm.size for v in rows[axis]])
            for axis in (0, 1)
        }
        if goal.heading is not None:
            errors[2] = wrap(tip.angle - goal.heading), rows[2]
        gaps = gap_pieces(arm, pose, self.obstacles)
        overlaps: dict[Hashable, Piece] = {
            k: (MARGIN + v / arm.size, [s / arm.size for s in slope])
            for k, (v, slope) in gaps.items()
        }
        costs: dict[Hashable, Piece]
        if isinstance(self.cost, Worst):
            costs = self._grouped(self.cost.pieces(pose))
        else:
            costs = {0: (self.cost(pose), self._measured_slope(pose)) if with_slopes else (0.0, ())}
        return _Model(self._grouped(errors), costs, self._grouped(overlaps))

    def _grouped(self, pieces: dict[Hashable, Piece]) -> dict[Hashable, Piece]:
        if len(self.groups) == len(self.goal.arm) and not self.goal.arm.chain:
            return pieces
        return {
            key: (value, [sum(slope[i] * self.units[i] for i in group) for group in self.groups])
            for key, (value, slope) in pieces.items()
        }

    def _measured_slope(self, pose: Angles) -> list[float]:
        arm, slope = self.goal.arm, []
        for group in self.groups:
            behind, ahead = list(pose), list(pose)
            for i in group:
                behind[i] = max(pose[i] - NUDGE * self.units[i], arm.lower[i])
                ahead[i] = min(pose[i] + NUDGE * self.units[i], arm.upper[i])
            rise = self.cost(tuple(ahead)) - self.cost(tuple(behind))
            run = max((ahead[i] - behind[i]) / self.units[i] for i in group)
            slope.append(rise / run if run and isfinite(rise) else 0.0)
        return slope

    def _slope(self, pose: Angles) -> float:
        return max(hypot(*slope) for _, slope in self._model(pose).costs.values())

    def _moved(self, pose: Angles, turns: Vector) -> list[float]:
        moved = list(pose)
        for group, turn in zip(self.groups, turns, strict=True):
            for i in group:
                moved[i] += turn * self.units[i]
        return moved

    def _allowed(self, angles: Sequence[float]) -> Angles | None:
        pose = pull_back(self.goal, angles)
        if pose and self.obstacles and smallest_gap(self.goal.arm, pose, self.obstacles)[0] <= 0:
            return None
        return pose


class _Step(NamedTuple):
    """`promise` is the model's gain. `weights` are the Lagrange multipliers, by kind and key."""

    z: Vector
    turns: Vector
    promise: float
    weights: dict[tuple[int, Hashable], float]


def _bent(
    here: dict[Hashable, Piece], there: dict[Hashable, Piece], turns: Vector
) -> dict[Hashable, Piece]:
    """Move each piece's straight model so that it is right at the end of the step."""
    return {
        key: (there[key][0] - dot(slope, turns) if key in there else value, slope)
        for key, (value, slope) in here.items()
    }


def _learnt(
    shape: list[list[float]], step: _Step, share: float, before: _Model, after: _Model
) -> list[list[float]]:
    """BFGS in product form, with Powell's damping: fit the curvature to how the slopes changed."""
    change = [0.0] * len(shape)
    for (kind, key), weight in step.weights.items():
        if key in after[kind]:
            slopes = zip(change, before[kind][key][1], after[kind][key][1], strict=True)
            change = [total + weight * (new - old) for total, old, new in slopes]
    z, v = (
        [share * value for value in step.z],
        [dot(change, column) for column in zip(*shape, strict=True)],
    )
    zz, zv = dot(z, z), dot(z, v)
    if zz < 1e-30:
        return shape
    if zv < 0.2 * zz:
        kept = 0.8 * zz / (zz - zv)
        v, zv = [kept * a + (1 - kept) * b for a, b in zip(v, z, strict=True)], 0.2 * zz
    w = [a / sqrt(zz * zv) - b / zv for a, b in zip(z, v, strict=True)]
    return [
        [value + share * turn * b for value, b in zip(row, w, strict=True)]
        for row, turn in zip(shape, step.turns, strict=True)
    ]
