"""The parts of the view that all lessons share. web/view.d.ts describes it."""

import re
from collections.abc import Generator
from typing import Any

from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.arm_editor import arm_editor
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.ground import region_of, zones_of
from pykin.app.view.share_dialog import share_dialog
from pykin.app.view.upload_question import upload_question
from pykin.ik.result import Status
from pykin.kinematics.region import Region

_HYPHEN = re.compile(r"(?<![\w)])-(?=[0-9])")


def view_of(page: Page, figure: Figure) -> dict[str, Any]:
    scene, arm, answer = page.scene, page.scene.arm, page.answer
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
            "projector": scene.projector,
            "units": scene.units,
            "links": len(arm),
            "instruction": figure.instruction,
        },
        "world": {
            "base": arm.foot._replace(angle=arm.base.angle),
            "reach": arm.size,
            "view": scene.view,
            "framed": figure.framed,
            "canvas": figure.canvas,
        },
        "region": region.value or [],
        "zones": zones_of(page),
        "shapes": figure.shapes,
        "status": {"name": status, "text": _HYPHEN.sub("−", reason), "posed": not figure.status},
        "blocks": [*upload_question(page), *figure.blocks, *_foot(page)] if scene.panel else [],
        "sheet": None,
        "share": share_dialog(page),
    }


def _foot(page: Page) -> list[Block]:
    scene = page.scene
    if page.outer or scene.lock:
        return []
    offer = blocks.button("worksheet", f"Worksheet: {scene.lesson.title()}", value=scene.lesson)
    return [*arm_editor(page), offer | {"look": "onward"}]


def _built(regions: tuple[Region, ...]) -> Generator[None, None, None]:
    for region in regions:
        yield from region.building()
