"""A worked derivation: steps of equations, each read as symbols, then numbers, then the result."""

import re
import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from pykin.teach.notation import plain, to_text


class Equation(NamedTuple):
    """name = symbols = numbers = result, in LaTeX. A part that would say nothing is empty."""

    name: str
    symbols: str
    numbers: str
    result: str

    @property
    def sides(self) -> list[str]:
        return [side for side in self[1:] if side]


class Step(NamedTuple):
    """One idea. In the note, symbols stand between dollar signs."""

    title: str
    note: str
    equations: tuple[Equation, ...] = ()
    quantity: str = ""

    def latex(self) -> str:
        """Return the equations as one `aligned` block."""
        rows = [
            (equation.name if i == 0 else "") + f" &= {side}"
            for equation in self.equations
            for i, side in enumerate(equation.sides)
        ]
        return (
            plain("\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}") if rows else ""
        )

    def text(self) -> str:
        lines = textwrap.wrap(re.sub(r"[$_{}]", "", self.note), 92)
        for equation in self.equations:
            name = to_text(equation.name)
            lines += [
                f"  {name if i == 0 else ' ' * len(name)} = {to_text(side)}"
                for i, side in enumerate(equation.sides)
            ]
        return "\n".join(lines)


@dataclass(frozen=True, repr=False)
class Derivation:
    """Print it for text, or let a notebook typeset it."""

    steps: tuple[Step, ...]

    def latex(self) -> str:
        """Return all the equations as LaTeX displays, with each step's title as a comment."""
        return "\n\n".join(f"% {s.title}\n\\[\n{s.latex()}\n\\]" for s in self.steps if s.equations)

    def __str__(self) -> str:
        return "\n\n".join(
            f"{i}. {step.title}\n{textwrap.indent(step.text(), '   ')}"
            for i, step in enumerate(self.steps, 1)
        )

    __repr__ = __str__

    def _repr_markdown_(self) -> str:
        return "\n\n".join(
            f"**{i}. {step.title}.** {step.note}"
            + (f"\n\n$$\n{step.latex()}\n$$" if step.equations else "")
            for i, step in enumerate(self.steps, 1)
        )
