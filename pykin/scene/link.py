"""A scene as the readable end of a URL: `v=1&lengths=1,0.8&target=1.2,0.5`."""

import re
from collections.abc import Mapping
from typing import Any

from pykin.formats.numbers import read_number, write_number
from pykin.model.errors import PykinError, shown
from pykin.scene.fields import FIELDS, field_for
from pykin.scene.link_parts import parts_of, unquote
from pykin.scene.model import Scene
from pykin.scene.reading import DEFAULT, VERSION, Reading, from_data, to_data

LONGEST_LINK = 2_000_000  # As much as a browser's address holds.

_FLAGS = {"": True, "1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


def write_link(scene: Scene) -> str:
    """Return the part of a link after the "#".

    >>> write_link(Scene(target=(1.2, 0.5), title="Q & A"))
    'v=1&lengths=1,0.8&target=1.2,0.5&title=Q%20%26%20A'
    """
    parts = [f"{name}={_quote(text, ',:;')}" for name, text in write_fields(scene).items()]
    return "&".join([f"v={VERSION}", *parts])


def write_fields(scene: Scene) -> dict[str, str]:
    """Return each field as the text that a link or an attribute holds."""
    return {name: _to_text(FIELDS[name].shape, data) for name, data in to_data(scene).items()}


def read_link(link: str) -> Reading:
    """Return the scene in a link, or in its query or fragment, and what was wrong with it.

    >>> scene, problems = read_link("#lengths=2,1&target=1,oops")
    >>> scene.lengths, problems
    ((2.0, 1.0), ('The part "target" was left out: "oops" is not a number.',))
    """
    if len(link) > LONGEST_LINK:
        problem = f"The link has {len(link):,} characters, and at most {LONGEST_LINK:,} are read."
        return Reading(DEFAULT, (problem,))
    query, parts = parts_of(link, _reads)
    if "v" not in parts:
        # Course sites add parameters of their own. Only what looks like a misspelling is reported.
        parts = {name: text for name, text in query.items() if _resembles_a_field(name)} | parts
    return read_fields(parts)


def names_in(link: str) -> set[str]:
    """Return the names of the parts that a link gives, whether they can be read or not."""
    query, fragment = parts_of(link[:LONGEST_LINK], lambda name, text: True)
    return {*query, *fragment}


def is_link(text: str) -> bool:
    """Whether pasted text is a link, on one line or wrapped, and not a table.

    >>> is_link("(https://example.org/#v=1&len\\ngths=1,2)"), is_link("# lengths=1,2\\n1,1")
    (True, False)
    """
    starts_as_one = re.match(r"[^\w#]{0,3}(https?:/|file:/|#?v=)", text)
    return bool(starts_as_one or "\n" not in text) and bool(
        {"lengths", "chain", "v"} & names_in(text)
    )


def read_fields(fields: Mapping[str, str | None], onto: Scene = DEFAULT) -> Reading:
    """Set fields from their text. None resets a field."""
    return from_data(fields.items(), onto, _from_text)


def _resembles_a_field(name: str) -> bool:
    return any(name[:4] == field[:4] and abs(len(name) - len(field)) < 2 for field in FIELDS)


def _reads(name: str, text: str) -> bool:
    try:
        if name == "v":
            read_number(text)
        else:  # Whether a joint slides is not known yet, so let all of them.
            field_for(name, [True]).read(_from_text(FIELDS[name].shape, text))
    except PykinError:
        return False
    return True


def _quote(text: str, safe: str) -> str:
    if re.fullmatch(f"[A-Za-z0-9.{safe}-]*", text):
        return text
    from urllib.parse import quote  # Most links need none, and importing it slows the start.

    return quote(text, safe)


def _from_text(shape: str, text: str) -> Any:
    match shape:
        case "number":
            # A plus sign in a URL arrives as a space.
            return read_number(text.replace("e ", "e+"))
        case "numbers":
            return [_from_text("number", part) for part in text.split(",")]
        case "ranges":
            ranges = (part.strip() for part in text.split(","))
            return [None if r in ("", "free") else _numbers(r, ":") for r in ranges]
        case "flag":
            return _FLAGS.get(text.lower(), text)
        case "words":
            return [word.strip() for word in text.split(",")]
        case "figures":
            return [_from_text("figure", part) for part in text.split(";")]
        case "figure":
            kind, *rows = text.strip().split(":")
            if kind not in ("circle", "polygon", "polyline") or not rows:
                raise PykinError(f'{shown(text)} is not a figure such as "circle:1,0.5,0.2"')
            values = [_numbers(row, ",") for row in rows]
            return {kind: values[0] if kind == "circle" and len(rows) == 1 else values}
        case "joints":
            joints = (part.partition(":") for part in text.split(";"))
            return [[unquote(name), *_numbers(rest, ",")] for name, _, rest in joints]
    return text


def _numbers(text: str, separator: str) -> list[float]:
    return [_from_text("number", part) for part in text.split(separator)]


def _to_text(shape: str, data: Any) -> str:
    match shape:
        case "number" | "flag":
            return write_number(data)
        case "numbers":
            return ",".join(map(write_number, data))
        case "ranges":
            return ",".join(":".join(map(write_number, it)) if it else "free" for it in data)
        case "words":
            return ",".join(data)
        case "figures":
            return ";".join(_to_text("figure", figure) for figure in data)
        case "figure":
            ((kind, values),) = data.items()
            rows = [values] if kind == "circle" else values
            return ":".join([kind, *(_to_text("numbers", row) for row in rows)])
        case "joints":
            return ";".join(f"{_quote(j[0], '')}:{_to_text('numbers', j[1:])}" for j in data)
    return str(data)
