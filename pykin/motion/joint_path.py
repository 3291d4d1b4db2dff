"""What following a path gives: samples along it, and its problems in words."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from pykin.model.angles import Angles
from pykin.model.arm import Arm
from pykin.model.pose import Point
from pykin.model.text import counted, length_text
from pykin.motion.curves import Place

_WORDS = {
    "out-of-limits": "It breaks the limit of {}",
    "blocked": "It {}",
    "not-found": "No pose within the limits was found",
    "jump": "The joints would have to jump",
    "singular": "It nears a singularity, where the joints must race,",
}


class Problem(NamedTuple):
    """A stretch of the path, from `start` to `end`, and the samples that it spans.

    `kind` is "unreachable", "out-of-limits", "blocked", "not-found", "jump" (the joints would
    have to leap), or "singular", which is only a warning.
    """

    kind: str
    start: Point
    end: Point
    samples: range
    message: str


@dataclass(frozen=True, repr=False)
class JointPath:
    """Samples along a path, so close that moving the joints evenly between them stays on it.

    Attributes:
        points, angles: each sample's target and pose. The angles are continuous, not wrapped.
            Within a problem they are the nearest that the arm comes.
        given: the index of the sample at each of the path's own points.
    """

    arm: Arm
    points: tuple[Place, ...]
    angles: tuple[Angles, ...]
    given: tuple[int, ...]
    problems: tuple[Problem, ...]
    tolerance: float

    @property
    def ok(self) -> bool:
        return all(problem.kind == "singular" for problem in self.problems)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def reason(self) -> str:
        """The worst problem, or that there is none."""
        first = [p.message for p in sorted(self.problems, key=lambda p: p.kind == "singular")][:1]
        if not self.ok:
            return f"The path cannot be followed. {first[0]}"
        samples = counted(len(self.points), "sample")
        fine = f"The path can be followed: {samples} keep the tip within {self.tolerance:.3g}."
        return " ".join([fine, *first])

    def points_within(self, problem: Problem) -> tuple[int, int]:
        """Return the slice of the path's own points that a problem spans. It may be empty."""
        samples = problem.samples
        return bisect_left(self.given, samples.start), bisect_left(self.given, samples.stop)

    def __repr__(self) -> str:
        return f"<JointPath. {self.reason}>"


def problems_of(
    arm: Arm, points: Sequence[Place], faults: Sequence[tuple[str, str]]
) -> Iterator[Problem]:
    """Yield a problem for each run of samples with one kind of fault. A fault is (kind, detail)."""
    end = 0
    for kind, run in groupby(kind for kind, _ in faults):
        span = range(end, end := end + len(list(run)))
        if kind:
            ends = Point(*points[span[0]][:2]), Point(*points[span[-1]][:2])
            start, stop = (
                f"({', '.join(length_text(v, arm.reach, digits=4) for v in at)})" for at in ends
            )
            if kind == "unreachable":
                who = "With its heading held, it" if len(points[0]) == 3 else "It"
                leaves = "leaves the workspace" if span[0] else "starts outside the workspace"
                returns = f"returns at {stop}" if end < len(points) else "ends outside it"
                yield Problem(kind, *ends, span, f"{who} {leaves} at {start} and {returns}.")
            else:
                what = _WORDS[kind].format(faults[span[0]][1] or "a joint")
                where = f"at {start}" if start == stop else f"from {start} to {stop}"
                yield Problem(kind, *ends, span, f"{what} {where}.")
