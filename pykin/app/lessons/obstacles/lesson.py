"""Obstacles: the configuration space beside the stage, and a motion that gets round them."""

from bisect import bisect_right
from collections.abc import Generator
from itertools import accumulate, pairwise
from math import radians
from typing import NamedTuple

from pykin.app.actions import posing
from pykin.app.actions.action import Action, Handlers
from pykin.app.actions.obstacles import OBSTACLE_ACTIONS, with_new_obstacle
from pykin.app.lessons.lesson import Lesson
from pykin.app.lessons.obstacles.cspace_map import cspace_map, off_map, on_map
from pykin.app.state.page import Page
from pykin.app.view import blocks, drawing, shapes
from pykin.app.view.figure import Figure
from pykin.app.view.obstacles import obstacle_controls, obstacle_shapes
from pykin.app.view.shapes import Shape
from pykin.ik.reasons import rejections
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles, clamp
from pykin.model.checks import numbers
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.motion.planning import Plan, planning
from pykin.motion.space import Space, between
from pykin.scene.answer import answer_for
from pykin.scene.defaults import placed, start_pose
from pykin.scene.model import Scene
from pykin.scene.presets import with_two_links

_PLANNING = "working", "Planning: looking for a motion that touches nothing."


class _Motion(NamedTuple):
    """A plan, how far along it each of its poses is, and its marks on the stage and the map."""

    plan: Plan
    along: list[float]
    trail: list[Shape]
    samples: list[Angles]

    def pose_at(self, share: float) -> Angles:
        distance, poses = share * self.along[-1], self.plan.angles
        i = min(bisect_right(self.along, distance), len(poses) - 1)
        part = (distance - self.along[i - 1]) / (self.along[i] - self.along[i - 1] or 1.0)
        return between(poses[i - 1], poses[i], part)


class Obstacles(Lesson):
    heeds_obstacles = True
    instruction = "Drag an obstacle or the target, then play the motion from the start."

    def __init__(self) -> None:
        self.played = 1.0
        self.problem: object = None
        self.cancelled = False

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if scene.obstacles:
            return scene
        scene = with_two_links(scene, keep_arm)
        for kind in "circle", "polygon":
            scene = with_new_obstacle(scene, kind)
        thickness = round(scene.arm.size / 25, decimals_for(scene.arm.size))
        if not (scene.lock or scene.thickness):
            scene = scene._replace(thickness=thickness)
        behind = scene._replace(target=placed(scene, -0.3 + 0.66j), angles=())
        return behind if answer_for(behind, True, scene.obstacles, None).result.ok else scene

    def actions(self) -> Handlers:
        return {
            **OBSTACLE_ACTIONS,
            "cspace": self.on_cspace,
            "play": self.on_play,
            "plan": self.on_plan,
            "here": self.on_here,
        }

    def on_cspace(self, page: Page, action: Action) -> Scene:
        arm, angles = page.scene.arm, page.answer.pose.angles
        if len(angles) < 2:
            raise PykinError("An arm of one link has no such map.")
        if action.nudge:
            steps = zip(on_map(arm, angles), action.nudge, strict=True)
            place = [at + radians(posing.ARROW_TURN * step) for at, step in steps]
        else:
            place = [*map(posing.to_tenth, numbers(action.value, "the place", ("q1", "q2")))]
        return posing.posed(page.scene, (*map(clamp, off_map(arm, place), arm.stops), *angles[2:]))

    def on_play(self, page: Page, action: Action) -> Scene:
        self.played = min(max(action.number(), 0.0), 1.0)
        return page.scene

    def on_plan(self, page: Page, action: Action) -> Scene:
        self.cancelled = action.subject == "cancel"
        return page.scene

    def on_here(self, page: Page, action: Action) -> Scene:
        return page.scene._replace(start=page.answer.pose.angles)

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        arm, start = scene.arm, start_pose(scene)
        motion, status = self._planned(page, start)
        outline, *handles = drawing.start_arm(page)
        drawn = [*obstacle_shapes(page), *(motion.trail if motion else []), outline]
        pose = answer.pose.angles
        if motion and self.played < 1:
            # Easing in and out, so that the arm starts and stops gently.
            pose = motion.pose_at(self.played**2 * (3 - 2 * self.played))
            drawn.append(shapes.arm(arm, pose, "chosen", part="moving", width=arm.thickness))
        else:
            drawn += [*drawing.other_arms(page), *drawing.chosen_arm(page)]
        drawn += [*handles, *drawing.target_marks(page, heading=scene.heading is not None)]

        chart = blocks.text("The map is drawn for arms of two and three links.", "quiet")
        if len(arm) in (2, 3):
            chart = cspace_map(page, pose, start, motion.samples if motion else ())
        control = blocks.button("plan:cancel", "Cancel planning", off=status != _PLANNING)
        if self.cancelled:
            control = blocks.button("plan:again", "Plan again")
        readout = f"{self.played:.0%}" if motion else "no motion"
        panel = [
            chart,
            blocks.player(
                "play", self.played, 1 if motion else 0, 0.005, 0.3, readout, name="Motion"
            ),
            blocks.row(blocks.button("here", "Start from this pose"), control),
            blocks.heading("Obstacles"),
            *obstacle_controls(page),
        ]
        return Figure(drawn, panel, status)

    def _planned(self, page: Page, start: Angles) -> tuple[_Motion | None, tuple[str, str] | None]:
        """Return the motion if there is one by now, and what to say in place of the solver."""
        scene, answer = page.scene, page.answer
        problem = scene.arm, scene.obstacles, start, answer.pose, answer.result.target, scene.units
        if problem != self.problem:
            self.problem, self.played, self.cancelled = problem, 1.0, False
        if not answer.result.ok or answer.status == "blocked" or self.cancelled:
            return None, None
        if page.live and not page.jobs.has("plan", problem):  # A drag would throw each plan away.
            return None, None
        motion = page.jobs.want("plan", problem, lambda: _motion(page, start), eager=False).value
        if motion is None:
            return None, _PLANNING
        if not motion.plan.ok:
            return None, (motion.plan.status, motion.plan.reason)
        return motion, (
            answer.status,
            f"{motion.plan.reason} {rejections(answer.rejected)}".strip(),
        )


def _motion(page: Page, start: Angles) -> Generator[None, None, _Motion]:
    arm, answer = page.scene.arm, page.answer
    plan = yield from planning(answer.result, start, page.scene.obstacles, answer.pose.angles)
    motion = _Motion(
        plan,
        list(
            accumulate((Space(arm, ()).apart(*move) for move in pairwise(plan.angles)), initial=0.0)
        ),
        [],
        [],
    )
    if plan.ok:
        motion.samples.extend(motion.pose_at(i / 120) for i in range(121))
        yield
        motion.trail.extend(shapes.arm(arm, pose, "ghost") for pose in motion.samples[12:-1:12])
        motion.trail.append(
            shapes.line([joint_points(arm, pose)[-1] for pose in motion.samples], "ink", "faint")
        )
    return motion
