"""The state of one <pykin-arm>, which actions change and views show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict

from pykin.app.state.display import Display
from pykin.app.state.jobs import Jobs
from pykin.scene.answer import Answer, with_something_to_show
from pykin.scene.model import PathShape, Scene
from pykin.scene.reading import Reading

Others = tuple[tuple[str, tuple[str, ...]], ...]


class Reply(TypedDict, total=False):
    """The parts of the next reply that are said once, and are no part of the view."""

    error: dict[str, str]
    notices: Sequence[str]
    hint: str
    download: dict[str, str]
    answer: dict[str, Any]


@dataclass
class Upload:
    """A URDF that is held while the visitor is asked what it leaves open."""

    name: str
    content: bytes
    tip: str | None = None
    hold: dict[str, float] = field(default_factory=dict)
    tips: tuple[str, ...] = ()
    asks_for: str = ""  # "length", "tip" or "hold".


@dataclass
class Page:
    """The current state of one <pykin-arm>. `live` is true in the middle of a drag."""

    scene: Scene
    answer: Answer
    show: Display
    live: bool = False
    jobs: Jobs = field(default_factory=Jobs)
    open_folds: set[str] = field(default_factory=set)
    reply: Reply = field(default_factory=lambda: Reply())
    upload: Upload | None = None
    # The scene that names an open worksheet. `scene` is then its step's.
    outer: Scene | None = None
    # Apart from the scene, so that hiding the panel hides only others'.
    share_options: dict[str, Any] = field(default_factory=dict)
    grip: float | None = None  # A dragged joint's value, less what the pointer's place stands for.
    table: tuple[PathShape | None, Others] = None, ()  # The unused columns of the path's file.

    @property
    def own_scene(self) -> Scene:
        """The visitor's scene, as it is outside any worksheet."""
        return self.outer or self.scene

    def noting(self, reading: Reading) -> Scene:
        """Return a scene that was read, and tell the visitor what could not be."""
        self.reply["notices"] = reading.problems
        return with_something_to_show(reading.scene)
