"""The command `path`: a table of points in, a table of joint angles out."""

import json
import sys
from argparse import Namespace
from math import degrees

from pykin.cli.inputs import one_number, robot_of, source
from pykin.cli.outputs import with_progress, write
from pykin.formats.angles_table import absolute_of, spread, write_angles
from pykin.formats.points import LARGEST_FILE, read_points
from pykin.model.arm import as_typed
from pykin.model.errors import PykinError
from pykin.motion.following import following
from pykin.motion.joint_path import JointPath


def path(options: Namespace) -> int:
    """Without --tolerance only the points are promised, so trouble between them is a warning."""
    if options.file == options.urdf == "-":
        raise PykinError("Standard input can hold the points or the URDF, not both.")
    robot = robot_of(options)
    content, name = source(options.file, LARGEST_FILE)
    table = read_points(content, decimal=options.decimal, name=name)
    for note in table.notes:
        print(f"note: {note}", file=sys.stderr)
    dense = options.tolerance is not None
    tolerance = one_number(options.tolerance, "--tolerance") if dense else None
    arm = robot.arm
    work = following(arm, table.points, options.branch, None, tolerance, None, is_sparse=not dense)
    followed = with_progress(work, total=len(table.points) - 1)

    problems = _problems(followed, table.lines, name, dense)
    failed = any(fatal for fatal, _ in problems)
    for fatal, message in sorted(problems, key=lambda problem: not problem[0])[:10]:
        print(f"{'pykin' if fatal else 'warning'}: {message}", file=sys.stderr)
    if len(problems) > 10:
        print(f"... and {len(problems) - 10:,} more.", file=sys.stderr)
    verdict = {"ok": not failed, "problems": [message for _, message in problems]}
    if failed:
        if options.json:
            print(json.dumps(verdict))
        return 1

    rows = range(len(followed.points)) if dense else followed.given
    points = [followed.points[i] for i in rows] if dense else list(table.points)
    poses = [followed.angles[i] for i in rows]
    poses = [absolute_of(arm, it) if options.absolute else robot.to_values(it) for it in poses]
    others = spread(table.others, followed.given, len(rows)) if dense else table.others
    if options.json:
        lists = {
            "points": [[*point[:2], *map(degrees, point[2:])] for point in points],
            "angles": [as_typed(arm, pose) for pose in poses],
            **({"others": [{"name": name, "cells": it} for name, it in others]} if others else {}),
        }
        write(options.output, json.dumps(verdict | lists).encode() + b"\n")
    else:
        write(options.output, write_angles(points, poses, arm=arm, others=others).encode())
    return 0


def _problems(
    followed: JointPath, lines: tuple[int, ...], name: str, dense: bool
) -> list[tuple[bool, str]]:
    """Return whether each problem is fatal, and its message with the table's lines."""
    found = []
    for problem in followed.problems:
        first, after = followed.points_within(problem)
        if first < after:
            where = (
                f"line {lines[first]}"
                if first + 1 == after
                else f"lines {lines[first]} to {lines[after - 1]}"
            )
        else:
            where = f"between lines {lines[first - 1]} and {lines[first]}"
        fatal = problem.kind != "singular" and (dense or first < after)
        found.append((fatal, f"{name}, {where}: {problem.message}"))
    return found
