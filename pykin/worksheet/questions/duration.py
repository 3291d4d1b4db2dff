"""How long a point-to-point move takes."""

from math import inf

from pykin.model.errors import PykinError
from pykin.motion.profiles import PROFILES, move, need
from pykin.scene.defaults import paces, start_pose
from pykin.scene.model import Scene
from pykin.worksheet.entries import Box
from pykin.worksheet.model import Task
from pykin.worksheet.questions.question import Numbers, Sketch, Slips, Values, need_few_joints
from pykin.worksheet.questions.settling import printable, with_a_pose


class Duration(Numbers):
    given = ("start", "angles", "paces")
    sketched = "The dashed arm is where the quickest move is after your time."

    def __init__(self, step: Task, scene: Scene) -> None:
        need_few_joints(scene.arm)
        if scene.path and scene.profile == "none":
            raise PykinError(
                "this question times a move, and not a path. Give its scene a profile."
            )
        profile = "trapezoid" if scene.profile == "none" else scene.profile
        start = start_pose(scene) if scene.start else printable(scene, start_pose(scene))
        scene = with_a_pose(scene)._replace(lesson="paths", profile=profile, start=start)
        super().__init__(step, scene._replace(obstacles=()))
        self.motion = move(self.arm, start, scene.angles, *paces(scene), profile)
        if not self.motion.duration:
            raise PykinError("its move goes nowhere: the start is the pose.")
        distances = [abs(b - a) for a, b in zip(start, scene.angles, strict=True)]
        self.joints = list(zip(distances, *paces(scene), strict=True))
        self.needs = [need(profile, *joint) for joint in self.joints]
        self.right = [self.motion.duration]
        self.boxes = [[Box("$T$", "the duration", self.motion.duration, per="s")]]
        self.prompt = (
            f"Find the least time for this move from rest to rest, by a {profile} profile."
        )

    def slips(self) -> Slips:
        times = [it.time for it in self.needs]
        for time in times:
            yield "one-joint", [time], "That is enough for one joint, but another needs longer."
        yield "added-times", [sum(times)], "The joints move together, so their times do not add."
        steady = max(distance / speed for distance, speed, _ in self.joints)
        yield "no-ramps", [steady], "That is at full speed all the way. Starting takes time too."
        profile = self.scene.profile
        for ignored, other in ("speed", "acceleration"), ("acceleration", "speed"):
            time = max(self._time_by(other, *joint) for joint in self.joints)
            words = f"That formula holds where the {other} limit binds. Does the {ignored} limit?"
            yield "one-limit", [time], words
        for other in PROFILES:
            time = max(need(other, *joint).time for joint in self.joints)
            yield "other-profile", [time], f"That is a {other} move's time, and not a {profile}'s."

    def sketch(self, values: Values, units: str) -> Sketch:
        """Where the quickest move has got to by then."""
        time = min(max(self.read(values, units)[0].value, 0.0), self.motion.duration)
        return Sketch(poses=[self.motion.at(time).angles])

    def character(self) -> object:
        slowest = max(self.needs)
        return self.needs.index(slowest), slowest.limit

    def is_clear(self, margin: float) -> bool:
        slowest, *others = sorted(self.needs, reverse=True)
        return all(other.time < (1 - margin / 20) * slowest.time for other in others)

    def _time_by(self, limit: str, distance: float, speed: float, gain: float) -> float:
        if limit == "acceleration":
            return need(self.scene.profile, distance, inf, gain).time
        if self.scene.profile == "trapezoid":
            return distance / speed + speed / gain
        return need(self.scene.profile, distance, speed, inf).time
