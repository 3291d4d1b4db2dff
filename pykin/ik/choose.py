"""Among the allowed solutions, keep those that touch no obstacle and put the best one first."""

from collections.abc import Sequence
from itertools import islice, pairwise
from math import inf

from pykin.ik import reasons
from pykin.ik.along_family import BRISK, HASTY, THOROUGH, Survey
from pykin.ik.family import family_of, spin_stretches
from pykin.ik.goal import Goal
from pykin.ik.objectives import Cost
from pykin.ik.optimum import Effort, Optimiser
from pykin.ik.outcomes import failure, success
from pykin.ik.patience import Patience
from pykin.ik.result import Rejection, Result, Status
from pykin.ik.search import solutions_found, starts
from pykin.kinematics.distances import Clearance, segment_gap, smallest_gap
from pykin.kinematics.forward import bodies
from pykin.model.angles import Angles, travel
from pykin.model.obstacles import Obstacle

# `restarts` is the measure of effort here too. The page allows few, and fewer during a drag.
FEW, MANY = 8, 100
MOST_GROUPS = 50


def choose(
    goal: Goal, result: Result, cost: Cost | None, obstacles: Sequence[Obstacle], patience: Patience
) -> Result:
    """Return `result`, which knows nothing of obstacles and costs, with both taken into account."""
    chooser = _Chooser(goal, cost, obstacles, patience)
    if result.nearest:
        result.nearest = chooser.fail(result.status, result.nearest.angles, "").nearest
        return result
    first = result.solutions[0].angles
    if result.status is Status.SOLVED:
        return chooser.among_few(result)
    if cost is None and chooser.is_free(first):
        return result
    if unavoidable := chooser.unavoidable_contact(first):
        reason = f"Blocked. Every solution {reasons.collision(unavoidable)}."
        return chooser.fail(Status.BLOCKED, first, reason)
    if len(goal.placing) <= 3 and not goal.arm.chain and 0 not in goal.placing:
        return chooser.along_family(first)
    return chooser.in_null_space(first)


class _Chooser:
    def __init__(
        self, goal: Goal, cost: Cost | None, obstacles: Sequence[Obstacle], patience: Patience
    ) -> None:
        self.goal, self.cost, self.obstacles = goal, cost, obstacles
        self.patience, self.restarts = patience, patience.restarts

    def contact(self, angles: Angles) -> Clearance:
        return smallest_gap(self.goal.arm, angles, self.obstacles)

    def is_free(self, angles: Angles) -> bool:
        return self.contact(angles).distance > 0

    def among_few(self, result: Result) -> Result:
        free, rejected = [], list(result.rejected)
        for solution in result.solutions:
            if self.is_free(solution.angles):
                free.append(solution.angles)
            else:
                rejected.append(Rejection(solution, reasons.collision(self.contact(solution[0]))))
        if not free:
            reason = f"Blocked. {reasons.rejections(rejected)}"
            return self.fail(Status.BLOCKED, result.solutions[0].angles, reason, rejected)
        ordered = sorted(free, key=self.cost) if self.cost else free
        return success(self.goal, Status.SOLVED, ordered, "", rejected)

    def along_family(self, first: Angles) -> Result:
        goal = self.goal
        care = THOROUGH if self.restarts > MANY else BRISK if self.restarts > FEW else HASTY
        survey = Survey(goal, self.cost or goal.displacement, self.obstacles, care)
        if len(goal.placing) == 2:
            best = survey.best(spin_stretches(goal), [first])
        else:
            family = family_of(goal)
            best = survey.best(family.stretches, [first, *family.corners])
        if best:
            note = "This is the best of the whole family." if self.cost else ""
            return success(goal, Status.INFINITE, [best.angles], note)
        example = f"The first {reasons.collision(self.contact(first))}."
        if survey.proved_blocked:
            return self.fail(Status.BLOCKED, first, f"Blocked. Every solution collides. {example}")
        reason = f"No free solution was found, though a very narrow gap may hold one. {example}"
        return self.fail(Status.NOT_FOUND, first, reason)

    def in_null_space(self, first: Angles) -> Result:
        pose, free = first, True
        if self.obstacles:
            pose, free = self._find_free(first)
        if not free:
            reason = "No free solution was found, though one may exist. The best "
            reason += f"{reasons.collision(self.contact(pose))}."
            return self.fail(Status.NOT_FOUND, pose, reason)
        if self.cost is None:
            return success(self.goal, Status.INFINITE, [pose])
        pose, is_optimum = Optimiser(self.goal, self.cost, self.obstacles, self._effort()).best(
            pose
        )
        note = "This is a local optimum." if is_optimum else "This is the best that a search found."
        return success(self.goal, Status.INFINITE, [pose], note)

    def _effort(self) -> Effort:
        """A step's work grows with the cube of the groups, so a long arm's joints move together."""
        links = len(self.goal.arm)
        if self.restarts > MANY and links <= MOST_GROUPS:
            return Effort(steps=100 + 6 * links, groups=links)
        if self.restarts > FEW:
            return Effort(steps=min(self.restarts, 8000 // links), groups=12)
        return Effort(steps=2, groups=7)

    def _find_free(self, first: Angles) -> tuple[Angles, bool]:
        """Return a solution that touches no obstacle and True, or the least bad one and False."""

        def overlap(angles: Angles) -> float:
            return -self.contact(angles).distance

        restarts = self.patience.restarts_for(self.goal.arm)
        freeing = Optimiser(self.goal, overlap, (), Effort(min(max(restarts, 2), 25), groups=12))
        best, _ = freeing.run(first, enough=0.0)
        least = overlap(best)
        others = islice(solutions_found(self.goal._replace(near=None)), restarts)
        for attempt, pose in enumerate(others if least >= 0 else ()):
            # A fresh start is far cheaper than working a pose free, so most get only a look.
            tried = pose and (freeing.run(pose, enough=0.0)[0] if attempt % 16 == 15 else pose)
            if tried and (depth := overlap(tried)) < least:
                best, least = tried, depth
            if least < 0:
                break
        return best, least < 0

    def unavoidable_contact(self, solution: Angles) -> Clearance | None:
        """The base, the tip and a link fixed by the heading are the same in every solution."""
        arm, lines = self.goal.arm, bodies(self.goal.arm, solution)
        base, tip = lines[0][0], (self.goal.x, self.goal.y)
        fixed = [(1, (base, base)), (len(arm), (tip, tip))]
        if self.goal.heading is not None:
            rigid = lines[-1][arm.slides[-1] :]
            fixed += [(len(arm), ends) for ends in pairwise(rigid)]
        for number, obstacle in enumerate(self.obstacles, 1):
            for link, ends in fixed:
                gap = segment_gap(*ends, obstacle) - arm.thickness / 2
                if gap <= 0:
                    return Clearance(gap, link, number)
        return None

    def fail(
        self, status: Status, wanted: Angles, reason: str, rejected: Sequence[Rejection] = ()
    ) -> Result:
        nearest = wanted if self.is_free(wanted) else self._nearest_free(wanted)
        return failure(self.goal, status, nearest, reason, rejected)

    def _nearest_free(self, wanted: Angles) -> Angles:
        """Move from free poses towards the wanted one until each touches, and keep the closest."""
        goal = self.goal
        tries = [*islice(starts(goal), min(self.restarts, 40))]
        tries += [(start[0] + 2.0 * goal.arm.units[0], *start[1:]) for start in tries[:FEW]]
        poses = [goal.clamped(start) for start in ([goal.near] if goal.near else []) + tries]
        best, least = wanted, inf
        for pose in islice(filter(self.is_free, poses), 8 if self.restarts > FEW else 1):
            for _ in range(12 if self.restarts > FEW else 6):
                turns = travel(pose, wanted, goal.arm.stops)
                for share in 0.5, 0.15, 0.04:
                    trial = goal.clamped([q + share * t for q, t in zip(pose, turns, strict=True)])
                    if self.is_free(trial):
                        pose = trial
                        break
                else:
                    break
            if (miss := goal.miss(pose)) < least:
                best, least = pose, miss
        return best
