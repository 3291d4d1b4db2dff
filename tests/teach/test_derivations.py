"""The numbers that a derivation prints are worked out again here, from its LaTeX."""

import re

import numpy as np
import pytest

from pykin import Arm, Pose, forward, inverse, jacobian
from pykin import kinematics as k
from pykin.teach import explain_forward, explain_inverse, explain_velocity
from pykin.teach.notation import plain
from tests import reference as ref

NAMES = {
    **{name: getattr(np, name) for name in ("cos", "sin", "sqrt", "pi")},
    "arccos": lambda value: np.arccos(np.clip(value, -1, 1)),
    "atan2": np.arctan2,
    "M": np.array,
    "pinv": np.linalg.pinv,
    "R": lambda a: np.array([[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]]),
}
RULES = [
    (r".*\\equiv|\\pm|\\operatorname", ""),
    (r"\{atan2\}", "atan2"),
    (r"\^\\circ", "*pi/180"),
    (r"\^2", "**2"),
    (r"\\cdot", "*"),
    (r"\\frac\{(.*?)\}\{(.*?)\}", r"((\1)/(\2))"),
    (r"\\sqrt\{(.*?)\}", r"sqrt(\1)"),
    (r"\\begin\{bmatrix\}(.*?)\\end\{bmatrix\}", r"M([[\1]])"),
    (r"(M\(.*?\]\]\))\^\{\+\}", r"pinv(\1)"),
    (r" \\\\ ", "],["),
    (" & ", ","),
    (r"\)M", ")@M"),
    (r"\\", ""),
]


def evaluate(latex):
    text = plain(latex)
    for pattern, replacement in RULES:
        text = re.sub(pattern, replacement, text)
    return eval(text.strip(), NAMES)


def results(derivation):
    """Check that each equation's numbers give its result, and return the results by name."""
    found = {}
    for equation in (equation for step in derivation.steps for equation in step.equations):
        value = evaluate(equation.result)
        if equation.numbers:
            worked = evaluate(equation.numbers)
            if r"\equiv" in equation.result:
                worked -= 2 * np.pi * np.round((worked - value) / (2 * np.pi))
            assert worked == pytest.approx(value, abs=6e-3, rel=6e-3), equation
        found.setdefault(re.sub(r"[\\{}_ ]", "", plain(equation.name)), []).append(
            np.squeeze(value)
        )
    assert not re.search(r"\\|\{|nan|-0\.0+\b", str(derivation))
    return found


BASES = [Pose(), Pose(0.5, -0.3, 0), Pose(-0.4, 0.2, 2.5)]


@pytest.mark.parametrize("units", ["degrees", "radians"])
@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("links", [1, 2, 3, 5, 12])
def test_forward_steps_end_on_the_tip(links, base, units):
    rng = np.random.default_rng(links)
    arm, q = Arm(rng.uniform(0.3, 0.8, links), base=base), rng.uniform(-3, 3, links)
    found, tip = results(explain_forward(arm, q, units=units)), ref.tip(arm, q)
    for x, y in found["XW" if any(base) else "X0"][0], (*found["x"], *found["y"]):
        assert complex(x, y) == pytest.approx(tip, abs=1e-3)


@pytest.mark.parametrize("units", ["degrees", "radians"])
@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize(("links", "heading"), [(2, False), (3, True), (1, False), (2, True)])
def test_inverse_steps_end_on_the_library_solutions(links, heading, base, units):
    rng = np.random.default_rng(links)
    for _ in range(25):
        arm, q = Arm(rng.uniform(0.6, 1, links), base=base), rng.uniform(-3, 3, links)
        q[1:2] = rng.uniform(0.6, 2.2)
        target = forward(arm, q)[: 2 + heading]
        found = results(explain_inverse(arm, *target, units=units))
        solutions = inverse(arm, *target).solutions
        for joint in range(links):
            shown = found[f"q{joint + 1}"][-len(solutions) :]
            assert ref.turn_between(shown, [s.angles[joint] for s in solutions]).max() < 1e-3


@pytest.mark.parametrize(
    ("arm", "target", "said", "unsaid"),
    [
        (Arm([1, 1]), (2, 1), "no triangle", "ψ"),
        (Arm([1, 0.5]), (0.2, 0.1), "hole", "ψ"),
        (Arm([0.1, 0.3]), (0.4, 0), "The one solution", "Elbow-up"),
        (Arm([0.5, 1]), (0, 0.5), "folded", "±"),
        (Arm([1, 1]), (0, 0), "q1 can be anything", "atan2"),
        (Arm([1, 1, 1]), (1, 0, 0), "q3 makes up the heading", "atan2"),
        (Arm([1, 1, 1]), (1.5, 1), "heading is free", "outcome"),
        (Arm([1, 1], [None, (-2, 0)]), (1, 1), "Elbow-down needs joint 2", "no triangle"),
        (Arm([1] * 5), (2, 1), "Too many unknowns", "arccos"),
    ],
)
def test_the_steps_stay_truthful_in_special_cases(arm, target, said, unsaid):
    derivation = explain_inverse(arm, *target)
    results(derivation)
    text = " ".join(str(derivation).split())
    assert said in text
    assert unsaid not in text


def test_velocity_steps_agree_with_the_library():
    arm, q, rates, accels = Arm([1, 0.8, 0.5]), [0.3, 0.9, -0.5], [0.5, -0.2, 0.3], [0.1, 0.4, -1]
    found = results(
        explain_velocity(arm, q, rates=rates, accels=accels, velocity=(1, 0), force=(2, -1))
    )
    expected = {
        "J": np.array(jacobian(arm, q))[:2],
        "v": k.velocities(arm, q, rates)[-1][:2],
        "a": k.accelerations(arm, q, rates, accels)[-1][:2],
        "dotq": k.joint_rates(arm, q, (1, 0)),
        "tau": k.joint_torques(arm, q, (2, -1)),
    }
    for name, value in expected.items():
        assert found[name][0] == pytest.approx(np.array(value), abs=1e-3)


def test_a_notebook_gets_standard_latex():
    derivation = explain_inverse(Arm([1, 0.8]), 1.2, 0.5)
    for text in derivation.latex(), derivation._repr_markdown_():
        assert r"\cos q_{2} &= \frac{r^2 - l_{1}^2 - l_{2}^2}{2 l_{1} l_{2}}" in text
        assert r"\q{" not in text
