"""The configuration space as the panel's map: q1 across and q2 up.

Both axes run from -pi to pi, and a slide's travel is scaled to that.
"""

from collections.abc import Generator, Sequence
from itertools import pairwise
from math import pi, tau

from pykin.app.state.page import Page
from pykin.app.view.blocks import Block
from pykin.app.view.obstacles import colour_of
from pykin.model.angles import Angles, Limit, wrap
from pykin.model.arm import Arm
from pykin.model.obstacles import Obstacle
from pykin.model.work import finish
from pykin.motion.cspace import blocked_runs, map_ranges

COARSE, FINE = 30, 240


def cspace_map(page: Page, pose: Angles, start: Angles, route: Sequence[Angles]) -> Block:
    scene, answer = page.scene, page.answer
    arm, rest = scene.arm, answer.pose.angles[2:]
    areas = [_forbidden(*(None if arm.slides[i] else arm.limits[i] for i in (0, 1)))]
    for i, obstacle in enumerate(scene.obstacles):
        key = arm, obstacle, tuple(round(angle, 3) for angle in rest)
        job = page.jobs.want(f"map {i}", key, lambda key=key: _area(*key), eager=False)  # type: ignore[misc]
        if job.value is None and i < 6:  # A few coarse maps fit in the frame that moved them.
            job.value = finish(_area(*key, cells=COARSE))
        areas.append({"q": colour_of(i), **(job.value or {"path": "", "cells": 1})})
    marks = [{"at": on_map(arm, start), "q": "muted", "look": "hollow", "text": "start"}]
    marks += [
        {"at": on_map(arm, s.angles), "q": "target", "look": "hollow", "text": str(s.branch or "")}
        for s in answer.solutions
    ]
    marks += [
        {"at": on_map(arm, s.angles), "q": "bad", "look": "cross"} for s, _ in answer.rejected
    ]
    name = "Configuration space" + (f" at $q_3$ = {page.show.value(2, rest[0])}" if rest else "")
    return {
        "kind": "map",
        "id": "cspace",
        "name": name,
        "ticks": [_ticks(page, axis) for axis in (0, 1)],
        "areas": areas,
        "series": _wrapped([on_map(arm, it) for it in route]),
        "marks": [*marks, {"at": on_map(arm, pose), "q": "ink"}],
    }


def on_map(arm: Arm, pose: Sequence[float]) -> tuple[float, float]:
    x, y = (
        tau * (q - lower) / (upper - lower) - pi if slides else wrap(q)
        for q, (lower, upper), slides in zip(pose, map_ranges(arm), arm.slides, strict=False)
    )
    return x, y


def off_map(arm: Arm, place: Sequence[float]) -> list[float]:
    """Return the first two joints' values for a place on the map."""
    return [
        lower + (min(max(at, -pi), pi) + pi) / tau * (upper - lower) if slides else at
        for at, (lower, upper), slides in zip(place, map_ranges(arm), arm.slides, strict=False)
    ]


def _ticks(page: Page, axis: int) -> list[str]:
    if page.show.slides[axis]:
        lower, upper = map_ranges(page.scene.arm)[axis]
        return [f"{lower + (upper - lower) * k / 4:.3g}".replace("-", "−") for k in range(5)]
    if page.show.in_degrees:
        return ["−180°", "−90°", "0", "90°", "180°"]
    return ["−π", "−π/2", "0", "π/2", "π"]


def _area(
    arm: Arm, obstacle: Obstacle, rest: Angles, cells: int = FINE
) -> Generator[None, None, Block]:
    runs = yield from blocked_runs(arm, obstacle, cells, rest)
    return {"cells": cells, "path": "".join([f"M{i} {a}h1V{b}h-1z" for i, a, b in runs])}


def _forbidden(first: Limit | None, second: Limit | None) -> Block:
    """The bands outside the limits. Each is drawn twice, a turn apart, to wrap round the edge."""
    path = ""
    for limit, band in (
        (first, "M{0:.1f} 0h{1:.1f}V360h-{1:.1f}z"),
        (second, "M0 {0:.1f}H360v{1:.1f}H0z"),
    ):
        if limit and (width := 360 * (1 - (limit[1] - limit[0]) / tau)) > 0:
            start = 360 * (wrap(limit[1]) + pi) / tau
            path += band.format(start, width) + band.format(start - 360, width)
    return {"q": "muted", "cells": 360, "path": path}


def _wrapped(route: Sequence[tuple[float, float]]) -> list[Block]:
    """A route as pieces, with a new one wherever it leaves by one edge and enters by another."""
    pieces: list[list[tuple[float, float]]] = []
    for before, after in pairwise(route):
        if not pieces or max(abs(after[0] - before[0]), abs(after[1] - before[1])) > pi:
            pieces.append([] if pieces else [before])
        pieces[-1].append(after)
    return [{"q": "ink", "points": piece} for piece in pieces]
