"""What every kind of question provides, and the marking of a fixed list of numbers."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from math import inf
from typing import NamedTuple

from pykin.model.arm import Arm
from pykin.model.errors import PykinError
from pykin.scene.model import Scene
from pykin.worksheet.entries import Box, Entry
from pykin.worksheet.model import Task

MOST_JOINTS = 6  # For a question with a number or a slider for each.

Values = Sequence[str]
# A slip's name, the numbers that it leads to, and what to say about it.
Slips = Iterator[tuple[str, Sequence[float], str]]


class Verdict(NamedTuple):
    right: bool
    message: str = ""
    slip: str = ""


class Sketch(NamedTuple):
    """A student's answer as something to draw. Velocities and forces are at the tip."""

    poses: Sequence[Sequence[float]] = ()
    spots: Sequence[Sequence[float]] = ()
    velocities: Sequence[Sequence[float]] = ()
    forces: Sequence[Sequence[float]] = ()


class Question:
    """A step's question, with one student's numbers. One that cannot be asked is refused.

    Attributes:
        scene: the numbers, set to the lesson that works the solution.
        given: the parts of the scene that the student is told, beside the arm.
        boxes: rows of numbers to type. An answer's values are their texts, in order.
    """

    prompt = ""
    given: tuple[str, ...] = ()
    boxes: Sequence[Sequence[Box]] = ()
    tries = 3

    def __init__(self, step: Task, scene: Scene) -> None:
        self.step, self.scene, self.arm = step, scene, scene.arm

    def mark(self, values: Values, units: str) -> Verdict:
        """Judge an answer. One that cannot be read is refused, and costs no try."""
        raise NotImplementedError

    def answer(self, units: str) -> str:
        """Return the right answer in words."""
        return ""

    def sketch(self, values: Values, units: str) -> Sketch:
        return Sketch()

    def character(self) -> object:
        """Return what a variant must have in common with the teacher's scene."""
        return None

    def is_clear(self, margin: float) -> bool:
        """Whether it is away from every borderline case. A variant needs a margin of 1."""
        return True


class Numbers(Question):
    """A question whose answer is one number for each box."""

    right: Sequence[float] = ()
    sketched = ""  # What the drawing of a wrong answer means.

    def slips(self) -> Slips:
        return iter(())

    def read(self, values: Values, units: str) -> list[Entry]:
        parts = zip(self._boxes, chain(values, repeat("")), self.right, strict=False)
        return [box.read(_without_thousands(text, due), units) for box, text, due in parts]

    def mark(self, values: Values, units: str) -> Verdict:
        entries = self.read(values, units)
        fits = self._fits(entries, self.right)
        if all(fits):
            return Verdict(True)
        if all(self._fits(self.read(values, other_units(units)), self.right)):
            return in_other_units(units)
        for name, numbers, message in self.slips():
            # Beside the right answer, any two small numbers would look alike.
            if all(self._fits(entries, numbers, max(map(abs, numbers)))):
                return Verdict(False, message, name)
        parts = zip(self._boxes, entries, self.right, fits, strict=True)
        if all(
            ok or box.error(it, due) <= min(it.slack, box.scale / 5) for box, it, due, ok in parts
        ):
            return Verdict(False, "That is rounded too far. Give three digits.", "rounding")
        wrong = [box.label for box, ok in zip(self._boxes, fits, strict=True) if not ok]
        return Verdict(
            False,
            f"Look again at {', '.join(wrong)}. The rest is right." if any(fits) else self.sketched,
        )

    def answer(self, units: str) -> str:
        pairs = zip(self._boxes, self.right, strict=True)
        return ", ".join(f"{box.label} = {box.written(it, units)}" for box, it in pairs) + "."

    @property
    def _boxes(self) -> list[Box]:
        return [box for row in self.boxes for box in row]

    def _fits(
        self, entries: Sequence[Entry], numbers: Sequence[float], scale: float = inf
    ) -> list[bool]:
        boxes = (box._replace(scale=min(box.scale, scale)) for box in self._boxes)
        parts = zip(boxes, entries, numbers, strict=True)
        return [box.accepts(entry, due) for box, entry, due in parts]


def _without_thousands(text: str, due: float) -> str:
    """In 2,598 the comma may be either. It separates thousands where the answer has them."""
    is_grouped = abs(due) >= 1000 and re.fullmatch(
        r"\D?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text.strip()
    )
    return text.replace(",", "") if is_grouped else text


def other_units(units: str) -> str:
    return "radians" if units == "degrees" else "degrees"


def in_other_units(units: str) -> Verdict:
    words = f"Those numbers are right in {other_units(units)}, but the boxes ask for {units}."
    return Verdict(False, words, "degrees")


def need_few_joints(arm: Arm) -> None:
    if len(arm) > MOST_JOINTS:
        raise PykinError(f"this question takes up to {MOST_JOINTS} joints, and not {len(arm)}.")
