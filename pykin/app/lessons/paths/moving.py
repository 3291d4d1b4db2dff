"""The Paths lesson's point-to-point move: three profiles side by side."""

from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.blocks import Block
from pykin.app.view.shapes import Shape
from pykin.kinematics.forward import joint_points
from pykin.motion.profiles import PROFILES, move, need
from pykin.scene.defaults import paces, start_pose
from pykin.teach.move_steps import move_steps

SAMPLES = 60
QUANTITIES = ("Position", ""), ("Velocity", "/s"), ("Acceleration", "/s²")

_COLOURS = dict(zip(PROFILES, ("damped", "newton", "ccd"), strict=True))


class Moves:
    """The move from the start to the arm's pose, by each profile."""

    def __init__(self, page: Page) -> None:
        scene = self.scene = page.scene
        self.show, self.ends = page.show, (start_pose(scene), page.answer.pose.angles)
        self.motions = {name: move(scene.arm, *self.ends, *paces(scene), name) for name in PROFILES}
        self.chosen = self.motions[scene.profile]
        self.distances = tuple(abs(b - a) for a, b in zip(*self.ends, strict=True))
        self.plots = [self._plot(part) for part in range(3)]
        times = (self.chosen.duration * i / SAMPLES for i in range(SAMPLES + 1))
        self.trace = [joint_points(scene.arm, self.chosen.at(time).angles)[-1] for time in times]

    def binding(self, profile: str) -> tuple[int, str]:
        """Return the slowest joint, and which of its limits binds."""
        joints = zip(self.distances, *paces(self.scene), strict=True)
        needs = [need(profile, *joint) for joint in joints]
        slowest = needs.index(max(needs))
        return slowest, needs[slowest].limit

    def words(self) -> str:
        joint, limit = self.binding(self.scene.profile)
        taken = f"{self.scene.profile.title()}: the move takes {self.chosen.duration:.3f} s"
        return f"{taken}, set by the {limit} limit of joint {joint + 1}."

    def shapes(self, page: Page, time: float) -> list[Shape]:
        outline, *handles = drawing.start_arm(page)
        arm = drawing.chosen_arm(page)
        if time < self.chosen.duration:
            arm = [shapes.arm(self.scene.arm, self.chosen.at(time).angles, "chosen", part="moving")]
        trace = shapes.line(self.trace, "path")
        return [
            outline,
            trace,
            *drawing.other_arms(page),
            *arm,
            *handles,
            *drawing.target_marks(page),
        ]

    def table(self) -> Block:
        rows = []
        for dash, (name, motion) in enumerate(self.motions.items()):
            joint, limit = self.binding(name)
            cells = name.title(), f"{motion.duration:.3f} s", f"{limit}, joint {joint + 1}"
            is_chosen = name == self.scene.profile
            rows.append(
                blocks.cells(
                    *cells, id=f"profile:{name}", chosen=is_chosen, q=_COLOURS[name], dash=dash
                )
            )
        return blocks.table("Profiles", [("Profile", ""), ("Time", ""), ("Bound by", "")], rows)

    def working(self) -> Block:
        scene = self.scene
        return blocks.steps(
            move_steps(scene.arm, self.distances, *paces(scene), scene.profile, scene.units)
        )

    def _plot(self, part: int) -> Block:
        """One quantity of the slowest joint, for all three."""
        (joint, _), (title, per) = self.binding(self.scene.profile), QUANTITIES[part]
        series, values = [], [] if part == 0 else [0.0]
        for dash, (name, motion) in enumerate(self.motions.items()):
            times = [motion.duration * i / SAMPLES for i in range(SAMPLES + 1)]
            curve = [
                float(f"{self.show.value_in_units(joint, motion.at(it)[part][joint]):.5g}")
                for it in times
            ]
            points = [(round(time, 4), value) for time, value in zip(times, curve, strict=True)]
            series.append(
                {
                    "q": _COLOURS[name],
                    "dash": dash,
                    "bold": name == self.scene.profile,
                    "points": points,
                }
            )
            values += curve
        pad, unit = (max(values) - min(values)) / 10 or 1.0, self.show.unit_of(joint) + per
        longest = max(motion.duration for motion in self.motions.values()) or 1
        box = 0, longest, min(values) - pad, max(values) + pad
        name = f"{title} of joint {joint + 1}" + (f" ({unit})" if unit else "")
        return blocks.plot(name, "s", series, box=box, look="low")
