"""The values that a scene stands for where it leaves them open."""

from math import radians

from pykin.model.angles import Angles, clamp
from pykin.model.arm import Arm, ranges_of
from pykin.model.text import decimals_for
from pykin.scene.model import Scene


def resting_pose(scene: Scene) -> Angles:
    """Return an easy curve, bent the way of the scene's elbow."""
    links = len(scene.lengths)
    bend = (1 if scene.elbow == "down" else -1) * 2.4 / links
    pose = [0.5 - bend * (links - 1) / 2] + [bend] * (links - 1)
    return tuple(map(clamp, _with_slides_out(scene.arm, pose, 0.7), scene.arm.stops))


def start_pose(scene: Scene) -> Angles:
    """Return where an iteration or a motion sets out from."""
    links = len(scene.lengths)
    start = scene.start or _with_slides_out(scene.arm, [-0.8, *[2.2 / links] * (links - 1)], 0.35)
    return tuple(map(clamp, start, scene.arm.stops, start))


def _with_slides_out(arm: Arm, pose: list[float], share: float) -> Angles:
    """Put each slide so far along its travel, or along that part of it which is forwards."""
    for joint, (lower, upper) in enumerate(ranges_of(arm)):
        if arm.slides[joint]:
            lower = max(lower, 0.0) if upper > 0 else lower
            pose[joint] = round(lower + share * (upper - lower), decimals_for(arm.size, digits=4))
    return tuple(pose)


def rates_of(scene: Scene) -> Angles:
    arm = scene.arm
    turning = radians(45), *[radians(round(60 / len(arm)))] * (len(arm) - 1)
    sliding = round(arm.size / 4, decimals_for(arm.size, digits=2))
    return scene.rates or tuple(
        sliding if it else rate for rate, it in zip(turning, arm.slides, strict=True)
    )


def accels_of(scene: Scene) -> Angles:
    return scene.accels or (0.0,) * len(scene.lengths)


def velocity_of(scene: Scene) -> tuple[float, ...]:
    return scene.velocity or (round(0.6 * scene.arm.size, decimals_for(scene.arm.size, 2)), 0.0)


def acceleration_of(scene: Scene) -> tuple[float, ...]:
    """It has as many parts as the velocity."""
    return (*scene.acceleration, 0.0, 0.0, 0.0)[: len(velocity_of(scene))]


def force_of(scene: Scene) -> tuple[float, ...]:
    return scene.force or (1.0, -0.5)


def paces(scene: Scene) -> tuple[Angles, Angles]:
    """Return each joint's limits on speed and acceleration. Half the size slid is as a radian."""
    units = scene.arm.units
    return tuple(scene.speed * it for it in units), tuple(scene.accel * it for it in units)


def placed(scene: Scene, spot: complex) -> tuple[float, float]:
    """Return the round world position of a spot given in reaches from the base."""
    reach, decimals = scene.arm.size, decimals_for(scene.arm.size)
    x, y = scene.arm.foot._replace(angle=scene.base.angle).transform(
        (reach * spot.real, reach * spot.imag)
    )
    return round(x, decimals), round(y, decimals)
