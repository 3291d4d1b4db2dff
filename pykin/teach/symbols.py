"""Trigonometric polynomials: sums of terms such as -2 l1 q2 sin(q1 + q3 + 30°).

A product of two sines or cosines is turned into a sum at once. That leaves one way to write each
polynomial, so what cancels does, and a determinant comes out simplified.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from pykin.teach.notation import mark

Name = tuple[int, int, str]  # The link that a length belongs to, its rank there, and its letter.


class Wave(NamedTuple):
    """The cosine or sine of each joint's angle so many times, and a number of degrees."""

    times: tuple[int, ...] = ()
    degrees: float = 0.0
    is_sine: bool = False


class Term(NamedTuple):
    names: tuple[Name, ...]
    wave: Wave


class Polynomial:
    """A factor for each term. The factors are halves and wholes, so floats hold them exactly."""

    def __init__(self, parts: Iterable[tuple[Term, float]] = ()) -> None:
        factors: dict[Term, float] = {}
        for term, factor in parts:
            factors[term] = factors.get(term, 0.0) + factor
        self.factors = {term: factor for term, factor in factors.items() if factor}

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial([*self.factors.items(), *other.factors.items()])

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return self + other * constant(-1)

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial(
            (Term(tuple(sorted(a.names + b.names)), wave), first * second * share)
            for a, first in self.factors.items()
            for b, second in other.factors.items()
            for wave, share in _product(a.wave, b.wave)
        )

    def __bool__(self) -> bool:
        return bool(self.factors)

    def latex(self, factored: bool = False) -> str:
        """Return it as an exam's solution would, with what all terms share in front if asked."""
        terms = sorted(self.factors, key=lambda it: (len(it.wave.times), it.names, it.wave))
        shared: list[Name] = []
        if factored and len(terms) > 1:
            shared = sorted(set(terms[0].names).intersection(*(it.names for it in terms)))
        text = ""
        for term in terms:
            names, factor = list(term.names), self.factors[term]
            for name in shared:
                names.remove(name)
            words = [*map(_name, names), _wave(term.wave)]
            if abs(factor) != 1 or not any(words):
                words.insert(0, f"{abs(factor):g}")
            sign = (" - " if factor < 0 else " + ") if text else "-" * (factor < 0)
            text += sign + " ".join(filter(None, words))
        return f"{' '.join(map(_name, shared))} ({text})" if shared else text or "0"


def constant(value: float) -> Polynomial:
    return Polynomial([(Term((), Wave()), float(value))])


def symbol(name: Name) -> Polynomial:
    return Polynomial([(Term((name,), Wave()), 1.0)])


def trig(wave: Wave) -> Polynomial:
    return Polynomial((Term((), usual), sign) for usual, sign in _usual(wave))


def determinant(rows: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """Expand along the last row, which in a Jacobian is the simplest."""
    if len(rows) == 1:
        return rows[0][0]
    total = Polynomial()
    for k, entry in enumerate(rows[-1]):
        minor = determinant([[*row[:k], *row[k + 1 :]] for row in rows[:-1]])
        total += entry * minor * constant((-1) ** (len(rows) - 1 + k))
    return total


def angle_latex(wave: Wave) -> str:
    r"""Return a wave's angle.

    >>> from pykin.teach.notation import plain
    >>> print(plain(angle_latex(Wave((1, 0, -1), 45))))
    q_{1} - q_{3} + 45^\circ
    """
    parts = [
        (times, ("" if abs(times) == 1 else f"{abs(times)} ") + mark(f"j{i}", f"q_{{{i}}}"))
        for i, times in enumerate(wave.times, 1)
        if times
    ]
    signed = [("-" if times < 0 else "+", words) for times, words in parts]
    if wave.degrees:
        size = f"{abs(wave.degrees):.9f}".rstrip("0").rstrip(".")
        signed.append(("-" if wave.degrees < 0 else "+", rf"{size}^\circ"))
    text = " ".join(f"{sign} {words}" for sign, words in signed)
    return f"-{text[2:]}" if text.startswith("-") else text[2:] or "0"


def _product(a: Wave, b: Wave) -> Iterator[tuple[Wave, float]]:
    """cos A cos B = (cos(A + B) + cos(A - B)) / 2, and a sine is the cosine of 90° less."""
    for way in 1, -1:
        times = tuple(x + way * y for x, y in zip_longest(a.times, b.times, fillvalue=0))
        degrees = a.degrees - 90 * a.is_sine + way * (b.degrees - 90 * b.is_sine)
        yield from ((wave, sign / 2) for wave, sign in _usual(Wave(times, degrees)))


def _usual(wave: Wave) -> Iterator[tuple[Wave, float]]:
    """Yield a wave with its first joint positive and at most 45° left over, unless it is zero."""
    times, degrees = list(wave.times), round(wave.degrees - 90 * wave.is_sine, 9)
    while times and not times[-1]:
        times.pop()
    if not times:
        degrees = abs((degrees + 180) % 360 - 180)
    elif next(filter(None, times)) < 0:
        times, degrees = [-it for it in times], -degrees
    quarters, left = divmod(45 - degrees, 90)  # Now it is the cosine of so many quarter turns less.
    is_sine, sign, degrees = (
        bool(quarters % 2),
        1.0 if quarters % 4 < 2 else -1.0,
        round(45 - left, 9),
    )
    if not times and degrees < 0:
        degrees, sign = -degrees, -sign if is_sine else sign
    if times or degrees or not is_sine:
        yield Wave(tuple(times), degrees + 0.0, is_sine and (bool(times) or degrees != 45)), sign


def _name(name: Name) -> str:
    link, _, letter = name
    return mark(f"j{link}" if link else "", f"{letter}_{{{link}}}")


def _wave(wave: Wave) -> str:
    if wave == Wave():
        return ""
    if not wave.degrees and set(wave.times) <= {0, 1}:
        joints = "".join(str(i) for i, times in enumerate(wave.times, 1) if times)
        return f"{'s' if wave.is_sine else 'c'}_{{{joints}}}"
    return rf"\{'sin' if wave.is_sine else 'cos'}({angle_latex(wave)})"
