"""An arm as a line of text, such as "R(q1) tx(0.2) ty(q2)": turns and moves, from the base out.

Points are complex numbers, x + iy.
"""

import re
from cmath import rect
from collections.abc import Iterable, Iterator
from math import radians, remainder
from typing import NamedTuple

from pykin.model.checks import LARGEST
from pykin.model.errors import PykinError, shown

MOST_JOINTS, MOST_TERMS = 1000, 10_000

_BETWEEN = re.compile(r"[\s*⊕·]*")
_TERM = re.compile(r"(\w+)\s*\(([^()]*)\)")
_JOINT = re.compile(r"([+-]?)\s*q_?([0-9]{1,6})")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


class Term(NamedTuple):
    """`kind` is "R", "tx" or "ty". `value` is a length, an angle in degrees, or a joint's sign."""

    kind: str
    value: float
    is_joint: bool = False

    @property
    def move(self) -> complex:
        return {"R": 0j, "tx": complex(self.value), "ty": complex(0, self.value)}[self.kind]


class Joint(NamedTuple):
    """What one unit of a joint's value does to its frame: a turn by `spin`, or a move by `axis`."""

    spin: float
    axis: complex


TURN = Joint(1.0, 0j)


class Link(NamedTuple):
    """The rigid part after a joint, in that joint's frame: its corners, and how far it turns."""

    corners: tuple[complex, ...]
    turn: float

    @property
    def end(self) -> complex:
        return self.corners[-1] if self.corners else 0j


class Chain(NamedTuple):
    """The terms, and what they come to. `lead` is the fixed part before joint 1."""

    terms: tuple[Term, ...]
    lead: Link
    joints: tuple[Joint, ...]
    links: tuple[Link, ...]

    @property
    def is_plain(self) -> bool:
        """Whether its lengths say all that there is to say of it."""
        return (
            self.lead == ((), 0.0)
            and all(joint == TURN for joint in self.joints)
            and all(len(it.corners) == 1 and not it.turn for it in self.links)
            and all(it.end.real >= 1 / LARGEST and not it.end.imag for it in self.links)
        )

    def __str__(self) -> str:
        words, joint = [], 0
        for kind, value, is_joint in self.terms:
            joint += is_joint
            number = repr(value + 0.0).removesuffix(".0").replace("e+", "e")
            words.append(f"{kind}({number[:-1]}q{joint})" if is_joint else f"{kind}({number})")
        return " ".join(words)


def read_chain(text: str) -> Chain:
    """Return the chain that a text describes, or refuse it with the place and the cause.

    >>> print(read_chain("R(90°)R(-q1) * tx(.5)"))
    R(90) R(-q1) tx(0.5)
    >>> read_chain("R(q1) tz(1)")
    Traceback (most recent call last):
    pykin.model.errors.PykinError: Term 2 of the chain, "tz(1)": a term is R, tx or ty.
    """
    if not isinstance(text, str):
        raise PykinError(f'A chain is text, such as "R(q1) tx(1) tx(q2)", not {shown(text)}.')
    terms = tuple(_terms_in(re.sub("[−–—]", "-", text)))
    if not any(term.is_joint for term in terms):
        raise PykinError('The chain has no joint. Give it one, as in "R(q1) tx(1)".')
    return chain_of(terms)


def chain_of(terms: Iterable[Term]) -> Chain:
    """Return the chain of terms that need no checking."""
    terms = tuple(terms)
    lead, *runs = runs_of(terms)
    joints = [Joint(it.value * (it.kind == "R"), it.move) for it, *_ in runs]
    return Chain(terms, _link(lead), tuple(joints), tuple(_link(run[1:]) for run in runs))


def plain_chain(lengths: Iterable[float]) -> Chain:
    """Return the chain of `Arm(lengths)`."""
    return chain_of(it for size in lengths for it in (Term("R", 1.0, True), Term("tx", size)))


def runs_of(terms: Iterable[Term]) -> list[list[Term]]:
    """Return the terms before joint 1, and then each joint with those that follow it."""
    runs: list[list[Term]] = [[]]
    for term in terms:
        if term.is_joint:
            runs.append([])
        runs[-1].append(term)
    return runs


def _link(terms: Iterable[Term]) -> Link:
    corners, end, degrees = [], 0j, 0.0
    for term in terms:
        if term.kind == "R":
            degrees = remainder(degrees + remainder(term.value, 360), 360)
        elif term.value:
            quarters, rest = divmod(degrees, 90)  # Right angles stay exact.
            end += term.move * (1, 1j, -1, -1j)[int(quarters) % 4] * rect(1.0, radians(rest))
            corners.append(end)
    return Link(tuple(corners), radians(degrees))


def _terms_in(text: str) -> Iterator[Term]:
    place = count = joints = 0
    while (place := _BETWEEN.match(text, place).end()) < len(text):  # type: ignore[union-attr]
        count += 1
        match = _TERM.match(text, place)
        try:
            if match is None:
                raise PykinError('it should look like "R(q1)" or "tx(0.5)"')
            term = _term(match[1], match[2].strip(), joints + 1)
        except PykinError as error:
            words = match[0] if match else text[place : place + 40].split()[0]
            raise PykinError(f"Term {count} of the chain, {shown(words, 30)}: {error}.") from None
        place, joints = match.end(), joints + term.is_joint
        if count > MOST_TERMS or joints > MOST_JOINTS:
            raise PykinError(
                f"A chain has at most {MOST_JOINTS:,} joints and {MOST_TERMS:,} terms."
            )
        yield term


def _term(kind: str, inside: str, next_joint: int) -> Term:
    if kind not in ("R", "tx", "ty"):
        raise PykinError("a term is R, tx or ty")
    if joint := _JOINT.fullmatch(inside):
        if int(joint[2]) != next_joint:
            raise PykinError(f"joints come in order and once each, so this is q{next_joint}")
        return Term(kind, -1.0 if joint[1] == "-" else 1.0, is_joint=True)
    digits = inside.removesuffix("°").rstrip() if kind == "R" else inside
    if not _NUMBER.fullmatch(digits):
        if "q" in inside and re.search("[-+]", inside[1:]):
            raise PykinError(f"write an offset as a term of its own, as in {kind}(5) {kind}(q1)")
        what = "an angle in degrees" if kind == "R" else "a length"
        raise PykinError(f"{shown(inside, 20)} is neither {what} nor a joint such as q{next_joint}")
    size = abs(float(digits))
    if size > LARGEST or (kind != "R" and 0 < size < 1 / LARGEST):
        raise PykinError(f"a number is zero, or from {1 / LARGEST:g} to {LARGEST:g} in size")
    return Term(kind, float(digits) + 0.0)
