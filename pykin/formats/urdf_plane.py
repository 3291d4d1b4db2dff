"""Flatten the joints that lead to one link of a URDF file into a planar arm."""

from cmath import phase, rect
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import asin, degrees, hypot, inf
from typing import NamedTuple

from pykin.formats.file_joint import FileJoint
from pykin.formats.urdf_tree import MOVING, Placed, Tree
from pykin.formats.urdf_xml import Joint
from pykin.model.angles import Angles, Limit, wrap
from pykin.model.arm import Arm, joint_values
from pykin.model.chain import MOST_JOINTS, Term, chain_of
from pykin.model.chain_arm import quiet_arm_of
from pykin.model.errors import PykinError, shown
from pykin.model.space import Vector, X, Y, Z, cross, dot, plus, scaled, unit
from pykin.model.text import angle_text

PARALLEL = 0.01  # Radians. Writing 3.14 for pi tilts an axis by 0.0016, and tilts can add up.
ENDLESS = 1e15  # Exporters write such limits for none.

# For each normal: the plane's name, and the root's axes that become x and y.
_PLANES = (("xy", X, Y), ("xz", X, Z), ("yz", Y, Z))


class NoLastLength(PykinError):
    """The file ends on the axis of its last joint."""


@dataclass(frozen=True)
class UrdfArm:
    """An arm from a file, and the way between its angles and the file's own joint values.

    Attributes:
        joints: each joint's name, sign and offset: angle = sign * value + offset.
        plane: "xy", "xz" or "yz", naming the root's axes that are x and y here; or "tilted".
        notes: what had to be assumed.
    """

    arm: Arm
    name: str
    joints: tuple[FileJoint, ...]
    tip: str
    plane: str
    notes: tuple[str, ...]

    @property
    def limits(self) -> list[Limit | None]:
        """The limits as the file has them."""
        pairs = zip(self.joints, self.arm.limits, strict=True)
        ends = [[j.sign * (end - j.offset) + 0.0 for end in limit or ()] for j, limit in pairs]
        return [(min(pair), max(pair)) if pair else None for pair in ends]

    def to_angles(self, values: Iterable[float]) -> Angles:
        """Return the arm's angles for the file's joint values, both in radians."""
        given = joint_values(self.arm, values, "joint value")
        return tuple(j.sign * value + j.offset for j, value in zip(self.joints, given, strict=True))

    def to_values(self, angles: Iterable[float]) -> Angles:
        """Return the file's joint values for the arm's angles. Nothing is wrapped."""
        given = joint_values(self.arm, angles)
        return tuple(j.sign * (q - j.offset) + 0.0 for j, q in zip(self.joints, given, strict=True))


class _Plane(NamedTuple):
    """Its name, its x and y, and the sense of its normal that is counter-clockwise."""

    name: str
    right: Vector
    up: Vector
    normal: Vector

    def flat(self, v: Vector) -> complex:
        """Measure across the joints' true axis, which may lean a little from the plane's."""
        across = unit(plus(self.right, self.normal, -dot(self.right, self.normal)))
        return complex(dot(v, across), dot(v, cross(self.normal, across)))


def flattened(robot: str, tree: Tree, tip: str, last_length: float | None) -> UrdfArm:
    """Return the arm that ends at a link, or refuse it."""
    chain = [placed for placed in tree.chain(tip) if placed.joint.kind != "fixed"]
    for joint in (it.joint for it in chain if it.joint.kind not in MOVING):
        raise joint.refusal(f"has the type {shown(joint.kind)}, which a planar arm cannot have")
    plane, notes = _plane_of(normal_of(chain)), list[str]()
    moving = _in_the_plane(chain, plane.normal, notes)
    points = [*(placed.frame.origin for placed in moving), tree.frames[tip].origin]
    links = [_link(plane, plus(b, a, -1.0)) for a, b in pairwise(points)]
    for (before, after), link in zip(pairwise(moving), links, strict=False):
        if before.turns and after.turns and not link:
            raise after.joint.refusal("turns about the same line as the joint before it")
    directions = [
        phase(link if it.turns else plane.flat(it.axis))
        for it, link in zip(moving, links, strict=True)
    ]
    for i in reversed(range(len(moving) - 1)):
        directions[i] = directions[i + 1] if moving[i].turns and not links[i] else directions[i]
    if moving[-1].turns and not links[-1]:
        is_scara = len(chain) > len(moving) == sum(it.turns for it in moving) == 3
        if last_length is None and not is_scara:
            last = shown(moving[-1].joint.name)
            raise NoLastLength(
                f"the file ends on the axis of joint {last}, so the last link has no length."
            )
        if last_length is None:
            own_x, own_y = map(plane.flat, tree.frames[tip][:2])
            directions[-1] = phase(own_x if abs(own_x) > 0.5 else own_y)
        else:
            own_x = plane.flat(moving[-1].frame.x)
            directions[-1] = directions[-2] if moving[1:] else phase(own_x) * (abs(own_x) > 0.5)
            notes.append(
                "The file gives the last link no direction, so at zero it runs straight on."
            )
    if last_length is not None:
        links[-1] = rect(last_length, directions[-1])
    base = _neat(dot(points[0], plane.right)), _neat(dot(points[0], plane.up)), _neat(directions[0])
    terms, joints = _terms(moving, links, [*map(_neat, directions)], plane.normal)
    limits = limits_of([it.joint for it in moving], joints, notes)
    arm = quiet_arm_of(chain_of(terms), limits, base)
    return UrdfArm(arm, robot, joints, tip, plane.name, tuple(notes))


def normal_of(chain: list[Placed]) -> Vector:
    """Return the first turning joint's axis, or else that of the plane which holds most slides."""
    if turning := [placed for placed in chain if placed.turns]:
        return turning[0].axis
    axes = [placed.axis for placed in chain]
    crossed = [unit(it) for axis in axes if hypot(*(it := cross(axes[0], axis))) > PARALLEL]
    beside = unit(cross(axes[0], X if abs(axes[0][0]) < 0.9 else Y))
    return max(
        Z,
        Y,
        X,
        *crossed[:1],
        beside,
        key=lambda it: sum(abs(dot(it, axis)) < PARALLEL for axis in axes),
    )


def tilt_of(placed: Placed, normal: Vector) -> float:
    """Return the angle between a joint's axis and a normal, whichever way each points."""
    return asin(min(1.0, hypot(*cross(placed.axis, normal))))


def limits_of(
    joints: list[Joint], mappings: Iterable[FileJoint], notes: list[str]
) -> list[Limit | None]:
    """Return the arm's limits, and add to the notes."""
    if len(joints) > MOST_JOINTS:
        raise PykinError(f"an arm has at most {MOST_JOINTS:,} joints, not {len(joints):,}.")
    given = [_limit(joint, notes) for joint in joints]
    if all(limit == (0, 0) for limit in given):
        notes.append("Every limit is 0 to 0, so the arm is locked. Give others with --limits.")
    return [in_arm_terms(limit, mapping) for limit, mapping in zip(given, mappings, strict=True)]


def in_arm_terms(limit: Limit | None, mapping: FileJoint) -> Limit | None:
    """Return a limit on a file's joint value as one on the arm's angle."""
    ends = [mapping.sign * end + mapping.offset for end in limit or ()]
    return (min(ends), max(ends)) if ends else None


def _in_the_plane(chain: list[Placed], normal: Vector, notes: list[str]) -> list[Placed]:
    """Return the joints that move in the plane. A slide across it is held."""
    moving, most = [], 0.0
    first = next((it for it in chain if it.turns), chain[0]).joint
    for placed in chain:
        joint, tilt = placed.joint, tilt_of(placed, normal)
        if not placed.turns and tilt <= PARALLEL:
            notes.append(f"The prismatic joint {shown(joint.name)} is held at zero.")
            continue
        if "mimic" in joint.parts:
            raise joint.refusal("mimics another, and pykin's joints all move on their own")
        off = tilt if placed.turns else abs(dot(placed.axis, normal))
        if off > PARALLEL:
            apart = f"its axis is {angle_text(tilt)} from that of {shown(first.name)}"
            raise joint.refusal(f"makes the arm non-planar: {apart}")
        moving.append(placed)
        most = max(most, off)
    if most > 1e-6:
        notes.append(
            f"The axes are up to {angle_text(most, 3)} from parallel, and are taken as parallel."
        )
    return moving


def _link(plane: _Plane, step: Vector) -> complex:
    """What a tilt makes of an offset along the axis is no link."""
    link = plane.flat(step)
    return link if abs(link) > max(PARALLEL * hypot(*step), 1e-9) else 0j


def _terms(
    moving: list[Placed], links: list[complex], directions: list[float], normal: Vector
) -> tuple[list[Term], tuple[FileJoint, ...]]:
    """Each frame points along its link or its rail. A turning joint takes up the difference."""
    terms, joints = [], []
    for i, (placed, link) in enumerate(zip(moving, links, strict=True)):
        offset = _neat(wrap(directions[i] - directions[max(i - 1, 0)]))
        if placed.turns:
            sign, own = 1 if dot(placed.axis, normal) > 0 else -1, complex(abs(link))
            terms.append(Term("R", 1.0, is_joint=True))
            joints.append(FileJoint(placed.joint.name, sign, offset))
        else:
            own = link * rect(1.0, -directions[i])
            terms += [Term("R", round(degrees(offset), 10)), Term("tx", 1.0, is_joint=True)]
            joints.append(FileJoint(placed.joint.name, 1, 0.0))
        sides = ("tx", own.real), ("ty", own.imag)
        terms += [
            Term(kind, float(f"{it:.15g}")) for kind, it in sides if abs(it) > 1e-12 * abs(own)
        ]
    return [term for term in terms if term.value], tuple(joints)


def _plane_of(axis: Vector) -> _Plane:
    name, right, up = max(_PLANES, key=lambda plane: abs(dot(cross(*plane[1:]), axis)))
    normal = axis if dot(cross(right, up), axis) > 0 else scaled(axis, -1.0)
    if hypot(*cross(cross(right, up), normal)) > PARALLEL:
        name, right = "tilted", unit(plus(right, normal, -dot(right, normal)))
        up = cross(normal, right)
    return _Plane(name, right, up, normal)


def _limit(joint: Joint, notes: list[str]) -> Limit | None:
    if joint.kind == "continuous":
        return None
    if not {"lower", "upper"} & set(joint.parts.get("limit", ())):
        notes.append(f"The joint {shown(joint.name)} has no limits, and is taken as free.")
        return None
    (lower,), (upper,) = (joint.numbers("limit", end, (0.0,)) for end in ("lower", "upper"))
    if lower > upper:
        raise joint.refusal(f"has reversed limits, {lower:g} and {upper:g}")
    lower, upper = lower if lower > -ENDLESS else -inf, upper if upper < ENDLESS else inf
    if upper - lower == inf and (joint.kind != "prismatic" or lower == -upper):
        return None
    return lower, upper


def _neat(value: float) -> float:
    """Return zero for what is only the rounding left by a quarter turn."""
    return 0.0 if abs(value) < 1e-11 else value
