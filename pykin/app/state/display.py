"""A scene's numbers as text: steady decimals, real minus signs, and the visitor's angle unit."""

from collections.abc import Iterable
from math import degrees, pi

from pykin.formats.numbers import neat_degrees, write_number
from pykin.model.text import decimals_for, fixed
from pykin.scene.model import Scene


class Display:
    """The formats for one scene."""

    def __init__(self, scene: Scene) -> None:
        self.in_degrees = scene.units == "degrees"
        self.decimals = decimals_for(scene.arm.size, digits=4)
        self.slides = scene.arm.slides
        self.unit = "°" if self.in_degrees else "rad"
        self.half_turn = 180.0 if self.in_degrees else pi

    def length(self, value: float) -> str:
        return signed(value, self.decimals)

    def angle(self, angle: float) -> str:
        return signed(degrees(angle), 1) + "°" if self.in_degrees else signed(angle, 3)

    def value(self, joint: int, value: float) -> str:
        """Return a joint's value: an angle, or a slide's length."""
        return self.length(value) if self.slides[joint] else self.angle(value)

    def values(self, pose: Iterable[float]) -> list[str]:
        return [self.value(joint, value) for joint, value in enumerate(pose)]

    def value_in_units(self, joint: int, value: float) -> float:
        return value if self.slides[joint] else self.in_units(value)

    def unit_of(self, joint: int) -> str:
        return "" if self.slides[joint] else self.unit

    def angle_in_words(self, angle: float) -> str:
        return self.angle(angle) + ("" if self.in_degrees else " rad")

    def point(self, x: float, y: float) -> str:
        return f"({self.length(x)}, {self.length(y)})"

    def in_units(self, angle: float) -> float:
        return neat_degrees(angle) if self.in_degrees else angle

    def size(self, value: float) -> str:
        """Return a length that may be of any magnitude, such as an error."""
        return (
            self.length(value)
            if value > 10.0 ** (1 - self.decimals)
            else f"{value:.1e}".replace("-", "−")
        )

    def length_entry(self, value: float) -> str:
        return entry(value, self.decimals)

    def angle_entry(self, angle: float) -> str:
        return entry(self.in_units(angle), 1 if self.in_degrees else 3)


def signed(value: float, decimals: int) -> str:
    """Return a number for reading.

    >>> signed(-1.5, 2)
    '−1.50'
    """
    return fixed(value, decimals).replace("-", "−")


def entry(value: float, decimals: int = 0) -> str:
    """Return a number for a field: in full if it was typed, rounded if it was computed.

    >>> entry(0.400001, 3), entry(0.4, 3), entry(2 / 3, 3)
    ('0.400001', '0.400', '0.667')
    """
    rounded, exact = fixed(value, decimals), write_number(value)
    if float(rounded) == value:
        return rounded
    return exact if len(exact) <= 11 else rounded if decimals else f"{value:.4g}"
