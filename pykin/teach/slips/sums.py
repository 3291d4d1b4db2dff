"""Slips in forward kinematics and the Jacobian. Their entries are sums of l cos and l sin."""

from cmath import rect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from math import isqrt
from typing import NamedTuple

from pykin.teach.exercises import Case, Exercise, Rows
from pykin.teach.slips.sum_formulas import (
    ANGLES,
    LENGTHS,
    LINKS_OF_COLUMN,
    LINKS_OF_TIP,
    UNITS,
    Floats,
)
from pykin.teach.slips.terms import slip_in_a_term
from pykin.teach.slips.trials import LOOSE, TOLERANCE, Finding, Trial, numbers_in, same_rows

# A function as the factor whose product with exp(i angle) has it as its real part.
_COS, _SIN = 1 + 0j, -1j
_FUNCTIONS = _COS, _SIN, -_COS, -_SIN


class _Row(NamedTuple):
    """One way to get a row: its slips, and its function."""

    slips: tuple[str, ...]
    function: complex


Observed = Sequence[tuple[Case, Rows]]


def slips_in_sums(task: Exercise, trials: Sequence[Trial]) -> Finding:
    """Try each way to find the rows in the answers, until one of them can be explained."""
    answered = [it for it in trials if it.error is None]
    readings = [(slip, _observed(answered, read)) for slip, read in _readings(task)]
    plain = readings[0][1]
    if task.is_jacobian and len(plain) > 2 and all(x == y and any(x) for _, (x, y) in plain):
        return Finding("same-rows")
    # An answer that holds the right numbers somewhere has no slip in its formula.
    readings.sort(key=lambda it: len(it[1]) < len(plain) or not _is_exact(task, it[1]))
    for tolerance, (layout, observed) in product((TOLERANCE, LOOSE), readings):
        if len(observed) < 3:
            continue
        rows = [_explained(task, observed, row, tolerance) for row in (0, 1)]
        if rows[0] and rows[1]:
            slips = [
                *_slips_of(task, rows[0], rows[1]),
                "rounding" if tolerance == LOOSE else "",
                layout,
            ]
            if not any(slips):
                return _when_the_sums_are_right(task, trials)
            slip = next(filter(None, slips))
            right = [
                name
                for name, row in zip("xy", rows, strict=True)
                if row == _right(task, "xy".index(name))
            ]
            return Finding(slip, so_far=_so_far(task, right, tolerance))
    return _in_part(task, trials, plain)


def _readings(task: Exercise) -> Iterator[tuple[str, Callable[[Trial], Rows | None]]]:
    """Yield ways to read an answer as the rows x and y, each with the slip that it implies."""
    if task.is_jacobian:
        yield "", lambda it: it.rows and it.rows[:2]
        yield "transposed", lambda it: it.rows and list(zip(*it.rows, strict=False))[:2]
        yield "shape", lambda it: _halves(numbers_in(it.answer), len(it.case.lengths), whole=True)
        yield "extra-values", lambda it: _halves(numbers_in(it.answer), len(it.case.lengths))
        yield (
            "extra-values",
            lambda it: _halves(
                numbers_in(it.answer)[-2 * len(it.case.lengths) :], len(it.case.lengths)
            ),
        )
        return
    yield "", lambda it: it.rows and [(value,) for value in it.rows[0][:2]]
    yield "shape", lambda it: _halves(numbers_in(it.answer), 1, whole=True)
    # The tip first, last, as the ends of two lists, or in a homogeneous matrix's last column.
    places: list[Callable[[int], tuple[int, int]]] = [
        lambda n: (0, 1),
        lambda n: (n - 2, n - 1),
        lambda n: (n // 2 - 1, n - 1),
        lambda n: (n - 3, n - 2),
        lambda n: (isqrt(n) - 1, 2 * isqrt(n) - 1),
    ]
    for place in places:
        yield "extra-values", partial(_picked, place)


def _picked(place: Callable[[int], tuple[int, int]], trial: Trial) -> Rows | None:
    numbers = numbers_in(trial.answer)
    return [(numbers[i],) for i in place(len(numbers))] if len(numbers) > 2 else None


def _halves(numbers: Floats, width: int, whole: bool = False) -> Rows | None:
    if whole and len(numbers) != 2 * width:
        return None
    return [tuple(numbers[:width]), tuple(numbers[width : 2 * width])]


def _observed(trials: Sequence[Trial], read: Callable[[Trial], Rows | None]) -> Observed:
    pairs = ((it.case, read(it)) for it in trials)
    return [(case, rows) for case, rows in pairs if rows and len(rows) == 2]


def _is_exact(task: Exercise, observed: Observed) -> bool:
    pairs = ((numbers_in(rows), numbers_in(task.expected(case))) for case, rows in observed)
    return len(observed) > 2 and all(
        same_rows([(*given,)], [(*due[: len(given)],)]) for given, due in pairs
    )


def _right(task: Exercise, row: int) -> _Row:
    return _Row((), ((-_SIN, _COS) if task.is_jacobian else (_COS, _SIN))[row])


def _explained(task: Exercise, observed: Observed, row: int, tolerance: float) -> _Row | None:
    """Return the plainest way to get this row in every case whose answer has the right size."""
    widths = [len(case.lengths) if task.is_jacobian else 1 for case, _ in observed]
    sized = [
        (case, rows[row])
        for (case, rows), n in zip(observed, widths, strict=True)
        if len(rows[row]) == n
    ]
    if len(sized) < 3:
        return None
    links = LINKS_OF_COLUMN if task.is_jacobian else LINKS_OF_TIP
    ways = product(UNITS, ANGLES, links, LENGTHS)
    for way in sorted(ways, key=lambda way: sum(bool(slip) for slip, _ in way)):
        (_, unit), (_, angles_of), (_, links_of), (_, lengths_of) = way
        functions = list(_FUNCTIONS)
        for case, entries in sized:
            pose = [*map(unit, case.values)]
            for i, entry in enumerate(entries):
                angles, lengths = angles_of(pose, i), lengths_of(case.lengths, i)
                total = sum(rect(lengths[k], angles[k]) for k in links_of(len(pose), i))
                functions = [it for it in functions if abs((it * total).real - entry) < tolerance]
            if not functions:
                break
        if len(functions) == 1:  # A row of zeros would fit them all.
            return _Row(tuple(slip for slip, _ in way if slip), functions[0])
    return None


def _slips_of(task: Exercise, x: _Row, y: _Row) -> list[str]:
    due_x, due_y = _right(task, 0).function, _right(task, 1).function
    is_other = [row.function not in (due, -due) for row, due in ((x, due_x), (y, due_y))]
    slips = sorted([*x.slips, *y.slips], key=lambda slip: slip != "degrees")
    if task.is_jacobian and (x.function, y.function) == (_COS, _SIN):
        return [*slips, "not-differentiated"]
    if any(is_other):
        return [*slips, "swapped-axes" if all(is_other) else "wrong-function"]
    return slips if (x.function, y.function) == (due_x, due_y) else [*slips, "sign"]


def _so_far(task: Exercise, right: Sequence[str], tolerance: float) -> str:
    if not right or tolerance == LOOSE:
        return ""
    if task.is_jacobian:
        return "The entries are right." if right[1:] else f"The row for {right[0]} is right."
    return "x and y are right." if right[1:] else f"{right[0]} is right."


def _when_the_sums_are_right(task: Exercise, trials: Sequence[Trial]) -> Finding:
    """Then it fails for some number of links, or by what else it returns."""
    failed = [it for it in trials if it.fault]
    counts = {len(it.case.lengths) for it in trials if not it.fault}
    if counts and not counts & {len(it.case.lengths) for it in failed}:
        links = " and ".join(map(str, sorted(counts)))
        return Finding("fixed-links", so_far=f"It is right for {links} links.")
    if all(it.error is None for it in failed):
        return Finding("extra-values", so_far=_so_far(task, "xy", TOLERANCE))
    return Finding()


def _miscounts(trial: Trial) -> bool:
    return isinstance(trial.error, IndexError) or "values to unpack" in str(trial.error)


def _inexact(task: Exercise, observed: Observed) -> str:
    pairs = [
        pair
        for case, rows in observed
        for wanted in [task.expected(case)]
        for pair in zip(numbers_in(rows), numbers_in(wanted), strict=False)
    ]
    if len(observed) > 4 and all(given % 1 == 0 for given, _ in pairs):
        return "rounding:whole"
    return (
        "rounding"
        if len(observed) > 4 and all(abs(given - due) < 0.15 for given, due in pairs)
        else ""
    )


def _in_part(task: Exercise, trials: Sequence[Trial], observed: Observed) -> Finding:
    """No mix of known slips gives these numbers, but some of them may be right in every case."""
    inexact = _inexact(task, observed)
    slip = inexact if inexact == "rounding:whole" else slip_in_a_term(task, observed) or inexact
    if slip:
        return Finding(slip)
    for links in 2, 3:
        own = [it for it in trials if len(it.case.lengths) == links]
        others = [it for it in trials if it not in own and len(it.case.lengths) > 1]
        if others and not any(it.fault for it in own) and all(it.fault for it in others):
            return Finding("fixed-links", so_far=f"It is right for {links} links.")
        if others and all(it.rows for it in own) and any(map(_miscounts, others)):
            return Finding("fixed-links", next(filter(_miscounts, others)).case)
    if len(observed) < 3:
        return Finding()
    rows = [_explained(task, observed, row, TOLERANCE) for row in (0, 1)]
    right = [name for row, name in enumerate("xy") if rows[row] == _right(task, row)]
    known = [slip for row in rows if row for slip in row.slips]
    so_far = _so_far(task, right, TOLERANCE)
    if task.is_jacobian and not right:
        for column, name in (0, "first"), (-1, "last"):
            due = ((task.expected(case), rows) for case, rows in observed)
            if all(
                rows[r] and abs(rows[r][column] - wanted[r][column]) < TOLERANCE
                for wanted, rows in due
                for r in (0, 1)
            ):
                so_far = f"The {name} column is right."
    if known:
        return Finding(known[0], so_far=so_far)
    return Finding("entries" if so_far else "", so_far=so_far)
