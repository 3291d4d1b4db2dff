"""What `inverse` answers with."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from math import dist, inf, pi
from typing import NamedTuple

from pykin.ik.reasons import broken_limit, rejections
from pykin.model.angles import Angles, wrap
from pykin.model.arm import Arm
from pykin.model.chain_arm import straight_of
from pykin.model.text import counted, length_text, value_text


class Status(StrEnum):
    """How a problem came out. Only `not-found` proves nothing."""

    SOLVED = "solved"
    INFINITE = "infinite"
    UNREACHABLE = "unreachable"
    OUT_OF_LIMITS = "out-of-limits"
    BLOCKED = "blocked"
    NOT_FOUND = "not-found"

    def __repr__(self) -> str:
        return repr(self.value)


class Branch(StrEnum):
    """Which way joint 2 bends: elbow-down is q2 > 0, elbow-up is q2 < 0."""

    DOWN = "elbow-down"
    UP = "elbow-up"
    STRAIGHT = "straight"
    FOLDED = "folded"

    def __repr__(self) -> str:
        return repr(self.value)


# Looking up an enum's member takes as long as a square root and an arctangent.
SOLVED, INFINITE, DOWN, UP = Status.SOLVED, Status.INFINITE, Branch.DOWN, Branch.UP


class Solution(NamedTuple):
    """Joint angles in radians and, for two and three links, the branch that they lie on."""

    angles: Angles
    branch: Branch | None


class Rejection(NamedTuple):
    """A pose that reaches the target but is not allowed, and why."""

    solution: Solution
    why: str


def solution_of(angles: Angles) -> Solution:
    """Return the angles with their branch named."""
    if len(angles) not in (2, 3):
        return tuple.__new__(Solution, (angles, None))  # Twice as quick as Solution(...).
    elbow = angles[1] if -pi <= angles[1] < pi else wrap(angles[1])
    if elbow in (0.0, -pi):
        return Solution(angles, Branch.FOLDED if elbow else Branch.STRAIGHT)
    return tuple.__new__(Solution, (angles, DOWN if elbow > 0 else UP))


def solution_in(arm: Arm, values: Angles) -> Solution:
    """`solution_of` for any arm. A chain's branch is its straight arm's, and a slide has none."""
    if not arm.chain:
        return solution_of(values)
    straight = straight_of(arm)
    return Solution(values, solution_of(straight.angles(values)).branch if straight else None)


@dataclass(slots=True, repr=False)
class Result:
    """The outcome of one inverse problem.

    Attributes:
        arm, target: the problem. The target is (x, y), or (x, y, heading).
        status: see `Status`.
        solutions: the allowed poses that reach the target.
        nearest: when not `ok`, the allowed pose that comes closest.
    """

    arm: Arm
    target: tuple[float, ...]
    status: Status
    solutions: tuple[Solution, ...] = ()
    nearest: Solution | None = None
    # Words take as long as solving does, so a broken limit gets none until they are asked for.
    _rejected: tuple[Rejection | Angles, ...] = ()
    _explanation: str = field(default="", compare=False)

    @property
    def ok(self) -> bool:
        """Whether there is a solution."""
        return bool(self.solutions)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def rejected(self) -> tuple[Rejection, ...]:
        """The closed-form poses that break a limit or hit an obstacle."""
        return tuple(
            it
            if isinstance(it, Rejection)
            else Rejection(solution_in(self.arm, it), broken_limit(self.arm, it))
            for it in self._rejected
        )

    @property
    def reason(self) -> str:
        """The outcome in words, with its numbers."""
        if not self.ok:
            return self._explanation
        count = counted(len(self.solutions), "solution")
        if self.status is Status.INFINITE:
            count = "Infinitely many solutions"
        arm = self.arm
        away = length_text(dist(self.target[:2], arm.foot[:2]), arm.size)
        reaches = f", and the arm reaches {length_text(arm.reach, arm.size)}"
        facts = f"{count}: the target is {away} from the base{reaches if arm.reach < inf else ''}."
        return " ".join(filter(None, [facts, self._explanation, rejections(self.rejected)]))

    def __repr__(self) -> str:
        nearest = f", nearest={self.nearest}" if self.nearest else ""
        return f"Result(status={self.status!r}, solutions={self.solutions}{nearest})"

    def __str__(self) -> str:
        rows = [f"  {name}: {', '.join(angles)}" for name, angles in self._rows()]
        return "\n".join([self.reason, *rows])

    def _repr_markdown_(self) -> str:
        head = ["", *(f"$q_{{{i + 1}}}$" for i in range(len(self.arm)))]
        rows = [head, [":--", *["--:"] * len(self.arm)], *([n, *q] for n, q in self._rows())]
        table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        return f"**{self.status}**. {self.reason}\n\n{table}"

    def _rows(self) -> list[tuple[str, list[str]]]:
        named = [(str(s.branch or "solution"), s) for s in self.solutions]
        named += [("nearest", self.nearest)] if self.nearest else []
        text = partial(value_text, scale=self.arm.size, decimals=2)
        return [(name, [*map(text, s.angles, self.arm.slides)]) for name, s in named]
