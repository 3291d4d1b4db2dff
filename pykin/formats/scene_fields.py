"""Each field of a scene as plain JSON data, with angles in degrees. Links and files both use it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import radians
from typing import Any, NamedTuple

from pykin.formats import scene as caps
from pykin.formats.numbers import neat_degrees
from pykin.formats.scene import EXERCISES, LESSONS, PER_JOINT, FileJoint, PathShape, Scene
from pykin.ik.iterative import METHODS
from pykin.ik.objectives import OBJECTIVES
from pykin.model.angles import Limit
from pykin.model.chain import read_chain
from pykin.model.checks import items, number
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Circle, Obstacle, Polygon
from pykin.model.pose import Pose
from pykin.model.text import counted

VERSION = 1
DEFAULT = Scene()


class Field(NamedTuple):
    """How to check data into a scene's value, how to write it back, and its shape in a link."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Any]
    shape: str


def _real(data: Any, least: float = -caps.LARGEST, most: float = caps.LARGEST) -> float:
    value = number(data, "a value")
    if value <= 0 < least:
        raise PykinError(f"{value:g} is not greater than zero")
    if not least <= value <= most:
        raise PykinError(f"{value:g} is not between {least:g} and {most:g}")
    return value


def _size(data: Any) -> float:
    return _real(data, caps.SHORTEST)


def _amount(data: Any) -> float:
    return _real(data, 0.0)


def _angle(data: Any, least: float = -36_000) -> float:
    return radians(_real(data, least, 36_000))


def _same(value: Any) -> Any:
    return value


def _row(data: Any, *readers: Callable[[Any], Any], optional: int = 0) -> tuple[Any, ...]:
    given = items(data, "it", most=100)
    if not len(readers) - optional <= len(given) <= len(readers):
        wanted = f"{len(readers) - 1} or {len(readers)}" if optional else len(readers)
        raise PykinError(f"it needs {wanted} values, not {len(given)}")
    return tuple(read(value) for read, value in zip(readers, given, strict=False))


def _place(data: Any) -> tuple[float, ...]:
    return _row(data, _real, _real, _angle, optional=1)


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
        return Circle(*_row(values, _real, _real, _size))
    return Polygon(_row(c, _real, _real) for c in items(values, "a polygon", caps.MOST_CORNERS))


def _write_obstacle(obstacle: Obstacle) -> dict[str, Any]:
    if isinstance(obstacle, Circle):
        return {"circle": [obstacle.x, obstacle.y, obstacle.radius]}
    return {"polygon": [list(corner) for corner in obstacle.corners]}


def _path(data: Any) -> PathShape:
    kind, values = _tagged(data, "circle", "polyline")
    if kind == "circle":
        return PathShape(kind, (_row(values, _real, _real, _size),))
    rows = tuple(map(_place, items(values, "a polyline", caps.MOST_POINTS)))
    if len({len(row) for row in rows}) != 1:
        raise PykinError("it needs points that all have a heading, or that all have none")
    return PathShape(kind, rows)


def _write_path(path: PathShape) -> dict[str, Any]:
    rows = list(path.rows[0]) if path.kind == "circle" else [*map(_write_place, path.rows)]
    return {path.kind: rows}


def _joint(data: Any) -> FileJoint:
    name, sign, offset = _row(data, lambda name: _text(name, 200), _real, _angle)
    if abs(sign) != 1:
        raise PykinError(f"a joint's sign is 1 or -1, not {sign:g}")
    return FileJoint(name, int(sign), offset)


def _chain(data: Any) -> str:
    chain = read_chain(_text(data, 20 * caps.MOST_TERMS))
    if len(chain.joints) > caps.MOST_LINKS or len(chain.terms) > caps.MOST_TERMS:
        raise PykinError(f"at most {caps.MOST_LINKS} joints and {caps.MOST_TERMS} terms fit")
    for term in chain.terms:
        if term.kind != "R" and term.value:
            _size(abs(term.value))
    return str(chain)


def _travel(data: Any) -> Limit | None:
    if data is None:
        return None
    lower, upper = _row(data, _real, _real)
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
        given = items(data, "it", caps.MOST_LINKS)
        return tuple(each(given, field.read, _travel if name == "limits" else _real))

    return Field(read, lambda values: each(values, field.write, _same), field.shape)


_ANGLES = _each(_angle, neat_degrees, "numbers", caps.MOST_LINKS)
_VECTOR = Field(lambda data: _row(data, _real, _real), list, "numbers")
_RATE = Field(lambda data: _angle(data, least=1e-3), neat_degrees, "number")
_VERSION = Field(lambda data: _real(data, 1), _same, "number")
_FLAG = Field(_flag, _same, "flag")

FIELDS: dict[str, Field] = {
    "lengths": _each(_size, _same, "numbers", caps.MOST_LINKS),
    "chain": Field(_chain, _same, "text"),
    "limits": _each(_limit, lambda it: it and [*map(neat_degrees, it)], "ranges", caps.MOST_LINKS),
    "base": Field(lambda data: Pose(*_place(data)), _write_place, "numbers"),
    "thickness": Field(_amount, _same, "number"),
    "target": Field(_place, _write_place, "numbers"),
    "angles": _ANGLES,
    "elbow": _word("down", "up"),
    "joints": _each(_joint, lambda j: [*j[:2], neat_degrees(j.offset)], "joints", caps.MOST_LINKS),
    "lesson": _word(*LESSONS),
    "lessons": _each(_word(*LESSONS).read, _same, "words", len(LESSONS)),
    "title": Field(lambda data: _text(data, 200), _same, "text"),
    "theme": _word("auto", "light", "dark"),
    "units": _word("degrees", "radians"),
    "panel": _FLAG,
    "lock": _FLAG,
    "view": Field(lambda data: _row(data, _real, _real, _size), list, "numbers"),
    "zones": _FLAG,
    "steps": Field(lambda data: round(_real(data, 0, caps.MOST_LINKS + 1)), _same, "number"),
    "signs": _FLAG,
    "given": _word("rates", "velocity", "force"),
    "rates": _ANGLES,
    "accels": _ANGLES,
    "velocity": Field(_place, _write_place, "numbers"),
    "acceleration": Field(_place, _write_place, "numbers"),
    "symbols": _word("none", "position", "pose"),
    "force": _VECTOR,
    "method": _word(*METHODS),
    "start": _ANGLES,
    "damping": Field(lambda data: _real(data, 0, 10), _same, "number"),
    "exercise": _word(*EXERCISES),
    "code": Field(lambda data: _text(data, caps.MOST_CODE), _same, "text"),
    "prefer": _word("none", *OBJECTIVES),
    "masses": _each(_amount, _same, "numbers", caps.MOST_LINKS),
    "payload": Field(_amount, _same, "number"),
    "obstacles": _each(_obstacle, _write_obstacle, "figures", caps.MOST_OBSTACLES),
    "path": Field(_path, _write_path, "figure"),
    "profile": _word("none", "trapezoid", "cubic", "quintic"),
    "speed": _RATE,
    "accel": _RATE,
    "tolerance": Field(_size, _same, "number"),
}


class Reading(NamedTuple):
    """All of a scene that could be read, and a sentence for each part that could not."""

    scene: Scene
    problems: tuple[str, ...]


def to_data(scene: Scene) -> dict[str, Any]:
    """Return the lengths or the chain, and each field that differs from its default."""
    links = "chain" if scene.chain else "lengths"
    others = [name for name in Scene._fields if name not in ("chain", "lengths")]
    names = [links, *(name for name in others if getattr(scene, name) != getattr(DEFAULT, name))]
    slides = scene.slides
    return {name: field_for(name, slides).write(getattr(scene, name)) for name in names}


def with_chain(scene: Scene, chain: str) -> Scene:
    """Return the scene with a chain that has been checked, or none, and the lengths to match."""
    links = read_chain(chain).links if chain else ()
    lengths = tuple(abs(link.end) for link in links) or DEFAULT.lengths
    return scene._replace(chain=chain, lengths=lengths)


def from_data(
    parts: Iterable[tuple[str, Any]],
    onto: Scene = DEFAULT,
    parse: Callable[[str, Any], Any] = lambda _, data: data,
) -> Reading:
    """Set the named fields of a scene. None resets a field; one that is wrong is left as it was.

    `parse` turns each part into data first, given the field's shape.
    """
    given = dict(parts)
    problems: list[str] = []

    def read(name: str, field: Field) -> dict[str, Any]:
        try:
            data = given[name]
            is_reset = data is None and name in FIELDS
            return {
                name: getattr(DEFAULT, name) if is_reset else field.read(parse(field.shape, data))
            }
        except PykinError as error:
            problems.append(_left_out(name, str(error)))
            return {}

    # The links come first, since they say which of the other numbers are angles.
    links = {
        k: v for it in ("lengths", "chain") if it in given for k, v in read(it, FIELDS[it]).items()
    }
    if given.get("lengths") is None and (onto.chain or links.get("chain")):
        links.pop("lengths", None)
    scene = _with_links(onto, links, problems)
    values, slides = dict[str, Any](), scene.slides
    for name in given:
        if name in ("v", "pykin"):
            problems += _version_problems(read(name, _VERSION).get(name, VERSION))
        elif name not in FIELDS:
            problems.append(_left_out(name, "a scene has no such part"))
        elif name not in ("lengths", "chain"):
            values |= read(name, field_for(name, slides))
    scene = scene._replace(**values)
    for name in PER_JOINT:
        count = len(getattr(scene, name))
        if count not in (0, len(slides)) or (slides != onto.slides and name not in values):
            scene = scene._replace(**{name: getattr(DEFAULT, name)})
            if name in values:
                joints = counted(len(slides), "joint" if scene.chain else "link")
                problems.append(_left_out(name, f"it has {counted(count, 'value')} for {joints}"))
    lessons = tuple(lesson for lesson in LESSONS if lesson in scene.lessons)
    scene = scene._replace(
        lessons=lessons,
        lesson=scene.lesson if scene.lesson in lessons else lessons[0],
        limits=scene.limits if any(scene.limits) else (),
    )
    more = [f"{len(problems) - 8:,} more parts were left out."] if len(problems) > 8 else []
    return Reading(scene, (*problems[:8], *more))


def _with_links(scene: Scene, links: dict[str, Any], problems: list[str]) -> Scene:
    """Lengths replace a chain, and a chain replaces lengths. Given together, the chain counts."""
    if links.get("chain"):
        if "lengths" in links:
            problems.append(_left_out("lengths", "the chain has lengths of its own"))
        return with_chain(scene, links["chain"])
    if "lengths" in links:
        return scene._replace(chain="", lengths=links["lengths"])
    return with_chain(scene, "") if "chain" in links and scene.chain else scene


def _version_problems(version: float) -> list[str]:
    if version == VERSION:
        return []
    return [
        f"This scene has version {version:g}, and this pykin knows {VERSION}: parts may differ."
    ]


def _left_out(name: str, why: str) -> str:
    return f"The part {shown(name, 30)} was left out: {why[0].lower()}{why[1:].rstrip('.')}."
