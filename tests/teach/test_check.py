import pytest

from pykin import PykinError
from pykin.teach import check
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
    ("atan2(l2 * sin(q2), l1 + l2 * cos(q2))", "asin(l2 * sin(q2) / hypot(x, y))", ""),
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
        ("fk", "return x, y", "return x, y, 1", ""),
        ("ik2", "return poses", "return poses[0]", "one-branch"),
        ("ik2", "((q1, q2))", "((q1 + 0.1, q2 * 0.9))", ""),
        ("ik3", "x - l3 * cos(phi), y - l3 * sin(phi)", "x, y", "no-wrist"),
        ("ik3", "    wrist =", "    phi = atan2(y, x)\n    wrist =", "family"),
        ("ik3", "phi - a - b", "phi - a", ""),
        ("fk2", "q1 + q2", "q2", "absolute-angles"),
        ("fk", "a += q", "a = q", "absolute-angles"),
        ("fk", "a += q", "a += radians(q)", "degrees"),
        ("fk", "return x, y", "return y, x", "swapped-axes"),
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
