import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import shapely
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from pykin import Arm, Circle, PykinError, inverse, motion, plot
from pykin.motion import move
from pykin.plot.style import COLOURS
from tests import reference as ref

ARM, THREE = Arm([1, 0.6], [(-2, 2), None]), Arm([1, 0.8, 0.5])
RESULT, POST = inverse(ARM, 0.8, 1.0), [Circle(1.1, -0.5, 0.2)]
MOTION = motion.schedule(motion.follow(ARM, [(1.2, -0.5), (0.8, 1)]), 3, 9)


@pytest.fixture
def ax():
    return Figure().subplots()


def colour_at(ax, x, y):
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    column, row = ax.transData.transform((x, y))
    return matplotlib.colors.to_hex(
        np.asarray(canvas.buffer_rgba())[-round(row), round(column)] / 255
    )


@pytest.mark.parametrize(
    "figure",
    [
        lambda ax: plot.draw(ARM, RESULT, ax, obstacles=POST),
        lambda ax: plot.draw(ARM, inverse(ARM, 3, 0), ax),
        lambda ax: plot.draw(ARM, np.array([0.3, 0.4]), ax),
        lambda ax: plot.frames(THREE, [0.3, 0.4, 0.5], ax),
        lambda ax: plot.triangle(ARM, RESULT, ax),
        lambda ax: plot.workspace(ARM, ax),
        lambda ax: plot.manipulability(ARM, ax),
        lambda ax: plot.manipulability(THREE, ax),
        lambda ax: plot.family(THREE, 1.4, 0.5, ax),
        lambda ax: plot.configuration_space(ARM, POST, RESULT, ax),
        lambda ax: plot.joint_curves(MOTION, "velocities", ax),
    ],
)
def test_each_figure_draws_on_its_axes_and_leaves_global_state_alone(figure, ax):
    settings, figures = dict(matplotlib.rcParams.copy()), pyplot.get_fignums()
    assert figure(ax) is ax
    FigureCanvasAgg(ax.figure).draw()
    assert ax.has_data()
    assert (dict(matplotlib.rcParams.copy()), pyplot.get_fignums()) == (settings, figures)


def test_both_branches_are_drawn_where_they_are(ax):
    plot.draw(ARM, RESULT, ax)
    down, up = (ref.points(ARM, solution.angles) for solution in RESULT.solutions)
    middle = (down[1] + down[2]) / 2
    assert colour_at(ax, middle.real, middle.imag) == COLOURS["orange"]
    (dashed,) = (line for line in ax.lines if "elbow-up" in line.get_label())
    assert dashed.get_xydata() @ [1, 1j] == pytest.approx(up)


def test_the_workspace_leaves_its_hole_unshaded(ax):
    plot.workspace(Arm([1, 0.5]), ax).grid(False)
    assert (colour_at(ax, 0.1, 0.1), colour_at(ax, 0.7, 0.7)) == ("#ffffff", COLOURS["region"])


def test_an_animation_is_a_gif_that_moves(ax, tmp_path):
    assert plot.animate(ARM, MOTION, tmp_path / "arm.gif", ax, fps=5) is ax
    with Image.open(tmp_path / "arm.gif") as gif:
        assert (gif.format, gif.n_frames) == ("GIF", int(MOTION.duration * 5) + 2)
    with pytest.raises(PykinError, match=r"must be a \.gif"):
        plot.animate(ARM, MOTION, tmp_path / "arm.mp4", ax)


def test_the_colours_are_the_pages():
    css = (Path(__file__).parent.parent / "web/styles/theme.css").read_text().partition('"dark"')[0]
    assert COLOURS.items() <= set(re.findall(r"--([\w-]+): (#\w+)", css))


def test_the_manipulability_map_has_a_value_where_random_poses_seldom_land():
    ax = plot.manipulability(Arm([1] * 12, [(-0.5, 0.5)] * 12))
    bands = ax.collections[0]
    inside = [
        sum(shapely.Polygon(loop).contains(shapely.Point(-3, 3)) for loop in path.to_polygons()) % 2
        for path in bands.get_paths()
    ]
    assert bands.levels[inside.index(1) + 1] > 88


@pytest.mark.parametrize(
    "text", ["R(q1) tx(0.4) ty(q2)", "R(90) R(-q1) tx(1) R(q2) tx(0.7) ty(0.4)"]
)
def test_every_figure_takes_a_chain(text):
    arm = Arm.from_chain(text, [(-2, 2), (-1.5, 1.5)])
    result = inverse(arm, 0.6, 1.2)
    ax = plot.draw(arm, result, plot.solution_counts(arm))
    assert ax.lines[len(arm)].get_xydata()[-1] == pytest.approx((0.6, 1.2))
    assert [it.get_text() for it in ax.get_legend().get_texts()][:2] == [
        "two solutions",
        "one solution",
    ]
    assert (
        plot.frames(arm, result).texts
        and plot.dexterous(arm).patches
        and plot.manipulability(arm).collections
    )
    assert plot.configuration_space(arm, [Circle(1, 0, 0.3)], result).images[1].get_array().any()
    curves = plot.joint_curves(move(arm, (0, 0), (1, 1), 1, 1)).figure.axes
    assert curves[-1].lines[-1].get_ydata()[-1] == pytest.approx(57.29578 if "R(q2)" in text else 1)
