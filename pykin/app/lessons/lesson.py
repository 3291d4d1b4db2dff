"""What a lesson must provide."""

from pykin.app.actions.action import Handlers
from pykin.app.state.page import Page
from pykin.app.view.figure import Figure
from pykin.ik.objectives import Cost
from pykin.scene.model import Scene


class Lesson:
    """One tab. It keeps what a scene does not store, such as how far an animation has played."""

    instruction = ""
    heeds_obstacles = False

    def actions(self) -> Handlers:
        """Return the lesson's own actions, by their verb."""
        return {}

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        """Return the scene with whatever it lacks to make the lesson's point at first sight."""
        return scene

    def preference(self, scene: Scene) -> str | Cost | None:
        """Return what the solver should prefer."""
        return None

    def figure(self, page: Page) -> Figure:
        raise NotImplementedError
