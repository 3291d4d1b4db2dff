"""The controls that change the arm itself."""

from pykin.app.state.display import entry
from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.blocks import Block
from pykin.model.chain import plain_chain
from pykin.model.text import counted
from pykin.scene import chain_editing
from pykin.scene.model import MOST_LINKS, Scene
from pykin.scene.presets import PRESETS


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
