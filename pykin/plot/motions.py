"""Motion: the joints against time, and an animation."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pykin import batch
from pykin.kinematics.forward import joint_points
from pykin.model.arm import Arm, joint_values
from pykin.model.checks import items, positive
from pykin.model.errors import PykinError, shown
from pykin.model.obstacles import Obstacle, checked_obstacles
from pykin.motion.joint_path import JointPath
from pykin.motion.planning import Plan
from pykin.motion.trajectory import Trajectory
from pykin.plot import style
from pykin.plot.arms import draw_obstacles, move, solid

MOST_FRAMES = 600

_LABELS = {
    "angles": "angle (°)",
    "velocities": "velocity (°/s)",
    "accelerations": "acceleration (°/s²)",
}
_SLIDE_LABELS = {
    "angles": "slide",
    "velocities": "slide's velocity (/s)",
    "accelerations": "slide's acceleration (/s²)",
}


def joint_curves(motion: Trajectory, quantity: str = "angles", ax: Axes | None = None) -> Axes:
    """Plot the joints' "angles", "velocities" or "accelerations" against time."""
    if not isinstance(motion, Trajectory):
        raise PykinError(f"Expected what `pykin.motion.schedule` returns, not {shown(motion)}.")
    if quantity not in tuple(_LABELS):
        raise PykinError(
            f"The quantity must be one of {', '.join(_LABELS)}, not {shown(quantity)}."
        )
    ax = style.axes(ax, "time (s)", _LABELS[quantity], square=False)
    times = np.linspace(0, motion.duration, 600)
    curves, slides = (
        np.transpose([getattr(motion.at(time), quantity) for time in times]),
        motion.arm.slides,
    )
    lengths = ax
    if any(slides):  # They have a scale of their own, on the right if angles have the left.
        lengths = ax if all(slides) else ax.twinx()
        lengths.set_ylabel(_SLIDE_LABELS[quantity], color=style.INK, fontsize=13)
    for i, curve in enumerate(curves):
        name = f"$q_{i + 1}$" if len(curves) <= 6 else ""
        if lengths is not ax and slides[i]:
            ax.plot([], style.DASHES[i % 4], color=style.joint_colour(i, len(curves)), label=name)
        (lengths if slides[i] else ax).plot(
            times,
            curve if slides[i] else np.degrees(curve),
            style.DASHES[i % 4],
            color=style.joint_colour(i, len(curves)),
            linewidth=2,
            label=name,
        )
    style.legend(ax, columns=6)
    return ax


def animate(
    arm: Arm,
    motion: Trajectory | JointPath | Plan | Iterable[Iterable[float]],
    file: str | os.PathLike[str],
    ax: Axes | None = None,
    *,
    obstacles: Iterable[Obstacle] | None = None,
    fps: float = 20,
) -> Axes:
    """Save a GIF of the arm in motion, with its tip drawing a trace.

    A trajectory plays in real time, a path or plan over three seconds, and a list of poses a frame
    each.
    """
    fps, around = positive(fps, "the frame rate"), checked_obstacles(obstacles)
    poses = [joint_values(arm, pose) for pose in _frames(motion, fps)]
    if not poses:
        raise PykinError("There is no motion to animate.")
    if Path(file).suffix.lower() != ".gif" or not Path(file).parent.is_dir():
        raise PykinError(f"{shown(os.fspath(file), 200)} must be a .gif in a folder that exists.")
    ax = style.axes(ax)
    draw_obstacles(ax, around)
    for pose in poses:  # So that the axes hold all of the motion, and stay still.
        style.make_room(ax, joint_points(arm, pose), arm.size / 12)
    lines = solid(ax, arm, poses[0])
    tips = batch.forward(arm, poses)
    (trace,) = ax.plot([], [], color=style.TARGET, linewidth=2, zorder=3)
    figure = ax.figure.figure
    assert isinstance(figure, Figure)
    writer = PillowWriter(fps=fps)  # type: ignore[arg-type]
    with writer.saving(figure, Path(file), dpi=80):
        for i, pose in enumerate(poses):
            move(lines, arm, pose)
            trace.set_data(tips[: i + 1, 0], tips[: i + 1, 1])
            writer.grab_frame()
    return ax


def _frames(motion: object, fps: float) -> list[Iterable[float]]:
    if isinstance(motion, Trajectory):
        count = min(int(motion.duration * fps) + 2, MOST_FRAMES)
        return [motion.at(time).angles for time in np.linspace(0, motion.duration, count)]
    if not isinstance(motion, JointPath | Plan):
        return items(motion, "the poses", MOST_FRAMES)
    if not motion.ok:
        raise PykinError(motion.reason)
    corners = np.array(motion.angles)
    along = np.cumsum([0, *np.linalg.norm(np.diff(corners, axis=0), axis=1)])
    stops = np.linspace(0, along[-1], min(int(3 * fps) + 1, MOST_FRAMES))
    return list(np.transpose([np.interp(stops, along, joint) for joint in corners.T]))
