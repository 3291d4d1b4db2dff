"""Changing the arm itself: its links, limits and base. Actions and controls."""

from math import pi, radians
from typing import Any

from pykin.app.actions.action import Action
from pykin.app.state.page import Page
from pykin.model.errors import PykinError, shown
from pykin.model.pose import Pose
from pykin.scene import chain_editing
from pykin.scene.changes import replaced, with_field
from pykin.scene.model import (
    MOST_LINKS,
    PER_JOINT,
    Scene,
)
from pykin.scene.presets import PRESETS, with_preset


def on_preset(page: Page, action: Action) -> Scene:
    if action.text not in PRESETS:
        raise PykinError(f"There is no preset {shown(action.text)}.")
    return with_preset(page.scene, action.text)


def on_length(page: Page, action: Action) -> Scene:
    lengths = page.scene.lengths
    if page.scene.chain:
        return chain_editing.with_length(page.scene, action.index(len(lengths)), action.number())
    return with_field(
        page.scene, "lengths", replaced(lengths, action.index(len(lengths)), action.number())
    )


def on_limit(page: Page, action: Action) -> Scene:
    """Set one end of a joint's range. Clearing either end frees the joint."""
    limits = page.scene.arm.limits
    joint, end = action.index(len(limits)), action.index(2, part=1)
    limit = None
    if action.text.strip():
        value = action.joint_value(page.scene, joint)
        span = page.scene.arm.size if page.scene.slides[joint] else pi
        limit = replaced(limits[joint] or (min(-span, value), max(span, value)), end, value)
        if limit[0] > limit[1]:
            lower, upper = (page.show.value(joint, it) for it in limit)
            raise PykinError(f"The lower limit, {lower}, would be above the upper, {upper}.")
    limits = replaced(limits, joint, limit)
    return page.scene._replace(limits=limits if any(limits) else ())


def on_kind(page: Page, action: Action) -> Scene:
    """Make a joint turn or slide."""
    joint, slides = action.index(len(page.scene.lengths)), action.value == "slide"
    scene = page.scene._replace(angles=page.answer.pose.angles)
    return page.scene if slides == scene.slides[joint] else chain_editing.switched(scene, joint)


def on_chain(page: Page, action: Action) -> Scene:
    return chain_editing.with_text(page.scene, action.text)


def on_base(page: Page, action: Action) -> Scene:
    part = action.index(3)
    value = action.angle(page.scene) if part == 2 else action.number()
    return page.scene._replace(base=Pose(*replaced(page.scene.base, part, value)))


def on_add(page: Page, action: Action) -> Scene:
    scene = page.scene
    if len(scene.lengths) >= MOST_LINKS:
        raise PykinError(f"The page shows at most {MOST_LINKS} links.")
    fresh: dict[str, Any] = {"limits": None, "angles": radians(20), "masses": 1.0}
    longer: dict[str, Any] = {
        n: (*getattr(scene, n), fresh.get(n, 0.0)) for n in PER_JOINT if getattr(scene, n)
    }
    if scene.chain:
        return chain_editing.with_link_added(scene)._replace(**longer)._replace(joints=())
    return scene._replace(lengths=(*scene.lengths, scene.lengths[-1]), **longer)._replace(joints=())


def on_remove(page: Page, action: Action) -> Scene:
    scene = page.scene
    if len(scene.lengths) == 1:
        raise PykinError("An arm needs at least one link.")
    link = action.index(len(scene.lengths))
    shorter = {
        n: getattr(scene, n)[:link] + getattr(scene, n)[link + 1 :] for n in ("lengths", *PER_JOINT)
    }
    scene = scene._replace(**shorter)
    if scene.chain:
        scene = chain_editing.without_link(scene, link)
    return scene._replace(
        joints=(),
        limits=scene.limits if any(scene.limits) else (),
        # Fewer than three links can hardly ever meet a heading too.
        target=scene.target if len(scene.lengths) >= 3 else scene.target[:2],
    )
