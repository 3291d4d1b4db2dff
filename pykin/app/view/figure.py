"""What a lesson adds to the view."""

from dataclasses import dataclass

from pykin.app.view.blocks import Block
from pykin.app.view.shapes import Shape


@dataclass
class Figure:
    """A lesson's part of the view. `status` (its name, its words) replaces the solver's."""

    shapes: list[Shape]
    blocks: list[Block]
    status: tuple[str, str] | None = None
    instruction: str = ""  # Where the lesson's own does not fit this scene.
    canvas: str = "target"  # The action that a press on the empty stage sends.
    framed: bool = False  # Whether the stage shows the figure, and not the whole workspace.
