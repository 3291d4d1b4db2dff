"""The colours of the page's light theme, and the plain axes that all figures share."""

from collections.abc import Iterable, Sequence
from math import cos, sin

from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from pykin.model.errors import PykinError, shown

COLOURS = {
    "ink": "#1d2430",
    "muted": "#596270",
    "rule": "#dfdbd2",
    "region": "#e9f1f8",
    "region-edge": "#a9c3da",
    "bad": "#b3261e",
    "blue": "#0b63ad",
    "orange": "#b54a06",
    "green": "#00745a",
    "purple": "#7d47ad",
    "ochre": "#7f6200",
    "teal": "#0a6f82",
    "pink": "#bb1a63",
}
INK, MUTED, TARGET = COLOURS["ink"], COLOURS["muted"], COLOURS["pink"]
DASHES = ("-", "--", ":", "-.")

_JOINTS = ("blue", "orange", "green", "purple", "ochre", "teal")
_OBSTACLES = ("purple", "ochre", "teal", "green", "pink")


def joint_colour(joint: int, links: int) -> str:
    """Count joints from 0. A long arm is all one colour."""
    return COLOURS[_JOINTS[joint if links <= len(_JOINTS) else 0]]


def obstacle_colour(index: int) -> str:
    return COLOURS[_OBSTACLES[index % len(_OBSTACLES)]]


def axes(ax: Axes | None, x_label: str = "$x$", y_label: str = "$y$", square: bool = True) -> Axes:
    """Return `ax` or new axes, dressed for a slide."""
    if ax is None:
        from matplotlib import pyplot  # Only now: a caller with their own axes may not want it.

        _, ax = pyplot.subplots(figsize=(6.4, 5.2 if square else 4.0), layout="constrained")
    if not isinstance(ax, Axes):
        raise PykinError(f"`ax` must be Matplotlib axes or None, not {shown(ax)}.")
    if square:
        ax.set_aspect("equal", adjustable="datalim")
    ax.set_xlabel(x_label, color=INK, fontsize=13)
    ax.set_ylabel(y_label, color=INK, fontsize=13)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(colors=MUTED, labelsize=11)
    ax.grid(color=INK, alpha=0.07)
    ax.margins(0.04 if square else 0.02)
    return ax


def make_room(ax: Axes, points: Iterable[Sequence[float]], room: float) -> None:
    """Have the axes show these points, and some room around them for markers and labels."""
    ax.update_datalim([(x + side, y + side) for x, y in points for side in (-room, room)])
    ax.autoscale_view()


def label(
    ax: Axes, at: Sequence[float], text: str, colour: str, toward: float, away: float
) -> None:
    """Write `away` typographic points from a place, in the direction `toward`."""
    ax.annotate(
        text,
        (at[0], at[1]),
        (away * cos(toward), away * sin(toward)),
        textcoords="offset points",
        color=colour,
        fontsize=14,
        ha="center",
        va="center",
        zorder=8,
        path_effects=[withStroke(linewidth=3, foreground="white")],
    )


def legend(ax: Axes, columns: int = 2) -> None:
    """Above the axes, where it can cover nothing."""
    if ax.get_legend_handles_labels()[0]:
        ax.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False, fontsize=11, ncols=columns
        )
