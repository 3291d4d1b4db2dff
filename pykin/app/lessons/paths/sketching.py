"""Drawing a path on the stage: a line, a circle, a polyline or a freehand stroke."""

from cmath import rect
from math import dist, tau

from pykin.app.actions.action import Action
from pykin.app.view import shapes
from pykin.app.view.shapes import Shape
from pykin.model.errors import PykinError, shown
from pykin.model.text import decimals_for
from pykin.scene.changes import replaced, with_field
from pykin.scene.defaults import placed
from pykin.scene.fields import FIELDS
from pykin.scene.model import PathShape, Scene

TOOLS = ("line", "circle", "polyline", "freehand")
FEW_POINTS = 16  # Up to this many get a handle each.

_EXAMPLES = {
    "line": [0.3 - 0.72j, 0.78 + 0.14j],
    "polyline": [0.3 - 0.6j, 0.7 - 0.45j, 0.45 - 0.15j, 0.8 + 0.1j],
    "freehand": [
        0.55 - 0.25j + 0.22 * rect(1, t / 9).real + 0.14j * rect(1, 2 * t / 9).imag
        for t in range(56)
    ],
}


def tool_for(path: PathShape | None) -> str:
    """Return the tool that would have drawn a path."""
    if path is None or path.kind == "circle":
        return "circle" if path else "line"
    if len(path.rows) <= 2:
        return "line"
    return "polyline" if len(path.rows) <= FEW_POINTS else "freehand"


def with_example(scene: Scene, tool: str) -> Scene:
    if tool not in TOOLS:
        raise PykinError(f"{shown(tool)} is not one of {', '.join(TOOLS)}.")
    if tool == "circle":
        radius = round(0.22 * scene.arm.size, decimals_for(scene.arm.size))
        return _with(scene, "circle", ((*placed(scene, 0.55 - 0.25j), radius),))
    return _with(scene, "polyline", tuple(placed(scene, spot) for spot in _EXAMPLES[tool]))


def drawn(scene: Scene, tool: str, action: Action) -> Scene:
    """Return the scene after a press, a drag or a click on the empty stage."""
    point, first = action.point(), action.data.get("first") is True
    kind = "circle" if tool == "circle" else "polyline"
    if scene.path is None or scene.path.kind != kind:
        scene = with_example(scene, tool)
    assert scene.path is not None
    rows, begins = (
        tuple(row if kind == "circle" else row[:2] for row in scene.path.rows),
        first and action.live,
    )
    if tool == "circle":
        radius = rows[0][2] if first else _radius(scene, rows[0], point)
        rows = ((*(point if first else rows[0][:2]), radius),)
    elif tool == "line":
        rows = (point if begins else rows[0], point)
    elif tool == "polyline":
        rows = (*(rows if first else rows[:-1]), point)
    elif begins:
        rows = (point,)
    elif dist(rows[-1], point) > scene.arm.size / 60 or not action.live:
        rows = (*rows, point) if action.live or first else _steadied(scene, (*rows, point))
    return _with(scene, kind, rows)._replace(target=point)


def with_point_moved(scene: Scene, action: Action) -> Scene:
    """A circle's two points are its centre and its rim."""
    path, point = _path(scene), action.point()
    if path.kind == "circle":
        (circle,) = path.rows
        moved = (
            (*circle[:2], _radius(scene, circle, point)) if action.index(2) else (*point, circle[2])
        )
        return _with(scene, "circle", (moved,))
    i = action.index(len(path.rows))
    return _with(scene, "polyline", replaced(path.rows, i, (*point, *path.rows[i][2:])))._replace(
        target=point
    )


def with_point_count(scene: Scene, action: Action) -> Scene:
    """Remove the point that the action names, or else add one after the last."""
    kind, rows = _path(scene)
    if kind == "circle" or (action.subject and len(rows) < 2):
        raise PykinError("This path has no point to spare.")
    if action.subject:
        i = action.index(len(rows))
        return _with(scene, kind, rows[:i] + rows[i + 1 :])
    x, y, *heading = rows[-1]
    return _with(
        scene,
        kind,
        (*rows, (round(x - scene.arm.size / 8, decimals_for(scene.arm.size)), y, *heading)),
    )


def path_shapes(path: PathShape) -> tuple[Shape, list[Shape]]:
    """Return the path's outline, and its handles."""
    if path.kind == "circle":
        x, y, radius = path.rows[0]
        ring = [(x + (z := rect(radius, tau * i / 90)).real, y + z.imag) for i in range(91)]
        return shapes.line(ring, "ink", "dashed"), [
            shapes.handle("point:0", (x, y), "Centre", "knob", "ink"),
            shapes.handle("point:1", (x + radius, y), "Radius", "knob", "ink"),
        ]
    points = [row[:2] for row in (*path.rows[: -1 : 1 + len(path.rows) // 2000], path.rows[-1])]
    return shapes.line(points, "ink", "dashed"), [
        shapes.handle(f"point:{i}", at, f"Point {i + 1}", "knob", "ink", remove=f"points:{i}")
        for i, at in enumerate(points if len(points) <= FEW_POINTS else [])
    ]


def _steadied(scene: Scene, rows: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    """Average out a hand's tremor, at which the arm would otherwise have to slow down."""
    decimals = decimals_for(scene.arm.size, digits=5)
    for _ in range(3 if len(rows) > 2 else 0):
        triples = zip(rows, rows[1:], rows[2:], strict=False)
        inner = (
            tuple(round((a + 2 * b + c) / 4, decimals) for a, b, c in zip(*it, strict=True))
            for it in triples
        )
        rows = (rows[0], *inner, rows[-1])
    return rows


def _radius(scene: Scene, circle: tuple[float, ...], rim: tuple[float, float]) -> float:
    return round(max(dist(circle[:2], rim), scene.arm.size / 100), decimals_for(scene.arm.size, 4))


def _path(scene: Scene) -> PathShape:
    if scene.path is None:
        raise PykinError("There is no path yet. Draw one on the stage.")
    return scene.path


def _with(scene: Scene, kind: str, rows: tuple[tuple[float, ...], ...]) -> Scene:
    """Through the stored form, which checks that a link can hold it."""
    return with_field(scene, "path", FIELDS["path"].write(PathShape(kind, rows)))
