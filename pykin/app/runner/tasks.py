"""What the page asks of a student's code: run it, check it, or call it for the scene."""

import ast
import io
import json
import sys
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from typing import Any

import pykin
from pykin.app.runner.surroundings import MOST_OUTPUT, Flood, Output, missed, open_figures
from pykin.model.arm import Arm
from pykin.model.errors import PykinError
from pykin.teach.calling import described, no_keyboard, trial_of, unjudged
from pykin.teach.checking import check
from pykin.teach.exercises import EXERCISES, Case, Exercise
from pykin.teach.pasted import mended

FILE = "<your code>"

_space: dict[str, Any] = {}


def handle(request: str) -> str:
    """Answer {"task": ..., "code": ..., "exercise": ..., "scene": ...} with JSON."""
    message = json.loads(request)
    task = {"warm": _warm, "run": _run, "check": _check, "call": _call}[message["task"]]
    missed.clear()
    output, reply = Output(), {}
    stdin, sys.stdin = sys.stdin, io.StringIO()
    try:
        with (
            redirect_stdout(output),
            redirect_stderr(output),
            no_keyboard(),
            warnings.catch_warnings(),
        ):
            warnings.filterwarnings("ignore", ".*non-interactive.*")  # From plt.show().
            reply = task(message)
    except Flood:
        reply = {"error": f"Stopped: it printed more than {MOST_OUTPUT:,} characters."}
    except BaseException as error:
        reply = dict(zip(("error", "line"), described(error, FILE), strict=True))
    finally:
        sys.stdin = stdin
    printed = "" if output.closed else output.getvalue()
    return json.dumps({**reply, "output": printed, "packages": sorted(missed)})


def _warm(message: dict[str, Any]) -> dict[str, Any]:
    """Import new packages now, so that their seconds do not count against the student's code."""
    for name in message["packages"]:
        import_module("matplotlib.pyplot" if name == "matplotlib" else name)
    return {}


def _run(message: dict[str, Any]) -> dict[str, Any]:
    _space.clear()
    _space["__name__"] = "__main__"
    if message["exercise"] not in EXERCISES:
        scene = message["scene"]
        _space.update(
            pykin=pykin,
            arm=_arm(scene),
            angles=tuple(scene["angles"]),
            target=tuple(scene["target"]),
        )
    code, note = mended(message["code"])
    if note:
        print(note)
    tree = ast.parse(code, FILE)
    # As in a notebook, a last expression shows its value.
    last = [tree.body.pop()] if tree.body and isinstance(tree.body[-1], ast.Expr) else []
    try:
        exec(compile(tree, FILE, "exec"), _space)
        exec(compile(ast.Interactive(last), FILE, "single"), _space)
    finally:
        figures = open_figures()
    if message["exercise"] in EXERCISES:
        _function(message["exercise"])
    return {"figures": figures}


def _check(message: dict[str, Any]) -> dict[str, Any]:
    name = message["exercise"]
    report = check(name, _function(name))
    case = report.case and EXERCISES[name].cases.index(report.case)
    return {
        "passed" if report.ok else "failed": report.message,
        "case": case,
        "line": report.line,
        "slip": report.slip,
    }


def _call(message: dict[str, Any]) -> dict[str, Any]:
    """Return what the function makes of the scene: poses, a matrix, or each joint's position."""
    task, scene = EXERCISES[message["exercise"]], message["scene"]
    arm, function = _arm(scene), _function(task.name)
    if task.links not in (0, len(arm)) or arm.chain:
        return {}
    values = (
        (arm.base.inverse() @ scene["target"])[: len(arm)] if task.is_inverse else scene["angles"]
    )
    case = Case(arm.lengths, tuple(values))
    trial = trial_of(task, function, case)
    if trial.rows is None:
        return {"fault": trial.fault, "line": trial.line}
    inner = _inner_joints(task, function, arm, values) if task.name.startswith("fk") else []
    return {"rows": [*inner, *trial.rows], "miss": trial.fault}


def _inner_joints(task: Exercise, function: Callable[..., Any], arm: Arm, angles: Any) -> list[Any]:
    """The same function places the other joints too, when it is given only the links up to each."""
    joints = []
    for count in range(1, len(arm)):
        padding = (0.0,) * (task.links - count)
        case = Case(arm.lengths[:count] + padding, tuple(angles[:count]) + padding)
        joints += unjudged(task, function, case).rows or []
    return joints


def _function(name: str) -> Callable[..., Any]:
    if not callable(function := _space.get(name)):
        raise PykinError(f"There is no function {name}. Start one with `def {name}(...)`.")
    return function  # type: ignore[no-any-return]


def _arm(scene: dict[str, Any]) -> Arm:
    links, limits, base, thickness = scene["arm"]
    make = Arm.from_chain if isinstance(links, str) else Arm
    return make(links, limits, base, thickness=thickness)
