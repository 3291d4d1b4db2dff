"""Configuration space: which (q1, q2) put the arm in an obstacle."""

from cmath import rect
from collections.abc import Generator, Sequence
from itertools import accumulate, pairwise
from math import pi, tau

from pykin.kinematics.distances import segment_gap
from pykin.model.arm import Arm
from pykin.model.obstacles import Obstacle

Run = tuple[int, int, int]


def blocked_runs(
    arm: Arm, obstacle: Obstacle, cells: int, rest: Sequence[float] = ()
) -> Generator[None, None, list[Run]]:
    """Return the cells whose middles collide, as (column, first row, row after the last).

    Columns are q1 and rows q2, each from -pi to pi. Further joints are held at `rest`.
    """
    step, half = tau / cells, arm.thickness / 2
    base = complex(arm.base.x, arm.base.y)
    forearm = list(accumulate(map(rect, arm.lengths[1:], accumulate([0.0, *rest])), initial=0j))
    lever = max(map(abs, forearm))
    runs: list[Run] = []
    for column in range(cells):
        heading = arm.base.angle - pi + (column + 0.5) * step
        elbow = base + rect(arm.lengths[0], heading)
        row = 0
        if segment_gap((base.real, base.imag), (elbow.real, elbow.imag), obstacle, half) <= half:
            runs.append((column, 0, cells))
            row = cells
        elif abs(elbow - complex(obstacle.x, obstacle.y)) > lever + obstacle.radius + half:
            row = cells
        while row < cells:
            turn = rect(1.0, heading - pi + (row + 0.5) * step)
            points = [((p := elbow + turn * point).real, p.imag) for point in forearm]
            enough = half + lever * step
            gap = min([segment_gap(a, b, obstacle, enough) for a, b in pairwise(points)]) - half
            # Nothing can change until the forearm has swung through that gap.
            after = min(cells, row + 1 + int(abs(gap) / (lever * step)))
            if gap <= 0:
                joins = runs and runs[-1][0] == column and runs[-1][2] == row
                runs.append((column, runs.pop()[1] if joins else row, after))
            row = after
        yield
    return runs
