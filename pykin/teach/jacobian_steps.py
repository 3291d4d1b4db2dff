"""The Jacobian in symbols, as in an exam's solution: its determinant, and its singularities."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import hypot

from pykin.kinematics.jacobian import jacobian
from pykin.kinematics.linear import null_space
from pykin.kinematics.singular import rank_at, scaled_jacobian, singular_values_of
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.errors import PykinError
from pykin.model.text import counted
from pykin.teach import symbolic_arm
from pykin.teach.derivation import Derivation, Equation, Step
from pykin.teach.notation import Notation, column, decimal, mark, matrix, plain, to_text
from pykin.teach.symbolic_arm import jacobian_of, parts_of, place_after
from pykin.teach.symbols import Polynomial, angle_latex, determinant, symbol

WIDEST = 46  # Characters of a matrix's row that still fit on a line.


def explain_jacobian(
    arm: Arm, angles: Iterable[float], *, heading: bool | None = None, units: str = "degrees"
) -> Derivation:
    """Return the kinematics of up to four joints in symbols, and the Jacobian's rank at a pose.

    `heading` says whether J has the heading's row. By default it has, from three joints.

    >>> print(explain_jacobian(Arm([1, 0.8]), [0, 0]).steps[2].text())
    Where it is zero, the tip has lost a way to move.
      det J = l1 l2 s2
    """
    pose = joint_values(arm, angles)
    if not symbolic_arm.fits(arm):
        raise PykinError(
            f"Formulas are written out for up to {symbolic_arm.MOST_JOINTS} joints and "
            f"{symbolic_arm.MOST_TERMS} terms, and this arm has more. `jacobian` gives its numbers."
        )
    rows = 3 if (len(arm) > 2 if heading is None else heading) else 2
    n = Notation(arm, units)
    return Derivation((*_in_symbols(arm, rows, units), _at_this_pose(arm, pose, rows, n)))


def formula_step(arm: Arm) -> Step:
    """Return the forward kinematics in symbols."""
    parts = parts_of(arm)
    tip = place_after(parts)
    lengths = (it for it in parts if it.term.kind != "R" and not it.term.is_joint)
    values = [f"${plain(symbol(it.name).latex())}$ = {abs(it.term.value):g}" for it in lengths]
    note = "$c_1$ is cos $q_1$, $s_{12}$ is sin($q_1$ + $q_2$), and so on."
    note += f" Here {', '.join(values)}." if values else ""
    note += " All is in the base's frame." if any(arm.base) else ""
    equations = (
        Equation(mark("target", "x"), tip.x.latex(), "", ""),
        Equation(mark("target", "y"), tip.y.latex(), "", ""),
        Equation(mark("heading", r"\varphi"), angle_latex(tip.heading), "", ""),
    )
    return Step("The tip, in symbols", note, equations, "target")


@lru_cache(maxsize=8)
def _in_symbols(arm: Arm, rows: int, units: str) -> tuple[Step, ...]:
    """These steps do not change with the pose, so a drag need not work them out again."""
    entries = jacobian_of(arm)[:rows]
    size = min(rows, len(arm))
    minors = {
        (across, down): determinant([[entries[i][k] for k in across] for i in down])
        for across in combinations(range(len(arm)), size)
        for down in combinations(range(rows), size)
    }
    words = _singularities(arm, rows, any(minors.values()), Notation(arm, units))
    singular = Step("Singular configurations", words)
    return formula_step(arm), _matrix_step(entries), _minors_step(minors, rows), singular


def _matrix_step(entries: list[list[Polynomial]]) -> Step:
    texts = [[entry.latex() for entry in row] for row in entries]
    what = "$x$, $y$ and $φ$" if len(entries) == 3 else "$x$ and $y$"
    note = f"Column $i$ holds the derivatives of {what} by $q_i$."
    equations = [Equation("J", matrix(texts), "", "")]
    if max(len(to_text(" ".join(row))) for row in texts) > WIDEST:
        columns = enumerate(zip(*texts, strict=True), 1)
        equations = [Equation(mark(f"j{i}", f"J_{{{i}}}"), column(it), "", "") for i, it in columns]
    return Step("The Jacobian, in symbols", note, tuple(equations))


Minors = dict[tuple[tuple[int, ...], tuple[int, ...]], Polynomial]


def _minors_step(minors: Minors, rows: int) -> Step:
    if len(minors) == 1:
        (only,) = minors.values()
        equation = Equation(r"\det J", only.latex(factored=True), "", "")
        return Step(
            "The determinant", "Where it is zero, the tip has lost a way to move.", (equation,)
        )
    is_wide = len(next(iter(minors))[1]) == rows
    equations = []
    for (across, down), minor in minors.items():
        kept = "".join(str(i + 1) for i in (across if is_wide else down))
        equations.append(Equation(rf"\det J_{{{kept}}}", minor.latex(factored=True), "", ""))
    note = (
        f"$J$ is not square. Each minor keeps the {'columns' if is_wide else 'rows'} it names, "
        "and the rank drops only where all of them are zero."
    )
    return Step("The largest minors", note, tuple(equations))


def _singularities(arm: Arm, rows: int, has_full_rank: bool, n: Notation) -> str:
    """A pose is singular if the tip can bear a force with no effort from any joint."""
    if not has_full_rank:
        return "Every pose is singular: these joints never move the tip in independent ways."
    if len(arm) < rows:
        return "There are none: the joints always move the tip in independent ways."
    conditions = list(_conditions(arm, rows, n))
    if None in conditions or all(arm.slides):
        return "There are none: the joints can always move the tip in every way."
    turns = [str(i) for i, slides in enumerate(arm.slides, 1) if not slides]
    slides = [str(i) for i, slides in enumerate(arm.slides, 1) if slides]
    points = _listed([*(f"joint {i}" for i in turns), *["the tip"] * (rows == 2)])
    rails = _listed([f"slide {i}" for i in slides])
    if len(turns) + (rows == 2) == 1:
        words = f"Singular where {rails} are parallel."
    elif slides:
        words = f"Singular where one line, at right angles to {rails}, passes through {points}."
    else:
        words = f"Singular where {points} lie on one line: stretched out, or folded."
    if all(conditions):
        words += f" That is where {', and '.join(map(str, conditions))}."
    return words


def _conditions(arm: Arm, rows: int, n: Notation) -> Iterator[str | None]:
    """Yield where each run of neighbours is dependent: None if never, and "" if always."""
    for first in range(len(arm) - rows + 1):
        joints = range(first, first + (3 if first + 2 < len(arm) else 2))
        values = singular_values_of(arm, [0.0] * len(arm), joints)
        if not values:
            yield "" if values is None else None
            continue
        texts = [f"{it:.6g}" if arm.slides[first + 1] else n.angle_in_words(it) for it in values]
        yield f"$q_{first + 2}$ = {' or '.join(texts)}".replace("-", "−")


def _at_this_pose(arm: Arm, pose: Angles, rows: int, n: Notation) -> Step:
    rank, entries = rank_at(arm, pose, rows), jacobian(arm, pose)[:rows]
    independent, idle = null_space(scaled_jacobian(arm, pose, rows), rank)
    idle = [[value * unit for value, unit in zip(it, arm.units, strict=True)] for it in idle]
    possible = [[row[k] for row in entries] for k in independent]
    if rank == rows:
        possible = [[float(i == k) for i in range(rows)] for k in range(rows)]
    note = "The null space holds the joint rates that leave the tip still, and the range holds "
    note += "the velocities that the tip can have."
    if rank < min(rows, len(arm)):
        lost = counted(min(rows, len(arm)) - rank, "direction")
        note = f"This pose is singular: the tip has lost {lost}. {note}"
    equations = (
        Equation(r"\operatorname{rank} J", "", "", str(rank)),
        Equation(r"\operatorname{null} J", "", "", _span(idle)),
        Equation(r"\operatorname{range} J", "", "", _span(possible)),
    )
    return Step("At this pose", note, equations)


def _span(vectors: Sequence[Sequence[float]]) -> str:
    """Each vector is shown with a length of one."""
    columns = [column(decimal(value / hypot(*it)) for value in it) for it in vectors]
    return rf"\operatorname{{span}} {', '.join(columns)}" if columns else "0"


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
