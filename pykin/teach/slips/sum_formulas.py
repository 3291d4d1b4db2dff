"""The parts of a sum over the links. Each table has the right way first, and then wrong ones."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import degrees, radians

Floats = Sequence[float]
# In the functions, i is the column's joint.
UNITS: list[tuple[str, Callable[[float], float]]] = [
    ("", float),
    ("degrees", radians),
    ("degrees", degrees),
]
ANGLES: list[tuple[str, Callable[[Floats, int], Floats]]] = [
    ("", lambda q, i: [*accumulate(q)]),
    ("absolute-angles", lambda q, i: q),
    ("short-sum", lambda q, i: [*accumulate(q, initial=0.0)]),
    ("angle-sum", lambda q, i: [a + b for a, b in pairwise([0.0, *q])]),
    ("angle-sum", lambda q, i: [*accumulate(q, lambda a, b: a - b)]),
    ("angle-sum", lambda q, i: [sum(q)] * len(q)),
    ("angle-sum", lambda q, i: [sum(q[k:]) for k in range(len(q))]),
    ("angle-sum", lambda q, i: [sum(q[k + 1 :]) for k in range(len(q))]),
    ("angle-sum", lambda q, i: [q[0]] * len(q)),
    ("angle-sum", lambda q, i: [q[0], *(q[0] + it for it in q[1:])]),
    ("angle-sum", lambda q, i: [*accumulate(accumulate(q))]),
    ("angle-sum", lambda q, i: [sum(q[i : k + 1]) for k in range(len(q))]),
    ("short-sum", lambda q, i: [sum(q[i:k]) for k in range(len(q))]),
    ("angle-sum", lambda q, i: [sum(q[: i + 1])] * len(q)),
    ("angle-sum", lambda q, i: [q[i]] * len(q)),
]
LINKS_OF_TIP: list[tuple[str, Callable[[int, int], range]]] = [
    ("", lambda n, i: range(n)),
    ("fixed-links", lambda n, i: range(min(n, 2))),
    ("fixed-links", lambda n, i: range(min(n, 3))),
    ("missing-link", lambda n, i: range(n - 1)),
    ("missing-link", lambda n, i: range(1, n)),
    ("missing-link", lambda n, i: range(n - 1, n)),
    ("missing-link", lambda n, i: range(1)),
]
LINKS_OF_COLUMN: list[tuple[str, Callable[[int, int], range]]] = [
    ("", lambda n, i: range(i, n)),
    ("own-link-only", lambda n, i: range(i, i + 1)),
    ("wrong-links", lambda n, i: range(n)),
    ("wrong-links", lambda n, i: range(i + 1)),
    ("wrong-links", lambda n, i: range(i)),
    ("wrong-links", lambda n, i: range(i + 1, n)),
    ("wrong-links", lambda n, i: range(i, n - 1)),
    ("wrong-links", lambda n, i: range(n - 1, n)),
    ("column-order", lambda n, i: range(n - 1 - i, n)),
]
LENGTHS: list[tuple[str, Callable[[Floats, int], Floats]]] = [
    ("", lambda ls, i: ls),
    ("wrong-length", lambda ls, i: [ls[i]] * len(ls)),
    ("wrong-length", lambda ls, i: [ls[-1]] * len(ls)),
    ("wrong-length", lambda ls, i: ls[::-1]),
    ("wrong-length", lambda ls, i: [*accumulate(ls)]),
    ("wrong-length", lambda ls, i: [1.0] * len(ls)),
]
