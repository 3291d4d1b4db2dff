import numpy as np
import pytest
import shapely

from pykin import Arm, batch, inverse
from pykin.ik import dexterous_region, solution_regions


def probed(arm, outline, count):
    """Points clear of the outline, and whether each is inside it."""
    points = arm.foot[:2] + np.random.default_rng(0).uniform(-1, 1, (count, 2)) * arm.size
    rings = [shapely.LinearRing(loop) for loop in outline]
    for point in shapely.points(points):
        if all(ring.distance(point) > 0.02 * arm.size for ring in rings):
            yield (
                point.x,
                point.y,
                sum(shapely.Polygon(it).contains(point) for it in rings) % 2 == 1,
            )


@pytest.mark.parametrize(
    "arm",
    [
        Arm([1, 0.5], [(0, np.pi / 2), (-np.pi / 2, np.pi / 2)]),
        Arm.from_chain("R(q1) tx(0.4) ty(q2)", [(-2, 2), (-1, 2)], (1, 2, 3)),
        Arm.from_chain("tx(q1) R(-q2) tx(1)", [(-1, 1), (-3, 1)]),
    ],
)
def test_the_parts_with_one_and_two_solutions_have_that_many(arm):
    for count, outline in enumerate(solution_regions(arm), 1):
        verdicts = [
            (len(inverse(arm, x, y).solutions) == count, it)
            for x, y, it in probed(arm, outline, 500)
        ]
        assert set(verdicts) == {(True, True), (False, False)}


@pytest.mark.parametrize(
    "arm",
    [
        Arm([2, 1.5, 1]),
        Arm([1, 1, 0.3], [(-2, 2), (-2.8, 2.8), (-2.9, 2.9)]),
        Arm([1, 1, 0.6, 0.2], [(-1, 1), (-2, 2), (-2, 2), None]),
        Arm.from_chain("R(q1) tx(q2) R(q3) tx(0.3)", [(-2, 2), (0.3, 1.5), None]),
        Arm.from_chain("R(q1) tx(2) R(q2) tx(1.5) R(q3)", [(-2, 2), (-2.5, 2.5), (-4, 4)]),
    ],
)
def test_the_dexterous_region_is_where_every_heading_is_solved(arm):
    headings = np.linspace(-np.pi, np.pi, 90)
    verdicts = [
        (bool(batch.inverse(arm, [(x, y, it) for it in headings]).ok.any(axis=-1).all()), inside)
        for x, y, inside in probed(arm, dexterous_region(arm), 50)
    ]
    assert set(verdicts) == {(True, True), (False, False)}
