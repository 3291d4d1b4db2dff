"""Practice: a student's own function beside the right answer.

The code runs in another worker (`pykin.app.runner`). Only what it returned comes here.
"""

from math import atan2, pi

from pykin.app.actions.action import Action, Handlers
from pykin.app.lessons.lesson import Lesson
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.figure import Figure
from pykin.app.view.shapes import Shape
from pykin.kinematics.jacobian import jacobian
from pykin.model.checks import items, number
from pykin.model.errors import PykinError
from pykin.model.text import counted
from pykin.scene.changes import with_field
from pykin.scene.model import LARGEST, MOST_LINKS, Scene
from pykin.scene.presets import with_arm_of, with_preset
from pykin.teach.exercises import EXERCISES, Exercise, Rows

_SCRATCH = """\
# arm, angles and target are those on the stage.
result = pykin.inverse(arm, *target)
print(result)
"""


class Practice(Lesson):
    instruction = (
        "Write the function, and press Run to see its answer on the stage. Then press Check."
    )

    def __init__(self) -> None:
        self.rows: Rows = []
        self.verdict: tuple[str, str] | None = None

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        return scene if keep_arm else _suited(scene)

    def actions(self) -> Handlers:
        return {
            "exercise": self.on_exercise,
            "suit": self.on_suit,
            "code": self.on_code,
            "student": self.on_student,
            "case": self.on_case,
        }

    def on_exercise(self, page: Page, action: Action) -> Scene:
        self.rows, self.verdict = [], None
        scene = with_field(page.scene, "exercise", action.value)._replace(code="")
        return scene if scene.lock else _suited(scene)

    def on_suit(self, page: Page, action: Action) -> Scene:
        return _suited(page.scene)

    def on_code(self, page: Page, action: Action) -> Scene:
        return with_field(page.scene, "code", action.value)

    def on_student(self, page: Page, action: Action) -> Scene:
        """Take what the runner made of the scene. Without that, the student's arm goes away."""
        outcome = action.value if isinstance(action.value, dict) else {}
        self.rows, self.verdict = [], None
        if "fault" in outcome:
            self.verdict = "not-found", f"Your function fails here. {outcome['fault']}"
        elif "rows" in outcome:
            rows = (items(row, "a row", 1000) for row in items(outcome["rows"], "the rows", 1000))
            self.rows = [
                tuple(min(max(number(v, "a value"), -LARGEST), LARGEST) for v in row)
                for row in rows
            ]
            self.verdict = "solved", "Your function agrees here. Move the target, or press Check."
            if miss := outcome.get("miss"):
                self.verdict = "not-found", f"Your function misses here. {miss}"
        return page.scene

    def on_case(self, page: Page, action: Action) -> Scene:
        """Put one of the exercise's cases on the stage."""
        task = EXERCISES.get(page.scene.exercise)
        if task is None:
            raise PykinError("The scratch pad has no cases.")
        if page.scene.lock:
            return page.scene
        lengths, values, _ = task.cases[action.index(len(task.cases))]
        case = Scene(lengths, target=values) if task.is_inverse else Scene(lengths, angles=values)
        return with_arm_of(page.scene, case)

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        task = EXERCISES.get(scene.exercise)
        options = [
            *((name, it.title) for name, it in EXERCISES.items()),
            ("scratch", "Scratch pad"),
        ]
        heading = answer.tip.angle if scene.heading is None else scene.heading
        editor = {
            "kind": "editor",
            "id": "code",
            "name": scene.exercise,
            "value": scene.code,
            "starter": task.starter if task else _SCRATCH,
            "scene": {
                "arm": [
                    scene.chain or scene.lengths,
                    scene.arm.limits,
                    scene.base,
                    scene.thickness,
                ],
                "angles": answer.pose.angles,
                "target": [*answer.target, heading][: 3 if task else max(2, len(scene.target))],
            },
        }
        words = (
            task.task if task else "Any Python: the standard library, pykin, NumPy and Matplotlib."
        )
        panel = [
            blocks.choice("exercise", "Exercise", scene.exercise, options, "menu"),
            blocks.text(words),
        ]
        fits = task is not None and _suits(scene, task)
        if task and not fits:
            links = counted(task.links, "straight link") if task.links else "straight links"
            need = f"This exercise can only drive an arm of {links} on joints that turn."
            panel.append(blocks.text(need, "warning"))
            if not scene.lock:
                panel.append(blocks.row(blocks.button("suit", "Use such an arm")))
        theirs = _drawn(page, task, self.rows) if task and fits and self.rows else []
        others = drawing.other_arms(page) if task is None or task.is_inverse else []
        drawn = [*others, *drawing.chosen_arm(page), *theirs, *drawing.target_marks(page)]
        figure = Figure(drawn, [*panel, editor], (fits and self.verdict) or _waiting(task))
        if task is None:
            figure.instruction = (
                "Write any Python, with the arm on the stage at hand, and press Run."
            )
        return figure


def _waiting(task: Exercise | None) -> tuple[str, str]:
    if task is None:
        return "working", "Scratch pad: your code gets this arm, its angles and its target."
    return "working", f"{task.title}: your {task.name} has no answer on the stage yet. Press Run."


def _drawn(page: Page, task: Exercise, rows: Rows) -> list[Shape]:
    """The student's answer: their poses, the joints that they placed, or their columns."""
    arm = page.scene.arm
    if task.is_jacobian:
        return _columns(page, rows)
    if task.is_inverse:
        poses = (pose for pose in rows[:8] if len(pose) == len(arm))
        bodies = [shapes.arm(arm, pose, "student", part="student") for pose in poses]
    else:
        points = [arm.base.transform((*row, 0.0, 0.0)[:2]) for row in [(), *rows]]
        bodies = [{"kind": "arm", "points": points, "role": "student", "part": "student"}]
    return bodies + [
        shapes.label(it["points"][-1], "yours", "target", pi / 4, 18) for it in bodies[:1]
    ]


def _columns(page: Page, rows: Rows) -> list[Shape]:
    """The student's columns as arrows, over the right ones as bands."""
    tip = page.answer.tip
    frame = page.scene.base._replace(x=tip.x, y=tip.y)
    xs, ys, _ = jacobian(page.scene.arm, page.answer.pose.angles)
    drawn = []
    for i, (x, y) in enumerate(zip(xs, ys, strict=True), 1):
        end = tip.x + 0.4 * x, tip.y + 0.4 * y
        drawn.append(shapes.line([tip[:2], end], f"j{i}", "band"))
        if i <= drawing.FEW:
            drawn.append(shapes.label(end, f"$J_{i}$", f"j{i}", atan2(y, x)))
    ends = [
        frame.transform((0.4 * x, 0.4 * y))
        for x, y in zip(rows[0], rows[1 % len(rows)], strict=False)
    ]
    drawn += [shapes.line([tip[:2], end], "target", "arrow") for end in ends[:MOST_LINKS]]
    return drawn + [shapes.label(end, "yours", "target", -pi / 2) for end in ends[:1]]


def _suits(scene: Scene, task: Exercise) -> bool:
    return task.links in (0, len(scene.lengths)) and not scene.arm.chain


def _suited(scene: Scene) -> Scene:
    """Return the scene with an arm of as many links as its exercise needs."""
    task = EXERCISES.get(scene.exercise)
    if task is None or _suits(scene, task):
        return scene
    return with_preset(scene, "Two links" if task.links < 3 else "Three links")
