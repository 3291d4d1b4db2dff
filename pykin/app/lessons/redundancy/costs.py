"""What an objective makes of each member of the family."""

from pykin.app.lessons.redundancy.tour import Tour
from pykin.app.state.page import Page
from pykin.app.view import blocks
from pykin.app.view.blocks import Block
from pykin.ik.dispatch import solve_among
from pykin.ik.goal import Goal
from pykin.ik.objectives import Cost, cost_for, effort
from pykin.ik.patience import Patience
from pykin.kinematics.distances import smallest_gap
from pykin.model.angles import Angles
from pykin.scene.defaults import start_pose
from pykin.scene.model import Scene

# For each objective: how the menu offers it, what the plot shows, and the sign that makes it so.
PREFERENCES = {
    "displacement": ("Least joint displacement", "Displacement from the start (rad)", 1),
    "effort": ("Least joint effort", "Holding torque", 1),
    "clearance": ("Most clearance", "Clearance", -1),
    "limits": ("Furthest from the limits", "Worst joint: 0 mid-range, 1 on a limit", 1),
    "manipulability": ("Best manipulability", "Manipulability", -1),
}


def cost_of(scene: Scene, name: str) -> Cost | None:
    """Return an objective's cost, or None if the scene lacks what it needs."""
    if (
        name == "none"
        or (name == "clearance" and not scene.obstacles)
        or (name == "limits" and not scene.limits)
    ):
        return None
    if name == "effort":
        return effort(scene.arm, scene.masses or None, scene.payload)
    return cost_for(name, Goal(scene.arm, 0.0, 0.0, near=start_pose(scene)), scene.obstacles)


def cost_plot(page: Page, tour: Tour, name: str) -> Block:
    scene, (_, title, sign) = page.scene, PREFERENCES[name]
    cost = cost_of(scene, name)
    assert cost is not None
    series, found = [], []
    for run in tour.samples(0.45 if page.live else 0.04):
        is_up = tour.side_of(run[len(run) // 2][1]) == "elbow-up"
        look = {"q": "up", "dash": 1} if is_up else {"q": "down", "dash": 0}
        points: list[tuple[float, float]] = []
        for share, pose in run:  # The curve has a gap wherever the arm collides.
            if is_free(scene, pose):
                points.append((100 * share, sign * cost(pose)))
                found.append((sign * points[-1][1], pose))
            elif points:
                series.append({**look, "points": points})
                points = []
        if points:
            series.append({**look, "points": points})
    best = [min(found)[1]] if found else []
    if scene.prefer == name and page.answer.solutions:
        best = [page.answer.pose.angles]
    elif not page.live:
        best = [
            it.angles
            for it in solve_among(tour.goal, cost, scene.obstacles, Patience(60)).solutions[:1]
        ]
    marks = [
        {"at": (100 * tour.share_of(q), sign * cost(q)), "q": "target", "text": "best"}
        for q in best
    ]
    top = 1.25 * max([abs(value) for value, _ in found], default=0.0) or 1.0
    return blocks.plot(title, "% of the family", series, box=(0, 100, 0, top), marks=marks)


def is_free(scene: Scene, angles: Angles) -> bool:
    return not scene.obstacles or smallest_gap(scene.arm, angles, scene.obstacles).distance > 0
