"""The commands about one pose or one arm: fk, ik, info and plot."""

import io
import json
import re
import sys
from argparse import Namespace
from math import degrees, isfinite
from pathlib import Path
from typing import Any

from pykin import Arm, forward, inverse
from pykin.cli.inputs import angles_of, place, robot_of, typed_values, with_limits
from pykin.cli.outputs import print_table, write
from pykin.formats.numbers import neat_degrees
from pykin.formats.urdf_export import write_urdf
from pykin.formats.urdf_plane import UrdfArm
from pykin.ik.reasons import broken_limit
from pykin.ik.result import Solution
from pykin.model.angles import Angles
from pykin.model.errors import PykinError, shown
from pykin.model.text import fixed, length_text
from pykin.teach import Derivation, explain_forward, explain_inverse


def fk(options: Namespace) -> int:
    robot = robot_of(options)
    angles = angles_of(robot, options.angles, "--angles", options.absolute)
    x, y, heading = forward(robot.arm, angles)
    if broken := _broken_limit(robot, angles):
        print(f"note: This pose {broken}.", file=sys.stderr)
    working = _working(
        options, robot, explain_forward(robot.arm, angles) if options.explain else None
    )
    if options.json:
        print(json.dumps({"x": x, "y": y, "angle": degrees(heading), **working}))
    else:
        x_text, y_text = (length_text(value, robot.arm.size, digits=7) for value in (x, y))
        print_table(
            [["", "x", "y", "heading"], ["tip", x_text, y_text, _degrees(degrees(heading))]]
        )
    return 0


def ik(options: Namespace) -> int:
    robot = robot_of(options)
    target = place(options.target, "--target")
    near = (
        None if options.near is None else angles_of(robot, options.near, "--near", options.absolute)
    )
    result = inverse(robot.arm, *target, near, prefer=options.prefer)
    if options.prefer and result.ok:
        near = result.solutions[0].angles
    working = _working(
        options, robot, explain_inverse(robot.arm, *target, near) if options.explain else None
    )

    reason = result.reason
    for solution, why in result.rejected:
        reason = reason.replace(why, _broken_limit(robot, solution.angles))

    def described(solution: Solution) -> dict[str, Any]:
        return {
            "angles": typed_values(robot, solution.angles, options.absolute),
            "branch": solution.branch,
        }

    if options.json:
        answer = {"status": result.status, "reason": reason}
        poses = {
            "solutions": [*map(described, result.solutions)],
            "nearest": result.nearest and described(result.nearest),
        }
        print(json.dumps({**answer, **poses, **working}))
    else:
        named = [(str(s.branch or "solution"), s) for s in result.solutions]
        named += [("nearest", result.nearest)] if result.nearest else []
        rows = [[name, *_cells(robot.arm, described(s)["angles"])] for name, s in named]
        print(f"{reason}\n")
        print_table([["", *(joint.name for joint in robot.joints)], *rows])
    return 0 if result.ok else 1


def info(options: Namespace) -> int:
    robot = robot_of(options)
    arm = robot.arm
    if options.write_urdf:
        write(options.write_urdf, write_urdf(arm, robot.name or "arm").encode())
        if options.write_urdf == "-":
            return 0
    limits = [
        limit and [_finite(end) if slides else round(degrees(end), 10) for end in limit]
        for limit, slides in zip(robot.limits, arm.slides, strict=True)
    ]
    if options.json:
        facts: dict[str, Any] = {
            "lengths": arm.lengths,
            "limits": limits,
            "base": [arm.base.x, arm.base.y, neat_degrees(arm.base.angle)],
            "reach": _finite(arm.reach),
            "inner_reach": arm.inner_reach,
            "joints": [{"name": n, "sign": s, "offset": degrees(o)} for n, s, o in robot.joints],
        }
        from_file = {
            "name": robot.name,
            "tip": robot.tip,
            "plane": robot.plane,
            "notes": robot.notes,
        }
        facts |= {"chain": str(arm.chain)} if arm.chain else {}
        print(json.dumps(facts | (from_file if options.urdf else {})))
        return 0
    rows = [["joint", "length", "limits", "sign", "offset"]]
    for i, ((name, sign, offset), length) in enumerate(zip(robot.joints, arm.lengths, strict=True)):
        unit = "" if arm.slides[i] else "°"
        ends = " to ".join("no end" if it is None else f"{it:g}{unit}" for it in limits[i] or ())
        name, ends = name + " (slides)" * arm.slides[i], ends or "free"
        rows.append([name, f"{length:g}", ends, f"{sign:+}", f"{degrees(offset):.4g}°"])
    print_table([row if options.urdf else row[:3] for row in rows])
    x, y, angle = arm.base
    print(f"\nThe base is at ({x:g}, {y:g}), turned by {degrees(angle):g}°.")
    if arm.chain:
        print(f"Its chain is {arm.chain}.")
    aside = "Limits on turning aside" if any(arm.slides) else "Limits aside"
    furthest = f"to {arm.reach:g}" if isfinite(arm.reach) else "outwards without end"
    print(f"{aside}, the tip reaches from {arm.inner_reach:g} {furthest}.")
    if options.urdf:
        print(f"The arm moves in the file's {robot.plane} plane, and its tip is {robot.tip!r}.")
    return 0


def plot(options: Namespace) -> int:
    robot = robot_of(options)
    arm, kind = robot.arm, Path(options.output).suffix.lower().removeprefix(".")
    if kind not in ("png", "svg", "pdf"):
        raise PykinError(f"--output: {options.output} must end in .png, .svg or .pdf.")
    result = None if options.target is None else inverse(arm, *place(options.target, "--target"))
    angles = None if options.angles is None else angles_of(robot, options.angles, "--angles")

    from matplotlib.figure import Figure  # Slow to import, and only this command needs it.

    from pykin.plot import draw, workspace

    figure = Figure(figsize=(6.4, 5.6), layout="constrained")
    pose = angles or robot.to_angles([0.0] * len(arm))
    draw(arm, pose if result is None else result, workspace(arm, figure.subplots()))
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=200)
    write(options.output, picture.getvalue())
    print(f"Wrote {options.output}." + ("" if result is None else f" {result.reason}"))
    return 0 if result is None or result.ok else 1


def _broken_limit(robot: UrdfArm, angles: Angles) -> str:
    """Say which limit a pose breaks, with a URDF's own joint names and values."""
    words = broken_limit(with_limits(robot, robot.limits).arm, robot.to_values(angles))
    return re.sub(
        r"joint (\d+)",
        lambda m: f"joint {shown(robot.joints[int(m[1]) - 1].name)}" if robot.tip else m[0],
        words,
    )


def _working(options: Namespace, robot: UrdfArm, derivation: Derivation | None) -> dict[str, str]:
    """Print a derivation, or return it as a part of the JSON."""
    if derivation is None:
        return {}
    text = str(derivation)
    if any(joint[1:] != (1, 0.0) for joint in robot.joints):
        text += "\n\nEach q above is sign × the file's joint value + offset: see `pykin info`."
    if not options.json:
        print(f"{text}\n")
    return {"explanation": text}


def _degrees(value: float) -> str:
    return fixed(value, 4) + "°"


def _cells(arm: Arm, values: list[float]) -> list[str]:
    pairs = zip(values, arm.slides, strict=True)
    return [length_text(it, arm.size, digits=7) if slides else _degrees(it) for it, slides in pairs]


def _finite(value: float) -> float | None:
    """JSON has no infinity."""
    return value if isfinite(value) else None
