"""Work out how a table of points is laid out: its separator, its header and its columns."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from pykin.formats.numbers import plain_signs
from pykin.formats.table_columns import (
    LOOKED_AT,
    STARTS_A_NUMBER,
    Column,
    Row,
    holds_units,
    is_header,
    named_columns,
    unnamed_columns,
)
from pykin.model.errors import PykinError, shown

MOST_CELLS = 8_000_000


_NUMBERISH = re.compile(r"[+-]?(?:[0-9]+(?:[.,'’\s][0-9]+)*\.?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?°?")
_FORMULA_ERROR = re.compile(r"#+|#[A-Z/0]+[!?]?")


class Layout(NamedTuple):
    """`rows` holds the data: not the header, nor what stands above it, nor empty rows."""

    separator: str
    columns: list[Column]
    width: int
    rows: list[Row]
    notes: list[str]
    names: list[str]  # The header, if there is one.


def is_numberish(cell: str) -> bool:
    """Whether a cell is a number in some country's spelling."""
    return bool(_NUMBERISH.fullmatch(plain_signs(cell)))


def layout_of(text: str, name: str) -> Layout:
    declared = re.match(r'"?sep=(.)"?[ \t;,]*\n', text, re.IGNORECASE)
    if declared:
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = max("\t;| ,", key=lambda candidate: _fitness(text, candidate))
    if text.count(separator) > MOST_CELLS * (4 if separator == " " else 1):
        raise PykinError(f"{name}: it has over {MOST_CELLS:,} cells. Keep only the columns needed.")
    try:
        rows = list(_rows(text, separator))
    except PykinError as error:
        raise PykinError(f"{name}, {error}") from None
    header = _header_among(rows[:LOOKED_AT], separator, name)
    start = (
        header
        if header is not None
        else next((i for i, r in enumerate(rows) if _is_data(r)), len(rows))
    )
    above, data = rows[:start], rows[start + (header is not None) :]
    for row in above:
        if all(map(is_numberish, filter(None, row.cells))) and sum(map(bool, row.cells)) > 1:
            raise PykinError(f"{name}, line {row.line}: these numbers stand above the header.")
    if header is not None and data and holds_units(data[0]):
        units, data = data[0].cells, data[1:]
        named = zip_longest(rows[header].cells, units, fillvalue="")
        heading = Row(rows[header].line, [f"{cell} ({unit})" for cell, unit in named])
    elif header is not None:
        heading = rows[header]
    repeated = rows[header].cells if header is not None else None
    skipped = above + [row for row in data if _is_comment(row) or row.cells == repeated]
    data = [row for row in data if not _is_comment(row) and row.cells != repeated]
    if not data:
        raise PykinError(f"{name}: there are no points in it. Each line needs an x and a y.")
    notes = [
        f"Line {row.line} is not a point: {shown(' '.join(row.cells).strip(), 40)}."
        for row in skipped[:5]
    ]
    notes += [f"Nor are {len(skipped) - 5:,} more lines of that kind."] * (len(skipped) > 5)
    if header is None:
        _refuse_a_strange_header(above, data[0], separator, name)
        columns = unnamed_columns(data, bool(above), name)
        return Layout(separator, columns, len(data[0].cells), data, notes, [])
    columns, names = named_columns(heading, name), rows[header].cells
    used, cells = [column.place for column in columns], zip(names, data[0].cells, strict=False)
    if spare := [it for i, (it, cell) in enumerate(cells) if i not in used and is_numberish(cell)]:
        notes.append(f"Columns not used: {', '.join(shown(it, 20) for it in spare[:8])}.")
    return Layout(separator, columns, len(names), data, notes, names)


def _refuse_a_strange_header(above: list[Row], first: Row, separator: str, name: str) -> None:
    """A title has one cell or, where spaces separate, not as many words as there are columns."""
    for row in [it for it in above if not _is_comment(it)][-2:]:
        words = list(filter(None, row.cells))
        if len(words) == len(first.cells) if separator == " " else len(words) > 1:
            raise PykinError(
                f"{name}, line {row.line}: the header {shown(', '.join(words), 40)} does not say "
                'which column is which. Name them "x" and "y". If it is a title, start it with "#".'
            )


def _rows(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            # A unit in brackets belongs to the name before it, and "# " to the one after it.
            if (
                cells := re.split(r"(?<!^#)[ \t]++(?![(\[])", re.sub(r"^#\s+", "# ", line.strip()))
                if line.strip()
                else []
            ):
                yield Row(number, [cell.strip('"') for cell in cells])
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    first = 1
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            if reader.line_num > first and any(_swallows_a_point(c, separator) for c in raw):
                raise PykinError(
                    f"line {first}: a quotation mark opens here, and takes in the points below."
                )
            if any(cells):
                yield Row(first, cells)
            first = reader.line_num + 1
    except csv.Error as error:
        raise PykinError(f"line {first}: {error}. Is a quotation mark left open?") from None


def _swallows_a_point(cell: str, separator: str) -> bool:
    lines = (line.split(separator) for line in cell.split("\n")[1:])
    return any(sum(map(is_numberish, parts)) >= 2 for parts in lines)


def _fitness(text: str, separator: str) -> tuple[bool, int, float]:
    """How well a separator explains the first lines: a header, rows of numbers, few leftovers."""
    lines = islice(filter(str.strip, io.StringIO(text)), LOOKED_AT)
    rows: list[Row] = []
    for line in lines:
        try:
            rows += _rows(line[:5000], separator)
        except PykinError:
            continue
    counts = [(sum(map(is_numberish, r.cells)), sum(map(bool, r.cells))) for r in rows]
    numeric = [(numbers, filled) for numbers, filled in counts if numbers >= 2]
    share = sum(n for n, _ in numeric) / sum(f for _, f in numeric) if numeric else 0.0
    if not numeric:  # No good row to go by, so take what splits the bad ones.
        share = sum(n for n, _ in counts) / 1000 + sum(f > 1 for _, f in counts) / 1e6
    return any(map(is_header, rows)), len(numeric), share


def _header_among(rows: list[Row], separator: str, name: str) -> int | None:
    """Return which row names the columns. A title above it may speak of x and y too."""
    first = next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))
    named = [i for i, row in enumerate(rows) if is_header(row)]
    header = max((i for i in named if i < first), default=min(named, default=None))
    if separator == " " and header is not None and header < first < len(rows):
        names, values = len(rows[header].cells), len(rows[first].cells)
        if names != values and _is_comment(rows[header]):
            return None
        if names != values:  # Spaces cannot show an empty cell, so columns would slip.
            line = rows[header].line
            raise PykinError(f"{name}, line {line}: there are {names} names over {values} columns.")
    return header


def _is_comment(row: Row) -> bool:
    first, *rest = row.cells
    failed_formula = _FORMULA_ERROR.fullmatch(first) and any(rest)
    return first.startswith(("#", "//")) and not failed_formula and not any(map(is_numberish, rest))


def _is_data(row: Row) -> bool:
    """A first row with a slip in it is still data: taking it for a title would drop a point."""
    filled = [cell for cell in row.cells if cell]
    numbers = sum(map(is_numberish, filled))
    if len(filled) in (2, 3) and all(map(STARTS_A_NUMBER.match, filled)):
        return True
    return not _is_comment(row) and (
        numbers >= 2 or (numbers == 1 and len(filled) <= 2 and not _is_label(filled[0]))
    )


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or " " in cell
