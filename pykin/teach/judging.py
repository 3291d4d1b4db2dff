"""Whether an answer to a case is right, and if not, how it differs."""

from typing import Any

from pykin.model.text import counted, fixed
from pykin.teach.exercises import Case, Exercise, Rows
from pykin.teach.slips.trials import TOLERANCE, same_angle, same_rows


def fault_in(task: Exercise, case: Case, rows: Rows) -> str:
    """Return what is wrong with an answer, or "" if it is right."""
    wanted = task.expected(case)
    if task.is_inverse:
        right = all(_among(pose, wanted) for pose in rows) and all(_among(p, rows) for p in wanted)
        got = written(rows[:4]) if rows else "no solution"
        due = f"{counted(len(wanted), 'solution')}: {written(wanted)}" if wanted else "none"
        return "" if right else f"It returned {got}, and there should be {due}."
    if task.is_jacobian:  # The heading's row is welcome, but not asked for.
        right = same_rows(rows, wanted[:2]) or same_rows(rows, wanted)
        return "" if right else _mismatch(rows[:6], wanted[:2]) + _wrong_entries(rows, wanted)
    (tip,), (true,) = rows, wanted
    if not same_rows([tip[:2]], [true[:2]]):
        return _mismatch(tip[:6], true[:2])
    if len(tip) > 2 and not same_angle(tip[-1], true[2]):
        return f"Its last value, {written(tip[-1])}, is not the heading, {true[2]:.4f}."
    return ""


def _mismatch(given: Any, wanted: Any) -> str:
    if written(given) == written(wanted):
        return f"It returned {written(given)}, which differs in later digits."
    return f"It returned {written(given)}, not {written(wanted)}."


def _among(pose: tuple[float, ...], poses: Rows) -> bool:
    return any(all(map(same_angle, pose, other)) for other in poses)


def written(value: Any) -> str:
    if isinstance(value, float):
        text = fixed(value, 4)
        return text if "e" in text else text.rstrip("0").rstrip(".")
    inside = ", ".join(map(written, value))
    return f"[{inside}]" if isinstance(value, list) else f"({inside})"


def _wrong_entries(rows: Rows, wanted: Rows) -> str:
    if [*map(len, rows[:2])] != [*map(len, wanted[:2])]:
        return ""
    wrong = [
        f"row {name}, column {i}"
        for name, row, due in zip("xy", rows, wanted, strict=False)
        for i, (given, right) in enumerate(zip(row, due, strict=True), 1)
        if abs(given - right) >= TOLERANCE
    ]
    return f" Wrong: {'; '.join(wrong)}." if 0 < len(wrong) < 2 * len(wanted[0]) else ""
