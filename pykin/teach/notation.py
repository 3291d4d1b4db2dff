"""The LaTeX that derivations are written in, and how it reads as plain text.

`\\q{name}{...}` marks a quantity, so that the page can give it its colour.
"""

import re
from collections.abc import Callable, Iterable
from math import degrees, pi

from pykin.model.arm import Arm
from pykin.model.errors import PykinError, shown
from pykin.model.text import decimals_for, fixed

_WORDS = {
    r"^\circ": "°",
    r"\circ": "°",
    r"\cdots": "…",
    r"\cdot": "·",
    r"\alpha": "α",
    r"\beta": "β",
    r"\psi": "ψ",
    r"\varphi": "φ",
    r"\theta": "θ",
    r"\tau": "τ",
    r"\delta": "δ",
    r"\gamma": "γ",
    r"\omega": "ω",
    r"\pi": "π",
    r"\pm": "±",
    r"\times": "×",
    r"\equiv": "≡",
    r"\sum": "Σ",
    r"\dot q": "q'",
    r"\ddot q": "q''",
    r"\dot J": "J'",
    r"\top": "T",
    r"\,": " ",
    r"\begin{bmatrix}": "[",
    r"\end{bmatrix}": "]",
    r" \\ ": "; ",
    " & ": ", ",
    "^2": "²",
}


class Notation:
    """Numbers for one arm: the same decimals for all of its lengths, and angles in one unit."""

    def __init__(self, arm: Arm, units: str) -> None:
        if units not in ("degrees", "radians"):
            raise PykinError(f'The units must be "degrees" or "radians", not {shown(units)}.')
        self.slides = arm.slides
        self.in_degrees = units == "degrees"
        self.decimals = decimals_for(arm.size, digits=4)
        self.half_turn = r"180^\circ" if self.in_degrees else r"\pi"

    def length(self, value: float, quantity: str = "") -> str:
        return mark(quantity, decimal(value, self.decimals))

    def angle(self, value: float, quantity: str = "") -> str:
        text = decimal(degrees(value), 1) + r"^\circ" if self.in_degrees else decimal(value)
        return mark(quantity, text)

    def angle_in_words(self, value: float) -> str:
        """Return an angle for a note, with no more digits than it needs."""
        value = abs(value) if abs(abs(value) - pi) < 1e-9 else value
        if self.in_degrees:
            return f"{round(degrees(value), 2) + 0:g}°"
        names = {0.0: "0", 0.5: "π/2", 1.0: "π", -0.5: "-π/2"}
        return names.get(round(value / pi, 9), f"{value:.3f}")

    def value(self, joint: int, value: float) -> str:
        """Return the value of a joint, counted from 1: an angle, or a slide's length."""
        return (self.length if self.slides[joint - 1] else self.angle)(value, f"j{joint}")

    def point(self, point: Iterable[float], quantity: str = "") -> str:
        return column(self.length(value, quantity) for value in point)


def decimal(value: float, decimals: int = 3) -> str:
    digits, _, power = fixed(value, decimals).partition("e")
    return rf"({digits} \times 10^{{{int(power)}}})" if power else digits


def mark(quantity: str, latex: str) -> str:
    return rf"\q{{{quantity}}}{{{latex}}}" if quantity else latex


def term(latex: str) -> str:
    """Return a number ready to follow an operator or take a power: in brackets if negative."""
    return f"({latex})" if latex.startswith("-") or "}{-" in latex else latex


def q(joint: int) -> str:
    return mark(f"j{joint}", f"q_{{{joint}}}")


def link(number: int) -> str:
    return mark(f"j{number}", f"l_{{{number}}}")


def matrix(rows: Iterable[Iterable[str]]) -> str:
    body = r" \\ ".join([" & ".join(row) for row in rows])
    return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}"


def column(entries: Iterable[str]) -> str:
    return matrix([[entry] for entry in entries])


def plain(latex: str) -> str:
    r"""Return standard LaTeX, without the marks.

    >>> plain(r"2 \q{j1}{l_{1}}")
    '2 l_{1}'
    """
    return _expand(latex, r"\q", 2, lambda _, body: body)


def to_text(latex: str) -> str:
    r"""Return a formula as one line for a terminal.

    >>> to_text(r"\frac{\sqrt{x^2}}{2 \cdot \cos(\beta_{1})}")
    '(√(x²)) / (2 · cos(β1))'
    """
    text = re.sub(r"\\arccos (\\frac.*)", r"\\arccos(\1)", plain(latex))
    text = _expand(text, r"\frac", 2, lambda top, bottom: f"({top}) / ({bottom})")
    text = _expand(text, r"\sqrt", 1, lambda body: f"√({body})")
    text = _expand(text, r"_{\text", 1, lambda body: f" {body}{{")
    for command in r"\operatorname", r"\text":
        text = _expand(text, command, 1, lambda body: body)
    for command, word in _WORDS.items():
        text = text.replace(command, word)
    text = (
        re.sub(r"(?<=[a-zA-Z])\\", " ", text)
        .replace("_{i=1}", " from i=1")
        .replace("^{N}", " to N")
    )
    return re.sub(r"[\\{}_]", "", text)


def _expand(latex: str, command: str, arguments: int, rewrite: Callable[..., str]) -> str:
    while (start := latex.rfind(command + "{")) >= 0:
        end, groups = start + len(command), []
        for _ in range(arguments):
            opening, depth = end, 0
            while depth or end == opening:
                depth += {"{": 1, "}": -1}.get(latex[end], 0)
                end += 1
            groups.append(latex[opening + 1 : end - 1])
        latex = latex[:start] + rewrite(*groups) + latex[end:]
    return latex
