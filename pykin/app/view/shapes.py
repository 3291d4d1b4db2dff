"""What the stage can draw. Positions are in the arm's units, angles in radians.

`q` names the quantity that a shape shows, such as "j2" for joint and link 2. It gives the shape
its colour, and ties it to the same quantity in the panel. web/view.d.ts lists every key.
"""

from cmath import phase
from collections.abc import Iterable, Sequence
from itertools import repeat
from math import isfinite
from typing import Any

from pykin.ik.result import Solution
from pykin.kinematics.forward import bodies, frames, joint_points
from pykin.model.arm import Arm, as_typed, ranges_of
from pykin.model.pose import Pose

Shape = dict[str, Any]
XY = Sequence[float]


def arm(model: Arm, angles: Sequence[float], role: str, **more: Any) -> Shape:
    """An arm. Its role is "chosen", "other", "rejected", "start", "ghost" or "student"."""
    shape = {"kind": "arm", "points": joint_points(model, angles), "role": role, **more}
    if model.chain:
        shape["links"] = bodies(model, angles)
    if any(model.slides):
        shape["rails"] = [
            *map(_rail, repeat(model), range(len(model)), frames(model, angles), angles)
        ]
    return shape


def _rail(model: Arm, joint: int, frame: Pose, value: float) -> Shape | None:
    """A slide's rail: its direction, its two ends, and which of those are stops."""
    if not model.slides[joint]:
        return None
    axis, (lower, upper) = model.joints[joint].axis, ranges_of(model)[joint]
    stops = [isfinite(model.lower[joint]), isfinite(model.upper[joint])]
    beyond = model.size / 6  # An endless rail is drawn a little further than it is used.
    lower = lower if stops[0] else min(value, 0.0, upper) - beyond
    upper = upper if stops[1] else max(value, 0.0, lower) + beyond
    moves = (axis * (end - value) for end in (lower, upper))
    ends = [frame.transform((move.real, move.imag)) for move in moves]
    return {"turn": frame.angle + phase(axis), "ends": ends, "stops": stops}


def solution(model: Arm, pose: Solution, role: str, **more: Any) -> Shape:
    """An arm that reaches the target, with the hooks that course sites and tests read."""
    angles = ",".join(map(repr, as_typed(model, pose.angles)))
    return arm(model, pose.angles, role, **more) | {"branch": pose.branch or "", "angles": angles}


def line(points: Iterable[XY], q: str, look: str = "", **more: Any) -> Shape:
    """A polyline. Its look is "", "dashed", "faint", "bold", "band" or "arrow".

    Closed and filled, from light to dark, it is "swept", "area" or "solid".
    """
    return {"kind": "line", "points": list(points), "q": q, "look": look, **more}


def ellipse(
    at: XY, major: float, minor: float, turn: float, q: str, look: str, **more: Any
) -> Shape:
    return {
        "kind": "ellipse",
        "at": at,
        "size": (major, minor),
        "turn": turn,
        "q": q,
        "look": look,
        **more,
    }


def angle(at: XY, start: float, sweep: float, q: str, radius: float = 30, look: str = "") -> Shape:
    """An arc of `radius` pixels. Its look is "", "faded" or "limit"."""
    return {
        "kind": "angle",
        "at": at,
        "turn": start,
        "sweep": sweep,
        "q": q,
        "radius": radius,
        "look": look,
    }


def axes(at: XY, turn: float, q: str, size: float, look: str = "") -> Shape:
    """A frame's x and y axes, `size` pixels long. Its look is "" or "faded"."""
    return {"kind": "axes", "at": at, "turn": turn, "q": q, "radius": size, "look": look}


def dot(at: XY, q: str, look: str = "") -> Shape:
    """A marker. Its look is "", "cross" or "target"."""
    return {"kind": "dot", "at": at, "q": q, "look": look}


def label(at: XY, text: str, q: str, toward: float, away: float = 12, **more: Any) -> Shape:
    """Words `away` pixels from a point, in the direction `toward` if there is room there.

    Between dollar signs the text is a symbol: "$q_2$ > 0".
    """
    return {"kind": "label", "at": at, "text": text, "q": q, "turn": toward, "radius": away, **more}


def handle(action: str, at: XY, name: str, look: str, q: str, **more: Any) -> Shape:
    """Something to drag, or to move with the arrow keys."""
    return {"kind": "handle", "drag": action, "at": at, "name": name, "look": look, "q": q, **more}


def middle(a: XY, b: XY) -> tuple[float, float]:
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
