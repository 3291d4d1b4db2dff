"""Solver: five iterative methods, a step at a time."""

from math import atan2, log10
from typing import NamedTuple

from pykin.app.actions.action import Action, Handlers
from pykin.app.lessons.lesson import Lesson
from pykin.app.state.display import entry
from pykin.app.state.page import Page
from pykin.app.view import blocks, controls, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.shapes import Shape
from pykin.ik.iterative import METHODS, Trace, iterate
from pykin.ik.result import solution_in
from pykin.kinematics.forward import forward
from pykin.model.angles import travel, wrap
from pykin.model.chain_arm import StraightArm, straight_of
from pykin.model.text import counted
from pykin.scene.changes import with_field
from pykin.scene.defaults import start_pose
from pykin.scene.model import Scene
from pykin.teach.derivation import Equation, Step
from pykin.teach.notation import Notation, column

STEPS = 30
MOST_GHOSTS = 10


class _Method(NamedTuple):
    title: str
    note: str
    formula: str = ""


_METHODS = {
    "transpose": _Method(
        "Jacobian transpose",
        "Slide downhill on the error $e$. It needs no inverse, but it zigzags.",
        r"\alpha J^\top e",
    ),
    "newton": _Method(
        "Newton",
        "Take all of the linear model's step: quick when close, wild near a singularity.",
        r"J^{+} e",
    ),
    "damped": _Method(
        "Damped least squares",
        "Newton's step, held back by the damping $λ$ (a share of the reach): slower, and calm.",
        r"J^\top (J J^\top + \lambda^2 I)^{-1} e",
    ),
    "ccd": _Method(
        "Cyclic coordinate descent",
        "From the last joint to the first, turn each one so that the tip points at the target.",
    ),
    "fabrik": _Method(
        "FABRIK",
        "Pull the chain by its tip onto the target, then by its first joint back onto the base.",
    ),
}


class Solver(Lesson):
    instruction = "Choose a method, and step it from the start to the target."

    def __init__(self) -> None:
        self.step: int | None = None  # None is the last one.
        self.traces: dict[str, tuple[object, Trace]] = {}

    def actions(self) -> Handlers:
        return {
            "iteration": self.on_iteration,
            "method": self.on_method,
            "straight": self.on_straight,
            "restart": self.on_restart,
        }

    def on_iteration(self, page: Page, action: Action) -> Scene:
        self.step = max(0, round(action.number()))
        return page.scene

    def on_method(self, page: Page, action: Action) -> Scene:
        return with_field(page.scene, "method", action.subject)

    def on_straight(self, page: Page, action: Action) -> Scene:
        """Start stretched out through the target, where the Jacobian offers nothing."""
        arm, start = page.scene.arm, start_pose(page.scene)
        if any(arm.slides):
            return page.scene._replace(start=(*start[:1], *[0.0] * (len(arm) - 1)))
        plain, (x, y) = straight_of(arm) or arm, page.answer.target
        aim = wrap(atan2(y - plain.base.y, x - plain.base.x) - plain.base.angle)
        pose = (aim, *[0.0] * (len(arm) - 1))
        return page.scene._replace(
            start=plain.values(pose) if isinstance(plain, StraightArm) else pose
        )

    def on_restart(self, page: Page, action: Action) -> Scene:
        return page.scene._replace(start=())

    def figure(self, page: Page) -> Figure:
        scene = page.scene
        traces = self._traces(page)
        trace = traces[scene.method]
        last = len(trace.poses) - 1
        step = last if self.step is None else min(self.step, last)
        damping = blocks.field(
            "number:damping", "$λ$", entry(scene.damping, 2), "Damping", q="damped"
        )
        panel = [
            _comparison(page, traces),
            _errors(page, traces, step),
            blocks.player("iteration", step, last, 1, 4, f"step {step}", name="Iteration"),
            blocks.steps([_worked(page, trace, step)]),
        ]
        if scene.method == "damped":
            panel.append(blocks.slider(damping, scene.damping, 0, 1, 0.01))
        panel += [
            blocks.row(
                blocks.button("straight", "Start from a straight arm"),
                blocks.button("restart", "Start bent"),
            ),
            blocks.fold(
                "start",
                "The start's angles",
                page.open_folds,
                lambda: controls.joint_sliders(page, "start", start_pose(scene)),
            ),
        ]
        return Figure(_poses(page, trace, step), panel, _status(page, trace, step))

    def _traces(self, page: Page) -> dict[str, Trace]:
        """During a drag, each frame has time for the chosen method and the stalest other one."""
        scene = page.scene
        problem = scene.arm, *page.answer.target, start_pose(scene)
        key = problem, scene.damping
        stale = [
            name for name, (old, _) in self.traces.items() if old != key and name != scene.method
        ]
        if stale:
            self.step = None
        missing = [name for name in METHODS if name not in self.traces]
        for name in scene.method, *missing, *(stale[:1] if page.live else stale):
            if self.traces.get(name, (None,))[0] != key:
                self.traces.pop(name, None)
                self.traces[name] = key, iterate(*problem, name, damping=scene.damping, steps=STEPS)
        return {name: self.traces[name][1] for name in METHODS}


def _status(page: Page, trace: Trace, step: int) -> tuple[str, str]:
    arm, last = page.scene.arm, len(trace.poses) - 1
    name, error = _METHODS[page.scene.method].title, page.show.size(trace.errors[step])
    if step < last:
        return "working", f"{name}, step {step}: the tip is {error} from the target."
    if trace.outcome == "converged":
        return "solved", f"{name} converged: after {counted(last, 'step')} the error is {error}."
    stopped = [i for i, q in enumerate(trace.poses[-1]) if q in (arm.lower[i], arm.upper[i])]
    if not page.answer.solutions:
        why = page.answer.reason
    elif stopped:
        why = f"Joint {stopped[0] + 1} is on its limit, and the method cannot see a way round."
    elif trace.outcome == "stuck":
        why = "The arm is in line with the target, a singularity: no small turn brings it closer."
    else:
        why = ""
    outcome = "is stuck" if trace.outcome == "stuck" else f"has not converged in {last} steps"
    return "not-found", f"{name} {outcome}: the error is {error}. {why}".strip()


def _worked(page: Page, trace: Trace, step: int) -> Step:
    """The method, with the numbers of the step that it takes from here. At the end, the first."""
    scene, n = page.scene, Notation(page.scene.arm, page.scene.units)
    step %= max(1, len(trace.poses) - 1)
    before, after = trace.poses[step], trace.poses[min(step + 1, len(trace.poses) - 1)]
    (x, y), tip = page.answer.target, forward(scene.arm, before)
    turns = enumerate(travel(before, after, scene.arm.stops), 1)
    change = column(n.value(i, turn) for i, turn in turns) if len(before) <= 4 else r"\cdots"
    title, note, formula = _METHODS[scene.method]
    equations = (
        Equation(
            f"e_{{{step}}}", r"\text{target} - \text{tip}", "", n.point((x - tip.x, y - tip.y))
        ),
        Equation(rf"\Delta q_{{{step}}}", formula, "", change),
    )
    return Step(title, note, equations, scene.method)


def _poses(page: Page, trace: Trace, step: int) -> list[Shape]:
    arm, method = page.scene.arm, page.scene.method
    moving = [i for i in range(1, step) if trace.errors[i] > 2e-3 * arm.size]
    ghosts = [shapes.arm(arm, trace.poses[i], "ghost", q=method) for i in moving[-MOST_GHOSTS:]]
    pose = trace.poses[step]
    if trace.outcome == "converged" and step == len(trace.poses) - 1:
        body = shapes.solution(arm, solution_in(arm, pose), "chosen")
    else:
        body = shapes.arm(arm, pose, "chosen", part="iterate")
    start, *handles = drawing.start_arm(page)
    target = shapes.handle("target", page.answer.target, "Target", "target", "target")
    return [*ghosts, start, *drawing.limit_arcs(page, pose), body, *handles, target]


def _comparison(page: Page, traces: dict[str, Trace]) -> Block:
    rows = [
        blocks.cells(
            _METHODS[name].title,
            {"converged": str(len(trace.poses) - 1), "stuck": "stuck"}.get(
                trace.outcome, f"> {STEPS}"
            ),
            page.show.size(trace.errors[-1]),
            id=f"method:{name}",
            chosen=name == page.scene.method,
            q=name,
            dash=_dash(name),
        )
        for name, trace in traces.items()
    ]
    return blocks.table("Methods", [("Method", ""), ("Steps", ""), ("Error", "")], rows)


def _errors(page: Page, traces: dict[str, Trace], step: int) -> Block:
    top = round(log10(page.scene.arm.size) + 0.8)
    floor = 10.0 ** (top - 10)
    series = [
        {
            "q": name,
            "dash": _dash(name),
            "bold": name == page.scene.method,
            "points": [(i, round(log10(max(e, floor)), 2)) for i, e in enumerate(_plotted(trace))],
        }
        for name, trace in traces.items()
    ]
    box = 0, STEPS, top - 10, top
    return blocks.plot("Distance from the target", "step", series, box=box, log=True, cursor=step)


def _plotted(trace: Trace) -> tuple[float, ...]:
    """A method that is stuck keeps its error for all the steps that are left."""
    return trace.errors + trace.errors[-1:] * (STEPS if trace.outcome == "stuck" else 0)


def _dash(method: str) -> int:
    return (list(METHODS).index(method) + 3) % 5
