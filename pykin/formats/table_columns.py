"""Which column of a table of points is which, by its header or by what it holds."""

import re
from typing import NamedTuple

from pykin.model.errors import PykinError, shown

LOOKED_AT = 200  # The layout is judged by this many lines.
STARTS_A_NUMBER = re.compile(r"[-+−.,]?[0-9]")

_NAMES = {
    "x": {"x", "px"},
    "y": {"y", "py"},
    "heading": {"heading", "phi", "φ", "ϕ", "theta", "θ", "angle", "yaw", "orientation"},
    "r": {"r", "rho", "ρ", "radius"},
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


def cell_of(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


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


def is_header(row: Row) -> bool:
    roles = {_meaning(cell)[0] for cell in row.cells[:200]}
    return {"x", "y"} <= roles or {"r", "heading"} <= roles


def holds_units(row: Row) -> bool:
    units = [cell.strip("()[]").lower().replace("°", "deg") for cell in row.cells]
    return any(unit in _UNITS for unit in units) and all(u in (*_UNITS, "", "-") for u in units)


def named_columns(header: Row, name: str) -> list[Column]:
    meanings = [_meaning(cell) for cell in header.cells]
    is_polar = not {"x", "y"} <= {role for role, _, _ in meanings}
    columns = []
    for role in ("r", "heading") if is_polar else ("x", "y", "heading"):
        places = [i for i, meaning in enumerate(meanings) if meaning[0] == role]
        places = [i for i in places if meanings[i][2]] or places
        if len(places) > 1:
            which = " and ".join(f"{i + 1} ({shown(header.cells[i], 20)})" for i in places[:2])
            raise PykinError(
                f"{name}, line {header.line}: columns {which} could both be {role}. Rename one."
            )
        columns += [Column(role, i, meanings[i][1]) for i in places]
    x, y = columns[:2]
    if is_polar:
        if y.unit not in ("deg", "rad"):
            angle = header.cells[y.place][:20]
            raise PykinError(
                f"{name}, line {header.line}: these are polar coordinates, and their angle has no "
                f"unit. Name it {shown(f'{angle} (deg)')} or {shown(f'{angle} (rad)')}."
            )
        return [x, y._replace(role="angle")]
    if x.unit and y.unit and x.unit != y.unit:
        raise PykinError(
            f"{name}, line {header.line}: x is in {x.unit}, and y in {y.unit}. Use one unit."
        )
    return columns


def unnamed_columns(data: list[Row], titled: bool, name: str) -> list[Column]:
    """With no header, the columns that hold numbers are x, y and perhaps the heading."""
    first = data[0]
    places = [
        i
        for i in range(min(len(first.cells), 200))
        if any(STARTS_A_NUMBER.match("".join(row.cells[i : i + 1])) for row in data[:LOOKED_AT])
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
    thirds = {re.sub(r"[.,]0*$", "", cell_of(row, i)) for row in data for i in places[2:]}
    if thirds == {"0", "1"}:
        raise PykinError(
            f"{name}, line {first.line}: the third column holds only 0 and 1, so it may be a pen "
            'and no heading. Add a header, such as "x,y,pen" or "x,y,heading".'
        )
    return [Column(role, i, "") for role, i in zip(_NAMES, places, strict=False)]
