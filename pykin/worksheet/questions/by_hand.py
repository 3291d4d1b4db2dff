"""Questions that are answered by posing the arm. An answer's values are the joints', in radians."""

from itertools import product
from math import dist, pi, radians

from pykin.formats.numbers import read_number
from pykin.ik.result import solution_in
from pykin.kinematics.distances import smallest_gap
from pykin.kinematics.forward import forward
from pykin.model.angles import Angles, clamp, wrap
from pykin.model.arm import Arm, ranges_of
from pykin.model.errors import PykinError
from pykin.model.text import angle_text, angles_in, length_text
from pykin.scene.defaults import resting_pose, start_pose
from pykin.scene.model import Scene
from pykin.worksheet.model import Task
from pykin.worksheet.questions.at_a_pose import least_speed
from pykin.worksheet.questions.for_a_target import ForATarget
from pykin.worksheet.questions.question import Question, Sketch, Values, Verdict, need_few_joints
from pykin.worksheet.questions.settling import printable

# How well a hand must aim: in the arm's sizes, and for the heading.
MISS, TURN = 0.02, radians(3)
SINGULAR = 0.015  # In sizes. For two links, that is about 3° from straight.


class ByHand(Question):
    @property
    def start(self) -> Angles:
        """The pose that the student begins with, which is never an answer."""
        own, lean = self.step.scene, resting_pose(self.scene)
        poses = [own.start, () if own.target else own.angles, start_pose(self.scene), lean]
        poses += [tuple(map(clamp, (it + turn for it in lean), self.arm.stops)) for turn in (1, -2)]
        wrong = (it for it in poses if it and not self.judge(printable(self.scene, it)).right)
        return printable(self.scene, next(wrong, lean))

    def judge(self, pose: Angles) -> Verdict:
        raise NotImplementedError

    def pose_in(self, values: Values) -> Angles:
        pose = tuple(map(read_number, values))
        if len(pose) != len(self.arm) or max(map(abs, pose)) > 1e12:
            raise PykinError("That is no pose of this arm.")
        return tuple(map(clamp, pose, self.arm.stops, pose))

    def mark(self, values: Values, units: str) -> Verdict:
        with angles_in(units):
            return self.judge(self.pose_in(values))

    def sketch(self, values: Values, units: str) -> Sketch:
        return Sketch(poses=[self.pose_in(values)])


class Reach(ForATarget, ByHand):
    def __init__(self, step: Task, scene: Scene) -> None:
        need_few_joints(scene.arm)
        super().__init__(step, scene)
        if not self.result.ok:
            raise PykinError(f"no pose reaches its target. {self.result.reason}")
        how = [
            f", {step.branch}" if step.branch else "",
            "" if scene.heading is None else ", with its heading",
        ]
        self.prompt = f"Move the joints until the tip is on the target{''.join(how)}."

    def judge(self, pose: Angles) -> Verdict:
        scene, tip = self.scene, forward(self.arm, pose)
        miss = dist(tip[:2], scene.target[:2])
        if miss > MISS * self.arm.size:
            return Verdict(
                False, f"The tip misses the target by {length_text(miss, self.arm.size)}."
            )
        if scene.heading is not None and (turn := abs(wrap(tip.angle - scene.heading))) > TURN:
            return Verdict(
                False, f"The tip is there, but its heading is {angle_text(turn)} off.", "heading"
            )
        if scene.obstacles and smallest_gap(self.arm, pose, scene.obstacles).distance <= 0:
            return Verdict(False, "The tip is there, but a link touches an obstacle.", "blocked")
        if not self._is_wanted(solution_in(self.arm, pose)):
            return Verdict(False, "The tip is there, but in the other branch.", "other-branch")
        return Verdict(True)


class Singular(ByHand):
    prompt = "Move the joints into a singular pose, where the tip loses a direction of motion."

    def __init__(self, step: Task, scene: Scene) -> None:
        need_few_joints(scene.arm)
        pose = _most_singular(scene.arm)
        if least_speed(scene.arm, pose) >= SINGULAR:
            raise PykinError("its arm has no singular pose to find.")
        worked = scene._replace(lesson="velocity", given="rates", obstacles=())
        super().__init__(step, worked._replace(target=(), angles=pose))
        if self.judge(self.start).right:
            raise PykinError("its arm is nearly singular in every pose.")

    def judge(self, pose: Angles) -> Verdict:
        if least_speed(self.arm, pose) < SINGULAR:
            return Verdict(True)
        return Verdict(False, "Here the joints can still move the tip in every direction.")


def _most_singular(arm: Arm) -> Angles:
    """Search joint by joint, on ever finer grids. The first joint makes no difference."""
    ranges = ranges_of(arm)
    found = []
    for first in 0.0, pi / 2, pi:
        pose = [clamp(first if i else 0.5, stop) for i, stop in enumerate(arm.stops)]
        for width, joint in product((1, 1, 1 / 20, 1 / 400), range(1, len(arm))):
            low, high = ranges[joint]
            grid = (
                pose[joint] + width * (high - low) * k / 24 for k in sorted(range(-24, 25), key=abs)
            )
            tried = ([*pose[:joint], min(max(it, low), high), *pose[joint + 1 :]] for it in grid)
            pose = min(tried, key=lambda it: round(least_speed(arm, it), 9))
        found.append(tuple(pose))
    return min(found, key=lambda it: round(least_speed(arm, it), 3))
