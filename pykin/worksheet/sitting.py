"""One student at one worksheet: their questions, their answers and their score."""

from collections.abc import Sequence
from dataclasses import replace

from pykin.model.errors import PykinError
from pykin.worksheet.hand_in import Attempt, Work, write_work
from pykin.worksheet.model import MOST_TRIES, Task, Worksheet
from pykin.worksheet.questions import KINDS
from pykin.worksheet.questions.question import Question, Verdict
from pykin.worksheet.variants import question_for


class Sitting:
    def __init__(self, sheet: Worksheet, work: Work) -> None:
        self.sheet, self.work = sheet, work
        self._questions: dict[str, Question] = {}
        self._verdicts: dict[tuple[str, Attempt], Verdict] = {}

    @property
    def index(self) -> int:
        return min(self.work.step, len(self.sheet.steps)) - 1

    @property
    def step(self) -> Task:
        return self.sheet.steps[self.index]

    @property
    def asking(self) -> list[Task]:
        return [step for step in self.sheet.steps if step.ask]

    def question(self, step: Task) -> Question:
        if step.key not in self._questions:
            self._questions[step.key] = question_for(step, self.work.student)
        return self._questions[step.key]

    def verdict(self, step: Task) -> Verdict | None:
        """Mark the last answer, if there is one."""
        attempt = self.work.answers.get(step.key)
        if attempt is None or step.ask == "code" or not attempt.values:
            return attempt and Verdict(attempt.passed)
        if (step.key, attempt) not in self._verdicts:
            try:
                verdict = self.question(step).mark(attempt.values, attempt.units)
            except PykinError as error:
                verdict = Verdict(False, str(error))
            self._verdicts[step.key, attempt] = verdict
        return self._verdicts[step.key, attempt]

    def tries_left(self, step: Task) -> int:
        """Return how many more answers count. None do after a right one, or after the solution."""
        attempt, verdict = self.work.answers.get(step.key), self.verdict(step)
        if not step.ask or (attempt and attempt.shown) or (verdict and verdict.right):
            return 0
        allowed = step.tries or KINDS[step.ask].tries
        return (
            MOST_TRIES
            if allowed == MOST_TRIES
            else max(allowed - (attempt.tries if attempt else 0), 0)
        )

    def give(self, values: Sequence[str], units: str, passed: bool = False) -> None:
        """Answer the open step. What cannot be read, or was just marked, is refused at no cost."""
        step, last = self.step, self.work.answers.get(self.step.key)
        if step.ask != "code":
            self.question(step).mark(values, units)
            if last and (last.values, last.units) == (tuple(values), units):
                raise PykinError("That is the answer that was just checked. Change it first.")
        tries = last.tries + 1 if last else 1
        self.work.answers[step.key] = Attempt(tuple(values), units, tries, passed=passed)
        self.work.drafts.pop(step.key, None)

    def is_right(self, step: Task) -> bool:
        verdict = self.verdict(step)
        return verdict is not None and verdict.right

    @property
    def score(self) -> float:
        return sum(step.points for step in self.asking if self.is_right(step))

    @property
    def total(self) -> float:
        return sum(step.points for step in self.asking)

    @property
    def is_complete(self) -> bool:
        if not self.asking:
            return self.step is self.sheet.steps[-1]
        return not any(map(self.tries_left, self.asking))

    def briefly(self, most: int) -> str:
        """Return the work in so many characters. Texts may go, the longest first, but no mark."""
        text = write_work(self.work)
        if len(text) <= most:
            return text
        answered = [step for step in self.asking if step.key in self.work.answers]
        answers = {step.key: self.work.answers[step.key] for step in answered}
        work = replace(self.work, worksheet="", student="", answers=answers, drafts={})
        for step in sorted(answered, key=lambda it: -len(str(answers[it.key].values))):
            if len(write_work(work)) <= most:
                break
            answers[step.key] = answers[step.key]._replace(
                values=(), units="degrees", passed=self.is_right(step)
            )
        return write_work(work)
