"""Practice: a student's own function beside the right answer.

The code runs in another worker (`pykin.app.runner`). Only what it returned comes here.
"""

from math import dist, pi

from pykin.app import blocks, drawing, editing, shapes
from pykin.app.action import Action, with_field
from pykin.app.lesson import Figure, Lesson, Page
from pykin.app.shapes import Shape
from pykin.formats.scene import LARGEST, MOST_LINKS, Scene
from pykin.kinematics.jacobian import jacobian
from pykin.model.checks import items, number
from pykin.model.errors import PykinError
from pykin.model.text import counted
from pykin.teach.exercises import EXERCISES, Exercise, Rows

_SCRATCH = """\
# arm, angles and target are those on the stage.
result = pykin.inverse(arm, *target)
print(result)
"""


class Practice(Lesson):
    instruction = "Write the function and press Run: it drives the dashed arm. Then press Check."

    def __init__(self) -> None:
        self.rows: Rows | None = None
        self.fault = ""

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        return scene if keep_arm else _suited(scene)

    def on_exercise(self, page: Page, action: Action) -> Scene:
        self.rows, self.fault = None, ""
        scene = with_field(page.scene, "exercise", action.value)._replace(code="")
        return scene if scene.lock else _suited(scene)

    def on_suit(self, page: Page, action: Action) -> Scene:
        return _suited(page.scene)

    def on_code(self, page: Page, action: Action) -> Scene:
        return with_field(page.scene, "code", action.value)

    def on_student(self, page: Page, action: Action) -> None:
        """Take what the student's function made of the scene: rows of numbers, words, or None."""
        self.rows, self.fault = None, action.value if isinstance(action.value, str) else ""
        if isinstance(action.value, list):
            rows = (items(row, "a row", 1000) for row in action.value[: MOST_LINKS + 1])
            self.rows = [
                tuple(min(max(number(v, "a value"), -LARGEST), LARGEST) for v in r) for r in rows
            ]

    def on_case(self, page: Page, action: Action) -> Scene | None:
        """Put one of the exercise's cases on the stage."""
        task = EXERCISES.get(page.scene.exercise)
        if task is None:
            raise PykinError("The scratch pad has no cases.")
        if page.scene.lock:
            return None
        lengths, values, _ = task.cases[action.index(len(task.cases))]
        case = Scene(lengths, target=values) if task.is_inverse else Scene(lengths, angles=values)
        return editing.with_arm_of(page.scene, case)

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
                "arm": [scene.lengths, scene.arm.limits, scene.base, scene.thickness],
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
        fits = task is not None and task.links in (0, len(scene.lengths))
        if task and not fits:
            panel.append(
                blocks.text(
                    f"To drive the arm, this needs one of {counted(task.links, 'link')}.", "warning"
                )
            )
            panel += [blocks.row(blocks.button("suit", "Use such an arm"))] * (not scene.lock)
        theirs, status = self._student(page, task) if task and fits else ([], None)
        others = drawing.other_arms(page) if task is None or task.is_inverse else []
        drawn = [*others, *drawing.chosen_arm(page), *theirs, *drawing.target_marks(page)]
        return Figure(drawn, [*panel, editor], status)

    def _student(self, page: Page, task: Exercise) -> tuple[list[Shape], tuple[str, str] | None]:
        rows, arm, answer = self.rows, page.scene.arm, page.answer
        if rows is None:
            return [], (
                "not-found",
                f"Your function failed here: {self.fault}",
            ) if self.fault else None
        if task.name == "jacobian":
            return _columns(page, rows), None
        if task.is_inverse:
            bodies = [
                shapes.arm(arm, pose, "student", part="student")
                for pose in rows
                if len(pose) == len(arm)
            ]
            if not bodies:
                return [], (
                    "not-found" if answer.solutions else "solved",
                    f"Your function finds no solution. {answer.reason}",
                )
        else:
            points = [arm.base.transform((*row, 0.0, 0.0)[:2]) for row in [(), *rows]]
            bodies = [{"kind": "arm", "points": points, "role": "student", "part": "student"}]
        tips = [body["points"][-1] for body in bodies]
        miss = max(dist(tip, answer.target if task.is_inverse else answer.tip[:2]) for tip in tips)
        label = shapes.label(tips[0], "yours", "target", pi / 4, 18)
        if miss < 1e-6 * arm.reach:
            return [*bodies, label], (
                "solved",
                f"Your function agrees here: {counted(len(bodies), 'pose')}, on the mark.",
            )
        return [*bodies, label], (
            "not-found",
            f"Your function misses here: its tip is {page.show.size(miss)} from its place.",
        )


def _columns(page: Page, rows: Rows) -> list[Shape]:
    """The student's columns as arrows, over the right ones as lines."""
    tip, frame = page.answer.tip, page.scene.base
    turned = frame._replace(x=tip.x, y=tip.y)
    xs, ys, _ = jacobian(page.scene.arm, page.answer.pose.angles)
    drawn = [
        shapes.line([tip[:2], (tip.x + 0.4 * x, tip.y + 0.4 * y)], f"j{i}", "bold")
        for i, (x, y) in enumerate(zip(xs, ys, strict=True), 1)
    ]
    for x, y, *_ in zip(*rows, strict=False) if len(rows) > 1 else ():
        drawn.append(
            shapes.line([tip[:2], turned.transform((0.4 * x, 0.4 * y))], "target", "arrow")
        )
    return drawn


def _suited(scene: Scene) -> Scene:
    """Return the scene with an arm of as many links as its exercise needs."""
    task = EXERCISES.get(scene.exercise)
    if task is None or task.links in (0, len(scene.lengths)):
        return scene
    return editing.with_preset(scene, "Two links" if task.links == 2 else "Three links")
