"""A slip in one term of a formula that was typed out for two links."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product, starmap
from math import cos, sin
from typing import NamedTuple

from pykin.teach.exercises import Case, Exercise, Rows
from pykin.teach.slips.trials import TOLERANCE


class _Term(NamedTuple):
    """sign * length * function(a q1 + b q2). `link` picks the length, and `angle` is (a, b)."""

    sign: int
    link: int | None
    function: Callable[[float], float]
    angle: tuple[int, int]

    def at(self, case: Case) -> float:
        length = 1.0 if self.link is None else case.lengths[self.link]
        (a, b), (q1, q2) = self.angle, case.values
        return self.sign * length * self.function(a * q1 + b * q2)


_ANGLES = (1, 0), (1, 1), (0, 1), (1, -1)
_TERMS = [None, *starmap(_Term, product((1, -1), (0, 1, None), (cos, sin), _ANGLES))]


def slip_in_a_term(task: Exercise, observed: Sequence[tuple[Case, Rows]]) -> str:
    """Return the slip in the first entry that is some other sum of two terms, or ""."""
    width = 2 if task.is_jacobian else 1
    pairs = [it for it in observed if len(it[0].lengths) == 2 and {*map(len, it[1])} == {width}]
    for row, column in product((0, 1), range(width)) if len(pairs) >= 5 else ():
        sign, function = (((1, cos), (1, sin)), ((-1, sin), (1, cos)))[task.is_jacobian][row]
        due = [_Term(sign, k, function, _ANGLES[k]) if k >= column else None for k in (0, 1)]
        if not any(rows[row][column] for _, rows in pairs):
            return "entries:zero"
        fitting = [
            [*filter(None, map(_difference, terms, due))]
            for terms in product(_TERMS, repeat=2)
            if not _overlap(*terms)
            and all(_gives(terms, case, rows[row][column]) for case, rows in pairs)
        ]
        if slips := min(fitting, key=len, default=[]):
            return slips[0]
    return ""


def _overlap(first: _Term | None, second: _Term | None) -> bool:
    """Two terms that cancel would explain any zero."""
    return bool(first and second and first[1:] == second[1:] and first.sign != second.sign)


def _gives(terms: Iterable[_Term | None], case: Case, entry: float) -> bool:
    return abs(sum(term.at(case) for term in terms if term) - entry) < TOLERANCE


def _difference(term: _Term | None, due: _Term | None) -> str:
    if term is None or due is None:
        return "missing-link" if due else "wrong-links" if term else ""
    if term.angle != due.angle:
        return "absolute-angles" if term.angle == (0, 1) else "angle-sum"
    if term.function is not due.function:
        return "wrong-function"
    if term.link != due.link:
        return "wrong-length"
    return "" if term.sign == due.sign else "sign"
