"""Redundancy: the whole family of solutions, and choosing from it."""

from collections.abc import Generator

from pykin.app.actions.action import Action, Handlers
from pykin.app.actions.obstacles import OBSTACLE_ACTIONS, with_new_obstacle
from pykin.app.lessons.lesson import Lesson
from pykin.app.lessons.redundancy.costs import PREFERENCES, cost_of, cost_plot, is_free
from pykin.app.lessons.redundancy.sweep import fans_of, trail_of
from pykin.app.lessons.redundancy.tour import Tour
from pykin.app.state.display import entry
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.figure import Figure
from pykin.app.view.obstacles import obstacle_controls, obstacle_shapes
from pykin.app.view.shapes import Shape
from pykin.ik.goal import Goal
from pykin.ik.null_space import drag_joint
from pykin.ik.objectives import Cost
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles
from pykin.model.errors import PykinError
from pykin.model.text import counted
from pykin.scene.changes import replaced, with_field
from pykin.scene.link import read_link
from pykin.scene.model import Scene
from pykin.scene.presets import with_arm_of

_EXAMPLE = "lengths=1,0.8,0.6&limits=free,-150:150,-150:150&target=1.5,-0.4"


class Redundancy(Lesson):
    heeds_obstacles = True
    instruction = "Drag a joint or the slider: the arm moves, and the tip stays where it is."

    def __init__(self) -> None:
        self.plotted = "manipulability"
        self.tour: Tour | None = None
        self.costs: Block = {}
        self.fans: tuple[object, list[Shape]] = None, []

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if not keep_arm:
            scene = with_arm_of(scene, read_link(_EXAMPLE).scene)
        return scene._replace(target=scene.target[:2])

    def preference(self, scene: Scene) -> Cost | None:
        return cost_of(scene, scene.prefer)

    def actions(self) -> Handlers:
        return {
            **OBSTACLE_ACTIONS,
            "example": self.on_example,
            "prefer": self.on_prefer,
            "mass": self.on_mass,
            "member": self.on_member,
            "dial": self.on_dial,
            "pin": self.on_pin,
        }

    def on_example(self, page: Page, action: Action) -> Scene:
        return self.introduce(page.scene, keep_arm=False)

    def on_prefer(self, page: Page, action: Action) -> Scene:
        scene = with_field(page.scene, "prefer", action.value)
        if scene.prefer == "limits" and not scene.limits:
            raise PykinError("This arm has no joint limits. Set some under “Edit the arm”.")
        if scene.prefer == "clearance" and not scene.obstacles:
            scene = with_new_obstacle(scene, "circle")
        return scene._replace(target=scene.target[:2] or page.answer.target)

    def on_mass(self, page: Page, action: Action) -> Scene:
        masses = page.scene.masses or page.scene.lengths
        return with_field(
            page.scene, "masses", replaced(masses, action.index(len(masses)), action.number())
        )

    def on_member(self, page: Page, action: Action) -> Scene:
        return _taking(page, self._tour(page).pose_at(action.number() / 100))

    def on_dial(self, page: Page, action: Action) -> Scene:
        return _taking(page, self._tour(page).pose_towards(action.number(), page.answer.pose))

    def on_pin(self, page: Page, action: Action) -> Scene:
        scene, answer = page.scene, page.answer
        joint, goal = action.index(len(scene.lengths)), Goal(scene.arm, *answer.tip[:2])
        angles = drag_joint(
            goal, answer.pose.angles, joint, action.point(), lambda q: is_free(scene, q)
        )
        return _taking(page, angles if answer.solutions else None)

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        links = len(scene.lengths)
        if cost_of(scene, scene.prefer):
            self.plotted = scene.prefer
        elif not cost_of(scene, self.plotted):
            self.plotted = "manipulability"
        fan, panel = self._family(page) if _has_family(scene) else ([], _no_family(page))
        if links >= 3:
            options = [
                ("none", "Nothing: I choose"),
                *((name, words[0]) for name, words in PREFERENCES.items()),
            ]
            panel.append(blocks.choice("prefer", "Prefer", scene.prefer, options, "menu"))
        if _has_family(scene):
            panel.append(self._plot(page))
        if self.plotted == "effort":
            panel.append(blocks.fold("masses", "Masses", page.open_folds, lambda: _masses(scene)))
        panel.append(
            blocks.fold("obstacles", "Obstacles", page.open_folds, lambda: obstacle_controls(page))
        )
        arm = drawing.chosen_arm(page, small_limits=True, drag=None if links > 2 else "turn")
        joints = joint_points(scene.arm, answer.pose.angles)[1:-1] if links > 2 else []
        pins = [
            shapes.handle(f"pin:{i}", at, f"Joint {i + 1}", "none", "ink")
            for i, at in enumerate(joints, 1)
        ]
        start = drawing.start_arm(page) if self.plotted == "displacement" else []
        drawn = [*obstacle_shapes(page), *fan, *start, *arm, *pins]
        figure = Figure([*drawn, *drawing.target_marks(page, heading=False)], panel)
        figure.framed = _has_family(scene)
        if scene.heading is not None and links > 2:
            figure.status = (
                answer.status,
                f"With the heading locked: {answer.reason} Move a joint to free it.",
            )
        if not _has_family(scene):
            figure.instruction = (
                "With three links or more, a joint can move while the tip stays still."
            )
        return figure

    def _tour(self, page: Page) -> Tour:
        if not _has_family(page.scene):
            raise PykinError("Only an arm of three turning links has a family to slide through.")
        goal = Goal(page.scene.arm, *page.answer.target)
        if self.tour is None or self.tour.goal != goal:
            self.tour = Tour(goal)
        return self.tour

    def _family(self, page: Page) -> tuple[list[Shape], list[Block]]:
        tour, answer, show = self._tour(page), page.answer, page.show
        key = tour, page.scene.obstacles
        is_sliding = key == self.fans[0] and page.live
        if not is_sliding:
            self.fans = key, fans_of(page.scene, tour, hasty=page.live)
        fan = [*self.fans[1], *trail_of(page.scene, tour, answer.pose.angles)]
        arcs = [
            {"ring": int(branch == "elbow-up"), "from": start, "to": end}
            for branch, start, end in tour.intervals
        ]
        spans = [
            blocks.cells(
                str(branch),
                show.angle(start),
                show.angle(end),
                q=branch[6:],
                dash=int(branch == "elbow-up"),
            )
            for branch, start, end in tour.intervals
        ]
        dial = {
            "kind": "dial",
            "id": "dial",
            "name": "Feasible headings",
            "value": answer.tip.angle,
            "text": show.angle(answer.tip.angle),
            "arcs": arcs,
            "ring": int(tour.side_of(answer.pose.angles) == "elbow-up"),
        }
        table = blocks.table(
            "Feasible headings",
            [("Headings", ""), ("from", ""), ("to", "")],
            spans or [blocks.cells("none", "–", "–")],
        )
        share = 100 * tour.share_of(answer.pose.angles)
        member = blocks.field("member", "Family", f"{share:.1f}", "Place in the family", unit="%")
        return fan, [
            blocks.row(dial, table) | {"look": "dialled"},
            blocks.slider(member, share, 0, 100, 0.5),
        ]

    def _plot(self, page: Page) -> Block:
        """The cost along the family. While the target is dragged, it follows between frames."""
        scene, tour, name = page.scene, self._tour(page), self.plotted
        key = tour, name, scene.obstacles, scene.masses, scene.payload, scene.start
        hasty = page.live and not page.jobs.has("costs", (key, False))

        def work() -> Generator[None, None, Block]:
            yield
            return cost_plot(page, tour, name)

        job = page.jobs.want("costs", (key, hasty), work, eager=not hasty)
        self.costs = job.value or self.costs or cost_plot(page, tour, name)
        return self.costs | {"cursor": 100 * tour.share_of(page.answer.pose.angles)}


def _has_family(scene: Scene) -> bool:
    return len(scene.lengths) == 3 and not any(scene.slides)


def _taking(page: Page, angles: Angles | None) -> Scene:
    """Take a member of the family by hand. The arm passes over those that collide."""
    if angles is None:
        return page.scene
    scene = page.scene._replace(prefer="none", target=page.answer.target)
    return scene._replace(angles=angles) if is_free(scene, angles) else page.scene


def _no_family(page: Page) -> list[Block]:
    links = len(page.scene.lengths)
    words = (
        f"{links} joints leave {counted(links - 2, 'freedom')} to spare. "
        "Drag any joint, and the tip stays."
    )
    if links < 3:
        words = "An arm needs three links to have a freedom to spare."
    if page.scene.lock:
        return [blocks.text(words)]
    example = blocks.button("example", "Show the family of a three-link arm")
    return [blocks.text(words), blocks.row(example)]


def _masses(scene: Scene) -> list[Block]:
    fields = [
        blocks.field(
            f"mass:{i}", f"$m_{{{i + 1}}}$", entry(mass), f"Link {i + 1} mass", q=f"j{i + 1}"
        )
        for i, mass in enumerate(scene.masses or scene.lengths)
    ]
    payload = blocks.field("number:payload", "Payload", entry(scene.payload), "Payload")
    words = blocks.text("Gravity pulls along −$y$, at each link's middle and at the tip.", "quiet")
    return [
        words,
        *(blocks.row(*fields[i : i + 3]) for i in range(0, len(fields), 3)),
        blocks.row(payload),
    ]
