"""Obstacles on the stage: adding, moving, resizing and removing them. Three lessons share this."""

from cmath import rect
from collections.abc import Callable
from math import dist

from pykin.app.actions.action import Action, Handlers
from pykin.app.state.page import Page
from pykin.app.view import shapes
from pykin.model.errors import PykinError
from pykin.model.obstacles import Circle, Obstacle, Polygon
from pykin.model.text import decimals_for
from pykin.scene.changes import replaced, with_field
from pykin.scene.defaults import placed
from pykin.scene.fields import FIELDS
from pykin.scene.model import MOST_CORNERS, MOST_OBSTACLES, Scene

# Where new obstacles go, in reaches from the base, so that they seldom land on the arm.
_SPOTS = (0.52 + 0.56j, -0.76 - 0.12j, -0.35 - 0.72j, 0.1 + 0.88j, -0.68 + 0.5j, 0.3 - 0.85j)


def on_obstacle(page: Page, action: Action) -> Scene:
    return with_new_obstacle(page.scene, action.subject)


def on_shift(page: Page, action: Action) -> Scene:
    old = _subject(page, action)
    x, y = action.point()
    if isinstance(old, Circle):
        return _with(page, action, Circle(x, y, old.radius))
    return _with(page, action, _mapped(page, old, lambda z: z + complex(x - old.x, y - old.y)))


def on_resize(page: Page, action: Action) -> Scene:
    old = _subject(page, action)
    radius = max(dist(action.point(), (old.x, old.y)), page.scene.arm.size / 200)
    if isinstance(old, Circle):
        return _with(page, action, Circle(old.x, old.y, round(radius, page.show.decimals)))
    centre, scale = complex(old.x, old.y), radius / (old.radius or radius)
    return _with(page, action, _mapped(page, old, lambda z: centre + (z - centre) * scale))


def on_corner(page: Page, action: Action) -> Scene:
    corners = _corners(page, action)
    moved = replaced(corners, action.index(len(corners), part=1), action.point())
    return _with(page, action, Polygon(moved))


def on_split(page: Page, action: Action) -> Scene:
    """Add a corner in the middle of a polygon's longest edge."""
    corners = _corners(page, action)
    if len(corners) >= MOST_CORNERS:
        raise PykinError(f"A polygon on the page has at most {MOST_CORNERS} corners.")
    i = max(range(len(corners)), key=lambda i: dist(corners[i - 1], corners[i]))
    new = shapes.middle(corners[i - 1], corners[i])
    return _with(page, action, Polygon([*corners[:i], new, *corners[i:]]))


def on_uncorner(page: Page, action: Action) -> Scene:
    corners = _corners(page, action)
    i = action.index(len(corners), part=1)
    return _with(page, action, Polygon(corners[:i] + corners[i + 1 :]))


def on_clear(page: Page, action: Action) -> Scene:
    obstacles = page.scene.obstacles
    i = action.index(len(obstacles))
    return page.scene._replace(obstacles=obstacles[:i] + obstacles[i + 1 :])


OBSTACLE_ACTIONS: Handlers = {
    "obstacle": on_obstacle,
    "shift": on_shift,
    "resize": on_resize,
    "corner": on_corner,
    "split": on_split,
    "uncorner": on_uncorner,
    "clear": on_clear,
}


def with_new_obstacle(scene: Scene, kind: str) -> Scene:
    count = len(scene.obstacles)
    if count >= MOST_OBSTACLES:
        raise PykinError(f"The page shows at most {MOST_OBSTACLES} obstacles.")
    centre = _SPOTS[count % len(_SPOTS)] * rect(1, 0.3 * (count // len(_SPOTS)))
    if kind == "circle":
        radius = round(0.11 * scene.arm.size, decimals_for(scene.arm.size))
        new: Obstacle = Circle(*placed(scene, centre), radius)
    else:
        new = Polygon(
            placed(scene, centre + z)
            for z in (0.1 - 0.16j, 0.08 + 0.17j, -0.11 + 0.1j, -0.09 - 0.12j)
        )
    return _checked(scene, (*scene.obstacles, new))


def _subject(page: Page, action: Action) -> Obstacle:
    return page.scene.obstacles[action.index(len(page.scene.obstacles))]


def _corners(page: Page, action: Action) -> tuple[tuple[float, float], ...]:
    if isinstance(old := _subject(page, action), Circle):
        raise PykinError("A circle has no corners.")
    return old.corners


def _mapped(page: Page, polygon: Polygon, move: Callable[[complex], complex]) -> Polygon:
    moved, decimals = (move(complex(*corner)) for corner in polygon.corners), page.show.decimals + 1
    return Polygon((round(z.real, decimals), round(z.imag, decimals)) for z in moved)


def _with(page: Page, action: Action, new: Obstacle) -> Scene:
    obstacles = page.scene.obstacles
    _checked(page.scene, (new,))
    return page.scene._replace(obstacles=replaced(obstacles, action.index(len(obstacles)), new))


def _checked(scene: Scene, obstacles: tuple[Obstacle, ...]) -> Scene:
    """Refuse what a link could not hold."""
    return with_field(scene, "obstacles", FIELDS["obstacles"].write(obstacles))
