"""What a lesson is given, and what it must provide."""

from dataclasses import dataclass

from pykin.app.answer import Answer
from pykin.app.blocks import Block
from pykin.app.display import Display
from pykin.app.jobs import Jobs
from pykin.app.shapes import Shape
from pykin.formats.scene import PathShape, Scene
from pykin.ik.objectives import Cost

Others = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass
class Page:
    """The current state of one <pykin-arm>. `live` is true in the middle of a drag."""

    scene: Scene
    answer: Answer
    show: Display
    live: bool
    jobs: Jobs
    open_folds: set[str]
    grip: float | None = None  # A dragged joint's value, less what the pointer's place stands for.
    table: tuple[PathShape | None, Others] = None, ()  # The unused columns of the path's file.


@dataclass
class Figure:
    """A lesson's part of the view. `status` (its name, its words) replaces the solver's."""

    shapes: list[Shape]
    blocks: list[Block]
    status: tuple[str, str] | None = None
    instruction: str = ""  # Where the lesson's own does not fit this scene.
    canvas: str = "target"  # The action that a press on the empty stage sends.


class Lesson:
    """One tab. It keeps what a scene does not store, such as how far an animation has played.

    The action "plan" goes to its method `on_plan(page, action)`, which may return a new scene.
    """

    instruction = ""
    heeds_obstacles = False

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        """Return the scene with whatever it lacks to make the lesson's point at first sight."""
        return scene

    def preference(self, scene: Scene) -> str | Cost | None:
        """Return what the solver should prefer."""
        return None

    def figure(self, page: Page) -> Figure:
        raise NotImplementedError
