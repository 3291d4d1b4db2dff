"""Undo and redo."""

from pykin.scene.model import Scene

MOST_UNDOS = 200

# Changes to these alone are not steps to undo.
_WAYS_OF_LOOKING = ("view", "theme", "units", "projector", "code")


class History:
    """`settled` is the scene after the last whole action."""

    def __init__(self, scene: Scene) -> None:
        self.settled = scene
        self.past: list[Scene] = []
        self.future: list[Scene] = []

    def record(self, scene: Scene) -> None:
        if _seen_as(self.settled, scene) != scene:
            self.past, self.future = [*self.past[1 - MOST_UNDOS :], self.settled], []
        self.settled = scene

    def undo(self, now: Scene) -> Scene:
        return self._retrace(self.past, self.future, now)

    def redo(self, now: Scene) -> Scene:
        return self._retrace(self.future, self.past, now)

    def _retrace(self, source: list[Scene], other: list[Scene], now: Scene) -> Scene:
        if not source:
            return now
        other.append(self.settled)
        return _seen_as(source.pop(), now)


def _seen_as(scene: Scene, now: Scene) -> Scene:
    kept = {name: getattr(now, name) for name in _WAYS_OF_LOOKING}
    if scene.exercise != now.exercise:
        del kept["code"]
    return scene._replace(**kept)
