"""Changing the arm itself: its links, limits and base. Actions and controls."""

from math import pi, radians
from typing import Any

from pykin.app import blocks, chain_editing
from pykin.app.action import Action, replaced, with_field
from pykin.app.blocks import Block
from pykin.app.display import entry
from pykin.app.lesson import Page
from pykin.formats.link import read_link
from pykin.formats.scene import MOST_LINKS, PER_JOINT, Scene
from pykin.model.chain import plain_chain
from pykin.model.errors import PykinError, shown
from pykin.model.pose import Pose
from pykin.model.text import counted

GEOMETRY = ("lengths", "chain", "limits", "base", "thickness", "joints")

PRESETS = {
    "Two links": "lengths=1,0.8&target=0.8,1.1",
    "Unequal links": "lengths=1.3,0.5&target=0.9,1.1",
    "Three links": "lengths=1,0.8,0.5&target=1.3,1.1,0",
    "SCARA with limits": "lengths=225,175&limits=-105:105,-150:150&target=220,190",
    "Snake": f"lengths={','.join(['0.2'] * 14)}&limits=free{',-50:50' * 13}&target=1.3,1.1",
    "Polar": "chain=R(q1) tx(q2)&limits=free,0.3:1.8&target=0.9,0.8",
    "RPR": "chain=R(q1) tx(q2) R(q3) tx(0.6)&limits=free,0.3:1.5,free&target=1.3,0.9,-20",
    "L-shaped link": "chain=R(q1) tx(1) R(q2) tx(0.7) ty(0.4)&target=0.6,1.2",
}


def on_preset(page: Page, action: Action) -> Scene:
    if action.text not in PRESETS:
        raise PykinError(f"There is no preset {shown(action.text)}.")
    return with_preset(page.scene, action.text)


def with_preset(scene: Scene, name: str) -> Scene:
    return with_arm_of(scene, read_link(PRESETS[name]).scene)


def with_two_links(scene: Scene, keep_arm: bool) -> Scene:
    """Return the scene with the arm that most lessons are clearest on, if it may be replaced."""
    return scene if keep_arm or len(scene.lengths) == 2 else with_preset(scene, "Two links")


def with_arm_of(scene: Scene, other: Scene) -> Scene:
    """Return the scene with another's arm and pose, seen whole."""
    taken = {
        *GEOMETRY,
        *PER_JOINT,
        "target",
        "elbow",
        "view",
        "steps",
        "velocity",
        "acceleration",
        "tolerance",
    }
    return scene._replace(**{name: getattr(other, name) for name in taken})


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


def presets(page: Page, of_chains: bool = False) -> list[Block]:
    if page.scene.lock:
        return []
    links = page.scene.chain or ",".join(entry(length) for length in page.scene.lengths)
    current = next(
        (name for name, link in PRESETS.items() if f"={links}&" in link[: link.index("&") + 1]), ""
    )
    names = [name for name, link in PRESETS.items() if link.startswith("chain") == of_chains]
    title = "Arms with slides and offsets" if of_chains else "Preset arms"
    return [blocks.choice("preset", title, current, ((name, name) for name in names), "chips")]


def arm_editor(page: Page) -> list[Block]:
    """The fold at the foot of every lesson."""
    scene = page.scene
    if scene.lock:
        return []
    label = f"Edit the arm: {counted(len(scene.lengths), 'link')}"
    return [blocks.fold("arm", label, page.open_folds, lambda: _editor(page))]


def _editor(page: Page) -> list[Block]:
    scene, show = page.scene, page.show
    links = len(scene.lengths)
    rows = []
    for i, (length, limit) in enumerate(
        zip(chain_editing.lengths_of(scene), scene.arm.limits, strict=True)
    ):
        ends = [
            blocks.field(
                f"limit:{i}.{end}",
                label,
                entry(show.value_in_units(i, limit[end])) if limit else "",
                f"Joint {i + 1} {name} limit",
                unit=show.unit_of(i) if limit else "",
                hint="free",
            )
            for end, (label, name) in enumerate([("from", "lower"), ("to", "upper")])
        ]
        size = blocks.field(
            f"length:{i}", f"$l_{{{i + 1}}}$", entry(length), f"Link {i + 1} length"
        )
        remove = blocks.button(f"remove:{i}", "×", name=f"Remove link {i + 1}", off=links == 1)
        now, other = ("slide", "turn") if show.slides[i] else ("turn", "slide")
        name = f"{now.title()}s: make joint {i + 1} {other}"
        kind = blocks.button(f"kind:{i}", f"{now.title()}s", name=name, value=other)
        rows.append(blocks.row(kind, size | {"q": f"j{i + 1}"}, *ends, remove) | {"look": "joint"})
    x, y, angle = scene.base
    return [
        blocks.text(
            "A joint turns or slides: press to switch. Then come its link's length and its limits.",
            "quiet",
        ),
        *rows,
        blocks.row(blocks.button("add", "Add a link", off=links >= MOST_LINKS)),
        *presets(page, of_chains=True),
        blocks.fold("chain", "The arm as a chain", page.open_folds, lambda: _chain(scene)),
        blocks.heading("Base"),
        blocks.row(
            blocks.field("base:0", "$x$", entry(x), "Base x"),
            blocks.field("base:1", "$y$", entry(y), "Base y"),
            blocks.field(
                "base:2", "$θ$", entry(show.in_units(angle)), "Base angle", unit=show.unit
            ),
        ),
    ]


def _chain(scene: Scene) -> list[Block]:
    words = (
        "From the base outwards, R turns (in degrees), and tx and ty move along an axis. Each "
        "takes a number or the next joint, such as q2 or -q2."
    )
    text = scene.chain or str(plain_chain(scene.lengths))
    return [
        blocks.text(words, "quiet"),
        blocks.row(blocks.field("chain", "", text, "Chain", words=True)),
    ]
