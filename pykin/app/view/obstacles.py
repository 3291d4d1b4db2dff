"""Obstacles on the stage and in the panel."""

from math import pi

from pykin.app.state.display import entry
from pykin.app.state.page import Page
from pykin.app.view import blocks, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.shapes import Shape
from pykin.model.obstacles import Circle, Polygon


def colour_of(index: int) -> str:
    return f"o{index % 5}"


def obstacle_shapes(page: Page) -> list[Shape]:
    drawn = []
    for i, it in enumerate(page.scene.obstacles):
        q, name, centre = colour_of(i), f"Obstacle {i + 1}", (it.x, it.y)
        if isinstance(it, Circle):
            drawn.append(
                shapes.ellipse(centre, it.radius, it.radius, 0.0, q, "solid", drag=f"shift:{i}")
            )
        else:
            drawn.append(shapes.line(it.corners, q, "solid", drag=f"shift:{i}"))
        drawn += [
            shapes.handle(f"shift:{i}", centre, name, "none", q, remove=f"clear:{i}"),
            shapes.label(centre, str(i + 1), "ink", pi / 2, -9),
            shapes.handle(
                f"resize:{i}",
                (it.x + it.radius, it.y),
                f"{name} size",
                "knob",
                q,
                remove=f"clear:{i}",
            ),
        ]
        if isinstance(it, Polygon) and len(it.corners) <= 24:
            drawn += [
                shapes.handle(
                    f"corner:{i}.{k}",
                    at,
                    f"{name} corner {k + 1}",
                    "corner",
                    q,
                    remove=f"uncorner:{i}.{k}",
                )
                for k, at in enumerate(it.corners)
            ]
    return drawn


def obstacle_controls(page: Page) -> list[Block]:
    scene = page.scene
    rows = [
        blocks.row(
            blocks.button("obstacle:circle", "Add a circle"),
            blocks.button("obstacle:polygon", "Add a polygon"),
        )
    ]
    for i, it in enumerate(scene.obstacles):
        row = [blocks.text(f"{i + 1}: {type(it).__name__.lower()}") | {"q": colour_of(i)}]
        if isinstance(it, Polygon):
            row.append(blocks.button(f"split:{i}", "Add a corner"))
        remove = blocks.button(f"clear:{i}", "×", name=f"Remove obstacle {i + 1}")
        rows.append(blocks.row(*row, remove))
    if not scene.lock:
        name = "Links' thickness"
        rows.append(
            blocks.row(blocks.field("number:thickness", name, entry(scene.thickness), name))
        )
    return rows
