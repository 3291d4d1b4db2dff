"""What the panel can hold. A control sends the action that its `id` names.

In labels and cells, text between dollar signs is a symbol: "$q_2$". Nothing is ever read as
markup. web/view.d.ts lists every key.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pykin.teach.derivation import Equation, Step

Block = dict[str, Any]


def text(words: str, tone: str = "") -> Block:
    """A paragraph. Its tone is "", "quiet", "good", "warning", or "plain" for a user's words."""
    return {"kind": "text", "text": words, "tone": tone}


def heading(words: str) -> Block:
    return {"kind": "heading", "text": words}


def row(*blocks: Block) -> Block:
    return {"kind": "row", "blocks": blocks}


def field(action: str, label: str, value: str, name: str, **more: Any) -> Block:
    """A number to type. `label` is what shows, and `name` is what a screen reader says."""
    return {"kind": "field", "id": action, "label": label, "text": value, "name": name, **more}


def slider(entry: Block, value: float, least: float, most: float, step: float) -> Block:
    """A field with a slider beside it."""
    return {**entry, "kind": "slider", "value": value, "range": (least, most, step)}


def choice(
    action: str, name: str, value: str, options: Iterable[tuple[str, str]], look: str = "buttons"
) -> Block:
    """One of several (value, label) options, as "buttons" or a "menu"."""
    return {
        "kind": "choice",
        "id": action,
        "name": name,
        "value": value,
        "options": list(options),
        "look": look,
    }


def toggle(action: str, label: str, value: bool) -> Block:
    return {"kind": "toggle", "id": action, "label": label, "value": value}


def button(action: str, label: str, **more: Any) -> Block:
    return {"kind": "button", "id": action, "label": label, **more}


def table(name: str, head: Sequence[tuple[str, str]], rows: Iterable[Block]) -> Block:
    """A table. `head` has a (label, quantity) for each column."""
    return {"kind": "table", "name": name, "head": head, "rows": list(rows)}


def cells(*values: str, **more: Any) -> Block:
    """A table's row. With an `id` and `chosen`, it is one of a set to choose from."""
    return {"cells": values, **more}


def fold(name: str, label: str, open_folds: set[str], inside: Callable[[], list[Block]]) -> Block:
    """Blocks that are folded away, and cost nothing until the visitor opens them."""
    is_open = name in open_folds
    return {
        "kind": "fold",
        "id": f"fold:{name}",
        "label": label,
        "value": is_open,
        "blocks": inside() if is_open else [],
    }


def player(
    action: str, value: float, end: float, step: float, pace: float, readout: str, **more: Any
) -> Block:
    """Play, pause and scrub from 0 to `end`, at `pace` a second. A `step` of 1 adds buttons."""
    return {
        "kind": "player",
        "id": action,
        "value": value,
        "range": (0, end, step),
        "pace": pace,
        "text": readout,
        **more,
    }


def steps(worked: Iterable["Step"], current: int = -1) -> Block:
    """A derivation. Each equation is its name, and then its lines."""
    made = [
        {
            "title": step.title,
            "note": step.note,
            "q": step.quantity,
            "current": i == current,
            "equations": [*map(_lines, step.equations)],
        }
        for i, step in enumerate(worked)
    ]
    return {"kind": "steps", "name": "Working", "steps": made}


def _lines(equation: "Equation") -> list[str]:
    """The result shares a line with what comes before it, unless that is long."""
    *before, result = equation.sides
    last = before[-1] if before else ""
    is_long = last.count("bmatrix}") > 2 or last.count("\\cdot \\") > 1 or last.count(" + ") > 2
    return [
        equation.name,
        *(equation.sides if is_long or not last else [*before[:-1], f"{last} = {result}"]),
    ]


def plot(name: str, x_label: str, series: Sequence[Block], **more: Any) -> Block:
    """Curves, each {"q", "points"} with an optional "dash" pattern number."""
    return {"kind": "plot", "name": name, "label": x_label, "series": series, **more}


def prose(words: str, tone: str = "") -> Block:
    """A teacher's paragraphs, with LaTeX between dollar signs."""
    return {"kind": "prose", "text": words, "tone": tone}


def section(part: str, name: str, inside: Sequence[Block]) -> Block:
    return {"kind": "section", "part": part, "name": name, "blocks": inside}
