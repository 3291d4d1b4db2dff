"""Call a student's function, and note all that it did."""

import builtins
import opcode
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from traceback import walk_tb
from typing import Any

from pykin.model.errors import PykinError
from pykin.teach.exercises import Case, Exercise
from pykin.teach.judging import fault_in
from pykin.teach.slips import ADVICE
from pykin.teach.slips.diagnosis import NoKeyboard
from pykin.teach.slips.trials import Trial


def trial_of(task: Exercise, function: Callable[..., Any], case: Case) -> Trial:
    trial = unjudged(task, function, case)
    return trial if trial.rows is None else trial._replace(fault=fault_in(task, case, trial.rows))


def unjudged(task: Exercise, function: Callable[..., Any], case: Case) -> Trial:
    """It has a fault only if it has no answer that can be read."""
    file = getattr(getattr(function, "__code__", None), "co_filename", "")
    try:
        with no_keyboard(), warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            returned = function(*task.arguments(case))
            is_flat = getattr(returned, "ndim", 0) and not (task.is_inverse or task.is_jacobian)
            answer = _plain(returned.flat if is_flat else returned)
    except (Exception, SystemExit) as error:
        fault, line = described(error, file)
        return Trial(case, fault=fault, line=line, error=error, on_purpose=_is_raised(error, file))
    trial = Trial(case, answer, warned=any(it.category is RuntimeWarning for it in warned))
    try:
        return trial._replace(rows=task.read(answer))
    except Exception as error:
        return trial._replace(fault=described(error, file)[0])


@contextmanager
def no_keyboard() -> Iterator[None]:
    def refuse(prompt: object = "") -> str:
        raise NoKeyboard(ADVICE["input"])

    usual, builtins.input = builtins.input, refuse
    try:
        yield
    finally:
        builtins.input = usual


def described(error: BaseException, file: str) -> tuple[str, int | None]:
    """Return an error as a sentence that starts with its line in the student's file."""
    lines = [n for frame, n in walk_tb(error.__traceback__) if frame.f_code.co_filename == file]
    text = str(error)[:500]
    if isinstance(error, SyntaxError) and error.filename == file and error.lineno:
        lines, text = [error.lineno], error.msg
    if isinstance(error, PykinError) and not lines:
        return text, None
    where = f"Line {lines[-1]}: " if lines else ""
    words = text if isinstance(error, NoKeyboard) else f"{type(error).__name__}: {text}"
    return f"{where}{words}".rstrip(".: ") + ".", lines[-1] if lines else None


def _plain(value: Any, depth: int = 4) -> Any:
    """Return an answer without NumPy's types, and with a generator run."""
    if hasattr(value, "tolist") and hasattr(value, "dtype"):
        value = value.tolist()
    if depth and not any(hasattr(value, it) for it in ("__iter__", "__float__", "__call__")):
        value = getattr(value, "__dict__", value)  # An object of the student's own class.
    if not depth or isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return value
    if isinstance(value, dict):
        return {key: _plain(it, depth - 1) for key, it in islice(value.items(), 50)}
    if isinstance(value, set | frozenset) and depth < 4:
        return value  # It has no order, so it is no pose.
    members = (_plain(it, depth - 1) for it in islice(value, 1001 if depth == 4 else 30))
    return tuple(members) if isinstance(value, tuple) else list(members)


def _is_raised(error: BaseException, file: str) -> bool:
    """Whether the student's own `raise`, `assert` or exit ended the call."""
    last = error.__traceback__
    while last and last.tb_next:
        last = last.tb_next
    if isinstance(error, SystemExit) or last is None:
        return True
    code = last.tb_frame.f_code
    return (
        code.co_filename == file and opcode.opname[code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    )
