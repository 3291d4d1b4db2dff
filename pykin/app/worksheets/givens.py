"""A question's numbers in words, exactly as they are marked."""

from collections.abc import Sequence
from math import pi

from pykin.app.state.display import Display
from pykin.formats.numbers import neat_degrees, write_number
from pykin.model.obstacles import Circle
from pykin.scene.defaults import paces
from pykin.scene.model import Scene


def givens(scene: Scene, given: Sequence[str], show: Display) -> list[tuple[str, list[str]]]:
    """Return rows, each a name and its values."""
    arm = scene.arm

    def angle(value: float, per: str = "") -> str:
        if show.in_degrees:
            return f"{_number(neat_degrees(value))}°{per}"
        return f"{_of_pi(value) or _number(value)} rad{per}"

    def joint(i: int, value: float, per: str = "") -> str:
        return _number(value) + per if arm.slides[i] else angle(value, per)

    def pose(values: Sequence[float]) -> list[str]:
        return [f"$q_{{{i + 1}}}$ = {joint(i, it)}" for i, it in enumerate(values)]

    def place(values: Sequence[float], names: str, per: str = "") -> list[str]:
        texts = [*map(_number, values[:2]), *(angle(it, per) for it in values[2:])]
        return [f"${name}$ = {text}" for name, text in zip(names.split(), texts, strict=False)]

    def pace(values: Sequence[float], per: str) -> list[str]:
        if not any(arm.slides):
            return [f"{joint(0, values[0], per)} for every joint"]
        return [f"$q_{i + 1}$: {joint(i, it, per)}" for i, it in enumerate(values)]

    lengths = [f"$l_{{{i}}}$ = {_number(it)}" for i, it in enumerate(scene.lengths, 1)]
    limits = [
        f"$q_{{{i + 1}}}$ from {joint(i, it[0])} to {joint(i, it[1])}"
        for i, it in enumerate(scene.limits)
        if it
    ]
    rows = [("Chain", [scene.chain]) if scene.chain else ("Links", lengths), ("Limits", limits)]
    if any(scene.base):
        rows.append(("Base", place(scene.base, "x y θ")))
    for i, it in enumerate(scene.obstacles, 1):
        if isinstance(it, Circle):
            rows.append(
                (f"Circle {i}", [*place((it.x, it.y), "x y"), f"$r$ = {_number(it.radius)}"])
            )
    if scene.obstacles and scene.thickness:
        rows.append(("Thickness", [_number(scene.thickness)]))
    speeds, gains = paces(scene)
    known = {
        "start": [("Start", pose(scene.start))],
        "angles": [("End" if "start" in given else "Pose", pose(scene.angles))],
        "target": [("Target", place(scene.target, "x y φ"))],
        "velocity": [("Velocity", place(scene.velocity, "v_x v_y ω", "/s"))],
        "force": [("Force", place(scene.force, "F_x F_y"))],
        "paces": [("Speed", pace(speeds, "/s")), ("Acceleration", pace(gains, "/s²"))],
    }
    return [row for row in [*rows, *(row for name in given for row in known[name])] if row[1]]


def _number(value: float) -> str:
    return write_number(float(f"{value:.6g}")).replace("-", "−")


def _of_pi(angle: float) -> str:
    """Return an angle as a simple share of pi, if it is one.

    >>> _of_pi(-3 * pi / 4), _of_pi(pi), _of_pi(1.0)
    ('−3π/4', 'π', '')
    """
    for parts in 1, 2, 3, 4, 6, 12:
        count = round(angle / pi * parts)
        if count and abs(count * pi / parts - angle) < 1e-9:
            times = {1: "", -1: "−"}.get(count, _number(count))
            return f"{times}π" + (f"/{parts}" if parts > 1 else "")
    return ""
