"""Follow and time a scene's path, in slices, and draw what came of it."""

from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import pairwise
from math import atan2, dist, pi

from pykin.app.lessons.paths import sketching
from pykin.app.lessons.paths.moving import QUANTITIES
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.obstacles import colour_of
from pykin.app.view.shapes import XY, Shape
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles
from pykin.model.obstacles import Circle
from pykin.model.work import quietly
from pykin.motion.following import following
from pykin.motion.joint_path import JointPath
from pykin.motion.space import between
from pykin.motion.timing import scheduling
from pykin.motion.trajectory import Trajectory
from pykin.scene.defaults import paces

SAMPLES = 160


@dataclass
class Worked:
    """All that does not change while the motion plays."""

    path: JointPath
    marks: list[Shape]
    motion: Trajectory | None = None
    trace: list[XY] = field(default_factory=list)
    plots: list[Block] = field(default_factory=list)


def work_on(page: Page) -> Generator[None, None, Worked]:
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
    worked = Worked(path, _problem_marks(path))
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
