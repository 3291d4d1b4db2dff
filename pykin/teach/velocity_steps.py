"""Velocities and forces, worked through the Jacobian."""

from collections.abc import Iterable, Sequence
from math import dist, hypot

from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.velocity import (
    accelerations,
    joint_accels,
    joint_rates,
    joint_torques,
    tip_motion,
    velocities,
)
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import numbers
from pykin.model.text import counted, decimals_for, fixed
from pykin.teach.derivation import Derivation, Equation, Step
from pykin.teach.notation import Notation, column, decimal, mark, matrix

WRITTEN_OUT = 4  # A matrix with more columns than this does not fit on a line.


def explain_velocity(
    arm: Arm,
    angles: Iterable[float],
    *,
    rates: Iterable[float] | None = None,
    accels: Iterable[float] | None = None,
    velocity: Iterable[float] | None = None,
    force: Iterable[float] | None = None,
    acceleration: Iterable[float] | None = None,
) -> Derivation:
    """Return the Jacobian, and what it makes of each thing given.

    Args:
        rates, accels: the joints', in rad/s and rad/s².
        velocity, acceleration: the tip's, as (x, y) or (x, y, turn).
        force: the tip's, as (x, y).

    >>> print(explain_velocity(Arm([1, 2]), [0, 0], force=(0, 10)).steps[1].text())
    The transpose turns a force at the tip into the torques that exert it.
      τ = J^T F
        = [0.000, 3.000; 0.000, 2.000][0.000; 10.000]
        = [30.000; 20.000]
    """
    wanted = () if velocity is None else tip_motion(velocity, "the tip's velocity")
    gained = () if acceleration is None else tip_motion(acceleration, "the tip's acceleration")
    working = _Working(arm, joint_values(arm, angles), rows=max(2, len(wanted), len(gained)))
    steps = [working.jacobian()]
    moving = (0.0,) * len(arm) if rates is None else joint_values(arm, rates, "rate")
    if rates is not None or accels is not None:
        steps.append(working.tip_velocity(moving))
        if accels is not None:
            gaining = joint_values(arm, accels, "acceleration")
            steps.append(working.tip_acceleration(moving, gaining))
    if wanted:
        steps.append(working.rates(wanted))
        moving = joint_rates(arm, working.angles, wanted) if rates is None else moving
    if gained:
        steps.append(working.accels(moving, gained))
    if force is not None:
        steps.append(working.torques(numbers(force, "the tip's force", ("x", "y"))))
    return Derivation(tuple(steps))


def shortfall(arm: Arm, wanted: Sequence[float], reached: Sequence[float], noun: str) -> str:
    """Say that the tip cannot have a velocity or an acceleration. Say nothing if it can."""
    scales = arm.size, arm.size, 1.0
    asked, got = (
        [v / scale for v, scale in zip(it, scales, strict=False)] for it in (wanted, reached)
    )
    if dist(asked, got[: len(asked)]) <= 1e-7 * (hypot(*asked) + hypot(*got)) + 1e-12:
        return ""
    why = "this pose is singular"
    if len(arm) < len(wanted):
        why = f"{counted(len(arm), 'joint')} cannot meet {len(wanted)} demands"
    decimals = decimals_for(arm.size, digits=4)
    parts = [
        fixed(value, it)
        for value, it in zip(reached[: len(wanted)], (decimals, decimals, 3), strict=False)
    ]
    return f"This {noun} is not possible: {why}. The closest is ({', '.join(parts)})."


class _Working:
    def __init__(self, arm: Arm, angles: Angles, rows: int) -> None:
        self.arm, self.angles, self.n = arm, angles, Notation(arm, "radians")
        self.fits = len(arm) <= WRITTEN_OUT
        kept = [row[:WRITTEN_OUT] for row in jacobian(arm, angles)[:rows]]
        self.entries = [
            [self.n.length(v, f"j{i}") for i, v in enumerate(row, 1)] for row in kept[:2]
        ]
        self.entries += [
            [mark(f"j{i}", f"{v:g}") for i, v in enumerate(row, 1)] for row in kept[2:]
        ]
        self.matrix = matrix(self.entries[:2])

    def jacobian(self) -> Step:
        note = (
            "Column $i$ is the tip's velocity when joint $i$, at ($x_i$, $y_i$), turns at 1 rad/s: "
            "the line from that joint to the tip, turned a quarter turn."
        )
        if any(self.arm.slides):
            note += " A slide's column is the direction of its rail."
        if any(joint.spin < 0 for joint in self.arm.joints):
            note += " A joint that counts clockwise has its column reversed."
        if len(self.entries) == 3:
            note += " The last row is how fast the heading turns."
        whole = self._small(matrix(self.entries))
        if self.arm.chain or len(self.entries) == 3:
            names = [mark(f"j{i}", f"J_{{{i}}}") for i in range(1, len(self.arm) + 1)]
            symbols = matrix([names if self.fits else ["J_1", r"\cdots", "J_N"]])
        elif len(self.arm) > 2:
            symbols = matrix([["y_1 - y", r"\cdots", "y_N - y"], ["x - x_1", r"\cdots", "x - x_N"]])
        else:
            joints = range(1, len(self.arm) + 1)
            forms = "y_{0} - y", "x - x_{0}"
            symbols = matrix([mark(f"j{i}", form.format(i)) for i in joints] for form in forms)
        return Step("The Jacobian", note, (Equation("J", symbols, "", whole),))

    def tip_velocity(self, rates: Angles) -> Step:
        tip = velocities(self.arm, self.angles, rates)[-1]
        worked = self._small(self.matrix + self._joints(rates))
        equation = Equation(
            mark("velocity", "v"), r"J \dot q", worked, self.n.point(tip[:2], "velocity")
        )
        note = "The columns add up, each weighted by its joint's rate, with angles in radians."
        return Step("The tip's velocity", note, (equation,), "velocity")

    def tip_acceleration(self, rates: Angles, accels: Angles) -> Step:
        tip = accelerations(self.arm, self.angles, rates, accels)[-1]
        inward = accelerations(self.arm, self.angles, rates, [0.0] * len(rates))[-1]
        equation = Equation(
            mark("acceleration", "a"),
            r"J \ddot q + \dot J \dot q",
            self._small(f"{self.matrix}{self._joints(accels)} + {self.n.point(inward[:2])}"),
            self.n.point(tip[:2], "acceleration"),
        )
        kind = "centripetal and Coriolis" if any(self.arm.slides) else "centripetal"
        note = f"The second term is {kind}: it is there even when every rate is steady."
        return Step("The tip's acceleration", note, (equation,), "acceleration")

    def rates(self, velocity: Sequence[float]) -> Step:
        rates = joint_rates(self.arm, self.angles, velocity)
        inverse = f"{matrix(self.entries[: len(velocity)])}^{{+}}"
        worked = self._small(inverse + self._tip(velocity, "velocity"))
        result = self._small(self._joints(rates))
        equation = Equation(r"\dot q", f"J^{{+}} {mark('velocity', 'v')}", worked, result)
        reached = velocities(self.arm, self.angles, rates)[-1]
        note = shortfall(self.arm, velocity, reached, "velocity") or (
            "The pseudoinverse gives the smallest rates that make this velocity, with angles in "
            "radians. For a square $J$ away from a singularity it is the inverse."
        )
        return Step("The joints' rates", note, (equation,), "velocity")

    def accels(self, rates: Angles, wanted: Sequence[float]) -> Step:
        arm, angles = self.arm, self.angles
        accels = joint_accels(arm, angles, rates, wanted)
        drift = accelerations(arm, angles, rates, [0.0] * len(rates))[-1][: len(wanted)]
        equations = (
            Equation(r"\dot J \dot q", "", "", self._tip(drift, "")),
            Equation(
                r"\ddot q",
                rf"J^{{+}} ({mark('acceleration', 'a')} - \dot J \dot q)",
                "",
                self._small(self._joints(accels)),
            ),
        )
        reached = accelerations(arm, angles, rates, accels)[-1]
        note = shortfall(arm, wanted, reached, "acceleration") or (
            "The rates alone already accelerate the tip. The joints make up the rest."
        )
        return Step("The joints' accelerations", note, equations, "acceleration")

    def torques(self, force: Sequence[float]) -> Step:
        pushed = column(mark("force", decimal(part)) for part in force)
        torques = joint_torques(self.arm, self.angles, force)[:WRITTEN_OUT]
        equation = Equation(
            r"\tau",
            rf"J^\top {mark('force', 'F')}",
            self._small(matrix(zip(*self.entries[:2], strict=True)) + pushed),
            self._small(column(self.n.length(t, f"j{i}") for i, t in enumerate(torques, 1))),
        )
        note = "The transpose turns a force at the tip into the torques that exert it."
        note += " For a slide that is a force." * any(self.arm.slides)
        return Step("The joints' torques", note, (equation,), "force")

    def _joints(self, values: Angles) -> str:
        return column(mark(f"j{i}", decimal(v)) for i, v in enumerate(values[:WRITTEN_OUT], 1))

    def _tip(self, motion: Sequence[float], quantity: str) -> str:
        turn = [mark(quantity, decimal(value)) for value in motion[2:]]
        return column([*(self.n.length(value, quantity) for value in motion[:2]), *turn])

    def _small(self, latex: str) -> str:
        return latex if self.fits else ""
