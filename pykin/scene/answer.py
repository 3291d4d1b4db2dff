"""Solve a scene, and decide which of the solutions the arm takes."""

from math import cos, sin
from typing import NamedTuple

from pykin.ik import reasons
from pykin.ik.dispatch import solve_among
from pykin.ik.goal import Goal
from pykin.ik.objectives import Cost
from pykin.ik.patience import Patience
from pykin.ik.result import Branch, Rejection, Result, Solution, Status, solution_in
from pykin.ik.solve import solve
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import forward
from pykin.kinematics.region import Region
from pykin.model.angles import clamp
from pykin.model.obstacles import Obstacle
from pykin.model.pose import Pose
from pykin.model.text import decimals_for
from pykin.scene.defaults import resting_pose
from pykin.scene.model import Scene


class Answer(NamedTuple):
    """A scene's result, the pose that the arm is in, and the solutions to show (that one too).

    It is provisional if it had to do without some regions, which `awaits` then lists.
    """

    result: Result
    pose: Solution
    tip: Pose
    solutions: tuple[Solution, ...]
    rejected: tuple[Rejection, ...]
    status: Status
    reason: str
    awaits: tuple[Region, ...]
    library_reason: str = ""  # In degrees, if the reason is not.

    @property
    def target(self) -> tuple[float, float]:
        return self.result.target[0], self.result.target[1]


def answer_for(
    scene: Scene, live: bool, obstacles: tuple[Obstacle, ...], prefer: str | Cost | None
) -> Answer:
    """Solve for the scene's target. Without one, the target is wherever the angles put the tip."""
    arm = scene.arm
    near = tuple(map(clamp, scene.angles, arm.stops, scene.angles)) or resting_pose(scene)
    x, y = (scene.target or forward(arm, near))[:2]
    goal = Goal(arm, x, y, scene.heading, near)
    put_off: list[Region] = []
    patience = Patience(_restarts(len(arm), len(obstacles), live), put_off)
    if scene.target:
        result = solve_among(goal, prefer, obstacles, patience)
    else:
        result = solve(goal, patience)
    solutions, rejected = result.solutions, result.rejected
    status, reason = result.status, result.reason
    pose = result.nearest or solutions[0]
    if not scene.target:
        pose = solution_in(arm, near)
        solutions = (pose, *solutions[1:])
        if obstacles and (contact := smallest_gap(arm, near, obstacles)).distance <= 0:
            status, reason = Status.BLOCKED, f"Blocked. This pose {reasons.collision(contact)}."
    elif len(goal.placing) == 2 and prefer is None and not any(arm.slides):
        pose = next((s for s in solutions if s.branch == f"elbow-{scene.elbow}"), pose)
    tip = forward(arm, pose.angles)
    if result.ok and len(arm) == 3 and scene.heading is None and not any(arm.slides):
        # The heading is free, but the one that the arm now has comes in two branches too.
        twins = solve_among(goal._replace(heading=tip.angle), None, obstacles, Patience(0))
        others = [s for s in twins.solutions if s.branch != pose.branch]
        if pose.branch in (Branch.DOWN, Branch.UP):
            solutions, rejected = (pose, *others[:1]), twins.rejected
    ordered = tuple(sorted(solutions, key=lambda solution: solution.branch != Branch.DOWN))
    return Answer(result, pose, tip, ordered, rejected, status, reason, tuple(put_off))


def _restarts(links: int, obstacles: int, live: bool) -> int:
    """A drag cannot wait for a thorough search. That follows when the pointer is let go."""
    work = links * (1 + obstacles // 4)
    if live:
        return 3 if work < 12 else 0
    return min(60, 2 + 500 // work)


def remembering(scene: Scene, answer: Answer) -> Scene:
    """Return the scene with the pose that the arm took, which the next solution stays near."""
    scene = scene._replace(angles=answer.pose.angles)
    if answer.pose.branch in (Branch.DOWN, Branch.UP) and not has_closed_form(scene):
        return scene._replace(elbow="down" if answer.pose.branch is Branch.DOWN else "up")
    return scene


def has_closed_form(scene: Scene) -> bool:
    """Whether the target and the elbow decide the pose."""
    return len(scene.lengths) <= len(scene.target) and not any(scene.slides)


def with_something_to_show(scene: Scene) -> Scene:
    """Give a scene with neither target nor angles a round target that the arm reaches, if any."""
    if scene.target or scene.angles:
        return scene
    arm = scene.arm
    distance, bearing = 0.74 * arm.size + 0.26 * arm.inner_reach, arm.base.angle + 0.93
    x, y = arm.foot.x + distance * cos(bearing), arm.foot.y + distance * sin(bearing)
    decimals = decimals_for(arm.size, digits=2)
    aimed = scene._replace(target=(round(x, decimals), round(y, decimals)))
    return aimed if answer_for(aimed, True, (), None).result.ok else scene
