"""Questions about a target: how many solutions it has, and which."""

import re
from cmath import rect
from collections.abc import Iterable, Sequence
from itertools import chain, permutations, repeat
from math import dist, inf, pi, radians, tau

from pykin.formats.angles_table import absolute_of
from pykin.ik.dispatch import inverse
from pykin.ik.result import Result, Solution, Status
from pykin.model.angles import Angles
from pykin.model.errors import PykinError
from pykin.model.text import counted
from pykin.scene.model import Scene
from pykin.worksheet.entries import Box, Entry
from pykin.worksheet.model import Task
from pykin.worksheet.questions.question import (
    Question,
    Sketch,
    Slips,
    Values,
    Verdict,
    in_other_units,
    need_few_joints,
    other_units,
)
from pykin.worksheet.questions.settling import with_a_target

NONE = "none"  # The only value of an answer which says that there is no solution.
CLEAR_MOVE, CLEAR_TURN = 0.04, radians(5)  # How far a target is from any change in its outcome.

_ENDLESS = re.compile(r"∞|oo|inf|infinit.*|endless.*|many")
_WORDS = {"none": 0, "zero": 0, "one": 1, "two": 2, "three": 3, "four": 4}


class ForATarget(Question):
    given = ("target",)

    def __init__(self, step: Task, scene: Scene) -> None:
        lesson = "obstacles" if scene.obstacles else "inverse"
        super().__init__(step, with_a_target(scene)._replace(lesson=lesson))
        self.result = self._solved(0j, 0.0)
        if self.result.status is Status.NOT_FOUND:
            raise PykinError(f"pykin cannot be sure of the answer. {self.result.reason}")
        self.solutions = [it for it in self.result.solutions if self._is_wanted(it)]
        if step.branch:
            self.scene = self.scene._replace(elbow=step.branch.removeprefix("elbow-"), angles=())
            if not self.solutions:
                raise PykinError(f"its target has no {step.branch} solution.")

    def character(self) -> object:
        return self._outcome(self.result)

    def is_clear(self, margin: float) -> bool:
        far = margin * CLEAR_MOVE * self.arm.size
        nearby = [(rect(far, tau * i / 8), 0.0) for i in range(8)]
        nearby += [(0j, margin * CLEAR_TURN), (0j, -margin * CLEAR_TURN)]
        return all(self._outcome(self._solved(*it)) == self.character() for it in nearby)

    def _solved(self, shift: complex, turn: float) -> Result:
        scene = self.scene
        x, y = scene.target[0] + shift.real, scene.target[1] + shift.imag
        heading = None if scene.heading is None else scene.heading + turn
        return inverse(self.arm, x, y, heading, obstacles=scene.obstacles)

    def _outcome(self, result: Result) -> object:
        if result.status is Status.INFINITE:
            return result.status
        is_far = dist(result.target[:2], self.arm.foot[:2]) > self.arm.inner_reach
        return result.status, sorted(str(it.branch) for it in result.solutions), is_far

    def _is_wanted(self, solution: Solution) -> bool:
        return self.step.branch in ("", solution.branch)


class Count(ForATarget):
    prompt = "How many poses put the tip on the target? For infinitely many, type inf."
    boxes = ((Box("Solutions", "the number of solutions", 1.0),),)
    tries = 1

    @property
    def right(self) -> float:
        return inf if self.result.status is Status.INFINITE else len(self.solutions)

    def mark(self, values: Values, units: str) -> Verdict:
        text = "".join(values[:1]).strip().lower()
        count = inf if _ENDLESS.fullmatch(text) else _WORDS.get(text)
        if count is None:
            count = self.boxes[0][0].read(text, units).value
            if count < 0 or count % 1:
                raise PykinError("The number of solutions is a whole number, or inf.")
        if count == self.right:
            return Verdict(True)
        if count == self.right + len(self.result.rejected):
            return Verdict(
                False, "That counts a pose which a limit or an obstacle rules out.", "limits"
            )
        if self.result.status is Status.UNREACHABLE:
            return Verdict(
                False, "Compare the distance with the arm's reach first.", "no-reach-check"
            )
        if 0 < count < self.right:
            return Verdict(False, "You have missed a solution.", "missed-solution")
        return Verdict(False)

    def answer(self, units: str) -> str:
        return (
            "Infinitely many." if self.right == inf else f"{counted(int(self.right), 'solution')}."
        )


class Solutions(ForATarget):
    def __init__(self, step: Task, scene: Scene) -> None:
        super().__init__(step, scene)
        if self.result.status is Status.INFINITE:
            raise PykinError(
                "its target has infinitely many solutions. Give three links a heading, as in "
                'target=1.2,0.5,30, or use ask = "reach" or "count".'
            )
        need_few_joints(self.arm)
        self.prompt = (
            "Find every pose that reaches the target. Leave a row empty if it is not needed."
        )
        rows = max(2, len(self.solutions))  # As many as there could be, which gives nothing away.
        if step.branch:
            self.prompt, rows = f"Find the {step.branch} pose that reaches the target.", 1
        self.boxes = [
            [
                Box(
                    f"$q_{i}$",
                    f"solution {row + 1}, q{i}",
                    self.arm.size / 2 if slides else 1.0,
                    not slides,
                )
                for i, slides in enumerate(self.arm.slides, 1)
            ]
            for row in range(rows)
        ]

    def mark(self, values: Values, units: str) -> Verdict:
        poses = self._read(values, units)
        wrong = [i for i, pose in enumerate(poses) if not self._among(pose, self.solutions)]
        if not wrong:
            found = sum(any(self._among(pose, [it]) for pose in poses) for it in self.solutions)
            if found == len(self.solutions):
                return Verdict(True)
            words = "That pose is right, but you have missed a solution: try the other branch."
            return Verdict(
                False, words if found else "You have missed a solution.", "missed-solution"
            )
        if all(self._among(it, self.solutions) for it in self._read(values, other_units(units))):
            return in_other_units(units)
        slip, words = self._slip_in(poses[wrong[0]])
        lead = "One pose is right. As for the other:" if len(wrong) < len(poses) else ""
        lead = "Neither pose is right. As for the first:" if len(wrong) > 1 else lead
        return Verdict(False, f"{lead} {words}".strip(), slip)

    def answer(self, units: str) -> str:
        poses = (
            ", ".join(
                box.written(value, units)
                for box, value in zip(self.boxes[0], it.angles, strict=True)
            )
            for it in self.solutions
        )
        return f"({') and ('.join(poses)})." if self.solutions else "There is no solution."

    def sketch(self, values: Values, units: str) -> Sketch:
        return Sketch(poses=[[it.value for it in pose] for pose in self._read(values, units)])

    def _read(self, values: Values, units: str) -> list[list[Entry]]:
        if [*values] == [NONE]:
            return []
        texts, poses = chain(values, repeat("")), []
        for boxes in self.boxes:
            row = [next(texts) for _ in boxes]
            if any(text.strip() for text in row):
                poses.append([box.read(text, units) for box, text in zip(boxes, row, strict=True)])
        if not poses:
            raise PykinError("Enter a pose, or say that there is none.")
        return poses

    def _fits(self, pose: Sequence[Entry], angles: Sequence[float]) -> list[bool]:
        parts = zip(self.boxes[0], pose, angles, strict=True)
        return [box.accepts(entry, due) for box, entry, due in parts]

    def _among(self, pose: Sequence[Entry], solutions: Iterable[Solution]) -> bool:
        return any(all(self._fits(pose, it.angles)) for it in solutions)

    def _slip_in(self, pose: Sequence[Entry]) -> tuple[str, str]:
        for name, angles, words in self._slips():
            if all(self._fits(pose, angles)):
                return name, words
        if self.result.status is Status.UNREACHABLE:
            return "no-reach-check", "Compare the distance with the arm's reach first."
        fits = max((self._fits(pose, it.angles) for it in self.solutions), key=sum, default=[])
        right = [box.label for box, ok in zip(self.boxes[0], fits, strict=False) if ok]
        lead = "Drawn on the stage, it misses the target."
        return "", f"{lead} Keep your {' and '.join(right)}." if right else lead

    def _slips(self) -> Slips:
        for (angles, _), why in self.result.rejected:
            yield "other-branch", angles, f"That branch reaches the target, but it {why}."
        for it in self.result.solutions:
            if not self._is_wanted(it):
                yield "other-branch", it.angles, f"That is the other branch, {it.branch}."
        for it in self.solutions:
            words = "Those are absolute angles. Each joint's is measured from the link before it."
            yield "absolute-angles", absolute_of(self.arm, it.angles), words
        if len(self.arm) < 2 or self.arm.chain:
            return
        both = [
            it.angles
            for it in (*self.result.solutions, *(r.solution for r in self.result.rejected))
        ]
        for own, other in permutations(both, 2):
            words = "$q_1$ belongs to the other branch: $q_2$ > 0 goes with $q_1$ = $β$ − $ψ$."
            yield "mixed-branches", self._completed(own, other[0], own[1]), words
        for q1, q2, *_ in both:
            words = (
                "Your $q_2$ is the triangle's interior angle. The joint's is half a turn less that."
            )
            for inner in pi - q2, q2 - pi:
                yield "interior-angle", self._completed(both[0], q1, inner), words
            words = "$q_1$ is half a turn off, as when atan($y$/$x$) stands in for atan2($y$, $x$)."
            yield "atan", self._completed(both[0], q1 + pi, q2), words

    @staticmethod
    def _completed(solution: Angles, q1: float, q2: float) -> Angles:
        """With a third joint that keeps the heading, as a student would set it."""
        return (q1, q2, sum(solution) - q1 - q2, *solution[3:])[: len(solution)]
