"""From options to the library's values: degrees become radians, and a URDF's values angles."""

import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from math import radians

from pykin.formats.angles_table import absolute_of, relative_of
from pykin.formats.file_joint import FileJoint
from pykin.formats.numbers import read_number
from pykin.formats.urdf import LARGEST_FILE, read_robot
from pykin.formats.urdf_plane import UrdfArm, in_arm_terms
from pykin.model.angles import Angles, Limit, fit, wrap
from pykin.model.arm import Arm, as_typed, joint_values
from pykin.model.chain import plain_chain
from pykin.model.chain_arm import quiet_arm_of
from pykin.model.errors import PykinError, shown
from pykin.model.limits import checked_limits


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
    """Return the arm. One given in the options is as if from a file whose values are its angles."""
    given = next(
        name for name in ("urdf", "chain", "lengths") if getattr(options, name) is not None
    )
    for name in ("base",) if given == "urdf" else ("tip", "last_length", "hold"):
        if getattr(options, name) is not None:
            raise PykinError(f"--{name.replace('_', '-')} does not go with --{given}.")
    robot = _from_file(options) if given == "urdf" else _from_options(options)
    if options.limits is not None:
        robot = with_limits(robot, _limits(robot, options.limits))
    for note in robot.notes:
        if options.limits is None or "limit" not in note:
            print(f"note: {note}", file=sys.stderr)
    return robot


def with_limits(robot: UrdfArm, limits: Sequence[Limit | None]) -> UrdfArm:
    arm = robot.arm
    chain = arm.chain or plain_chain(arm.lengths)
    return replace(robot, arm=quiet_arm_of(chain, limits, arm.base))


def angles_of(robot: UrdfArm, text: str, option: str, absolute: bool = False) -> Angles:
    """Return the arm's pose for typed values: degrees, or a length for a slide."""
    arm = robot.arm
    typed = zip(joint_values(arm, numbers(text, option)), arm.slides, strict=True)
    values = [value if slides else radians(value) for value, slides in typed]
    if not absolute:
        return robot.to_angles(values)
    pose = relative_of(arm, values)  # Directions do not say which turn a joint is on.
    fitted = map(fit, pose, arm.stops, pose)
    return tuple(q if it is None else it for q, it in zip(pose, fitted, strict=True))


def typed_values(robot: UrdfArm, angles: Angles, absolute: bool) -> list[float]:
    """Undo `angles_of`."""
    arm = robot.arm
    values = absolute_of(arm, angles) if absolute else robot.to_values(angles)
    keeps = arm.slides if absolute else map(bool, arm.stops)
    return as_typed(arm, [q if it else wrap(q) for q, it in zip(values, keeps, strict=True)])


def _from_file(options: Namespace) -> UrdfArm:
    content, name = source(options.urdf, LARGEST_FILE)
    last = options.last_length
    length = None if last is None else one_number(last, "--last-length")
    hold = {}
    for part in (it for text in options.hold or () for it in re.split(r",(?=[^,=]*=)", text)):
        joint, equals, value = part.rpartition("=")
        if not equals:
            raise PykinError(f"--hold: {shown(part)} should be JOINT=VALUE, such as hip=0.")
        hold[joint.strip()] = one_number(value, "--hold")
    return read_robot(content, options.tip, length, name, hold, is_typed=True)


def _from_options(options: Namespace) -> UrdfArm:
    x, y, angle = place(options.base or "0,0", "--base")
    if options.chain is not None:
        arm = Arm.from_chain(options.chain, base=(x, y, angle or 0.0))
    else:
        arm = Arm(numbers(options.lengths, "--lengths"), base=(x, y, angle or 0.0))
    joints = tuple(FileJoint(f"q{i + 1}", 1, 0.0) for i in range(len(arm)))
    return UrdfArm(arm, "", joints, "", "xy", ())


def _limits(robot: UrdfArm, text: str) -> list[Limit | None]:
    slides, limits = robot.arm.slides, list[Limit | None]()
    for joint, part in enumerate(text.split(",")):
        if part.strip() in ("", "free"):
            limits.append(None)
            continue
        lower, upper = numbers(part, "--limits", counts=(2,), separator=":")
        is_length = joint < len(slides) and slides[joint]
        limits.append((lower, upper) if is_length else (radians(lower), radians(upper)))
    return [*map(in_arm_terms, checked_limits(limits, len(slides), slides), robot.joints)]
