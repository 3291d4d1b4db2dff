"""Questions that the scene does not answer: a choice, and an exercise in code."""

from pykin.model.errors import PykinError
from pykin.scene.model import Scene
from pykin.teach.exercises import EXERCISES
from pykin.worksheet.model import MOST_TRIES, Task
from pykin.worksheet.questions.question import Question, Values, Verdict


class Choice(Question):
    """An answer's one value is the number of a choice, in the teacher's order and from 1."""

    tries = 1

    def __init__(self, step: Task, scene: Scene) -> None:
        super().__init__(step, scene)
        self.order = list(range(len(step.choices)))

    def mark(self, values: Values, units: str) -> Verdict:
        if len(values) != 1 or values[0] not in [str(i + 1) for i in self.order]:
            raise PykinError("Pick one of the choices.")
        return Verdict(int(values[0]) == self.step.answer + 1)


class Code(Question):
    """An answer's one value is the code. It never runs here, so its verdict comes with it."""

    tries = MOST_TRIES

    def __init__(self, step: Task, scene: Scene) -> None:
        if scene.exercise not in EXERCISES:
            raise PykinError(f"its scene needs an exercise: one of {', '.join(EXERCISES)}.")
        super().__init__(step, scene._replace(lesson="practice"))

    def mark(self, values: Values, units: str) -> Verdict:
        raise PykinError("Code is checked in its editor.")
