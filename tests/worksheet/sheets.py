"""Worksheets for tests, and right answers that owe nothing to pykin's solver."""

import cmath
import re
from math import acos, atan2, cos, degrees, hypot, sin
from pathlib import Path

from pykin.worksheet.file import read_worksheet
from pykin.worksheet.variants import question_for

FIXTURES = Path(__file__).parent.parent / "fixtures"
EVERY_FIELD = FIXTURES / "worksheet-v1.toml"


def sheet_text(ask, scene, more=""):
    return f'[[step]]\ntext = "Go."\nask = "{ask}"\nscene = "{scene}"\n{more}\n'


def question(ask, scene, more="", student=""):
    return question_for(read_worksheet(sheet_text(ask, scene, more)).steps[0], student)


def both_branches(l1, l2, x, y):
    """In degrees, elbow-down first."""
    bend = acos((hypot(x, y) ** 2 - l1**2 - l2**2) / (2 * l1 * l2))
    return [
        degrees(it)
        for q2 in (bend, -bend)
        for it in (atan2(y, x) - atan2(l2 * sin(q2), l1 + l2 * cos(q2)), q2)
    ]


def tip_of(lengths, angles):
    tip = sum(cmath.rect(it, sum(angles[: i + 1])) for i, it in enumerate(lengths))
    return tip.real, tip.imag


def printed_numbers(text):
    """The numbers of a question, as a student reads them."""
    return [float(it.replace("−", "-")) for it in re.findall(r"= (−?[\d.]+)", text)]
