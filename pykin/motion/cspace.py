"""Configuration space: which (q1, q2) put the arm in an obstacle."""

from cmath import rect
from collections.abc import Generator, Sequence
from itertools import pairwise
from math import pi

from pykin.kinematics.distances import segment_gap
from pykin.kinematics.forward import bodies, walk
from pykin.model.angles import Limit
from pykin.model.arm import Arm, ranges_of
from pykin.model.obstacles import Obstacle

Run = tuple[int, int, int]


def map_ranges(arm: Arm) -> list[Limit]:
    """Return what the map's two axes span: a whole turn, or a slide's travel."""
    pairs = zip(ranges_of(arm)[:2], arm.slides, strict=False)
    return [
        (lower, upper if upper > lower else lower + arm.size) if slides else (-pi, pi)
        for (lower, upper), slides in pairs
    ]


def blocked_runs(
    arm: Arm, obstacle: Obstacle, cells: int, rest: Sequence[float] = ()
) -> Generator[None, None, list[Run]]:
    """Return the cells whose middles collide, as (column, first row, row after the last).

    Columns are q1 and rows q2, each over `map_ranges`. Further joints are held at `rest`.
    """
    (left, right), (bottom, top) = map_ranges(arm)
    step, half, (spin, axis) = (top - bottom) / cells, arm.thickness / 2, arm.joints[1]
    runs: list[Run] = []
    for column in range(cells):
        pose = (left + (column + 0.5) * (right - left) / cells, 0.0, *rest)
        first, *others = bodies(arm, pose)
        elbow, rail = complex(*others[0][0]), axis * rect(1.0, walk(arm, pose)[1][1])
        forearm = [0j, *(complex(*point) - elbow for body in others for point in body[1:])]
        lever = max(map(abs, forearm))
        speed = lever if spin else 1.0  # How far a point of it can go for a unit of q2.
        row = 0
        if min(segment_gap(a, b, obstacle, half) for a, b in pairwise(first)) <= half:
            runs.append((column, 0, cells))
            row = cells
        elif spin and abs(elbow - complex(obstacle.x, obstacle.y)) > lever + obstacle.radius + half:
            row = cells
        while row < cells:
            value = bottom + (row + 0.5) * step
            turn, origin = rect(1.0, spin * value), elbow + rail * value
            moved = [elbow, *(origin + turn * point for point in forearm[1:])]
            points = [(point.real, point.imag) for point in moved]
            enough = half + speed * step
            gap = min([segment_gap(a, b, obstacle, enough) for a, b in pairwise(points)]) - half
            # Nothing can change until the forearm has moved through that gap.
            after = min(cells, row + 1 + int(abs(gap) / (speed * step))) if speed else cells
            if gap <= 0:
                joins = runs and runs[-1][0] == column and runs[-1][2] == row
                runs.append((column, runs.pop()[1] if joins else row, after))
            row = after
        yield
    return runs
