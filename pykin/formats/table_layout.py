"""Work out how a table of points is laid out: its separator, its header and its columns."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from pykin.formats.numbers import plain_signs
from pykin.model.errors import PykinError, shown

MOST_CELLS = 8_000_000
LOOKED_AT = 200  # The layout is judged by this many lines.

_NUMBERISH = re.compile(r"[+-]?(?:[0-9]+(?:[.,'’\s][0-9]+)*\.?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?°?")
_FORMULA_ERROR = re.compile(r"#+|#[A-Z/0]+[!?]?")
_STARTS_A_NUMBER = re.compile(r"[-+−.,]?[0-9]")
_NAMES = {
    "x": {"x", "px"},
    "y": {"y", "py"},
    "heading": {"heading", "phi", "φ", "ϕ", "theta", "θ", "angle", "yaw", "orientation"},
}
_FILLERS = {"pos", "position", "target", "tip", "tool", "tcp", "point", "coord", "coordinate", "in"}
_UNITS = {
    **{unit: unit for unit in ("m", "mm", "cm", "um", "µm", "μm", "inch", "ft", "px")},
    **dict.fromkeys(["deg", "degree", "degrees", "grad"], "deg"),
    **dict.fromkeys(["rad", "radian", "radians"], "rad"),
}


class Row(NamedTuple):
    line: int
    cells: list[str]


class Column(NamedTuple):
    role: str
    place: int
    unit: str


class Layout(NamedTuple):
    """`rows` holds the data: not the header, nor what stands above it, nor empty rows."""

    separator: str
    columns: list[Column]
    width: int
    rows: list[Row]
    notes: list[str]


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
    if header is not None and data and _holds_units(data[0]):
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
    if header is not None:
        columns, width = _named_columns(heading, name), len(rows[header].cells)
    else:
        columns, width = _unnamed_columns(data, bool(above), name), len(data[0].cells)
    if header is not None:
        used, first = [column.place for column in columns], data[0].cells
        spare = [
            c
            for i, (c, v) in enumerate(zip(rows[header].cells, first, strict=False))
            if i not in used and is_numberish(v)
        ]
        notes += [f"Columns not used: {', '.join(shown(c, 20) for c in spare[:8])}."] * bool(spare)
    return Layout(separator, columns, width, data, notes)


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
    return any(map(_is_header, rows)), len(numeric), share


def _meaning(cell: str) -> tuple[str, str, bool]:
    """Return a header's role, its unit, and whether it is the plain name with nothing added."""
    lowered = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).lower().replace("°", " deg ")
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", lowered[:100]))
    unit = next((_UNITS[w] for w in re.findall(r"[^\W_]+", lowered)[1:] if w in _UNITS), "")
    core = words[:1] + [word for word in words[1:] if word not in _UNITS]
    named = [word for word in core if word not in _FILLERS]
    for role, names in _NAMES.items():
        if named and names.issuperset(named):
            return role, unit, named == core
    return "", "", False


def _header_among(rows: list[Row], separator: str, name: str) -> int | None:
    """Return which row names the columns. A title above it may speak of x and y too."""
    first = next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))
    named = [i for i, row in enumerate(rows) if _is_header(row)]
    header = max((i for i in named if i < first), default=min(named, default=None))
    if separator == " " and header is not None and header < first < len(rows):
        names, values = len(rows[header].cells), len(rows[first].cells)
        if names != values and _is_comment(rows[header]):
            return None
        if names != values:  # Spaces cannot show an empty cell, so columns would slip.
            line = rows[header].line
            raise PykinError(f"{name}, line {line}: there are {names} names over {values} columns.")
    return header


def _is_header(row: Row) -> bool:
    return {"x", "y"} <= {_meaning(cell)[0] for cell in row.cells[:200]}


def _holds_units(row: Row) -> bool:
    units = [cell.strip("()[]").lower().replace("°", "deg") for cell in row.cells]
    return any(unit in _UNITS for unit in units) and all(u in (*_UNITS, "", "-") for u in units)


def _is_comment(row: Row) -> bool:
    first, *rest = row.cells
    failed_formula = _FORMULA_ERROR.fullmatch(first) and any(rest)
    return first.startswith(("#", "//")) and not failed_formula and not any(map(is_numberish, rest))


def _is_data(row: Row) -> bool:
    """A first row with a slip in it is still data: taking it for a title would drop a point."""
    filled = [cell for cell in row.cells if cell]
    numbers = sum(map(is_numberish, filled))
    if len(filled) in (2, 3) and all(map(_STARTS_A_NUMBER.match, filled)):
        return True
    return not _is_comment(row) and (
        numbers >= 2 or (numbers == 1 and len(filled) <= 2 and not _is_label(filled[0]))
    )


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or " " in cell


def _named_columns(header: Row, name: str) -> list[Column]:
    meanings = [_meaning(cell) for cell in header.cells]
    columns = []
    for role in _NAMES:
        places = [i for i, meaning in enumerate(meanings) if meaning[0] == role]
        places = [i for i in places if meanings[i][2]] or places
        if len(places) > 1:
            which = " and ".join(f"{i + 1} ({shown(header.cells[i], 20)})" for i in places[:2])
            raise PykinError(
                f"{name}, line {header.line}: columns {which} could both be {role}. Rename one."
            )
        columns += [Column(role, i, meanings[i][1]) for i in places]
    x, y = columns[:2]
    if x.unit and y.unit and x.unit != y.unit:
        raise PykinError(
            f"{name}, line {header.line}: x is in {x.unit}, and y in {y.unit}. Use one unit."
        )
    return columns


def _unnamed_columns(data: list[Row], titled: bool, name: str) -> list[Column]:
    """With no header, the columns that hold numbers are x, y and perhaps the heading."""
    first = data[0]
    places = [
        i
        for i in range(min(len(first.cells), 200))
        if any(_STARTS_A_NUMBER.match("".join(row.cells[i : i + 1])) for row in data[:LOOKED_AT])
    ]
    if len(places) < 2 <= len(first.cells):
        places = [0, 1]
    if len(places) < 2:
        raise PykinError(
            f"{name}, line {first.line}: there is one column, and a point needs an x and a y."
        )
    counting = [row.cells[places[0] : places[0] + 1] for row in data[:LOOKED_AT]]
    numbered = len(data) > 3 and any(
        counting == [[str(i + k)] for i in range(len(counting))] for k in (0, 1)
    )
    if len(places) > 3 or (len(places) == 3 and (titled or numbered)):
        raise PykinError(
            f"{name}, line {first.line}: there are {len(places)} columns of numbers, and no header "
            'says which are which. Name them "x", "y" and, if there is one, "heading".'
        )
    return [Column(role, i, "") for role, i in zip(_NAMES, places, strict=False)]
