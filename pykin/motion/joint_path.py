"""What following a path gives: samples along it, and its problems."""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

from pykin.model.angles import Angles
from pykin.model.arm import Arm
from pykin.model.pose import Point
from pykin.model.text import counted
from pykin.motion.course import Course
from pykin.motion.curves import Place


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
    _course: Course = field(compare=False)  # What `schedule` needs to know.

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
