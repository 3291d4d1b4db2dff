"""Each field of a scene as plain JSON data, with angles in degrees. Links and files both use it."""

from collections.abc import Callable, Mapping, Sequence
from math import radians
from typing import Any, NamedTuple

from pykin.formats.file_joint import FileJoint
from pykin.formats.numbers import neat_degrees
from pykin.ik.iterative import METHODS
from pykin.ik.objectives import OBJECTIVES
from pykin.model.angles import Limit
from pykin.model.chain import read_chain
from pykin.model.checks import items, number
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Circle, Obstacle, Polygon
from pykin.model.pose import Pose
from pykin.scene.model import (
    EXERCISES,
    LARGEST,
    LESSONS,
    MOST_CODE,
    MOST_CORNERS,
    MOST_LINKS,
    MOST_NAME,
    MOST_OBSTACLES,
    MOST_POINTS,
    MOST_TERMS,
    MOST_WORKSHEET,
    SHORTEST,
    PathShape,
)


class Field(NamedTuple):
    """How to check data into a scene's value, how to write it back, and its shape in a link."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Any]
    shape: str


def number_in(data: Any, least: float = -LARGEST, most: float = LARGEST) -> float:
    value = number(data, "a value")
    if value <= 0 < least:
        raise PykinError(f"{value:g} is not greater than zero")
    if not least <= value <= most:
        raise PykinError(f"{value:g} is not between {least:g} and {most:g}")
    return value


def _size(data: Any) -> float:
    return number_in(data, SHORTEST)


def _amount(data: Any) -> float:
    return number_in(data, 0.0)


def _angle(data: Any, least: float = -36_000) -> float:
    return radians(number_in(data, least, 36_000))


def _same(value: Any) -> Any:
    return value


def _row(data: Any, *readers: Callable[[Any], Any], optional: int = 0) -> tuple[Any, ...]:
    given = items(data, "it", most=100)
    if not len(readers) - optional <= len(given) <= len(readers):
        wanted = f"{len(readers) - 1} or {len(readers)}" if optional else len(readers)
        raise PykinError(f"it needs {wanted} values, not {len(given)}")
    return tuple(read(value) for read, value in zip(readers, given, strict=False))


def _place(data: Any) -> tuple[float, ...]:
    return _row(data, number_in, number_in, _angle, optional=1)


def _write_place(place: tuple[float, ...]) -> list[float]:
    return [*place[:2], *map(neat_degrees, place[2:])]


def _each(read: Callable[[Any], Any], write: Callable[[Any], Any], shape: str, most: int) -> Field:
    def read_all(data: Any) -> tuple[Any, ...]:
        if not (given := items(data, "it", most)):
            raise PykinError("it is empty")
        return tuple(map(read, given))

    return Field(read_all, lambda values: [*map(write, values)], shape)


def _word(*choices: str) -> Field:
    def read(data: Any) -> str:
        if not isinstance(data, str) or data not in choices:
            raise PykinError(f"{shown(data)} is not one of {', '.join(choices)}")
        return data

    return Field(read, _same, "text")


def _text(data: Any, most: int) -> str:
    if not isinstance(data, str):
        raise PykinError(f"{shown(data)} is not text")
    if len(data) > most:
        raise PykinError(f"it has {len(data):,} characters, and at most {most:,} fit")
    return data.encode(errors="replace").decode()  # Half of a surrogate pair cannot be stored.


def _flag(data: Any) -> bool:
    if not isinstance(data, bool):
        raise PykinError(f"{shown(data)} is neither true (1) nor false (0)")
    return data


def _limit(data: Any) -> Limit | None:
    if data is None:
        return None
    lower, upper = _row(data, _angle, _angle)
    if lower > upper:
        raise PykinError(f"the lower limit, {data[0]:g}°, is above the upper, {data[1]:g}°")
    return lower, upper


def _tagged(data: Any, *kinds: str) -> tuple[str, Any]:
    if not isinstance(data, Mapping) or len(data) != 1 or next(iter(data)) not in kinds:
        raise PykinError(f"{shown(data)} is not a {' or a '.join(kinds)}")
    return next(iter(data.items()))


def _obstacle(data: Any) -> Obstacle:
    kind, values = _tagged(data, "circle", "polygon")
    if kind == "circle":
        return Circle(*_row(values, number_in, number_in, _size))
    return Polygon(_row(c, number_in, number_in) for c in items(values, "a polygon", MOST_CORNERS))


def _write_obstacle(obstacle: Obstacle) -> dict[str, Any]:
    if isinstance(obstacle, Circle):
        return {"circle": [obstacle.x, obstacle.y, obstacle.radius]}
    return {"polygon": [list(corner) for corner in obstacle.corners]}


def _path(data: Any) -> PathShape:
    kind, values = _tagged(data, "circle", "polyline")
    if kind == "circle":
        return PathShape(kind, (_row(values, number_in, number_in, _size),))
    rows = tuple(map(_place, items(values, "a polyline", MOST_POINTS)))
    if len({len(row) for row in rows}) != 1:
        raise PykinError("it needs points that all have a heading, or that all have none")
    return PathShape(kind, rows)


def _write_path(path: PathShape) -> dict[str, Any]:
    rows = list(path.rows[0]) if path.kind == "circle" else [*map(_write_place, path.rows)]
    return {path.kind: rows}


def _joint(data: Any) -> FileJoint:
    name, sign, offset = _row(data, lambda name: _text(name, 200), number_in, _angle)
    if abs(sign) != 1:
        raise PykinError(f"a joint's sign is 1 or -1, not {sign:g}")
    return FileJoint(name, int(sign), offset)


def _chain(data: Any) -> str:
    chain = read_chain(_text(data, 20 * MOST_TERMS))
    if len(chain.joints) > MOST_LINKS or len(chain.terms) > MOST_TERMS:
        raise PykinError(f"at most {MOST_LINKS} joints and {MOST_TERMS} terms fit")
    for term in chain.terms:
        if term.kind != "R" and term.value:
            _size(abs(term.value))
    return str(chain)


def _travel(data: Any) -> Limit | None:
    if data is None:
        return None
    lower, upper = _row(data, number_in, number_in)
    if lower > upper:
        raise PykinError(f"the lower limit, {lower:g}, is above the upper, {upper:g}")
    return lower, upper


def field_for(name: str, slides: Sequence[bool]) -> Field:
    """Return how a field is stored for an arm. A slide's values are lengths, and not degrees."""
    field = FIELDS[name]
    if not any(slides) or name not in ("limits", "angles", "rates", "accels", "start"):
        return field

    def each(values: Sequence[Any], turning: Callable[[Any], Any], sliding: Any) -> list[Any]:
        kinds = [*slides, *[True] * len(values)]  # A wrong count is found later.
        return [sliding(it) if kinds[i] else turning([it])[0] for i, it in enumerate(values)]

    def read(data: Any) -> tuple[Any, ...]:
        given = items(data, "it", MOST_LINKS)
        return tuple(each(given, field.read, _travel if name == "limits" else number_in))

    return Field(read, lambda values: each(values, field.write, _same), field.shape)


_ANGLES = _each(_angle, neat_degrees, "numbers", MOST_LINKS)
_VECTOR = Field(lambda data: _row(data, number_in, number_in), list, "numbers")
_RATE = Field(lambda data: _angle(data, least=1e-3), neat_degrees, "number")
_FLAG = Field(_flag, _same, "flag")

FIELDS: dict[str, Field] = {
    "lengths": _each(_size, _same, "numbers", MOST_LINKS),
    "chain": Field(_chain, _same, "text"),
    "limits": _each(_limit, lambda it: it and [*map(neat_degrees, it)], "ranges", MOST_LINKS),
    "base": Field(lambda data: Pose(*_place(data)), _write_place, "numbers"),
    "thickness": Field(_amount, _same, "number"),
    "target": Field(_place, _write_place, "numbers"),
    "angles": _ANGLES,
    "elbow": _word("down", "up"),
    "joints": _each(_joint, lambda j: [*j[:2], neat_degrees(j.offset)], "joints", MOST_LINKS),
    "lesson": _word(*LESSONS),
    "lessons": _each(_word(*LESSONS).read, _same, "words", len(LESSONS)),
    "title": Field(lambda data: _text(data, 200), _same, "text"),
    "theme": _word("auto", "light", "dark"),
    "units": _word("degrees", "radians"),
    "panel": _FLAG,
    "lock": _FLAG,
    "projector": _FLAG,
    "view": Field(lambda data: _row(data, number_in, number_in, _size), list, "numbers"),
    "zones": _FLAG,
    "steps": Field(lambda data: round(number_in(data, 0, MOST_LINKS + 1)), _same, "number"),
    "signs": _FLAG,
    "arrows": _FLAG,
    "given": _word("rates", "velocity", "force"),
    "rates": _ANGLES,
    "accels": _ANGLES,
    "velocity": Field(_place, _write_place, "numbers"),
    "acceleration": Field(_place, _write_place, "numbers"),
    "symbols": _word("none", "position", "pose"),
    "force": _VECTOR,
    "method": _word(*METHODS),
    "start": _ANGLES,
    "damping": Field(lambda data: number_in(data, 0, 10), _same, "number"),
    "exercise": _word(*EXERCISES),
    "code": Field(lambda data: _text(data, MOST_CODE), _same, "text"),
    "prefer": _word("none", *OBJECTIVES),
    "masses": _each(_amount, _same, "numbers", MOST_LINKS),
    "payload": Field(_amount, _same, "number"),
    "obstacles": _each(_obstacle, _write_obstacle, "figures", MOST_OBSTACLES),
    "path": Field(_path, _write_path, "figure"),
    "profile": _word("none", "trapezoid", "cubic", "quintic"),
    "speed": _RATE,
    "accel": _RATE,
    "tolerance": Field(_size, _same, "number"),
    "worksheet": Field(lambda data: _text(data, MOST_WORKSHEET), _same, "text"),
    "student": Field(lambda data: _text(data, MOST_NAME), _same, "text"),
}
