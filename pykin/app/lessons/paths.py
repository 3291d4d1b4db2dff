"""Paths: follow a curve with the tip, within speed and acceleration limits."""

from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import pairwise
from math import atan2, degrees, dist, pi

from pykin.app import blocks, drawing, editing, shapes, sketching
from pykin.app.action import Action, with_field
from pykin.app.answer import start_pose
from pykin.app.blocks import Block
from pykin.app.display import entry
from pykin.app.lesson import Figure, Page
from pykin.app.moving import QUANTITIES, Moves, paces
from pykin.app.obstacles import AmongObstacles, colour_of, obstacle_controls, obstacle_shapes
from pykin.app.shapes import XY, Shape
from pykin.formats.angles_table import write_angles
from pykin.formats.scene import Scene
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles
from pykin.model.errors import PykinError
from pykin.model.obstacles import Circle
from pykin.model.work import quietly
from pykin.motion.following import following
from pykin.motion.joint_path import JointPath
from pykin.motion.space import between
from pykin.motion.timing import scheduling
from pykin.motion.trajectory import Trajectory

SAMPLES = 160


@dataclass
class _Worked:
    """All that does not change while the motion plays."""

    path: JointPath
    marks: list[Shape]
    motion: Trajectory | None = None
    trace: list[XY] = field(default_factory=list)
    plots: list[Block] = field(default_factory=list)


class Paths(AmongObstacles):
    instruction = (
        "Drag to draw a path and play it. The bow is what turning each joint evenly would draw."
    )

    def __init__(self) -> None:
        self.tool = ""
        self.time: float | None = None  # None is the end.
        self.absolute = False
        self.problem: object = None
        self.worked: _Worked | None = None
        self.plots: list[Block] = []
        self.moves: Moves | None = None

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if scene.path or scene.profile != "none":
            return scene
        return sketching.with_example(
            editing.with_two_links(scene, keep_arm or bool(scene.obstacles)), "line"
        )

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

    def on_time(self, page: Page, action: Action) -> None:
        self.time = max(0.0, action.number())

    def on_swap(self, page: Page, action: Action) -> Scene:
        return page.scene._replace(
            elbow="up" if page.scene.elbow == "down" else "down",
            angles=(),
            target=page.answer.target,
        )

    def on_branch(self, page: Page, action: Action) -> Scene | None:
        return None if action.value == page.scene.elbow else self.on_swap(page, action)

    def on_pace(self, page: Page, action: Action) -> Scene:
        name = "speed" if action.subject == "speed" else "accel"
        return with_field(page.scene, name, round(degrees(action.angle(page.scene)), 9))

    def on_absolute(self, page: Page, action: Action) -> None:
        self.absolute = action.value is True

    def on_table(self, page: Page, action: Action) -> dict[str, str]:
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
        return {"name": "angles.csv", "type": "text/csv", "text": text}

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
                job = page.jobs.want("path", problem, lambda: _work(page), eager=True)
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
        panel = [
            _tools(tool),
            *[blocks.row(blocks.button("points", "Add a point"))] * (tool == "polyline"),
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


def _work(page: Page) -> Generator[None, None, _Worked]:
    scene, show = page.scene, page.show
    assert scene.path is not None
    kind, rows = scene.path
    work = following(
        scene.arm,
        Circle(*rows[0]) if kind == "circle" else rows,
        f"elbow-{scene.elbow}",
        None,
        scene.tolerance,
        scene.obstacles,
    )
    path = yield from quietly(work)
    worked = _Worked(path, _problem_marks(path))
    if not path.ok:
        return worked
    if kind == "polyline" and len(rows) <= sketching.FEW_POINTS:
        worked.marks += _bows(page, path)
    worked.motion = motion = yield from scheduling(path, *paces(scene))
    count = min(max(SAMPLES, 2 * len(rows)), 600)
    times, states = [motion.duration * i / count for i in range(count + 1)], []
    for time in times:
        states.append(motion.at(time))
        worked.trace.append(
            tuple(
                round(v, show.decimals + 1) for v in joint_points(scene.arm, states[-1].angles)[-1]
            )
        )
        yield
    for part in range(len(QUANTITIES)):
        for slides in sorted(set(scene.slides)):  # Angles and lengths cannot share a scale.
            worked.plots.append(_plot(page, times, [state[part] for state in states], part, slides))
            yield
    return worked


def _plot(page: Page, times: list[float], rows: list[Angles], part: int, slides: bool) -> Block:
    show, (name, per) = page.show, QUANTITIES[part]
    joints = [joint for joint, it in enumerate(show.slides) if it == slides]
    scale, decimals = (1.0, show.decimals) if slides else (show.half_turn / pi, 3)
    step, is_few = 1 + len(joints) // 12, len(show.slides) <= drawing.FEW
    curves = [[round(scale * row[joint], decimals) for row in rows[::step]] for joint in joints]
    series = [
        {
            "q": f"j{joint + 1}" if is_few else colour_of(joint),
            "dash": joint % 5 if is_few else 0,
            "text": f"$q_{joint + 1}$" if is_few else "",
            "points": [
                (round(time, 3), value) for time, value in zip(times[::step], curve, strict=True)
            ],
        }
        for joint, curve in zip(joints, curves, strict=True)
    ]
    least, most = min(map(min, curves)), max(map(max, curves))
    pad, unit = (most - least) / 10 or 1.0, ("length" if slides else show.unit) + per
    box = 0, times[-1] or 1, least - pad, most + pad
    return blocks.plot(f"{name} ({unit})", "s", series, box=box, look="low")


def _problem_marks(path: JointPath) -> list[Shape]:
    marks, named = [], set()
    for problem in path.problems[:30]:
        q = "bow" if problem.kind == "singular" else "bad"
        points = [path.points[i][:2] for i in problem.samples[:: 1 + len(problem.samples) // 200]]
        marks += [
            shapes.line([*points, problem.end], q, "band"),
            shapes.dot(problem.start, q, "cross"),
        ]
        if problem.kind not in named:
            named.add(problem.kind)
            words = {"singular": "near a singularity", "blocked": "collides"}.get(
                problem.kind, problem.kind.replace("-", " ")
            )
            marks.append(
                shapes.label(points[len(points) // 2], words, q, (-3 if q == "bow" else 1) * pi / 4)
            )
    return marks


def _bows(page: Page, path: JointPath) -> list[Shape]:
    """Where the tip would go if the joints just turned evenly from each point to the next."""
    curves = [
        [
            joint_points(path.arm, between(path.angles[a], path.angles[b], i / 24))[-1]
            for i in range(25)
        ]
        for a, b in pairwise(path.given)
    ]
    if not curves:
        return []
    miss, widest = max(
        (dist(curve[12], shapes.middle(curve[0], curve[-1])), curve) for curve in curves
    )
    (x, y), (cx, cy) = widest[12], shapes.middle(widest[0], widest[-1])
    words = f"joint interpolation: off by {page.show.length(miss)}"
    label = shapes.label((x, y), words, "bow", atan2(y - cy, x - cx), 8)
    return [*(shapes.line(curve, "bow") for curve in curves), label]
