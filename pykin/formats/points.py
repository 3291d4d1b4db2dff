"""Point tables: targets in, joint angles out."""

import os
import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import degrees, radians
from typing import NamedTuple

from pykin.formats.decoding import decode, read_file
from pykin.formats.numbers import neat_degrees, plain_signs, read_number, write_number
from pykin.formats.table_layout import Column, Layout, Row, layout_of
from pykin.model.checks import LARGEST
from pykin.model.errors import PykinError, shown

LARGEST_FILE = 50_000_000
MOST_LINES = 1_000_100
LONGEST_LINE = 20_000

_MARK_NAMES = {".": "point", ",": "comma"}
# "1,234" and "1.234" are each a thousand somewhere, and a little over one elsewhere.
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")


class PointTable(NamedTuple):
    """Rows of (x, y) or (x, y, heading in radians), the line of each, and what else was seen."""

    points: tuple[tuple[float, ...], ...]
    lines: tuple[int, ...]
    notes: tuple[str, ...]


def read_points(
    source: str | os.PathLike[str] | bytes, *, decimal: str | None = None, name: str | None = None
) -> PointTable:
    """Read a table from a path or from a file's bytes, however a spreadsheet saved it.

    Headings are in degrees, unless their header says "rad". `decimal` is "." or ",", for a table
    that leaves it open. `name` is what messages call the file.

    >>> read_points(b"Y (mm);X (mm)\\n2,5;1\\n").points
    ((1.0, 2.5),)
    """
    if decimal not in (None, ".", ","):
        raise PykinError(f'The decimal mark must be "." or ",", not {shown(decimal)}.')
    content = source if isinstance(source, bytes) else read_file(source, LARGEST_FILE)
    name = name or ("The table" if isinstance(source, bytes) else os.fspath(source))
    text = decode(content, name, LARGEST_FILE)
    if text.count("\n") > MOST_LINES:
        raise PykinError(f"{name}: it has over a million lines, the most that is read.")
    if long := re.search(f"^.{{{LONGEST_LINE + 1}}}", text, re.MULTILINE):
        line = text.count("\n", 0, long.start()) + 1
        raise PykinError(f"{name}, line {line}: it has over {LONGEST_LINE:,} characters.")
    layout = layout_of(text, name)
    columns = [
        c for c in layout.columns if c.role != "heading" or any(_cell(r, c) for r in layout.rows)
    ]
    mark = decimal or _decimal_mark(layout, columns, name)
    points = []
    for row in layout.rows:
        if any(row.cells[layout.width :]):
            hint = " With decimal commas, save it with semicolons." * (layout.separator == ",")
            raise PykinError(
                f"{name}, line {row.line}: there is a value in column {len(row.cells)}, and the "
                f"table has {layout.width} columns.{hint}"
            )
        points.append(
            tuple(_value(row, column, mark, decimal is not None, name) for column in columns)
        )
    return PointTable(tuple(points), tuple(row.line for row in layout.rows), tuple(layout.notes))


def write_angles(
    points: Iterable[Sequence[float]], poses: Iterable[Sequence[float]], *, absolute: bool = False
) -> str:
    """Return CSV text: x, y, the heading if the points have one, then q1, q2, ... in degrees.

    With `absolute`, each angle is its link's direction from the base's x axis, as an arm with all
    of its motors on the base needs.

    >>> print(write_angles([(1, 1)], [(radians(90), radians(-90))], absolute=True), end="")
    x,y,q1,q2
    1,1,90,0
    """
    lines: list[str] = []
    for point, pose in zip(points, poses, strict=True):
        if not lines:
            names = ["x", "y", "heading"][: len(point)] + [f"q{i + 1}" for i in range(len(pose))]
            lines.append(",".join(names))
        angles = (round(degrees(q), 10) for q in (accumulate(pose) if absolute else pose))
        values = *point[:2], *map(neat_degrees, point[2:]), *angles
        lines.append(",".join([write_number(float(value)) for value in values]))
    return "\n".join([*lines, ""])


def _cell(row: Row, column: Column) -> str:
    return row.cells[column.place] if column.place < len(row.cells) else ""


def _decimal_mark(layout: Layout, columns: list[Column], name: str) -> str:
    """Go by the first number that can be read only one way."""
    open_cases: dict[str, tuple[Row, Column]] = {}
    for row in layout.rows:
        for column in columns:
            cell = plain_signs(_cell(row, column)).removesuffix("°")
            marks = re.sub(r"[^.,]", "", cell)
            if _EITHER_WAY.fullmatch(cell):
                open_cases.setdefault(marks, (row, column))
            elif marks and marks.count(marks[-1]) == 1:
                return marks[-1]
    if not open_cases:
        return "."
    mark = min(open_cases)  # The comma, if both are there.
    # Where semicolons separate, a comma is decimal. So is a point, unless it stands among hundreds.
    cells = (_cell(row, column) for row in layout.rows for column in columns[:2])
    if layout.separator == ";" and len(open_cases) == 1:
        if mark == "," or not any(re.fullmatch(r"-?[0-9]{3}", cell) for cell in cells):
            return mark
    elif mark == ".":
        return mark
    row, column = open_cases[mark]
    raise PykinError(
        f"{name}, line {row.line}: the {_MARK_NAMES[mark]} in {shown(_cell(row, column))} "
        f"could mark decimals or thousands (column {column.role}). "
        "Say which with --decimal, or add a decimal place."
    )


def _value(row: Row, column: Column, mark: str, is_sure: bool, name: str) -> float:
    cell = _cell(row, column)
    text = plain_signs(cell).removesuffix("°" if column.role == "heading" else "")
    other = "," if mark == "." else "."
    try:
        if not text:
            raise PykinError("a value is missing")
        if mark == "," and not is_sure and _EITHER_WAY.fullmatch(text) and other in text:
            raise PykinError(
                f"{shown(cell)} has a point among decimal commas. "
                "If it marks thousands, give --decimal a comma"
            )
        if (grouped := _GROUPED.match(text)) and grouped[1] != mark:
            text = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
        if text.count(other) == 1 and mark not in text:
            has, uses = _MARK_NAMES[other], _MARK_NAMES[mark]
            raise PykinError(f"{shown(cell)} has a decimal {has}, and the table uses the {uses}")
        try:
            value = read_number(text.replace(",", ".") if other not in text else "")
        except PykinError:
            raise PykinError(f"{shown(cell)} is not a number") from None
        if abs(value) > LARGEST:
            raise PykinError(f"{shown(cell)} is too large")
    except PykinError as error:
        raise PykinError(f"{name}, line {row.line}: {error} (column {column.role}).") from None
    return radians(value) if column.role == "heading" and column.unit != "rad" else value
