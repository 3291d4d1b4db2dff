"""An arm's forward kinematics and Jacobian in symbols, as its base sees them."""

from collections.abc import Iterable
from typing import NamedTuple

from pykin.model.arm import Arm
from pykin.model.chain import Term, plain_chain, runs_of
from pykin.teach.symbols import Name, Polynomial, Wave, constant, symbol, trig

MOST_JOINTS = 4
MOST_TERMS = 24
_LETTERS = "ldabefghkmnpuvw"  # For a link's first length, its second, and so on.


class Part(NamedTuple):
    """A term of the chain, the joint or link that it belongs to, and its length's name."""

    term: Term
    number: int
    name: Name


class Place(NamedTuple):
    """A frame: its origin, and the angle that it has turned through."""

    x: Polynomial
    y: Polynomial
    heading: Wave

    def direction(self, term: Term) -> tuple[Polynomial, Polynomial]:
        """Return the way that a move along one of its axes goes."""
        degrees = self.heading.degrees + 90 * (term.kind == "ty") + 180 * (term.value < 0)
        times = self.heading.times
        return trig(Wave(times, degrees)), trig(Wave(times, degrees, is_sine=True))

    def after(self, part: Part) -> "Place":
        term, (times, degrees, _) = part.term, self.heading
        if term.kind != "R":
            dx, dy = (symbol(part.name) * way for way in self.direction(term))
            return Place(self.x + dx, self.y + dy, self.heading)
        if term.is_joint:
            times = (*times, *[0] * (part.number - 1 - len(times)), int(term.value))
            return self._replace(heading=Wave(times, degrees))
        return self._replace(heading=Wave(times, degrees + term.value))


def fits(arm: Arm) -> bool:
    """Return whether an arm is small enough for its formulas to be read."""
    return len(arm) <= MOST_JOINTS and (arm.chain is None or len(arm.chain.terms) <= MOST_TERMS)


def parts_of(arm: Arm) -> list[Part]:
    """Return the terms that do something. A fixed length is named without its sign."""
    parts = []
    for number, run in enumerate(runs_of((arm.chain or plain_chain(arm.lengths)).terms)):
        rank = 0
        for term in (it for it in run if it.value):
            rank += term.kind != "R" and not term.is_joint
            letter = _LETTERS[(rank - 1) % len(_LETTERS)] + "'" * ((rank - 1) // len(_LETTERS))
            parts.append(Part(term, number, (number, rank, "q" if term.is_joint else letter)))
    return parts


def place_after(parts: Iterable[Part]) -> Place:
    place = Place(Polynomial(), Polynomial(), Wave())
    for part in parts:
        place = place.after(part)
    return place


def jacobian_of(arm: Arm) -> list[list[Polynomial]]:
    """Return the rows x, y and heading."""
    parts = parts_of(arm)
    tip, columns = place_after(parts), []
    for i, part in enumerate(parts):
        if not part.term.is_joint:
            continue
        here, sign = place_after(parts[:i]), constant(part.term.value)
        if part.term.kind == "R":
            columns.append([(here.y - tip.y) * sign, (tip.x - here.x) * sign, sign])
        else:
            columns.append([*here.direction(part.term), Polynomial()])
    return [list(row) for row in zip(*columns, strict=True)]
