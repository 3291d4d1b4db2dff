"""The joints of a URDF file, as the file has them."""

import re
from math import inf
from typing import NamedTuple
from xml.parsers import expat

from pykin.formats.numbers import read_number
from pykin.model.errors import PykinError, shown

DEEPEST = 100
MOST_JOINTS = 10_000


class Joint(NamedTuple):
    """A <joint> directly under <robot>. `parts` has the attributes of each element in it."""

    name: str
    kind: str
    line: int
    parts: dict[str, dict[str, str]]

    def link(self, end: str) -> str:
        if not (link := self.parts.get(end, {}).get("link", "").strip()):
            raise self.refusal(f"has no <{end} link=...>")
        return link

    def numbers(self, part: str, attribute: str, default: tuple[float, ...]) -> tuple[float, ...]:
        text = self.parts.get(part, {}).get(attribute, "")
        try:
            values = tuple(map(read_number, text.split(maxsplit=len(default))))
        except PykinError as error:
            raise self.refusal(f"has a bad {attribute} in <{part}>: {error}") from None
        largest = inf if part == "limit" else 1e30
        if values and (len(values) != len(default) or max(map(abs, values)) > largest):
            raise self.refusal(
                f"needs {len(default)} sensible numbers for {attribute}, not {shown(text)}"
            )
        return values or default

    def refusal(self, complaint: str) -> PykinError:
        return PykinError(f"line {self.line}: joint {shown(self.name)} {complaint}.")


def read_joints(text: str) -> tuple[str, list[Joint]]:
    """Return the robot's name and its joints. Errors start with the line."""
    return _Reader().read(text)


class _Reader:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate("utf-8")
        self.open: list[str] = []
        self.joints: list[Joint] = []
        self.name = self.prefix = ""

    def read(self, text: str) -> tuple[str, list[Joint]]:
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self.open.pop()
        self.parser.EntityDeclHandler = self._entity
        self.parser.AttlistDeclHandler = self._entity
        # The text is decoded already, and editors leave blank lines above the declaration.
        body = re.sub(r"\A(\s*+)<\?xml[^>]*+>", r"\1", text)
        try:
            self.parser.Parse(body.encode(errors="replace"), True)
        except expat.ExpatError as error:
            where, why = (
                f"line {error.lineno}, column {error.offset + 1}",
                expat.ErrorString(error.code),
            )
            raise PykinError(f"{where}: this is not well-formed XML ({why}).") from None
        return self.name, self.joints

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.open:
            self.prefix, _, root = tag.rpartition(":")
            self.name = attributes.get("name", "")
            if root != "robot":
                raise self._refusal(f"the file holds {shown(f'<{tag}>')}, and a URDF holds <robot>")
        # Elements of other vocabularies, such as <drake:joint>, keep their prefix and are ignored.
        self.open.append(tag.removeprefix(f"{self.prefix}:"))
        depth, in_joint = len(self.open), self.open[1:2] == ["joint"]
        if depth > DEEPEST or len(self.joints) > MOST_JOINTS:
            raise self._refusal(
                f"it is nested over {DEEPEST} deep, or has over {MOST_JOINTS:,} joints"
            )
        macro = in_joint and any("${" in value or "$(" in value for value in attributes.values())
        if tag.startswith("xacro:") or macro:
            raise self._refusal(
                "this is unexpanded xacro. Run `xacro FILE > arm.urdf`, and open that"
            )
        if in_joint and depth == 2:
            name, kind = attributes.get("name", ""), attributes.get("type", "").strip()
            self.joints.append(Joint(name, kind, self.parser.CurrentLineNumber, {}))
        elif in_joint and depth == 3:
            self.joints[-1].parts.setdefault(self.open[-1], attributes)  # As urdfdom does.

    def _entity(self, *_: object) -> None:
        raise self._refusal("it declares an XML entity or attribute list, and these are refused")

    def _refusal(self, complaint: str) -> PykinError:
        return PykinError(f"line {self.parser.CurrentLineNumber}: {complaint}.")
