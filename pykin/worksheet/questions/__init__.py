"""The kinds of question, by the word that a step's `ask` has."""

from pykin.worksheet.questions.at_a_pose import Jacobian, Rates, Tip, Torques
from pykin.worksheet.questions.by_hand import Reach, Singular
from pykin.worksheet.questions.duration import Duration
from pykin.worksheet.questions.for_a_target import Count, Solutions
from pykin.worksheet.questions.question import Question
from pykin.worksheet.questions.teachers_own import Choice, Code

KINDS: dict[str, type[Question]] = {
    "tip": Tip,
    "solutions": Solutions,
    "count": Count,
    "jacobian": Jacobian,
    "rates": Rates,
    "torques": Torques,
    "duration": Duration,
    "reach": Reach,
    "singular": Singular,
    "choice": Choice,
    "code": Code,
}
