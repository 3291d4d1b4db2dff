from contextlib import suppress

import pytest

from pykin import PykinError
from pykin.teach import check
from pykin.teach.pasted import mended
from tests.teach.solutions import HEAD, RIGHT

BY_PSI = """
def ik2(l1, l2, x, y):
    r = hypot(x, y)
    if not abs(l1 - l2) <= r <= l1 + l2: return None
    q2 = pi - acos((l1**2 + l2**2 - r**2) / (2 * l1 * l2))
    psi = acos((r**2 + l1**2 - l2**2) / (2 * l1 * r))
    return {((atan2(y, x) + psi) % tau, tau - q2), (atan2(y, x) - psi + 2 * tau, q2)}
"""
WITH_NUMPY = """
import numpy as np
def fk(lengths, angles):
    tip = np.dot(lengths, np.exp(1j * np.cumsum(angles)))
    return np.array([tip.real, tip.imag, sum(angles)])
def jacobian(lengths, angles):
    steps = np.eye(len(angles)) * 1e-6
    return np.array([(fk(lengths, angles + d) - fk(lengths, angles - d)) / 2e-6 for d in steps]).T
"""


def checked(name, source):
    space = {}
    exec(compile(HEAD + source, "student.py", "exec"), space)
    return check(name, space[name])


@pytest.mark.parametrize(
    ("name", "source"),
    [
        *RIGHT.items(),
        ("ik2", BY_PSI),
        ("ik3", RIGHT["ik3"] + BY_PSI.replace("None", "[]")),
        ("ik2", RIGHT["ik2"].replace("poses.append(", "yield (").replace("return []", "return")),
        ("fk", WITH_NUMPY),
        ("jacobian", WITH_NUMPY),
    ],
)
def test_differently_written_right_solutions_pass(name, source):
    report = checked(name, source)
    assert report.ok, report.message


IK_SLIPS = [
    ("atan2(y, x)", "atan(y / x)", "atan"),
    ("atan2(y, x)", "atan(x / y)", "atan-swapped"),
    ("atan2(y, x)", "atan2(x, y)", "atan-swapped"),
    ("s * acos(c)", "s * (pi - acos(c))", "interior-angle"),
    ("(2 * l1 * l2)", "(2 * l1)", "denominator"),
    ("(2 * l1 * l2)", "(2 * l1**2)", "denominator"),
    ("(2 * l1 * l2)", "2 * l1 * l2", "denominator"),
    ("atan2(l2 * sin(q2), l1 + l2 * cos(q2))", "atan(l2 * sin(q2) / (l1 + l2 * cos(q2)))", "atan"),
    ("atan2(l2 * sin(q2), l1 + l2 * cos(q2))", "asin(l2 * sin(q2) / hypot(x, y))", "psi"),
    ("((q1, q2))", "((degrees(q1), degrees(q2)))", "degrees"),
    ("((q1, q2))", "((q1, q1 + q2))", "absolute-angles"),
    ("x) - atan2", "x) + atan2", "mixed-branches"),
    ("l2 * sin(q2)", "l2 * abs(sin(q2))", "mixed-branches"),
    ("(1, -1)", "(1,)", "one-branch"),
    ("if abs(c) > 1: return []", "pass", "no-reach-check"),
    ("if abs(c) > 1: return []", "c = max(-1, min(1, c))", "no-reach-check"),
    ("abs(c) > 1", "c > 1", "no-reach-check"),
]


@pytest.mark.parametrize(
    ("name", "right", "wrong", "slip"),
    [
        *[(name, *slip) for name in ("ik2", "ik3") for slip in IK_SLIPS],
        ("fk", "return x, y", "return x, y, 1", "extra-values"),
        ("ik2", "return poses", "return poses[0]", "one-branch"),
        ("ik2", "((q1, q2))", "((q1 + 0.1, q2 * 0.9))", ""),
        ("ik3", "x - l3 * cos(phi), y - l3 * sin(phi)", "x, y", "no-wrist"),
        ("ik3", "    wrist =", "    phi = atan2(y, x)\n    wrist =", "family"),
        ("ik3", "phi - a - b", "phi - a", "q3"),
        ("fk2", "q1 + q2", "q2", "absolute-angles"),
        ("fk", "a += q", "a = q", "absolute-angles"),
        ("fk", "a += q", "a += radians(q)", "degrees"),
        ("fk", "return x, y", "return y, x", "swapped-axes"),
        ("ik2", "return []", "raise ValueError('too far')", "not-empty"),
        ("ik2", "return []", "return 'Out of reach'", "not-empty"),
        ("ik2", "return []", "return nan, nan", "not-empty"),
        ("ik2", "abs(c) > 1", "abs(c) >= 1", "boundary"),
        ("ik2", "abs(c) > 1", "not l1 < hypot(x, y) <= l1 + l2", "refuses-reachable"),
        ("ik2", "return poses", "print(poses)", "no-return"),
        ("ik2", "return poses", "return {'down': poses[0], 'up': poses[1]}", "shape"),
        ("ik2", "((q1, q2))", "(('elbow', q1, q2))", "extra-values"),
        ("ik2", "((q1, q2))", "((q1, q2, l1 * cos(q1), l1 * sin(q1)))", "extra-values"),
        ("ik2", "((q1, q2))", "((round(q1, 3), round(q2, 3)))", "rounding"),
        ("ik2", "((q1, q2))", "((q2, q1))", "angle-order"),
        ("ik2", "((q1, q2))", "((q1 - pi / 2, q2))", "q1"),
        ("ik2", "((q1, q2))", "((q1, q2 / 3))", "q2"),
        ("ik2", "- l2 * l2", "+ l2 * l2", "numerator"),
        ("ik2", "s * acos(c)", "s * 2 * acos(hypot(x, y) / (l1 + l2))", "equal-links"),
        ("ik2", "poses = []", "poses = globals().setdefault('found', [])", "remembers"),
        ("fk2", "return ", "return l1 * cos(q1), l1 * sin(q1), ", "extra-values"),
        ("ik2", "((q1, q2))", "((q1 % 2 * pi, q2 % 2 * pi))", "modulo"),
        ("ik2", "return poses", "return __import__('types').SimpleNamespace(found=poses)", "shape"),
        ("fk", "return x, y", "return 0 * x, 0 * y", "constant"),
        (
            "fk",
            "x + l * cos(a), y + l * sin(a)",
            "int(x + l * cos(a)), int(y + l * sin(a))",
            "rounding",
        ),
        ("ik2", "x * x", "x ^ 2", "caret"),
        ("ik2", "    c =", "    l1 = l2 = 1.1\n    c =", "ignores-lengths"),
        ("ik2", "    c =", "    x = float(input('x? '))\n    c =", "input"),
        ("ik3", "x - l3 * cos(phi), y - l3", "x + l3 * cos(phi), y + l3", "wrist"),
        (
            "ik3",
            "(a, b, phi - a - b) for a, b in ik2(l1, l2, *wrist)",
            "(degrees(a), degrees(b), phi - degrees(a + b)) for a, b in ik2(l1, l2, x - l3 * cos(radians(phi)), y - l3 * sin(radians(phi)))",
            "degrees",
        ),
        ("fk2", "l1 * sin(q1) +", "l1 * cos(q1) +", "wrong-function"),
        ("fk", "zip(lengths, angles)", "zip(lengths[:2], angles)", "fixed-links"),
        ("jacobian2", ", l2 * cos(q1 + q2)]]", ", l1 * cos(q1 + q2)]]", "wrong-length"),
        ("jacobian", "angles[: i + 1]", "angles[:i]", "short-sum"),
        ("jacobian", "n = len(lengths)", "n = 2", "fixed-links"),
        ("jacobian", "range(i, n)", "range(n)", "wrong-links"),
        ("jacobian", "return rows", "return [rows[1]] * 2", "same-rows"),
        ("jacobian", "-lengths", "lengths", "sign"),
        ("jacobian", "return rows", "return list(zip(*rows))", "transposed"),
        ("jacobian", "range(i, n)", "[i]", "own-link-only"),
        ("jacobian", "sum(angles[: i + 1])", "angles[i]", "absolute-angles"),
    ],
)
def test_a_slip_is_named_by_its_behaviour(name, right, wrong, slip):
    assert right in RIGHT[name]
    report = checked(name, RIGHT[name].replace(right, wrong))
    assert (report.ok, report.slip) == (False, slip), report.message
    assert report.case.tests in report.message


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("return 1 / 0", "Line 3: ZeroDivisionError"),
        ("...", "Is a `return` missing?"),
        ("return 'here'", '"here"'),
        ("return nan, 0", "nan"),
        ("return ()", "It returned ()"),
        ("raise SystemExit", "Line 3: SystemExit"),
    ],
)
def test_a_broken_function_gets_a_report_not_a_crash(body, said):
    assert said in checked("fk2", f"def fk2(l1, l2, q1, q2):\n    {body}").message


def test_an_unknown_exercise_lists_the_choices():
    with pytest.raises(PykinError, match="fk2, fk, ik2"):
        check("ik", print)


def test_of_several_slips_one_is_named_at_a_time_with_a_case_that_shows_it():
    slips = [
        ("((q1, q2))", "((degrees(q1), degrees(q2)))", "degrees"),
        ("atan2(y, x)", "atan(y / x)", "atan"),
        ("(1, -1)", "(1,)", "one-branch"),
        ("if abs(c) > 1: return []", "pass", "no-reach-check"),
    ]
    while slips:
        source = RIGHT["ik2"]
        for right, wrong, _ in slips:
            source = source.replace(right, wrong)
        right, wrong, slip = slips.pop(0)
        report, alone, perfect = checked("ik2", source), {}, {}
        exec(HEAD + RIGHT["ik2"].replace(right, wrong), alone)
        exec(HEAD + RIGHT["ik2"], perfect)
        values = *report.case.lengths, *report.case.values
        with suppress(ValueError):
            assert alone["ik2"](*values) != perfect["ik2"](*values)
        assert report.slip == slip


@pytest.mark.parametrize(
    ("name", "right", "wrong", "said"),
    [
        (
            "ik2",
            "atan2(l2 * sin(q2), l1",
            "atan(l2 * sin(q2) / (l1 + l2 * cos(q2))) + 0 * atan2(1, l1",
            "ψ, the angle",
        ),
        ("ik3", "phi - a - b", "phi", "q1 and q2 are right"),
        ("jacobian2", "-l2 * sin(q1 + q2)]", "l2 * sin(q1 + q2)]", "Wrong: row x, column 2."),
        (
            "ik2",
            "((q1, q2))",
            "((__import__('numpy').float64(q1), q2, 'up'))",
            "q1 and q2 are right",
        ),
    ],
)
def test_the_message_says_what_is_right_and_where_to_look(name, right, wrong, said):
    message = checked(name, RIGHT[name].replace(right, wrong)).message
    assert (said in message, "np.float64" in message) == (True, False), message


def test_pasted_code_is_mended_only_where_python_stumbles():
    source, note = mended("kept = '−×'\nif kept:\n\u00a0\u00a0x = −2\nname = “up”")
    space = {}
    exec(source, space)
    assert [space[it] for it in ("kept", "x", "name")] == ["−×", -2, "up"]
    assert "line 3 and 1 more" in note
