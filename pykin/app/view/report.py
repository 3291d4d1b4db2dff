"""What is said of a scene once an action has finished."""

from math import degrees, radians
from typing import Any

from pykin.app.state.page import Page
from pykin.formats.numbers import neat_degrees
from pykin.ik.result import Status
from pykin.model.arm import as_typed
from pykin.scene.answer import has_closed_form
from pykin.scene.link import write_fields, write_link
from pykin.scene.model import LARGEST, Scene


def report_of(page: Page) -> dict[str, Any]:
    """What a finished action tells the address bar, the host page and a screen reader."""
    scene, answer, show = page.scene, page.answer, page.show
    stored = storable(page)
    angles = ", ".join(
        f"joint {i} at {text}" for i, text in enumerate(show.values(scene.angles[:6]), 1)
    )
    name = (answer.pose.branch or "the arm") if answer.solutions else "the nearest pose"
    return {
        "provisional": bool(answer.awaits),
        "fields": write_fields(stored),
        "spoken": f"Target {show.point(*answer.target)}. {name.capitalize()}: {angles}.",
        "detail": {
            "scene": write_link(stored),
            "status": answer.status,
            "reason": answer.library_reason or answer.reason,
            "lengths": scene.lengths,
            **({"chain": scene.chain} if scene.chain else {}),
            "target": [*answer.target, *map(neat_degrees, scene.target[2:])],
            "angles": as_typed(scene.arm, scene.angles),
            "branch": answer.pose.branch,
            "solutions": [
                {"angles": as_typed(scene.arm, angles), "branch": branch}
                for angles, branch in answer.solutions
            ],
        },
    }


def storable(page: Page) -> Scene:
    """Return the scene as a link keeps it. Beside a target, angles only say which solution."""
    scene = page.own_scene
    if page.outer or not scene.target:
        return scene
    if has_closed_form(scene) and page.answer.status is not Status.INFINITE:
        return scene._replace(angles=())
    decimals, pairs = page.show.decimals + 3, zip(scene.angles, scene.slides, strict=False)
    rounded = (round(q, decimals) if it else radians(round(degrees(q), 4)) for q, it in pairs)
    return scene._replace(angles=tuple(min(max(q, -LARGEST), LARGEST) for q in rounded))
