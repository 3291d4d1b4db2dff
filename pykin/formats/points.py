"""Read a table of points."""

import os
import re
from collections.abc import Sequence
from math import cos, fsum, radians, sin
from typing import NamedTuple

from pykin.formats.decoding import decode, encoding_notes, read_file
from pykin.formats.numbers import plain_signs, read_number
from pykin.formats.table_columns import Column, Row, cell_of
from pykin.formats.table_layout import Layout, layout_of
from pykin.model.checks import LARGEST
from pykin.model.errors import PykinError, shown

LARGEST_FILE = 50_000_000
MOST_LINES = 1_000_100
LONGEST_LINE = 20_000

_ANGLES = ("heading", "angle")
_MARK_NAMES = {".": "point", ",": "comma"}
# "1,234" and "1.234" are each a thousand somewhere, and a little over one elsewhere.
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")


Points = Sequence[tuple[float, ...]]


class _Table(NamedTuple):
    points: tuple[tuple[float, ...], ...]
    lines: tuple[int, ...]
    notes: tuple[str, ...]


class PointTable(_Table):
    """Rows of (x, y) or (x, y, heading in radians), the line of each, and what else was seen.

    `others` has each column that is not used, as its name and its text for each point.
    """

    others: tuple[tuple[str, tuple[str, ...]], ...] = ()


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
    others = _other_columns(layout)
    count, notes = _without_totals(points, layout.rows, [cells for _, cells in others])
    points, lines = points[:count], tuple(row.line for row in layout.rows[:count])
    if columns[0].role == "r":
        points = [(r * cos(angle), r * sin(angle)) for r, angle in points]
        notes.append("The points are polar, and have been turned into x and y.")
    kept = "".join(name + "".join(cells) for name, cells in others)
    table = PointTable(
        tuple(points), lines, (*layout.notes, *notes, *encoding_notes(content, kept))
    )
    table.others = tuple((title, cells[:count]) for title, cells in others)
    return table


def _other_columns(layout: Layout) -> list[tuple[str, tuple[str, ...]]]:
    used, found = {column.place for column in layout.columns}, []
    for place in (it for it in range(layout.width) if it not in used):
        cells = tuple(cell_of(row, place) for row in layout.rows)
        title = "".join(layout.names[place : place + 1])
        if title or any(cells):
            found.append((title or f"column {place + 1}", cells))
    return found


def _without_totals(
    points: Points, rows: list[Row], others: list[tuple[str, ...]]
) -> tuple[int, list[str]]:
    """Return how many rows are points. The last few may be labelled sums or means of the rest."""
    for count in range(max(2, len(points) - 3), len(points)):
        last = range(count, len(points))
        labelled = (any(_stands_out(cells[i], cells[:count]) for cells in others) for i in last)
        if all(labelled) and all(_sums_up(points[i], points[:count]) for i in last):
            words = "sums up the lines above it, and is left out"
            return count, [f"Line {rows[i].line} {words}." for i in last]
    if len(points) > 3 and any(points[-1][:2]) and _sums_up(points[-1], points[:-1], mean=False):
        return len(points), [
            f"Line {rows[-1].line} is the sum of those above, and is taken as a point."
        ]
    return len(points), []


def _sums_up(row: tuple[float, ...], above: Points, mean: bool = True) -> bool:
    """A sheet adds up more digits than it shows, so allow for the rounding of each."""
    sums = [fsum(point[axis] for point in above) for axis in (0, 1)]
    shown_values = [value for point in (*above[-20:], row) for value in point[:2]]
    step = next(
        (10.0**-k for k in range(9) if all(round(it, k) == it for it in shown_values)), 1e-9
    )
    is_whole = step == 1
    for count in (1, len(above)) if mean else (1,):
        slack = 1e-9 if is_whole and count == 1 else step * (0.51 + 0.8 * len(above) ** 0.5 / count)
        if all(
            abs(total / count - value) <= slack for total, value in zip(sums, row, strict=False)
        ):
            return True
    return False


def _stands_out(label: str, above: Sequence[str]) -> bool:
    """Whether a cell is unlike the names or numbers above it, as "Total" is under "P1" or "B"."""

    def kind(cell: str) -> str:
        is_letter = len(cell) == 1 and cell.isalpha() and cell.isascii()
        return "A" if is_letter else re.sub(r"[-+.,0-9]+", "0", cell)

    return kind(label) not in set(map(kind, above[:1000]))


def _cell(row: Row, column: Column) -> str:
    return cell_of(row, column.place)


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
    text = plain_signs(cell).removesuffix("°" if column.role in _ANGLES else "")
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
    return radians(value) if column.role in _ANGLES and column.unit != "rad" else value
