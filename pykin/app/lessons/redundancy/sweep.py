"""The family on the stage: what the links sweep, and a trail through the arm's pose."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import tau

from pykin.app.lessons.redundancy.costs import is_free
from pykin.app.lessons.redundancy.tour import Tour
from pykin.app.view import shapes
from pykin.app.view.shapes import XY, Shape
from pykin.kinematics.forward import joint_points
from pykin.model.angles import Angles
from pykin.scene.model import Scene

MEMBERS = 36
FADE = 0.22  # The share of the family over which the trail fades, either way from the arm.


def fans_of(scene: Scene, tour: Tour, hasty: bool) -> list[Shape]:
    """Over the whole family, the first link swings about the base and the last about the tip."""
    fans: dict[str, list[XY]] = {"j1": [], "j3": []}
    tracks = []
    for run in tour.samples(tau / (14 if hasty else 48)):
        for free, members in groupby(run, lambda member: is_free(scene, member[1])):
            if free:
                poses = (joint_points(scene.arm, angles) for _, angles in members)
                bases, elbows, wrists, tips = zip(*poses, strict=True)
                for pivot, track, q in (bases[0], elbows, "j1"), (tips[0], wrists, "j3"):
                    fans[q] += _slices(pivot, track)
                    tracks.append(shapes.line(track, q, "faint"))
    return [*(shapes.line(fan, q, "swept") for q, fan in fans.items() if fan), *tracks]


def _slices(pivot: XY, track: Sequence[XY]) -> list[XY]:
    """Outlines that all run counter-clockwise, so that what is swept twice is filled once."""
    (x, y), outline = pivot, []

    def runs_left(step: tuple[XY, XY]) -> bool:
        (ax, ay), (bx, by) = step
        return (ax - x) * (by - y) >= (ay - y) * (bx - x)

    for is_left, group in groupby(pairwise(track), runs_left):
        steps = list(group)
        arc = [steps[0][0], *(end for _, end in steps)]
        outline += [pivot, *(arc if is_left else arc[::-1])]
    return outline


def trail_of(scene: Scene, tour: Tour, pose: Angles) -> list[Shape]:
    """Only the pose's neighbours on its branch are arms: all members would cross each other."""
    here, side, drawn = tour.share_of(pose), tour.side_of(pose), []
    for share in ((i + 0.5) / MEMBERS for i in range(MEMBERS)):
        weight = round(0.5 * (1 - abs(share - here) / FADE), 2)
        angles = tour.pose_at(share) if weight > 0 else None
        if angles and tour.side_of(angles) is side and is_free(scene, angles):
            q = side.removeprefix("elbow-")
            drawn.append(shapes.arm(scene.arm, angles, "ghost", q=q, weight=weight))
    return drawn
