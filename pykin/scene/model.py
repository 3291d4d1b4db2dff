"""A scene: all that the page shows and a link or file stores. Angles here are in radians."""

from functools import lru_cache
from typing import NamedTuple

from pykin.formats.file_joint import FileJoint
from pykin.model.angles import Angles, Limit
from pykin.model.arm import Arm
from pykin.model.chain import plain_chain, read_chain
from pykin.model.chain_arm import quiet_arm_of
from pykin.model.obstacles import Obstacle
from pykin.model.pose import Pose

LESSONS = (
    "explore",
    "forward",
    "inverse",
    "velocity",
    "solver",
    "practice",
    "redundancy",
    "obstacles",
    "paths",
)
EXERCISES = ("fk2", "fk", "ik2", "ik3", "jacobian2", "jacobian", "scratch")

# What a scene can hold. The library takes far more; these keep the page quick and links usable.
MOST_LINKS = 50
MOST_TERMS = 250
MOST_OBSTACLES = 50
MOST_CORNERS = 200
MOST_POINTS = 10_000
MOST_CODE = 50_000
MOST_WORKSHEET = 200_000
MOST_NAME = 255
LARGEST = 1e9
SHORTEST = 1e-9


class PathShape(NamedTuple):
    """A path to follow: a "circle" with the one row (x, y, radius), or a "polyline".

    A polyline's rows are all (x, y) or all (x, y, heading).
    """

    kind: str
    rows: tuple[tuple[float, ...], ...]


class Scene(NamedTuple):
    """See docs/scenes.md for each field. An empty tuple or None leaves a choice to the lesson."""

    lengths: tuple[float, ...] = (1.0, 0.8)  # With a chain, they follow from it.
    limits: tuple[Limit | None, ...] = ()
    base: Pose = Pose()
    thickness: float = 0.0
    target: tuple[float, ...] = ()
    angles: Angles = ()
    elbow: str = "down"
    joints: tuple[FileJoint, ...] = ()

    lesson: str = "explore"
    lessons: tuple[str, ...] = LESSONS
    title: str = ""
    theme: str = "auto"
    units: str = "degrees"
    panel: bool = True
    lock: bool = False
    view: tuple[float, ...] = ()

    steps: int | None = None
    signs: bool = False
    given: str = "rates"
    rates: Angles = ()
    accels: Angles = ()
    velocity: tuple[float, ...] = ()
    force: tuple[float, ...] = ()
    method: str = "damped"
    start: Angles = ()
    damping: float = 0.25
    exercise: str = "fk2"
    code: str = ""

    prefer: str = "none"
    masses: tuple[float, ...] = ()
    payload: float = 0.0
    obstacles: tuple[Obstacle, ...] = ()
    path: PathShape | None = None
    speed: float = 1.5707963267948966
    accel: float = 3.141592653589793
    tolerance: float | None = None

    chain: str = ""
    zones: bool = False
    symbols: str = "none"
    acceleration: tuple[float, ...] = ()
    profile: str = "none"
    arrows: bool = False
    projector: bool = False
    worksheet: str = ""
    student: str = ""

    @property
    def arm(self) -> Arm:
        return _arm(self.chain or self.lengths, self.limits, self.base, self.thickness)

    @property
    def slides(self) -> tuple[bool, ...]:
        """Which joints slide. Unlike the arm, this needs no other field to fit the chain."""
        return _arm(self.chain or self.lengths, (), Pose(), 0.0).slides

    @property
    def heading(self) -> float | None:
        return self.target[2] if len(self.target) == 3 else None


# The fields that hold one value for each joint, or none at all.
PER_JOINT = ("limits", "angles", "joints", "rates", "accels", "start", "masses")


@lru_cache(maxsize=32)
def _arm(
    links: str | tuple[float, ...], limits: tuple[Limit | None, ...], base: Pose, thickness: float
) -> Arm:
    chain = read_chain(links) if isinstance(links, str) else plain_chain(links)
    return quiet_arm_of(chain, limits or None, base, thickness)
