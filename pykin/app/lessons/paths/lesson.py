"""Paths: follow a curve with the tip, within speed and acceleration limits."""

from math import degrees

from pykin.app.actions.action import Action, Handlers
from pykin.app.actions.obstacles import OBSTACLE_ACTIONS
from pykin.app.lessons.lesson import Lesson
from pykin.app.lessons.paths import sketching
from pykin.app.lessons.paths.moving import Moves
from pykin.app.lessons.paths.working import Worked, work_on
from pykin.app.state.display import entry
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.obstacles import obstacle_controls, obstacle_shapes
from pykin.app.view.shapes import Shape
from pykin.formats.angles_table import write_angles
from pykin.kinematics.forward import joint_points
from pykin.model.errors import PykinError
from pykin.scene.changes import with_field
from pykin.scene.defaults import paces, start_pose
from pykin.scene.model import Scene
from pykin.scene.presets import with_two_links


class Paths(Lesson):
    heeds_obstacles = True
    instruction = (
        "Drag to draw a path and play it. The bow is what turning each joint evenly would draw."
    )

    def __init__(self) -> None:
        self.tool = ""
        self.time: float | None = None  # None is the end.
        self.absolute = False
        self.problem: object = None
        self.worked: Worked | None = None
        self.plots: list[Block] = []
        self.moves: Moves | None = None

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if scene.path or scene.profile != "none":
            return scene
        return sketching.with_example(
            with_two_links(scene, keep_arm or bool(scene.obstacles)), "line"
        )

    def actions(self) -> Handlers:
        return {
            **OBSTACLE_ACTIONS,
            "tool": self.on_tool,
            "profile": self.on_profile,
            "draw": self.on_draw,
            "point": self.on_point,
            "points": self.on_points,
            "time": self.on_time,
            "swap": self.on_swap,
            "branch": self.on_branch,
            "pace": self.on_pace,
            "absolute": self.on_absolute,
            "table": self.on_table,
        }

    def on_tool(self, page: Page, action: Action) -> Scene:
        if action.text == "move":
            return page.scene._replace(profile="trapezoid")
        is_back = page.scene.profile != "none" and action.text == self._tool(page.scene)
        keeps = is_back and page.scene.path is not None
        scene = page.scene if keeps else sketching.with_example(page.scene, action.text)
        self.tool = action.text
        return scene._replace(profile="none")

    def on_profile(self, page: Page, action: Action) -> Scene:
        return with_field(page.scene, "profile", action.subject)

    def on_draw(self, page: Page, action: Action) -> Scene:
        self.tool = self._tool(page.scene)
        return sketching.drawn(page.scene, self.tool, action)

    def on_point(self, page: Page, action: Action) -> Scene:
        return sketching.with_point_moved(page.scene, action)

    def on_points(self, page: Page, action: Action) -> Scene:
        return sketching.with_point_count(page.scene, action)

    def on_time(self, page: Page, action: Action) -> Scene:
        self.time = max(0.0, action.number())
        return page.scene

    def on_swap(self, page: Page, action: Action) -> Scene:
        return page.scene._replace(
            elbow="up" if page.scene.elbow == "down" else "down",
            angles=(),
            target=page.answer.target,
        )

    def on_branch(self, page: Page, action: Action) -> Scene:
        return page.scene if action.value == page.scene.elbow else self.on_swap(page, action)

    def on_pace(self, page: Page, action: Action) -> Scene:
        name = "speed" if action.subject == "speed" else "accel"
        return with_field(page.scene, name, round(degrees(action.angle(page.scene)), 9))

    def on_absolute(self, page: Page, action: Action) -> Scene:
        self.absolute = action.value is True
        return page.scene

    def on_table(self, page: Page, action: Action) -> Scene:
        """A row for each of the path's own points, or for each sample of a circle."""
        if self.worked is None or page.scene.path is None:
            raise PykinError("The path has not been checked yet.")
        path, is_circle = self.worked.path, page.scene.path.kind == "circle"
        for problem in path.problems:
            first, after = path.points_within(problem)
            if problem.kind != "singular" and (is_circle or first < after):
                raise PykinError(
                    problem.message if is_circle else f"Point {first + 1}: {problem.message}"
                )
        rows = range(len(path.points)) if is_circle else path.given
        read, others = page.table
        text = write_angles(
            (path.points[i] for i in rows),
            (path.angles[i] for i in rows),
            absolute=self.absolute,
            arm=path.arm,
            others=others if read == page.scene.path else (),
        )
        page.reply["download"] = {"name": "angles.csv", "type": "text/csv", "text": text}
        return page.scene

    def figure(self, page: Page) -> Figure:
        return self._path(page) if page.scene.profile == "none" else self._move(page)

    def _move(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        problem = (
            scene.arm,
            start_pose(scene),
            answer.pose,
            paces(scene),
            scene.profile,
            scene.units,
        )
        if self.moves is None or problem != self.problem:
            self.problem, self.time, self.moves = problem, None, Moves(page)
        moves, duration = self.moves, self.moves.chosen.duration
        time = duration if self.time is None else min(self.time, duration)
        panel = [
            _tools("move"),
            moves.table(),
            _player(time, duration),
            *(plot | {"cursor": time} for plot in moves.plots),
            moves.working(),
            blocks.fold("pace", "Speed and acceleration", page.open_folds, lambda: _paces(page)),
        ]
        status = ("solved", moves.words()) if answer.solutions else None
        instruction = "Drag the start or the target, and compare three ways to move between them."
        return Figure(
            [*obstacle_shapes(page), *moves.shapes(page, time)], panel, status, instruction
        )

    def _path(self, page: Page) -> Figure:
        scene, arm = page.scene, page.scene.arm
        problem = (
            arm,
            scene.path,
            scene.elbow,
            scene.obstacles,
            scene.speed,
            scene.accel,
            scene.tolerance,
            scene.units,
        )
        if problem != self.problem:
            self.problem, self.time = problem, None
        status, self.worked = ("working", "No path yet: drag on the stage to draw one."), None
        outline: list[Shape] = []
        handles: list[Shape] = []
        if scene.path:
            status = "working", "Checking the path."
            if not page.live or page.jobs.has("path", problem):  # Not while it is being drawn.
                job = page.jobs.want("path", problem, lambda: work_on(page), eager=True)
                self.worked = job.value
                status = ("not-found", job.problem) if job.problem else status
            line, handles = sketching.path_shapes(scene.path)
            outline = [line]
        drawn, time, duration = [*obstacle_shapes(page), *outline], 0.0, 0.0
        pose = page.answer.pose.angles
        if worked := self.worked:
            errors = [p for p in worked.path.problems if p.kind != "singular"]
            status = errors[0].kind if errors else "solved", worked.path.reason
            pose, self.plots = (
                worked.path.angles[max(errors[0].samples[0] - 1, 0) if errors else 0],
                worked.plots,
            )
            drawn += worked.marks
            if worked.motion:
                duration = worked.motion.duration
                time = duration if self.time is None else min(self.time, duration)
                pose = worked.motion.at(time).angles
                done = worked.trace[: int(len(worked.trace) * time / (duration or 1))]
                drawn.append(shapes.line([*done, joint_points(arm, pose)[-1]], "path", "bold"))
        drawn += [
            *drawing.limit_arcs(page, pose),
            shapes.arm(arm, pose, "chosen", part="moving", width=arm.thickness),
            *handles,
        ]
        tool = self._tool(scene)
        panel = [_tools(tool)]
        if tool == "polyline":
            panel.append(blocks.row(blocks.button("points", "Add a point")))
        panel += [
            _player(time, duration),
            # While a new path is checked the last plots stay, or the panel would jump.
            *(plot | {"cursor": time} for plot in self.plots),
            blocks.fold(
                "pace", "Branch, speed and tolerance", page.open_folds, lambda: _settings(page)
            ),
            blocks.fold("table", "Point tables", page.open_folds, self._tables),
            blocks.fold("obstacles", "Obstacles", page.open_folds, lambda: obstacle_controls(page)),
        ]
        return Figure(drawn, panel, status, canvas="draw")

    def _tool(self, scene: Scene) -> str:
        """The chosen tool, unless a path from elsewhere could not have been drawn with it."""
        natural = sketching.tool_for(scene.path)
        keeps = self.tool in ("polyline", "freehand") and natural != "circle"
        return self.tool if keeps else natural

    def _tables(self) -> list[Block]:
        return [
            blocks.text(
                "Open, drop or paste a table of x, y and perhaps heading. Angles are in degrees.",
                "quiet",
            ),
            blocks.toggle("absolute", "Absolute angles, for motors on the base", self.absolute),
            blocks.row(
                blocks.button("pick", "Open a table…"),
                blocks.button("table", "Save the joint angles"),
            ),
        ]


def _tools(tool: str) -> Block:
    options = ((name, name.title()) for name in (*sketching.TOOLS, "move"))
    return blocks.choice("tool", "Kind of path", tool, options)


def _player(time: float, duration: float) -> Block:
    step = duration / 400 or 0.01
    return blocks.player("time", time, duration, step, 1, f"{time:.2f} s", name="Time")


def _settings(page: Page) -> list[Block]:
    scene = page.scene
    names = ("Slide out", "Slide back") if any(scene.slides) else ("Elbow-down", "Elbow-up")
    tolerance = entry(scene.tolerance or scene.arm.size / 1000)
    return [
        blocks.choice("branch", "Branch", scene.elbow, zip(("down", "up"), names, strict=True)),
        *_paces(page),
        blocks.row(blocks.field("number:tolerance", "Tolerance", tolerance, "Tolerance")),
    ]


def _paces(page: Page) -> list[Block]:
    scene, show, rows = page.scene, page.show, []
    for field_name, noun, per in ("speed", "speed", "/s"), ("accel", "acceleration", "/s²"):
        text, label = entry(show.in_units(getattr(scene, field_name))), f"Joint {noun}"
        action, unit = f"pace:{field_name}", show.unit + per
        rows.append(blocks.row(blocks.field(action, label, text, f"{label} limit", unit=unit)))
    if any(scene.slides):
        words = f"For a slide, a length of {show.length(scene.arm.size / 2)} counts as a radian."
        rows.append(blocks.text(words, "quiet"))
    return rows
