"""A whole scene to and from plain data. What is wrong is named and left out."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from pykin.model.chain import read_chain
from pykin.model.errors import PykinError, shown
from pykin.model.text import counted
from pykin.scene.fields import FIELDS, Field, field_for, number_in
from pykin.scene.model import LESSONS, PER_JOINT, Scene

VERSION = 1
DEFAULT = Scene()
_VERSION = Field(lambda data: number_in(data, 1), float, "number")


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
