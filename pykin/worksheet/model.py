"""A worksheet as its teacher wrote it. docs/worksheets.md has each field."""

from itertools import permutations
from typing import NamedTuple

from pykin.scene.model import Scene

VERSION = 1
MOST_STEPS = 50
MOST_TEXT = 10_000
MOST_CHOICES = 12
MOST_TRIES = 100


class Task(NamedTuple):
    """One step. Its `key` follows from what it asks, so its text and its place may be edited."""

    key: str
    text: str
    scene: Scene
    link: str
    ask: str = ""
    vary: bool = False
    points: float = 1.0
    tries: int | None = None
    branch: str = ""
    choices: tuple[str, ...] = ()
    answer: int = 0  # An index into the choices.
    explanation: str = ""


class Worksheet(NamedTuple):
    title: str
    steps: tuple[Task, ...]

    @property
    def varies(self) -> bool:
        return any(step.vary for step in self.steps)

    @property
    def giveaways(self) -> list[tuple[int, int]]:
        """Pairs of steps, from 1: the first works out the scene that the second asks about."""
        return [
            (i, k)
            for (i, shows), (k, asks) in permutations(enumerate(self.steps, 1), 2)
            if asks.ask not in ("", "choice", "code", "singular")
            and shows.link == asks.link
            and not (shows.vary or asks.vary)
            and (i < k or shows.ask in ("", "choice"))
        ]
