"""Write a table of joint values, for a controller or a spreadsheet."""

import csv
import io
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import degrees

from pykin.formats.numbers import neat_degrees, write_number
from pykin.kinematics.forward import walk
from pykin.model.angles import Angles
from pykin.model.arm import Arm

Others = Sequence[tuple[str, Sequence[str]]]

_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"[-+][0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?")


def write_angles(
    points: Iterable[Sequence[float]],
    poses: Iterable[Sequence[float]],
    *,
    absolute: bool = False,
    arm: Arm | None = None,
    others: Others = (),
) -> str:
    """Return CSV text: x, y, the heading if the points have one, then q1, q2, ... in degrees.

    Args:
        absolute: give each link's direction from the base's x axis, as an arm with all of its
            motors on the base needs.
        arm: needed for a chain, so that a slide's value stays a length.
        others: further columns, each a name and a text for every point.

    >>> from math import pi
    >>> print(write_angles([(1, 1)], [(pi / 2, -pi / 2)], absolute=True), end="")
    x,y,q1,q2
    1,1,90,0
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row, (point, pose) in enumerate(zip(points, poses, strict=True)):
        if not row:
            names = ["x", "y", "heading"][: len(point)] + [f"q{i + 1}" for i in range(len(pose))]
            writer.writerow([*names, *(as_text(name) for name, _ in others)])
        if absolute:
            pose = absolute_of(arm, pose) if arm else tuple(accumulate(pose))
        slides = arm.slides if arm else [False] * len(pose)
        joints = (q if it else round(degrees(q), 10) for q, it in zip(pose, slides, strict=True))
        values = *point[:2], *map(neat_degrees, point[2:]), *joints
        numbers = [write_number(float(value)) for value in values]
        writer.writerow([*numbers, *(as_text(cells[row]) for _, cells in others)])
    return text.getvalue()


def as_text(cell: str) -> str:
    """Return a cell that no spreadsheet takes for a formula.

    >>> as_text("=1+1"), as_text("-0.5")
    ("'=1+1", '-0.5')
    """
    # Where semicolons separate, a sheet starts a new cell after one.
    cell = re.sub(r"([;\t\r\n])(?=\s*[=+@]|\s*-[^0-9])", r"\1'", str(cell).replace("\r", "\n"))
    return f"'{cell}" if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell


def spread(others: Others, given: Sequence[int], rows: int) -> Others:
    """Return the columns for all samples of a path. One that was added repeats the point before."""
    sources = [bisect_right(given, row) - 1 for row in range(rows)]
    return [(name, [cells[i] for i in sources]) for name, cells in others]


def absolute_of(arm: Arm, pose: Sequence[float]) -> Angles:
    """Return each turning joint's frame as the base sees it. A slide keeps its value."""
    if not arm.chain:
        return tuple(accumulate(pose))
    base = arm.foot.angle - arm.chain.lead.turn
    parts = zip(pose, walk(arm, pose)[1], arm.slides, strict=False)
    return tuple(value if slides else heading - base for value, heading, slides in parts)


def relative_of(arm: Arm, absolute: Sequence[float]) -> Angles:
    """Undo `absolute_of`."""
    pose = [value if slides else 0.0 for value, slides in zip(absolute, arm.slides, strict=True)]
    at_zero, turned = absolute_of(arm, pose), 0.0
    for i, (spin, _) in enumerate(arm.joints):
        if spin:
            pose[i], turned = spin * (absolute[i] - at_zero[i] - turned), absolute[i] - at_zero[i]
    return tuple(pose)
