"""Copy as Python: a script that reproduces a scene and its figure with the library."""

from pykin.formats.numbers import neat_degrees, write_number
from pykin.model.angles import Angles
from pykin.model.obstacles import Circle, Obstacle
from pykin.scene.defaults import paces, start_pose
from pykin.scene.model import Scene
from pykin.teach.symbolic_arm import fits

_HEAD = """\
from math import radians

import matplotlib.pyplot as plt

import pykin
"""
_FIGURES = {
    "forward": [
        "print(pykin.teach.explain_forward(arm, angles))",
        "pykin.plot.frames(arm, angles, ax)",
    ],
    "inverse": ["print(pykin.teach.explain_inverse(arm, *target, near=angles))"],
}


def script_for(scene: Scene) -> str:
    """Return the script. A scene's title goes in as a string literal, so it stays text."""
    among = scene.lesson in ("redundancy", "obstacles", "paths") and scene.obstacles
    extra = ", obstacles=obstacles" if among else ""
    target = f"({_place(scene.target)})" if scene.target else "pykin.forward(arm, angles)[:2]"
    lines = [
        _HEAD,
        f"arm = {_arm(scene)}",
        *([f"obstacles = [{', '.join(map(_obstacle, scene.obstacles))}]"] if among else []),
        f"angles = {_values(scene, scene.angles)}",
        f"target = {target}",
        f"result = pykin.inverse(arm, *target, near=angles{extra})",
        "print(result)",
        "",
        "ax = pykin.plot.workspace(arm)",
        *_FIGURES.get(scene.lesson, []),
        *_lesson_lines(scene, extra),
    ]
    if scene.lesson == "inverse" and len(scene.lengths) in (2, 3) and not any(scene.slides):
        lines.append("pykin.plot.triangle(arm, result, ax)")
    elif scene.lesson != "forward":
        lines.append(f"pykin.plot.draw(arm, result, ax{extra})")
    if scene.title:
        lines.append(f"ax.figure.suptitle({scene.title!a}, parse_math=False)")
    return "\n".join([*lines, "plt.show()", ""])


def _lesson_lines(scene: Scene, extra: str) -> list[str]:
    links, start = len(scene.lengths), f"start = {_values(scene, start_pose(scene))}"
    trace = "ax.plot(*pykin.batch.forward(arm, {}).T[:2], {!r})"
    if scene.lesson == "velocity":
        given = {
            "rates": scene.rates and _values(scene, scene.rates),
            "accels": scene.accels and _values(scene, scene.accels),
            "velocity": scene.velocity,
            "acceleration": scene.acceleration,
            "force": scene.force,
        }
        options = "".join(f", {name}={value}" for name, value in given.items() if value)
        lines = [f"print(pykin.teach.explain_velocity(arm, angles{options}))"]
        if scene.symbols != "none" and fits(scene.arm):
            heading = scene.symbols == "pose"
            lines.append(f"print(pykin.teach.explain_jacobian(arm, angles, heading={heading}))")
        return lines
    if scene.lesson == "solver":
        call = (
            f"pykin.ik.iterate(arm, *target[:2], start, {scene.method!r}, damping={scene.damping})"
        )
        return [
            start,
            f"trace = {call}",
            "print(trace.outcome, trace.errors[-1])",
            trace.format("trace.poses", ".:"),
        ]
    if scene.lesson == "redundancy" and links == 3 and not any(scene.slides):
        return ["pykin.plot.family(arm, *target[:2], ax)"]
    if scene.lesson == "obstacles":
        lines = [
            start,
            f"motion = pykin.motion.plan(arm, start, *target{extra})",
            "print(motion.reason)",
        ]
        lines += ["if motion.ok:", "    " + trace.format("motion.angles", ":")]
        if extra and links > 1:
            lines.append("pykin.plot.configuration_space(arm, obstacles, result)")
        return lines
    limits = ", ".join(_values(scene, pace) for pace in paces(scene))
    if scene.lesson == "paths" and scene.profile != "none":
        move = f"pykin.motion.move(arm, start, angles, {limits}, {scene.profile!r})"
        return [start, f"motion = {move}", "print(motion)", "pykin.plot.joint_curves(motion)"]
    if scene.lesson == "paths" and scene.path:
        kind, rows = scene.path
        points = (
            f"pykin.Circle{rows[0]}"
            if kind == "circle"
            else f"[{', '.join(f'({_place(row)})' for row in rows)}]"
        )
        options = f"branch='elbow-{scene.elbow}', tolerance={scene.tolerance}"
        return [
            f"points = {points}",
            f"path = pykin.motion.follow(arm, points, {options}{extra})",
            "print(path.reason)",
            "ax.plot(*list(zip(*path.points))[:2], color='#bb1a63')",
            "if path.ok:",
            f"    pykin.plot.joint_curves(pykin.motion.schedule(path, {limits}))",
        ]
    return []


def _arm(scene: Scene) -> str:
    parts = [repr(scene.chain or list(scene.lengths))]
    if scene.limits:
        pairs = zip(scene.limits, scene.slides, strict=True)
        ranges = (
            f"({', '.join(map(write_number if slides else _angle, limit))})" if limit else "None"
            for limit, slides in pairs
        )
        parts.append(f"limits=[{', '.join(ranges)}]")
    if any(scene.base):
        parts.append(f"base=({_place(scene.base)})")
    if scene.thickness:
        parts.append(f"thickness={scene.thickness}")
    return f"pykin.Arm{'.from_chain' if scene.chain else ''}({', '.join(parts)})"


def _obstacle(obstacle: Obstacle) -> str:
    if isinstance(obstacle, Circle):
        return f"pykin.Circle({obstacle.x}, {obstacle.y}, {obstacle.radius})"
    return f"pykin.Polygon({[*map(tuple, obstacle.corners)]})"


def _place(place: tuple[float, ...]) -> str:
    return ", ".join([*map(write_number, place[:2]), *map(_angle, place[2:])])


def _values(scene: Scene, values: Angles) -> str:
    pairs = zip(values, scene.slides, strict=False)
    return f"[{', '.join(write_number(it) if slides else _angle(it) for it, slides in pairs)}]"


def _angle(angle: float) -> str:
    return f"radians({write_number(neat_degrees(angle))})"
