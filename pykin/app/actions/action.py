"""What the visitor did, with its values checked on the way in."""

import re
from collections.abc import Callable, Mapping
from math import ceil, log10, pi, radians
from typing import Any

from pykin.app.state.page import Page
from pykin.formats.numbers import plain_signs, read_number
from pykin.model.checks import number, numbers
from pykin.model.errors import PykinError, shown
from pykin.model.pose import Point
from pykin.scene.model import LARGEST, Scene

_OF_PI = re.compile(r"([+-]?)([0-9.]*)\s*\*?\s*(?:pi|π)\s*(?:/\s*([0-9.]*[1-9][0-9.]*))?")


class Action:
    """`id` is a verb with an optional subject, such as "length:2".

    A `live` action is part of a drag that is still going on. `nudge` is an arrow key.
    """

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data
        self.id = str(data.get("id"))
        self.verb, _, self.subject = self.id.partition(":")
        self.value = data.get("value")
        self.live = data.get("live") is True

    @property
    def text(self) -> str:
        if not isinstance(self.value, str):
            raise PykinError(f"{shown(self.value)} is not text")
        return self.value

    def index(self, count: int, part: int = 0) -> int:
        """Return one of the subject's dotted numbers, as an index into `count` things."""
        text = [*self.subject.split("."), ""][part]
        if not re.fullmatch("[0-9]{1,6}", text) or int(text) >= count:
            raise PykinError("That is no longer part of the scene.")
        return int(text)

    def number(self) -> float:
        """Return the value, typed or not. A comma is a decimal point, and "pi/2" is understood."""
        if not isinstance(self.value, str):
            return number(self.value, "the value", LARGEST)
        text = plain_signs(self.value).removesuffix("°").strip()
        if not text:
            raise PykinError("Enter a number.")
        try:
            dotted = text.replace(",", ".")
            if match := _OF_PI.fullmatch(dotted.lower()):
                value = (
                    read_number(match[1] + (match[2] or "1")) * pi / read_number(match[3] or "1")
                )
            else:
                value = read_number(dotted)
        except PykinError:
            raise PykinError(f"{shown(text, 20)} is not a number.") from None
        return number(value, "the value", LARGEST)

    def angle(self, scene: Scene) -> float:
        """Return the value in radians. It was given in the scene's units, or with a "°"."""
        in_degrees = scene.units == "degrees" or str(self.value).strip().endswith("°")
        angle = radians(self.number()) if in_degrees else self.number()
        if abs(angle) > radians(36_000):
            raise PykinError("An angle can be at most 100 turns.")
        return angle

    def joint_value(self, scene: Scene, joint: int) -> float:
        """Return the value as one of a joint's: an angle, or a slide's length."""
        return self.number() if scene.arm.slides[joint] else self.angle(scene)

    @property
    def nudge(self) -> Point | None:
        """An arrow key as a step in x and y: 1, or 0.1 with Shift."""
        given = self.data.get("nudge")
        return None if given is None else Point(*numbers(given, "the step", ("x", "y")))

    def point(self) -> Point:
        """Return where the pointer is, in as few decimals as keep it within a tenth of a pixel."""
        x, y = numbers(self.data.get("point"), "the point", ("x", "y"))
        pixel = number(self.data.get("pixel", 0), "a pixel's size")
        if pixel > 0:
            decimals = ceil(-log10(pixel) + 0.7)
            x, y = round(x, decimals), round(y, decimals)
        return Point(min(max(x, -LARGEST), LARGEST), min(max(y, -LARGEST), LARGEST))


# A handler returns the scene that follows. Anything else that it has to say goes in `page.reply`.
Handler = Callable[[Page, Action], Scene]
Handlers = Mapping[str, Handler]
