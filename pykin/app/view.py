"""The parts of the view that all lessons share. web/view.d.ts describes it."""

import re
from collections.abc import Generator
from math import degrees, radians
from typing import Any

from pykin.app.answer import has_closed_form
from pykin.app.editing import arm_editor
from pykin.app.ground import region_of, zones_of
from pykin.app.lesson import Lesson, Page
from pykin.formats.link import write_fields, write_link
from pykin.formats.numbers import neat_degrees
from pykin.formats.scene import LARGEST, Scene
from pykin.ik.result import Status
from pykin.kinematics.region import Region
from pykin.model.arm import as_typed

_HYPHEN = re.compile(r"(?<![\w)])-(?=[0-9])")


def view_of(page: Page, lesson: Lesson) -> dict[str, Any]:
    scene, arm, answer = page.scene, page.scene.arm, page.answer
    figure = lesson.figure(page)
    status, reason = figure.status or (answer.status, answer.reason)
    if answer.awaits:
        page.jobs.want("proof", answer.awaits, lambda: _built(answer.awaits), eager=False)
        if status is Status.NOT_FOUND:
            status, reason = "working", "Working out exactly where this arm can reach."
    region = page.jobs.want("region", arm, lambda: region_of(arm), eager=True)
    return {
        "chrome": {
            "title": scene.title,
            "theme": scene.theme,
            "lessons": scene.lessons,
            "lesson": scene.lesson,
            "panel": scene.panel,
            "units": scene.units,
            "links": len(arm),
            "instruction": figure.instruction or lesson.instruction,
        },
        "world": {
            "base": arm.foot._replace(angle=arm.base.angle),
            "reach": arm.size,
            "view": scene.view,
            "canvas": figure.canvas,
        },
        "region": region.value or [],
        "zones": zones_of(page),
        "shapes": figure.shapes,
        "status": {"name": status, "text": _HYPHEN.sub("−", reason), "posed": not figure.status},
        "blocks": [*figure.blocks, *arm_editor(page)] if scene.panel else [],
    }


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
            "reason": answer.reason,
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
    scene = page.scene
    if not scene.target:
        return scene
    if has_closed_form(scene) and page.answer.status is not Status.INFINITE:
        return scene._replace(angles=())
    decimals, pairs = page.show.decimals + 3, zip(scene.angles, scene.slides, strict=False)
    rounded = (round(q, decimals) if it else radians(round(degrees(q), 4)) for q, it in pairs)
    return scene._replace(angles=tuple(min(max(q, -LARGEST), LARGEST) for q in rounded))


def _built(regions: tuple[Region, ...]) -> Generator[None, None, None]:
    for region in regions:
        yield from region.building()
