"""Numbers as a student types them, and whether they are close enough."""

import ast
import operator
import re
from collections.abc import Callable
from math import isfinite, pi, sqrt
from typing import NamedTuple

from pykin.formats.numbers import plain_signs, read_number
from pykin.model.angles import wrap
from pykin.model.errors import PykinError, shown
from pykin.model.text import decimals_for, fixed

# As shares of a quantity's scale: what is always right, and what rounding by hand may cost.
CLOSE, ROUNDED = 0.01, 0.04
LONGEST_ENTRY = 60

_OPERATIONS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_UNIT = re.compile(r"\s*(?:(°|º|deg(?:rees?)?)|(rad(?:ians?)?))?\s*(?:/\s*s|s|n\s*m|n|m)?$")
_SPELLINGS = str.maketrans({",": ".", "π": "pi", "×": "*", "·": "*", "÷": "/", "√": "sqrt"})


class Entry(NamedTuple):
    """A value, how far off its last digit allows it to be, and how many digits it has."""

    value: float
    slack: float = 0.0
    digits: int = 0


class Box(NamedTuple):
    """A number to type. `label` shows, and `name` is spoken. Errors count against `scale`."""

    label: str
    name: str
    scale: float
    is_angle: bool = False
    per: str = ""  # The rest of its unit, such as "/s".

    def unit(self, units: str) -> str:
        return ({"degrees": "°", "radians": "rad"}[units] if self.is_angle else "") + self.per

    def read(self, text: str, units: str) -> Entry:
        """Return what was typed, with an angle in radians. "°", "rad" or pi say which it was in.

        >>> Box("", "q", 1, is_angle=True).read("−3π/4", "degrees").value / pi
        -0.75
        """
        plain = plain_signs(text).lower().translate(_SPELLINGS)
        if not plain:
            raise PykinError(f"Enter a number for {self.name}.")
        unit = _UNIT.search(plain[:LONGEST_ENTRY])
        try:
            if unit is None or len(plain) > LONGEST_ENTRY:
                raise ValueError
            value, slack, digits = _entry(plain[: unit.start()])
        except (ValueError, SyntaxError, ArithmeticError):
            raise PykinError(f"{shown(text, 20)} is not a number ({self.name}).") from None
        if not isfinite(value) or abs(value) > 1e12:
            raise PykinError(f"{shown(text, 20)} is too large ({self.name}).")
        in_radians = unit[2] or "pi" in plain or units == "radians"
        factor = pi / 180 if self.is_angle and (unit[1] or not in_radians) else 1.0
        return Entry(value * factor, slack * factor, digits)

    def error(self, entry: Entry, right: float) -> float:
        turns_round = self.is_angle and not self.per
        return abs(wrap(entry.value - right) if turns_round else entry.value - right)

    def accepts(self, entry: Entry, right: float) -> bool:
        error = self.error(entry, right)
        is_rounded = error <= min(1.001 * entry.slack, ROUNDED * self.scale) and entry.digits > 1
        return error <= CLOSE * self.scale or is_rounded

    def written(self, value: float, units: str) -> str:
        factor = 180 / pi if self.is_angle and units == "degrees" else 1.0
        text = fixed(value * factor, decimals_for(self.scale * factor * 2, digits=4))
        unit = self.unit(units)
        return text.replace("-", "−") + (unit if unit[:1] in "°/" else f" {unit}")


def _entry(text: str) -> Entry:
    try:
        value = read_number(text)
    except PykinError:
        text = re.sub(r"sqrt\s*([0-9.]+)", r"sqrt(\1)", text)
        text = re.sub(r"(?<=[0-9)])\s*(?=pi|sqrt|\()", "*", text)
        if not re.fullmatch(r"(?:[-+*/(). 0-9]|pi|sqrt)+", text):
            raise ValueError from None
        return Entry(_value(ast.parse(text.strip(), mode="eval").body))
    mantissa, _, power = text.strip().partition("e")
    decimals = len(mantissa.partition(".")[2]) - int(power or 0)
    digits = len(mantissa.lstrip("+-0.").replace(".", ""))
    return Entry(value, 10.0**-decimals / 2, max(digits, decimals))


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int(value) | float(value)):
            return float(value)
        case ast.Name(id="pi"):
            return pi
        case ast.Call(func=ast.Name(id="sqrt"), args=[inside]):
            return sqrt(_value(inside))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATIONS:
            return _OPERATIONS[type(op)](_value(operand))
        case ast.BinOp(left, op, right) if type(op) in _OPERATIONS:
            return _OPERATIONS[type(op)](_value(left), _value(right))
    raise ValueError
