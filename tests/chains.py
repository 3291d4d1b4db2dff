"""Random chains, and forward kinematics for their text that owes nothing to pykin."""

import re

import numpy as np

from pykin import Arm


def terms(text):
    return re.findall(r"(R|tx|ty)\(([^)]*)\)", text)


def slides(text):
    return np.array([kind != "R" for kind, inside in terms(text) if "q" in inside])


def matrices(text, values, base=(0, 0, 0)):
    """The 3x3 transform of the base, and after each term."""

    def step(x, y, angle):
        c, s = np.cos(angle), np.sin(angle)
        return np.array([[c, -s, x], [s, c, y], [0, 0, 1]])

    found = [step(*base)]
    for kind, inside in terms(text):
        if "q" in inside:
            value = values[int(inside.split("q")[1]) - 1] * (-1 if "-" in inside else 1)
        else:
            value = np.radians(float(inside)) if kind == "R" else float(inside)
        found.append(found[-1] @ step(*(value * (kind == it) for it in ("tx", "ty", "R"))))
    return found


def pose(text, values, base=(0, 0, 0)):
    last = matrices(text, values, base)[-1]
    return np.array([last[0, 2], last[1, 2], np.arctan2(last[1, 0], last[0, 0])])


def difference(a, b):
    gap = np.subtract(a, b[: len(a)])
    gap[2:] = np.angle(np.exp(1j * gap[2:]))
    return gap


def random_text(rng, kinds, plain_numbers=False):
    """`kinds` is such as "RPR". Plain numbers make parallel slides and joints that coincide."""

    def fixed():
        if plain_numbers:
            options = ["tx(1)", "tx(1)", "ty(1)", "tx(-1)", "R(90)", "R(180)"]
            return list(rng.choice(options, rng.integers(3)))
        words = [f"{rng.choice(['tx', 'ty'])}({rng.uniform(0.2, 1) * rng.choice([1, 1, -1]):.2f})"]
        words += [f"R({rng.uniform(-180, 180):.0f})", f"ty({rng.uniform(0.1, 0.5):.2f})"]
        return list(rng.permutation(words)[: rng.integers(2, 4)])

    words = fixed() if rng.random() < 0.4 else []
    for i, kind in enumerate(kinds, 1):
        name = "R" if kind == "R" else rng.choice(["tx", "ty"])
        words += [f"{name}({rng.choice(['', '', '-'])}q{i})", *fixed()]
    return " ".join(words)


def random_arm(rng, kinds, limited=False, plain_numbers=False):
    text = random_text(rng, kinds, plain_numbers)
    middles, halves = rng.uniform(-1, 1, len(kinds)), rng.uniform(0.2, 2, len(kinds))
    limits = [
        (m - h, m + h) if rng.random() < 0.85 else None
        for m, h in zip(middles, halves, strict=True)
    ]
    return text, Arm.from_chain(text, limits if limited else None, rng.uniform(-1, 1, 3))


def random_values(rng, arm, on_limits=0.0):
    lower, upper = np.array([limit or (-3, 3) for limit in arm.limits]).T
    stops = np.where(rng.random(len(arm)) < 0.5, lower, upper)
    return np.where(rng.random(len(arm)) < on_limits, stops, rng.uniform(lower, upper))


def is_allowed(text, arm, values):
    return all(
        limit[0] <= value <= limit[1] if limit else slide or -np.pi <= value < np.pi
        for value, limit, slide in zip(values, arm.limits, slides(text), strict=True)
    )
