"""What lies under the arm: where it reaches, and the parts of that which a switch shows."""

from collections.abc import Generator
from typing import Any

from pykin.app.state.page import Page
from pykin.kinematics.region import Outline, trace_workspace
from pykin.model.arm import Arm

# An endless slide's region is drawn this many sizes long, and its parts this many.
FAR, NEAR = 40, 6

Loops = list[list[tuple[float, float]]]


def region_of(arm: Arm) -> Generator[None, None, Loops]:
    return _loops(arm, (yield from trace_workspace(arm, FAR)))


def zones_of(page: Page) -> dict[str, Any] | None:
    """Return the switch and what it shows, or None for an arm of which it could say nothing."""
    scene, arm = page.scene, page.scene.arm
    if len(arm) < 2 or not (scene.zones or len(arm) > 2 or arm.has_limits or arm.chain):
        return None
    name = "Where every heading is possible" if len(arm) > 2 else "Where there are two solutions"
    if not scene.zones:
        return {"name": name, "on": False, "loops": [], "keys": []}
    job = page.jobs.want("zones", arm, lambda: _zone(arm), eager=True)
    words = "every heading" if len(arm) > 2 else "two solutions"
    keys = [words if job.value else f"{words}: {'nowhere' if job.done else 'working…'}"]
    keys.append("some headings" if len(arm) > 2 else "one solution")
    return {"name": name, "on": True, "loops": job.value or [], "keys": keys}


def _zone(arm: Arm) -> Generator[None, None, Loops]:
    from pykin.ik.zones import trace_dexterous, trace_solutions  # The page starts sooner without.

    work = trace_dexterous(arm, NEAR) if len(arm) > 2 else trace_solutions(arm, 2, NEAR)
    return _loops(arm, (yield from work))


def _loops(arm: Arm, outline: Outline) -> Loops:
    """About the foot and in sizes, where four decimals do for any arm."""
    (left, bottom, _), size = arm.foot, arm.size
    return [
        [(round((x - left) / size, 4), round((y - bottom) / size, 4)) for x, y in loop]
        for loop in outline
    ]
