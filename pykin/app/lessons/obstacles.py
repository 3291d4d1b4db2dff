"""Obstacles: the configuration space beside the stage, and a motion that gets round them."""

from bisect import bisect_right
from collections.abc import Generator
from itertools import accumulate, pairwise
from math import dist, radians
from typing import NamedTuple

from pykin.app import blocks, drawing, posing, shapes
from pykin.app.action import Action
from pykin.app.answer import start_pose
from pykin.app.cspace_map import cspace_map
from pykin.app.lesson import Figure, Page
from pykin.app.obstacles import (
    AmongObstacles,
    obstacle_controls,
    obstacle_shapes,
    placed,
    with_new_obstacle,
)
from pykin.app.shapes import Shape
from pykin.formats.scene import Scene
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles, clamp
from pykin.model.checks import numbers
from pykin.model.errors import PykinError
from pykin.model.text import decimals_for
from pykin.motion.moves import between
from pykin.motion.planning import Plan, planning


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


class Obstacles(AmongObstacles):
    instruction = "Drag an obstacle or the target, then play the motion from the dashed start."

    def __init__(self) -> None:
        self.played = 1.0
        self.problem: object = None
        self.cancelled = False

    def introduce(self, scene: Scene, keep_arm: bool) -> Scene:
        if len(scene.obstacles) > 1 or (scene.obstacles and keep_arm):
            return scene
        for kind in ("circle", "polygon")[len(scene.obstacles) :]:
            scene = with_new_obstacle(scene, kind)
        thickness = round(scene.arm.reach / 25, decimals_for(scene.arm.reach))
        scene = scene._replace(target=placed(scene, -0.3 + 0.66j), angles=())
        return scene if scene.lock or scene.thickness else scene._replace(thickness=thickness)

    def on_cspace(self, page: Page, action: Action) -> Scene:
        angles, limits = page.answer.pose.angles, page.scene.arm.limits
        if len(angles) < 2:
            raise PykinError("An arm of one link has no such map.")
        if action.nudge:
            wanted = [
                q + radians(posing.ARROW_TURN * step)
                for q, step in zip(angles, action.nudge, strict=False)
            ]
        else:
            wanted = [*map(posing.to_tenth, numbers(action.value, "the place", ("q1", "q2")))]
        return posing.posed(page.scene, (*map(clamp, wanted, limits), *angles[2:]))

    def on_play(self, page: Page, action: Action) -> None:
        self.played = min(max(action.number(), 0.0), 1.0)

    def on_plan(self, page: Page, action: Action) -> None:
        self.cancelled = action.subject == "cancel"

    def on_here(self, page: Page, action: Action) -> Scene:
        return page.scene._replace(start=page.answer.pose.angles)

    def figure(self, page: Page) -> Figure:
        scene, answer = page.scene, page.answer
        arm, start = scene.arm, start_pose(scene)
        problem = arm, scene.obstacles, start, answer.pose, answer.result.target
        if problem != self.problem:
            self.problem, self.played, self.cancelled = problem, 1.0, False
        motion: _Motion | None = None
        status = None
        if answer.result.ok and answer.status != "blocked" and not self.cancelled:
            job = page.jobs.want("plan", problem, lambda: _motion(page, start), eager=False)
            motion = job.value
            status = (
                ("working", f"Planning: {answer.reason}")
                if motion is None and not page.live
                else None
            )
        planning_now = status is not None
        if motion and not motion.plan.ok:
            status = motion.plan.status, motion.plan.reason
            motion = None
        elif motion:
            status = answer.status, f"{motion.plan.reason} {answer.reason}"
        # Easing in and out, so that the arm starts and stops gently.
        pose = (
            motion.pose_at(self.played**2 * (3 - 2 * self.played))
            if motion and self.played < 1
            else None
        )
        moving = (
            [shapes.arm(arm, pose, "chosen", part="moving", width=arm.thickness)] if pose else []
        )
        outline, *handles = drawing.start_arm(page)
        drawn = [*obstacle_shapes(page), *(motion.trail if motion else []), outline]
        drawn += moving or [*drawing.other_arms(page), *drawing.chosen_arm(page)]
        drawn += [*handles, *drawing.target_marks(page, heading=scene.heading is not None)]

        panel = [blocks.text("The map is drawn for arms of two and three links.", "quiet")]
        if len(arm) in (2, 3):
            panel = [
                cspace_map(
                    page, pose or answer.pose.angles, start, motion.samples if motion else ()
                )
            ]
        control = blocks.button("plan:cancel", "Cancel planning", off=not planning_now)
        panel += [
            blocks.player(
                "play",
                self.played,
                1 if motion else 0,
                0.005,
                0.3,
                f"{self.played:.0%}",
                name="Motion",
            ),
            blocks.row(
                blocks.button("here", "Start from this pose"),
                blocks.button("plan:again", "Plan again") if self.cancelled else control,
            ),
            blocks.heading("Obstacles"),
            *obstacle_controls(page),
        ]
        return Figure(drawn, panel, status)


def _motion(page: Page, start: Angles) -> Generator[None, None, _Motion]:
    arm, answer = page.scene.arm, page.answer
    plan = yield from planning(answer.result, start, page.scene.obstacles, answer.pose.angles)
    motion = _Motion(
        plan, list(accumulate((dist(*move) for move in pairwise(plan.angles)), initial=0.0)), [], []
    )
    if plan.ok:
        motion.samples.extend(motion.pose_at(i / 120) for i in range(121))
        yield
        motion.trail.extend(shapes.arm(arm, pose, "ghost") for pose in motion.samples[12:-1:12])
        motion.trail.append(
            shapes.line([joint_points(arm, pose)[-1] for pose in motion.samples], "ink", "faint")
        )
    return motion
