"""From options to the library's values: degrees become radians, and a URDF's values angles."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from math import degrees, radians

from pykin.formats.numbers import read_number
from pykin.formats.scene import FileJoint
from pykin.formats.urdf import LARGEST_FILE, UrdfArm, read_urdf
from pykin.model.angles import Angles, Limit, wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.errors import PykinError, shown


def numbers(
    text: str, option: str, counts: Sequence[int] = (), separator: str = ","
) -> list[float]:
    try:
        values = [read_number(part) for part in text.split(separator)]
    except PykinError as error:
        raise PykinError(f"{option}: {error}.") from None
    if counts and len(values) not in counts:
        wanted = " or ".join(map(str, counts))
        raise PykinError(f"{option}: {shown(text)} should be {wanted} numbers, not {len(values)}.")
    return values


def one_number(text: str, option: str) -> float:
    return numbers(text.replace(",", "."), option)[0]


def place(text: str, option: str) -> tuple[float, float, float | None]:
    x, y, *angle = numbers(text, option, counts=(2, 3))
    return x, y, radians(angle[0]) if angle else None


def source(file: str, largest: int) -> tuple[str | bytes, str]:
    """Return what a reader takes, and the name for its messages."""
    return (sys.stdin.buffer.read(largest + 1), "standard input") if file == "-" else (file, file)


def robot_of(options: Namespace) -> UrdfArm:
    """Return the arm. One given by its lengths is as if from a file whose values are its angles."""
    given, other = (
        ("--urdf", ("limits", "base")) if options.urdf else ("--lengths", ("tip", "last_length"))
    )
    for name in other:
        if getattr(options, name) is not None:
            raise PykinError(f"--{name.replace('_', '-')} does not go with {given}.")
    if options.urdf is not None:
        content, name = source(options.urdf, LARGEST_FILE)
        last = (
            None
            if options.last_length is None
            else one_number(options.last_length, "--last-length")
        )
        robot = read_urdf(content, tip=options.tip, last_length=last, name=name)
        for note in robot.notes:
            print(f"note: {note}", file=sys.stderr)
        return robot
    limits = None if options.limits is None else [*map(_limit, options.limits.split(","))]
    x, y, angle = place(options.base or "0,0", "--base")
    arm = Arm(numbers(options.lengths, "--lengths"), limits, (x, y, angle or 0.0))
    joints = tuple(FileJoint(f"q{i + 1}", 1, 0.0) for i in range(len(arm)))
    return UrdfArm(arm, "", joints, "", "xy", ())


def angles_of(robot: UrdfArm, text: str, option: str) -> Angles:
    return robot.to_angles(map(radians, joint_values(robot.arm, numbers(text, option))))


def in_degrees(robot: UrdfArm, angles: Angles) -> list[float]:
    values = zip(robot.to_values(angles), robot.arm.limits, strict=True)
    return [degrees(value if limit else wrap(value)) for value, limit in values]


def _limit(text: str) -> Limit | None:
    if text.strip() in ("", "free"):
        return None
    lower, upper = map(radians, numbers(text, "--limits", counts=(2,), separator=":"))
    return lower, upper
