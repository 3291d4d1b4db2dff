"""Import a planar arm from URDF: settle which link is the tip and which joints are held."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from math import degrees, dist, hypot, radians

from pykin.formats.decoding import decode, read_file
from pykin.formats.numbers import write_number
from pykin.formats.urdf_export import as_written
from pykin.formats.urdf_plane import PARALLEL, NoLastLength, UrdfArm, flattened, normal_of, tilt_of
from pykin.formats.urdf_tree import MOVING, Placed, Tree
from pykin.formats.urdf_xml import Joint, read_joints
from pykin.model.checks import number, positive
from pykin.model.errors import PykinError, shown
from pykin.model.space import Vector, cross, dot, plus

LARGEST_FILE = 20_000_000
MOST_TRIED = 60  # Links that are tried as tips, to see which of them to offer.

Hold = Mapping[str, float]


class ChoiceNeeded(PykinError):
    """The file leaves something open, or is planar only with some joints held.

    `tips` are the links that would do, and `hold` has the values that would, as people type them.
    """

    def __init__(
        self,
        message: str,
        tips: Iterable[str] = (),
        needs_length: bool = False,
        hold: Hold | None = None,
    ) -> None:
        super().__init__(message)
        self.tips, self.needs_length, self.hold = tuple(tips), needs_length, dict(hold or {})


def read_urdf(
    source: str | os.PathLike[str] | bytes,
    *,
    tip: str | None = None,
    last_length: float | None = None,
    name: str | None = None,
    hold: Hold | None = None,
) -> UrdfArm:
    """Read a planar arm from a path or from a file's bytes.

    Args:
        tip: the link that ends the arm, where the file has several.
        last_length: the last link's length, where the file ends at the last joint.
        name: what messages call the file.
        hold: joints to keep still, by name, and their values in radians or metres.
    """
    return read_robot(source, tip, last_length, name, {} if hold is None else hold, is_typed=False)


def read_robot(
    source: str | os.PathLike[str] | bytes,
    tip: str | None,
    last_length: float | None,
    name: str | None,
    hold: Hold,
    is_typed: bool,
) -> UrdfArm:
    """`read_urdf`. Where the hold `is_typed`, its angles are in degrees."""
    content = source if isinstance(source, bytes) else read_file(source, LARGEST_FILE)
    name = name or ("The URDF" if isinstance(source, bytes) else os.fspath(source))
    length = None if last_length is None else positive(last_length, "the last length")
    text = decode(content, name, LARGEST_FILE)
    try:
        robot, joints = read_joints(text)
        tree = Tree(joints, _checked_hold(hold, joints, is_typed))
        return _Chooser(robot, tree, length).arm(tip)
    except PykinError as error:
        error.args = (f"{name}{',' if str(error).startswith('line ') else ':'} {error}",)
        raise


def _checked_hold(hold: Hold, joints: list[Joint], is_typed: bool) -> Hold:
    if not isinstance(hold, Mapping):
        raise PykinError(f'`hold` must be such as {{"hip": 0.0}}, not {shown(hold)}.')
    kinds, values = {it.name: it.kind for it in joints if it.kind in MOVING}, {}
    for name, given in hold.items():
        if name not in kinds:
            raise PykinError(f"it has no joint {shown(name)} to hold. It has {_listed([*kinds])}.")
        value = number(given, f"the value of {shown(name)}", 1e30)
        values[name] = radians(value) if is_typed and kinds[name] != "prismatic" else value
    return values


class _Chooser:
    def __init__(self, robot: str, tree: Tree, length: float | None) -> None:
        self.robot, self.tree, self.length = robot, tree, length

    def arm(self, tip: str | None) -> UrdfArm:
        tree = self.tree
        if not tree.leaves:
            raise PykinError("it has no joint that turns or slides, so it is no arm.")
        if tip is not None and tip not in tree.moving:
            raise self._asking(f"no joint moves a link {shown(tip)}.", "Choose from", tree.moving)
        # Several leaves at one point, such as a flange and a tool frame, are one tip.
        if tip is None and not all(self._is_at_first_leaf(leaf) for leaf in tree.leaves[1:]):
            raise self._asking("it has several tips.", "Choose one with --tip:", tree.leaves)
        tip = tip or tree.leaves[0]
        try:
            own = self.length is None and as_written(self.robot, tree, tip)
            return own or flattened(self.robot, tree, tip, self.length)
        except NoLastLength as error:
            others = [link for link in tree.moving if link != tip]
            words = f"{error} Give one with --last-length."
            asking = self._asking(words, "Or choose another tip with --tip:", others, or_any=False)
            asking.needs_length = True
            raise asking from None
        except PykinError as error:
            if not (hold := self._hold_for(tip)):
                raise
            words = f"{error} For the part that is planar, add {_options(hold)}."
            raise ChoiceNeeded(words, hold=hold) from None

    def _is_at_first_leaf(self, leaf: str) -> bool:
        tree, first = self.tree, self.tree.leaves[0]
        is_close = dist(tree.frames[leaf].origin, tree.frames[first].origin) <= 1e-9
        return is_close and _drivers(tree.chain(leaf)) == _drivers(tree.chain(first))

    def _asking(
        self, cause: str, offer: str, links: list[str], or_any: bool = True
    ) -> ChoiceNeeded:
        """Offer the links that work as they are, and show how some others would."""
        tried = links[-MOST_TRIED:] if len(self.tree.joints) < 500 else links[-4:]
        working = [link for link in tried if not self._fault(self.tree, link)]
        holds = ((it, self._hold_for(it)) for it in reversed(tried) if it not in working)
        held = dict(islice(((link, hold) for link, hold in holds if hold), 8))
        words = [cause, f"{offer} {_listed(working)}."] if working else [cause]
        for link in sorted(held, key=lambda it: -len(self.tree.chain(it)))[:1]:
            words.append(
                f"With joints held there is more, as in --tip {_bare(link)} {_options(held[link])}."
            )
        if or_any and not (working or held):
            words.append(f"{offer} {_listed(links)}. Each will need more, such as --last-length.")
            return ChoiceNeeded(" ".join(words), links)
        return ChoiceNeeded(" ".join(words), [*working, *sorted(held)])

    def _fault(self, tree: Tree, tip: str) -> PykinError | None:
        try:
            flattened(self.robot, tree, tip, self.length)
        except PykinError as error:
            return error
        return None

    def _hold_for(self, tip: str) -> Hold:
        """Return the least that can be held to leave a planar arm of two joints or more."""
        chain = [it for it in self.tree.chain(tip) if it.joint.kind in MOVING][:100]
        try:
            holds = sorted((dict(_held(chain, it.axis)) for it in chain if it.turns), key=len)
        except PykinError:
            return {}
        for hold in holds[:6]:
            if hold and len(chain) - len(hold) >= 2:
                whole = {**self.tree.hold, **_checked_hold(hold, self.tree.joints, is_typed=True)}
                fault = self._fault(Tree(self.tree.joints, whole), tip)
                if fault is None or isinstance(fault, NoLastLength):
                    return hold
        return {}


def _held(chain: list[Placed], normal: Vector) -> Iterator[tuple[str, float]]:
    """Yield the joints that do not belong in a plane, each at zero or at its nearest limit."""
    last: Placed | None = None
    for placed in chain:
        joint, is_across = placed.joint, tilt_of(placed, normal) <= PARALLEL
        fits = is_across or (not placed.turns and abs(dot(placed.axis, normal)) <= PARALLEL)
        if fits and placed.turns and last and last.turns:
            step = plus(placed.frame.origin, last.frame.origin, -1.0)
            fits = hypot(*cross(step, normal)) > max(PARALLEL * hypot(*step), 1e-9)
        if fits and "mimic" not in joint.parts:
            last = placed if placed.turns or not is_across else last
            continue
        (lower,), (upper,) = (joint.numbers("limit", end, (0.0,)) for end in ("lower", "upper"))
        value = 0.0 if joint.kind == "continuous" else min(max(0.0, lower), upper)
        yield joint.name, round(degrees(value) if placed.turns else value, 6)


def _drivers(chain: list[Placed]) -> list[int]:
    """The joints that move a link within the plane."""
    moving = [it for it in chain if it.joint.kind in MOVING]
    normal = normal_of(moving)
    return [id(it.joint) for it in moving if it.turns or tilt_of(it, normal) > PARALLEL]


def _options(hold: Hold) -> str:
    return " ".join(f"--hold {_bare(name)}={write_number(value)}" for name, value in hold.items())


def _bare(name: str) -> str:
    return name if re.fullmatch(r"[\w./-]{1,60}", name) else shown(name)


def _listed(links: list[str]) -> str:
    return ", ".join(map(shown, links[:20])) + ", …" * (len(links) > 20)
