"""Forward: frames, and the tip's coordinates carried through them."""

from math import pi

from pykin.app.actions.action import Action, Handlers
from pykin.app.lessons.lesson import Lesson
from pykin.app.state.display import signed
from pykin.app.state.page import Page
from pykin.app.view import blocks, controls, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.shapes import Shape
from pykin.kinematics import dh_table, home_pose, screw_axes
from pykin.kinematics.conventions import has_lead_row
from pykin.model.pose import Pose
from pykin.scene.changes import with_field
from pykin.scene.model import Scene
from pykin.teach.forward_steps import SPELLED_OUT, ForwardWorking, working_for


class Forward(Lesson):
    instruction = (
        "Turn the joints, then step the tip's coordinates from the last frame to the world."
    )

    def actions(self) -> Handlers:
        return {"step": self.on_step}

    def on_step(self, page: Page, action: Action) -> Scene:
        return with_field(page.scene, "steps", action.number())

    def figure(self, page: Page) -> Figure:
        scene, answer, show = page.scene, page.answer, page.show
        working = working_for(scene.arm, answer.pose.angles, scene.units)
        done = min(working.carries if scene.steps is None else scene.steps, working.carries)
        frame, colour = working.frame_after(done)
        name = {"world": "the world", "base": "the base"}.get(colour, f"frame {colour[1:]}")
        carries = range(working.carries + 1) if len(scene.lengths) <= SPELLED_OUT else [done]
        worked = [*map(working.carry, carries), working.composition(), working.formula()]
        panel = [
            *controls.joint_sliders(page),
            blocks.player("step", done, working.carries, 1, 0.7, f"in {name}", name="Frame"),
            blocks.steps(worked, current=carries.index(done)),
            blocks.fold("dh", "As a Denavit-Hartenberg table", page.open_folds, lambda: _dh(page)),
            blocks.fold(
                "poe", "As a product of exponentials", page.open_folds, lambda: _screws(page)
            ),
        ]
        drawn = [
            *drawing.joint_angles(page, only=len(scene.lengths) - done),
            *drawing.chosen_arm(page, look="pale"),
            *_frames(working, done),
            *_coordinates(page, frame, working.tip_after(done), colour),
        ]
        if not answer.solutions:
            return Figure([*drawn, *drawing.target_marks(page, heading=False)], panel, framed=True)
        words = f"Seen from {name}: the tip is at {show.point(*working.tip_after(done))}, "
        words += f"with a heading of {show.angle_in_words((frame.inverse() @ answer.tip).angle)}."
        return Figure(drawn, panel, ("solved", words), framed=True)


def _frames(working: ForwardWorking, done: int) -> list[Shape]:
    """The two frames that the present step goes between. A short arm shows the rest, faded."""
    faded, present = [], []
    for carries in range(working.carries + 1):
        frame, colour = working.frame_after(carries)
        number = {"world": "W" if working.moved else "0", "base": "0"}.get(colour, colour[1:])
        if carries in (done - 1, done):
            size = 104 if carries == done else 76
            present.append(shapes.axes(frame[:2], frame.angle, colour, size))
            for axis, turn in ("x", frame.angle), ("y", frame.angle + pi / 2):
                name = f"${axis}_{{{number}}}$"
                present.append(shapes.label(frame[:2], name, colour, turn, size + 4))
        elif len(working.arm) <= drawing.FEW:
            faded.append(shapes.axes(frame[:2], frame.angle, colour, 44, "faded"))
    return faded + present


def _coordinates(page: Page, frame: Pose, tip: tuple[float, float], colour: str) -> list[Shape]:
    """The tip's two coordinates in a frame, as a path along its axes."""
    corner, end = frame.transform((tip[0], 0.0)), page.answer.tip[:2]
    outward = frame.angle + (0 if tip[0] > 0 else pi)
    return [
        shapes.line([frame[:2], corner, end], colour, "dashed"),
        shapes.label(end, page.show.point(*tip), colour, outward),
    ]


def _dh(page: Page) -> list[Block]:
    show, arm, made = page.show, page.scene.arm, []
    if arm.chain:
        words = "Each $z$ is a joint's axis. A slide's lies in the plane, and its value is in $d$."
        made.append(blocks.text(words, "quiet"))
    for modified, title, row_is, (a, alpha) in (
        (
            False,
            "Standard",
            "turns by $θ_i$, then moves by $a_i$ along its own link",
            ("$a_i$", "$α_i$"),
        ),
        (True, "Modified", "moves along the link before, then turns", ("$a_{i−1}$", "$α_{i−1}$")),
    ):
        table = dh_table(page.scene.arm, page.answer.pose.angles, modified=modified)
        rows = []
        for i, (theta, d, length, twist) in enumerate(table, 0 if has_lead_row(arm) else 1):
            cells = show.angle(theta), show.length(d) if d else "0", show.length(length)
            name, q = (str(i), f"j{i}") if 1 <= i <= len(arm) else ("tip" if i else "base", "ink")
            rows.append(blocks.cells(name, *cells, show.angle(twist) if twist else "0", q=q))
        head = [(label, "") for label in ("$i$", "$θ_i$", "$d_i$", a, alpha)]
        made += [
            blocks.text(f"{title}: each row {row_is}.", "quiet"),
            blocks.table(title, head, rows),
        ]
    return made


def _screws(page: Page) -> list[Block]:
    show, arm = page.show, page.scene.arm
    home = home_pose(arm)
    rows = [
        blocks.cells(f"$S_{{{i}}}$", signed(screw[2], 0), *map(show.length, screw[3:5]), q=f"j{i}")
        for i, screw in enumerate(screw_axes(arm), 1)
    ]
    head = [(label, "") for label in ("Screw axis", "$ω_z$", "$v_x$", "$v_y$")]
    words = (
        "The tip's pose is exp([$S_1$]$q_1$) ⋯ exp([$S_N$]$q_N$) $M$. With all joints at zero "
        f"the tip is at $M$: at {show.point(*home[:2])}, turned by {show.angle(home.angle)}."
    )
    return [blocks.text(words, "quiet"), blocks.table("Screw axes", head, rows)]
