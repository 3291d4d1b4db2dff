"""The working in symbols, read back from its LaTeX and judged by SymPy."""

import re
from itertools import combinations

import numpy as np
import pytest
import sympy

from pykin import Arm, PykinError, inverse, jacobian
from pykin.teach import explain_forward, explain_inverse, explain_jacobian, explain_velocity
from pykin.teach.notation import plain, to_text
from tests import chains

Q = sympy.symbols("q1:5")
KINDS = ["R", "RR", "RP", "PR", "PP", "RRR", "RPR", "PRP", "RRP", "RRRR", "RPRP"]


def read(latex):
    text = plain(latex).replace(r"^\circ", " pi / 180").replace("\\", "")
    text = re.sub(
        r"(?<![a-z])([sc])_\{(\d+)\}",
        lambda m: f"{'sin' if m[1] == 's' else 'cos'}({'+'.join('q' + it for it in m[2])})",
        text,
    )
    text = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", re.sub(r"[_{}]", "", text))
    return sympy.sympify(text, locals={"E": sympy.Symbol("E")})


def theirs(text):
    x, y, angle = sympy.S.Zero, sympy.S.Zero, sympy.S.Zero
    for kind, inside in chains.terms(text):
        value = sympy.sympify(inside)
        if kind == "R":
            angle += value if "q" in inside else sympy.rad(value)
        else:
            way = angle + int(kind == "ty") * sympy.pi / 2
            x, y = x + value * sympy.cos(way), y + value * sympy.sin(way)
    return sympy.Matrix([x, y, angle])


def numbers_in(latex):
    return [
        [float(v) for v in it.split(r"\\")]
        for it in re.findall(r"x\}(.*?)\\end", latex.replace(r"\end{bmatrix}", r"\end"))
    ]


@pytest.mark.parametrize("kinds", KINDS)
@pytest.mark.parametrize("rows", [2, 3])
def test_formulas_minors_and_spaces_agree_with_sympy(kinds, rows):
    rng = np.random.default_rng([len(kinds), rows])
    for trial in range(3):
        text = chains.random_text(rng, kinds, plain_numbers=trial == 2)
        arm, q = Arm.from_chain(text), rng.uniform(-2, 2, len(kinds)) * (trial < 2)
        tip, matrix, minors, _, here = explain_jacobian(arm, q, heading=rows == 3).steps
        values = {
            re.sub(r"[_{}]", "", k): float(v)
            for k, v in re.findall(r"\$(\S+)\$ = ([\d.]+\d|\d)", tip.note)
        }
        values |= dict(zip(Q, q, strict=False))
        pose = theirs(text)
        true = np.array(pose.jacobian(Q[: len(q)]).subs(values), float)[:rows]
        assert [float(read(it.symbols).subs(values)) for it in tip.equations] == pytest.approx(
            [*map(float, pose.subs(values))]
        )
        blocks = [
            [row.split(" & ") for row in plain(it.symbols)[15:-13].split(r" \\ ")]
            for it in matrix.equations
        ]
        ours = np.hstack(
            [[[float(read(it).subs(values)) for it in row] for row in block] for block in blocks]
        )
        assert ours == pytest.approx(true)
        size = min(true.shape)
        parts = [
            true[np.ix_(a, b)]
            for b in combinations(range(len(q)), size)
            for a in combinations(range(rows), size)
        ]
        assert [float(read(it.symbols).subs(values)) for it in minors.equations] == pytest.approx(
            np.linalg.det(parts), abs=1e-9
        )
        rank, idle, possible = (it.result for it in here.equations)
        assert (
            int(rank)
            == np.linalg.matrix_rank(true, 1e-9)
            == len(q) - len(numbers_in(idle))
            == len(numbers_in(possible))
        )
        assert all(abs(true @ vector).max() < 0.01 for vector in numbers_in(idle))
        assert np.linalg.matrix_rank(np.column_stack([true, *numbers_in(possible)]), 5e-3) == int(
            rank
        )


@pytest.mark.parametrize(
    ("text", "determinant", "where"),
    [
        ("R(q1) tx(1) R(q2) tx(0.8)", "l1 l2 s2", "= 0° or 180°"),
        ("R(q1) tx(1) R(q2) tx(0.8) R(q3) tx(0.5)", "l1 l2 s2", "lie on one line"),
        ("R(q1) tx(q2) R(q3) tx(0.6)", "-q2", "$q_2$ = 0."),
        ("R(q1) tx(0.2) ty(q2)", "-q2", "$q_2$ = 0."),
        ("tx(q1) R(q2) tx(1)", "l2 c2", "90°"),
        ("tx(q1) R(q2) tx(q3)", "-s2", "slide 1 and slide 3 are parallel"),
        ("tx(q1) ty(q2)", "1", "There are none"),
        ("tx(q1) tx(-q2)", "0", "Every pose"),
    ],
)
def test_determinants_are_as_a_textbook_prints_them(text, determinant, where):
    arm = Arm.from_chain(text)
    steps = explain_jacobian(arm, [0.3] * len(arm)).steps
    assert (to_text(steps[2].equations[0].symbols), where in steps[3].note) == (determinant, True)


@pytest.mark.parametrize("kinds", ["RR", "RP", "PR", "RRR", "RPR", "PRR", "RRRR", "RPRR"])
@pytest.mark.parametrize("rows", [2, 3])
def test_the_configurations_called_singular_are(kinds, rows):
    rng = np.random.default_rng(1)
    arm, q = Arm.from_chain(chains.random_text(rng, kinds)), rng.uniform(-2, 2, len(kinds))
    note = explain_jacobian(arm, q, heading=rows == 3).steps[3].note.replace("−", "-")
    named = re.findall(r"q_(\d)\$ = (-?[\d.]*\d)(°?)", note)
    for joint, value, unit in named:
        q[int(joint) - 1] = np.radians(float(value)) if unit else float(value)
    assert bool(named) == (len(q) >= rows) == (np.linalg.svd(jacobian(arm, q)[:rows])[1][-1] < 1e-3)


@pytest.mark.parametrize(
    "kinds", ["RR", "RP", "PR", "PP", "RRR", "RPR", "PRR", "RRP", "PRP", "PPR"]
)
def test_a_chain_s_derivations_end_in_the_solver_s_numbers(kinds):
    rng = np.random.default_rng(2)
    text, arm = chains.random_arm(rng, kinds)
    q = rng.uniform(-2, 2, len(kinds))
    target = chains.pose(text, q, arm.base)[: len(q)]
    working = str(explain_inverse(arm, *target))
    shown = np.array(re.findall(r"-?\d+\.\d+", working), float)
    for values, _ in inverse(arm, *target).solutions:
        for value, slides in zip(values, chains.slides(text), strict=True):
            assert abs(shown - (value if slides else np.degrees(value))).min() < (
                0.006 if slides else 0.051
            ), working
    carried = [it for it in explain_forward(arm, q).steps if it.title.endswith("the world")]
    assert numbers_in(plain(carried[-1].equations[-1].result)) == [
        pytest.approx(target[:2], abs=0.006)
    ]


def test_a_motion_that_is_not_possible_is_said():
    arm = Arm([1, 1, 1])
    assert "not possible" not in str(
        explain_velocity(arm, [0, 1, 0], velocity=(1, 0, 2), acceleration=(0, 1, 0))
    )
    assert "velocity is not possible: this pose is singular" in str(
        explain_velocity(arm, [0, 0, 0], velocity=(1, 0, 0))
    )
    assert "acceleration is not possible" in str(
        explain_velocity(arm, [0, 0, 0], velocity=(0, 1, 0), acceleration=(5, 0, 0))
    )
    with pytest.raises(PykinError, match="up to 4 joints"):
        explain_jacobian(Arm([1] * 5), [0] * 5)
