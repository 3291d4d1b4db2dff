"""Velocities and forces, worked through the Jacobian."""

from collections.abc import Iterable, Sequence

from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.velocity import accelerations, joint_rates, joint_torques, velocities
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import numbers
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
) -> Derivation:
    """Return the Jacobian, and what it makes of each thing given.

    Args:
        rates, accels: the joints', in rad/s and rad/s².
        velocity, force: the tip's, as (x, y).

    >>> print(explain_velocity(Arm([1, 2]), [0, 0], force=(0, 10)).steps[1].text())
    The transpose turns a force at the tip into the torques that exert it.
      τ = J^T F
        = [0.000, 3.000; 0.000, 2.000][0.000; 10.000]
        = [30.000; 20.000]
    """
    working = _Working(arm, joint_values(arm, angles))
    steps = [working.jacobian()]
    if rates is not None or accels is not None:
        moving = (0.0,) * len(arm) if rates is None else joint_values(arm, rates, "rate")
        steps.append(working.tip_velocity(moving))
        if accels is not None:
            steps.append(
                working.tip_acceleration(moving, joint_values(arm, accels, "acceleration"))
            )
    if velocity is not None:
        steps.append(working.rates(numbers(velocity, "the tip's velocity", ("x", "y"))))
    if force is not None:
        steps.append(working.torques(numbers(force, "the tip's force", ("x", "y"))))
    return Derivation(tuple(steps))


class _Working:
    def __init__(self, arm: Arm, angles: Angles) -> None:
        self.arm, self.angles, self.n = arm, angles, Notation(arm, "radians")
        self.fits = len(arm) <= WRITTEN_OUT
        rows = [row[:WRITTEN_OUT] for row in jacobian(arm, angles)[:2]]
        self.entries = [[self.n.length(v, f"j{i}") for i, v in enumerate(row, 1)] for row in rows]
        self.matrix = matrix(self.entries)

    def jacobian(self) -> Step:
        note = (
            "Column $i$ is the tip's velocity when joint $i$, at ($x_i$, $y_i$), turns at 1 rad/s: "
            "the line from that joint to the tip, turned a quarter turn."
        )
        if len(self.arm) > 2:
            symbols = matrix([["y_1 - y", r"\cdots", "y_N - y"], ["x - x_1", r"\cdots", "x - x_N"]])
        else:
            joints = range(1, len(self.arm) + 1)
            forms = "y_{0} - y", "x - x_{0}"
            symbols = matrix([mark(f"j{i}", form.format(i)) for i in joints] for form in forms)
        return Step("The Jacobian", note, (Equation("J", symbols, "", self._small(self.matrix)),))

    def tip_velocity(self, rates: Angles) -> Step:
        tip = velocities(self.arm, self.angles, rates)[-1]
        worked = self._small(self.matrix + self._joints(rates))
        equation = Equation(
            mark("velocity", "v"), r"J \dot q", worked, self.n.point(tip[:2], "velocity")
        )
        note = "The columns add up, each weighted by its joint's rate in rad/s."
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
        note = "The second term is centripetal: it is there even when every rate is steady."
        return Step("The tip's acceleration", note, (equation,), "acceleration")

    def rates(self, velocity: Sequence[float]) -> Step:
        worked = self._small(f"{self.matrix}^{{+}}{self.n.point(velocity, 'velocity')}")
        result = self._small(self._joints(joint_rates(self.arm, self.angles, velocity)))
        equation = Equation(r"\dot q", f"J^{{+}} {mark('velocity', 'v')}", worked, result)
        note = (
            "The pseudoinverse gives the smallest rates, in rad/s, that come closest to this "
            "velocity. For two links away from a singularity it is the inverse."
        )
        return Step("The joints' rates", note, (equation,), "velocity")

    def torques(self, force: Sequence[float]) -> Step:
        pushed = column(mark("force", decimal(part)) for part in force)
        torques = joint_torques(self.arm, self.angles, force)[:WRITTEN_OUT]
        equation = Equation(
            r"\tau",
            rf"J^\top {mark('force', 'F')}",
            self._small(matrix(zip(*self.entries, strict=True)) + pushed),
            self._small(column(self.n.length(t, f"j{i}") for i, t in enumerate(torques, 1))),
        )
        note = "The transpose turns a force at the tip into the torques that exert it."
        return Step("The joints' torques", note, (equation,), "force")

    def _joints(self, values: Angles) -> str:
        return column(mark(f"j{i}", decimal(v)) for i, v in enumerate(values[:WRITTEN_OUT], 1))

    def _small(self, latex: str) -> str:
        return latex if self.fits else ""
