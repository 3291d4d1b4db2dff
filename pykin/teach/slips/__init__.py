"""Naming a student's slip by what their function does. None of this reads its source.

A solution is a few stages, such as the wrist, q2, q1 and q3. Each stage has its right formula and
some wrong ones. The slips named are those of the plainest mix that gives the student's numbers in
every case, so one that is not there is not named.
"""

from pykin.teach.slips.advice import ADVICE
from pykin.teach.slips.diagnosis import diagnose

__all__ = ["ADVICE", "diagnose"]
