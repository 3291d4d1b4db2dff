"""The controls that pose the arm, which several lessons show."""

from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.blocks import Block
from pykin.app.view.drawing import FEW, branch_name, broken_joint, fault
from pykin.model.angles import Angles
from pykin.model.arm import ranges_of


def solutions_table(page: Page) -> list[Block]:
    """The branches side by side, to compare and to choose from."""
    answer, show = page.answer, page.show
    links = len(page.scene.lengths)
    if links > 3:
        return []
    rows = [
        blocks.cells(
            branch_name(page, s), *show.values(s.angles), id=f"choose:{i}", chosen=s == answer.pose
        )
        for i, s in enumerate(answer.solutions)
    ]
    if not rows and len(answer.rejected) < 2:
        rows.append(blocks.cells("nearest pose", *show.values(answer.pose.angles)))
    for solution, _ in answer.rejected[: 2 - len(rows)]:
        name = f"{solution.branch or 'pose'}: {fault(broken_joint(page, solution.angles))}"
        rows.append(blocks.cells(name, *show.values(solution.angles), q="bad"))
    if links > 1 and len(rows) < 2:  # An empty row keeps all that follows from jumping.
        rows.append(
            blocks.cells(
                "no other listed" if any(show.slides) else "no other branch",
                *["–"] * links,
                q="muted",
            )
        )
    head = [
        ("Pose" if any(show.slides) else "Branch", ""),
        *((f"$q_{i}$", f"j{i}") for i in range(1, links + 1)),
    ]
    return [blocks.table("Solutions", head, rows)]


def target_fields(page: Page, heading: bool = True) -> list[Block]:
    scene, show = page.scene, page.show
    fields = [
        blocks.field(f"coordinate:{i}", f"${n}$", show.length_entry(v), f"Target {n}", q="target")
        for i, (n, v) in enumerate(zip("xy", page.answer.target, strict=True))
    ]
    if not heading or (len(scene.lengths) < 3 and scene.heading is None):
        return [blocks.row(*fields)]
    value = show.angle_entry(page.answer.tip.angle if scene.heading is None else scene.heading)
    entry = blocks.field("heading", "$φ$", value, "Heading", q="heading", unit=show.unit)
    lock = blocks.toggle("hold", "Lock the heading", scene.heading is not None)
    return [blocks.row(*fields), blocks.row(entry, lock)]


def joint_sliders(page: Page, verb: str = "turn", angles: Angles = ()) -> list[Block]:
    """A slider for each joint of the arm's pose, or of another. A long arm's are folded away."""
    show, arm = page.show, page.scene.arm

    def sliders() -> list[Block]:
        made = []
        for i, angle in enumerate(angles or page.answer.pose.angles):
            if arm.slides[i]:
                made.append(_slide_slider(page, f"{verb}:{i}", i, angle))
                continue
            limit = arm.limits[i]
            least, most = map(show.in_units, limit) if limit else (-show.half_turn, show.half_turn)
            entry = blocks.field(
                f"{verb}:{i}", f"$q_{{{i + 1}}}$", show.angle_entry(angle), f"Joint {i + 1} angle"
            )
            entry |= {"q": f"j{i + 1}", "unit": show.unit}
            step = 1 if show.in_degrees else 0.01
            made.append(blocks.slider(entry, show.in_units(angle), least, most, step))
        return made

    if len(arm) <= FEW:
        return sliders()
    return [blocks.fold("joints", f"All {len(arm)} joints", page.open_folds, sliders)]


def _slide_slider(page: Page, action: str, joint: int, value: float) -> Block:
    show, (lower, upper) = page.show, ranges_of(page.scene.arm)[joint]
    name, text = f"$q_{{{joint + 1}}}$", show.length_entry(value)
    entry = blocks.field(action, name, text, f"Joint {joint + 1} length", q=f"j{joint + 1}")
    step = 10.0 ** (1 - show.decimals) if show.decimals else 1.0
    return blocks.slider(entry, value, min(lower, value), max(upper, value), step)
