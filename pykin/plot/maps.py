"""Maps of what an arm can do: where it reaches, how well, in how many ways, and past what."""

from collections.abc import Iterable
from dataclasses import replace
from math import degrees

import numpy as np
from matplotlib import patches
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.path import Path

from pykin import batch
from pykin.batch.manipulability import best_manipulability
from pykin.ik.family import family as family_of
from pykin.ik.result import Branch, Result
from pykin.ik.zones import dexterous_region, solution_regions
from pykin.kinematics.forward import skeleton
from pykin.kinematics.region import Outline
from pykin.kinematics.region import workspace as outline_of
from pykin.model.angles import fit, wrap
from pykin.model.arm import Arm, check_arm
from pykin.model.errors import PykinError
from pykin.model.obstacles import Obstacle, checked_obstacles
from pykin.model.work import finish
from pykin.motion.cspace import blocked_runs, map_ranges
from pykin.plot import style
from pykin.plot.arms import Shown, mark_target, pose_of
from pykin.plot.style import COLOURS, INK, MUTED

CELLS = 360


def workspace(arm: Arm, ax: Axes | None = None) -> Axes:
    """Shade the region that the tip can reach, true to the joint limits."""
    region = _path_of(outline_of(arm))
    ax = style.axes(ax)
    look = {"facecolor": COLOURS["region"], "edgecolor": COLOURS["region-edge"]}
    ax.add_patch(patches.PathPatch(region, zorder=0.5, **look))
    ax.autoscale_view()
    return ax


def dexterous(arm: Arm, ax: Axes | None = None) -> Axes:
    """Shade the workspace, and within it the part where the tip can take every heading."""
    return _with_zones(arm, {"every heading": dexterous_region(arm)}, ax)


def solution_counts(arm: Arm, ax: Axes | None = None) -> Axes:
    """Shade where an arm of two joints has one solution, and where it has two."""
    one, two = solution_regions(arm)
    return _with_zones(arm, {"two solutions": two, "one solution": one}, ax)


def _with_zones(arm: Arm, zones: dict[str, Outline], ax: Axes | None) -> Axes:
    ax = workspace(arm, ax)
    looks = (COLOURS["green"], "//"), (COLOURS["blue"], "")
    for (name, outline), (colour, hatch) in zip(zones.items(), looks, strict=False):
        look = {"facecolor": (colour, 0.14), "edgecolor": (colour, 0.5), "hatch": hatch}
        shape = _path_of(outline) if outline else Path([arm.foot[:2]])
        ax.add_patch(
            patches.PathPatch(
                shape, zorder=0.6, label=name if outline else f"{name}: nowhere", **look
            )
        )
    style.legend(ax)
    return ax


def manipulability(arm: Arm, ax: Axes | None = None) -> Axes:
    """Colour the workspace by the best sqrt(det(J J^T)) among poses that reach each point.

    Two links have one value at each point. For longer arms it is the best that a search finds.
    """
    region = _path_of(outline_of(arm))
    if len(arm) < 2:
        raise PykinError("One link moves its tip in one direction only, so it has no such map.")
    ax = style.axes(ax)
    cells = 160 if len(arm) == 2 and not any(arm.slides) else 50
    (left, bottom), (right, top) = region.get_extents().padded(arm.size / 50).get_points()
    xs, ys = np.linspace(left, right, cells), np.linspace(bottom, top, cells)
    if len(arm) == 2:
        free = replace(arm, limits=None)  # type: ignore[arg-type]
        poses = batch.inverse(free, np.stack(np.meshgrid(xs, ys), axis=-1)).angles[..., 0, :]
        best = np.abs(np.linalg.det(np.nan_to_num(batch.jacobian(arm, poses)[..., :2, :])))
    else:
        best = np.nan_to_num(best_manipulability(arm, _drawn_in(arm, xs + 1j * ys[:, None])))
    colours = LinearSegmentedColormap.from_list("pykin", ["#f7fafd", "#7fb2dd", COLOURS["blue"]])
    shaded = ax.contourf(xs, ys, best, levels=10, cmap=colours, zorder=0.5)
    edge = ax.add_patch(patches.PathPatch(region, fill=False, edgecolor=COLOURS["region-edge"]))
    shaded.set_clip_path(edge)
    bar = ax.figure.colorbar(shaded, ax=ax, shrink=0.8)
    bar.set_label(r"manipulability $\sqrt{\det(J J^\top)}$", color=INK, fontsize=12)
    return ax


def family(arm: Arm, x: float, y: float, ax: Axes | None = None) -> Axes:
    """Draw a fan of the ways in which three links reach (x, y)."""
    found = family_of(arm, x, y)
    ax = style.axes(ax)
    looks = {Branch.DOWN: (COLOURS["teal"], "-"), Branch.UP: (COLOURS["purple"], "--")}
    named = set()
    for branch, start, end in found.intervals:
        for heading in np.linspace(start, end, 2 + int((end - start) * 4)):
            if member := found.at(heading, branch):
                colour, dash = looks[branch]
                name = "" if branch in named else str(branch)
                named.add(branch)
                points = np.transpose(skeleton(arm, member.angles))
                ax.plot(*points, dash, color=colour, alpha=0.55, marker=".", label=name)
    ax.plot(*arm.foot[:2], "o", color=INK, markerfacecolor="white", markersize=9)
    mark_target(ax, (x, y))
    style.legend(ax)
    return ax


def configuration_space(
    arm: Arm, obstacles: Iterable[Obstacle], result: Shown | None = None, ax: Axes | None = None
) -> Axes:
    """Map (q1, q2): each obstacle in its colour, the limits in grey, and a result's solutions.

    A longer arm's further joints are held as they are in the result, or at zero.
    """
    check_arm(arm)
    around = checked_obstacles(obstacles)
    if len(arm) < 2:
        raise PykinError("The configuration space needs an arm of at least 2 links.")
    pose = (0.0,) * len(arm) if result is None else pose_of(arm, result)
    names = [f"$q_{i + 1}${'' if arm.slides[i] else ' (°)'}" for i in (0, 1)]
    ax = style.axes(ax, names[0], names[1], square=False)
    ax.set_box_aspect(1)
    spans, outside = map_ranges(arm), []
    for (lower, upper), stop in zip(spans, arm.stops, strict=False):
        middles = lower + (np.arange(CELLS) + 0.5) * (upper - lower) / CELLS
        outside.append(np.array([fit(value, stop) is None for value in middles]))
    layers = [(outside[0] | outside[1][:, None], MUTED, 0.25)]
    left, right, bottom, top = (
        end if slides else degrees(end)
        for span, slides in zip(spans, arm.slides, strict=False)
        for end in span
    )
    for i, obstacle in enumerate(around):
        mask = np.zeros((CELLS, CELLS), bool)
        for column, first, after in finish(blocked_runs(arm, obstacle, CELLS, pose[2:])):
            mask[first:after, column] = True
        layers.append((mask, style.obstacle_colour(i), 0.45))
    for mask, colour, alpha in layers:
        colours = ListedColormap([(colour, 0.0), (colour, alpha)])
        ax.imshow(
            mask,
            colours,
            origin="lower",
            extent=(left, right, bottom, top),
            aspect="auto",
            vmin=0,
            vmax=1,
        )
    marks = [(pose, "")] if result is not None else []
    if isinstance(result, Result) and result.ok:
        marks = [(s.angles, str(s.branch or "")) for s in result.solutions]
    for i, (angles, name) in enumerate(marks):
        at = [q if it else degrees(wrap(q)) for q, it in zip(angles[:2], arm.slides, strict=False)]
        ax.plot(
            *at, "o", color=INK, markerfacecolor="white" if i else INK, markersize=8, label=name
        )
    for axis, slides in zip((ax.xaxis, ax.yaxis), arm.slides, strict=False):
        if not slides:
            axis.set_ticks(range(-180, 181, 90))
    ax.set(xlim=(left, right), ylim=(bottom, top))
    style.legend(ax)
    return ax


def _drawn_in(arm: Arm, grid: np.ndarray) -> np.ndarray:
    """Move the points just outside the region onto its rim, whose colour they help to set."""
    rim = np.array([complex(*point) for loop in outline_of(arm) for point in loop])
    nearest = np.array([rim[np.abs(row[:, None] - rim).argmin(axis=1)] for row in grid])
    is_outside = ~batch.inverse(arm, np.stack([grid.real, grid.imag], axis=-1)).ok[..., 0]
    is_close = np.abs(nearest - grid) < 1.5 * abs(grid[1, 1] - grid[0, 0])
    return np.where(is_outside & is_close, nearest, grid)


def _path_of(outline: Outline) -> Path:
    """Matplotlib fills by winding, so each hole must run the other way from what surrounds it."""
    loops = [Path([*loop, loop[0]], closed=True) for loop in outline]
    turned = []
    for loop in loops:
        vertices = np.asarray(loop.vertices)
        x, y = (vertices - vertices[0]).T
        depth = sum(other.contains_point(vertices[0]) for other in loops if other is not loop)
        counter_clockwise = x[:-1] @ y[1:] > x[1:] @ y[:-1]
        turned.append(
            loop if counter_clockwise == (depth % 2 == 0) else Path(vertices[::-1], closed=True)
        )
    return Path.make_compound_path(*turned)
