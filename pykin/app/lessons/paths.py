"""Paths: follow a curve with the tip, within speed and acceleration limits."""

from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import pairwise
from math import atan2, degrees, dist, pi

from pykin.app import blocks, drawing, editing, shapes, sketching
from pykin.app.action import Action, with_field
from pykin.app.blocks import Block
from pykin.app.display import entry
from pykin.app.lesson import Figure, Page
from pykin.app.obstacles import AmongObstacles, colour_of, obstacle_controls, obstacle_shapes
from pykin.app.shapes import XY, Shape
from pykin.formats.points import write_angles
from pykin.formats.scene import Scene
from pykin.kinematics.forward import joint_points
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

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if scene.path:
            return scene
        return sketching.with_example(
            editing.with_two_links(scene, keep_arm or bool(scene.obstacles)), "line"
        )

    def on_tool(self, page: Page, action: Action) -> Scene:
        scene = sketching.with_example(page.scene, action.text)
        self.tool = action.text
        return scene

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
        text = write_angles(
            (path.points[i] for i in rows), (path.angles[i] for i in rows), absolute=self.absolute
        )
        return {"name": "angles.csv", "type": "text/csv", "text": text}

    def figure(self, page: Page) -> Figure:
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
            blocks.choice(
                "tool", "Kind of path", tool, ((name, name.title()) for name in sketching.TOOLS)
            ),
            *[blocks.row(blocks.button("points", "Add a point"))] * (tool == "polyline"),
            blocks.player(
                "time", time, duration, duration / 400 or 0.01, 1, f"{time:.2f} s", name="Time"
            ),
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


def _settings(page: Page) -> list[Block]:
    scene, show = page.scene, page.show
    speed, accel = (entry(show.in_units(value)) for value in (scene.speed, scene.accel))
    tolerance = entry(scene.tolerance or scene.arm.reach / 1000)
    return [
        blocks.choice(
            "branch", "Branch", scene.elbow, [("down", "Elbow-down"), ("up", "Elbow-up")]
        ),
        blocks.row(
            blocks.field(
                "pace:speed", "Joint speed", speed, "Joint speed limit", unit=f"{show.unit}/s"
            )
        ),
        blocks.row(
            blocks.field(
                "pace:accel",
                "Joint acceleration",
                accel,
                "Joint acceleration limit",
                unit=f"{show.unit}/s²",
            )
        ),
        blocks.row(blocks.field("number:tolerance", "Tolerance", tolerance, "Tolerance")),
    ]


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
    worked.motion = motion = yield from scheduling(path, scene.speed, scene.accel)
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
    scale = show.half_turn / pi
    shown = min(len(scene.lengths), 5)
    some = "" if shown == len(scene.lengths) else f", first {shown}"
    for part, (name, per) in enumerate(
        [("Position", ""), ("Velocity", "/s"), ("Acceleration", "/s²")]
    ):
        curves = [[round(scale * state[part][j], 3) for state in states] for j in range(shown)]
        series = [
            {
                "q": f"j{j + 1}" if shown == len(scene.lengths) else colour_of(j),
                "dash": j % 5,
                "text": f"$q_{j + 1}$",
                "points": [(round(t, 3), v) for t, v in zip(times, curve, strict=True)],
            }
            for j, curve in enumerate(curves)
        ]
        least, most = min(map(min, curves)), max(map(max, curves))
        pad = (most - least) / 10 or 1.0
        box = 0, motion.duration or 1, least - pad, most + pad
        worked.plots.append(
            blocks.plot(f"{name} ({show.unit}{per}){some}", "s", series, box=box, look="low")
        )
        yield
    return worked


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
