"""Mark hand-ins again, as one table."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pykin.formats.angles_table import as_text
from pykin.formats.decoding import read_file
from pykin.model.errors import PykinError, shown
from pykin.model.text import counted
from pykin.worksheet.hand_in import LARGEST_FILE, Attempt, read_work
from pykin.worksheet.model import Task, Worksheet
from pykin.worksheet.sitting import Sitting
from pykin.worksheet.variants import identity

# Given an exercise and a student's code, it says whether that passes.
Runner = Callable[[str, str], bool]


class Marks(NamedTuple):
    """One file's row. A step's points are None if it was not marked."""

    file: str
    student: str = ""
    points: Sequence[float | None] = ()
    notes: Sequence[str] = ()


def marks_for(sheet: Worksheet, file: str, run: Runner | None) -> Marks:
    try:
        work = read_work(read_file(file, LARGEST_FILE), "Not marked")
    except PykinError as error:
        return Marks(file, notes=[str(error)])
    sitting = Sitting(sheet, work)
    strays = work.answers.keys() - {step.key for step in sitting.asking}
    if work.worksheet != sheet.title or len(strays) == len(work.answers) > 0:
        which = "another version of" if work.worksheet == sheet.title else "another worksheet,"
        note = f"Not marked: this hand-in is for {which} {shown(work.worksheet, 200)}."
        return Marks(file, work.student, notes=[note])
    notes = (
        [f"{counted(len(strays), 'answer')} to questions that this worksheet no longer has."]
        if strays
        else []
    )
    points: list[float | None] = []
    for place, step in enumerate(sheet.steps, 1):
        attempt = work.answers.get(step.key, Attempt())
        if step.ask == "code" and run is None:
            claim = "passed" if attempt.passed else "failed" if attempt.values else "was not tried"
            notes.append(
                f"Step {place}: the code was not run, so it is left out. On the page it {claim}."
            )
            points.append(None)
        elif step.ask:
            points.append(step.points if _is_right(sitting, step, attempt, run) else 0.0)
    return Marks(file, work.student, points, notes)


def _is_right(sitting: Sitting, step: Task, attempt: Attempt, run: Runner | None) -> bool:
    """What the file says of itself counts for nothing."""
    if not attempt.values:
        return False
    if step.ask == "code" and run:
        return run(step.scene.exercise, attempt.values[0])
    return sitting.is_right(step)


def table_of(sheet: Worksheet, rows: Sequence[Marks]) -> str:
    asking = [(place, step) for place, step in enumerate(sheet.steps, 1) if step.ask]
    files = Counter(identity(row.student) for row in rows if row.points and row.student)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    steps = [f"step {place}" for place, _ in asking]
    writer.writerow(["student", "file", "score", "out of", "percent", *steps, "note"])
    for row in rows:
        numbers, notes = [""] * (3 + len(asking)), [*row.notes]
        if row.points:
            pairs = zip(row.points, asking, strict=True)
            total = sum(step.points for given, (_, step) in pairs if given is not None)
            score = sum(it or 0.0 for it in row.points)
            percent = round(100 * score / total, 1) if total else None
            numbers = [
                "" if it is None else f"{it:g}" for it in (score, total, percent, *row.points)
            ]
            if files[identity(row.student)] > 1:
                notes.append("This student has another hand-in here.")
        writer.writerow(
            [as_text(row.student), as_text(row.file), *numbers, as_text(" ".join(notes))]
        )
    return text.getvalue()
