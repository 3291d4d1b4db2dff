"""Forward kinematics, worked: carry the tip from the last frame back to the world."""

from collections.abc import Iterable
from itertools import accumulate
from math import cos, sin

from pykin.kinematics.forward import frames, walk
from pykin.model.angles import Angles
from pykin.model.arm import Arm, joint_values
from pykin.model.pose import Pose
from pykin.teach.derivation import Derivation, Equation, Step
from pykin.teach.jacobian_steps import formula_step
from pykin.teach.notation import Notation, column, decimal, link, mark, matrix, q, term
from pykin.teach.symbolic_arm import fits, parts_of, place_after
from pykin.teach.symbols import angle_latex

SPELLED_OUT = 3  # Formulas for longer arms are written as sums.


def explain_forward(arm: Arm, angles: Iterable[float], *, units: str = "degrees") -> Derivation:
    """Return the steps from joint angles (in radians) to the tip's pose.

    >>> print(explain_forward(Arm([1, 1]), [0, 0]).steps[0].text())
    Frame 2 sits on joint 2 and turns with link 2. The tip is on its x axis.
      X2 = [l2; 0]
         = [1.000; 0.000]
    """
    working = working_for(arm, joint_values(arm, angles), units)
    carrying = map(working.carry, range(working.carries + 1))
    return Derivation((*carrying, working.composition(), working.formula()))


def working_for(arm: Arm, angles: Angles, units: str) -> "ForwardWorking":
    return (ChainWorking if arm.chain else ForwardWorking)(arm, angles, units)


class ForwardWorking:
    """The steps one at a time, since a page shows only a few of a long arm's."""

    def __init__(self, arm: Arm, angles: Angles, units: str) -> None:
        self.arm, self.angles, self.n = arm, angles, Notation(arm, units)
        self.moved = any(arm.base)
        self.carries = len(arm) + self.moved
        *self.frames, self.tip = frames(arm, angles)

    def frame_after(self, carries: int) -> tuple[Pose, str]:
        """Return the frame that holds the tip's coordinates after so many steps, and its colour."""
        number = len(self.arm) - carries
        if number > 0:
            return self.frames[number - 1], f"j{number}"
        return (self.arm.base, "base") if number == 0 and self.moved else (Pose(), "world")

    def tip_after(self, carries: int) -> tuple[float, float]:
        x, y, angle = self.frame_after(carries)[0]
        dx, dy, c, s = self.tip.x - x, self.tip.y - y, cos(angle), sin(angle)
        return c * dx + s * dy, c * dy - s * dx

    def carry(self, carries: int) -> Step:
        """Return the step that leads to `frame_after(carries)`."""
        n, i = self.n, len(self.arm) - carries + 1
        colour = self.frame_after(carries)[1]
        result = n.point(self.tip_after(carries), colour)
        if carries == 0:
            i -= 1
            place, note = self._tip_in_last_frame()
            return Step(
                f"The tip in frame {i}", note, (Equation(f"X_{{{i}}}", place, "", result),), colour
            )
        if i > 0:
            step, turn, shift, note = self._link_step(i)
            inner, outer = str(i), str(i - 1)
            title = f"From frame {i} to {'the world' if colour == 'world' else f'frame {i - 1}'}"
        else:
            step, turn, shift = self.arm.base, r"\theta", column(["x_0", "y_0"])
            inner, outer = "0", "W"
            title, note = "From the base to the world", "The base is a frame like any other."
        pair = outer + ("," if len(inner) > 1 else "") + inner
        turning, moving = _rotation(step, f"j{i}"), n.point(step[:2], f"j{i - 1}" if i > 1 else "")
        before = n.point(self.tip_after(carries - 1))
        rotation = matrix([[rf"\cos {turn}", rf"-\sin {turn}"], [rf"\sin {turn}", rf"\cos {turn}"]])
        equations = (
            Equation(f"R_{{{pair}}}", rotation, "", turning),
            Equation(f"T_{{{pair}}}", shift, "", moving),
            Equation(
                f"X_{{{outer}}}",
                f"R_{{{pair}}} X_{{{inner}}} + T_{{{pair}}}",
                f"{turning}{before} + {moving}",
                result,
            ),
        )
        return Step(title, note, equations, colour)

    def _tip_in_last_frame(self) -> tuple[str, str]:
        i = len(self.arm)
        note = f"Frame {i} sits on joint {i} and turns with link {i}. The tip is on its $x$ axis."
        return column([link(i), "0"]), note

    def _link_step(self, i: int) -> tuple[Pose, str, str, str]:
        """Frame i as frame i - 1 sees it, its angle and its origin in symbols, and a note."""
        step = Pose(self.arm.lengths[i - 2] if i > 1 else 0.0, 0.0, self.angles[i - 1])
        note = f"Turn by $q_{{{i}}}$, then move out along link {i - 1}."
        note = note if i > 1 else "Turn by $q_1$. Frames 1 and 0 share their origin."
        return step, q(i), column([link(i - 1) if i > 1 else "0", "0"]), note

    def composition(self) -> Step:
        """The last link's frame as one R and one T, seen from the base."""
        n, last = self.n, len(self.arm)
        if last == 1:
            return Step("Composition", "With one link there is nothing to compose.")
        before, whole = (self.arm.base.inverse() @ frame for frame in self.frames[-2:])
        comma = "," if last > 9 else ""
        to_before, step, to_last = (
            f"0{comma}{last - 1}",
            f"{last - 1}{comma}{last}",
            f"0{comma}{last}",
        )
        own = self._link_step(last)[0]
        turned = walk(self.arm, self.angles)[1][-3] - self.arm.base.angle
        shift, last_turn = n.point(own[:2], f"j{last - 1}"), term(n.angle(own.angle, f"j{last}"))
        equations = (
            Equation(
                f"R_{{{to_last}}}",
                f"R_{{{to_before}}} R_{{{step}}}",
                f"R({n.angle(turned)} + {last_turn})",
                _rotation(whole),
            ),
            Equation(
                f"T_{{{to_last}}}",
                f"R_{{{to_before}}} T_{{{step}}} + T_{{{to_before}}}",
                f"{_rotation(before)}{shift} + {n.point(before[:2])}",
                n.point(whole[:2]),
            ),
        )
        note = "Two steps make one: the turns add up, and the first turn swings the second move."
        return Step("Composition", note, equations)

    def formula(self) -> Step:
        n, arm = self.n, self.arm
        joints = range(1, len(arm) + 1)
        start = [r"\theta"] if arm.base.angle else []
        _, *headings = accumulate(self.angles, initial=arm.base.angle)
        equations = []
        for name, function, origin, value in (
            ("x", cos, arm.base.x, self.tip.x),
            ("y", sin, arm.base.y, self.tip.y),
        ):
            f = "\\" + function.__name__
            if len(arm) <= SPELLED_OUT:
                symbols = [
                    f"{link(i)} {f}({' + '.join([*start, *map(q, joints[:i])])})" for i in joints
                ]
                numbers = [
                    rf"{n.length(length, f'j{i}')} \cdot {f}({n.angle(heading)})"
                    for i, length, heading in zip(joints, arm.lengths, headings, strict=True)
                ]
            else:
                inside = " + ".join([*start, r"q_1 + \cdots + q_i"])
                symbols = [rf"\sum_{{i=1}}^{{N}} l_i {f}({inside})"]
                parts = zip(joints, arm.lengths, headings, strict=True)
                numbers = [term(n.length(size * function(to), f"j{i}")) for i, size, to in parts]
            if origin:
                symbols, numbers = [f"{name}_0", *symbols], [n.length(origin), *numbers]
            worked = " + ".join(numbers) if len(arm) <= 6 else ""
            result = n.length(value, "target")
            equations.append(Equation(mark("target", name), " + ".join(symbols), worked, result))
        turns = [*map(q, joints)] if len(arm) <= SPELLED_OUT else [r"q_1 + \cdots + q_N"]
        sizes = [n.angle(arm.base.angle)] * len(start)
        sizes += [term(n.angle(angle, f"j{i}")) for i, angle in enumerate(self.angles, 1)]
        heading = Equation(
            mark("heading", r"\varphi"),
            " + ".join([*start, *turns]),
            " + ".join(sizes) if 1 < len(sizes) <= 6 else "",
            n.angle(headings[-1], "heading"),
        )
        note = "Multiplied out, each link adds its length along the sum of the angles up to it."
        return Step("The closed formula", note, (*equations, heading), "target")


class ChainWorking(ForwardWorking):
    """The same steps for a chain, whose frames may be set off, turned or on a slide."""

    def __init__(self, arm: Arm, angles: Angles, units: str) -> None:
        super().__init__(arm, angles, units)
        self.parts = parts_of(arm)
        self.starts = [0, *(i + 1 for i, it in enumerate(self.parts) if it.term.is_joint)]

    def _tip_in_last_frame(self) -> tuple[str, str]:
        i, place = len(self.arm), place_after(self.parts[self.starts[-1] :])
        note = f"Frame {i} sits on joint {i} and moves with link {i}, so in it the tip never moves."
        return column([place.x.latex(), place.y.latex()]), note

    def _link_step(self, i: int) -> tuple[Pose, str, str, str]:
        place = place_after(self.parts[self.starts[i - 1] : self.starts[i]])
        step = [self.arm.base, *self.frames][i - 1].inverse() @ self.frames[i - 1]
        turn = angle_latex(place.heading)
        turn = f"({turn})" if " " in turn or "-" in turn else turn
        note = f"$q_{{{i}}}$ turns frame {i}, so it is in $R$. Its origin stays put."
        if self.arm.slides[i - 1]:
            note = f"$q_{{{i}}}$ slides frame {i} along its rail, so it is in $T$. Nothing turns."
        return step, turn, column([place.x.latex(), place.y.latex()]), note

    def formula(self) -> Step:
        n, seen = self.n, self.arm.base.inverse() @ self.tip
        results = *(n.length(value, "target") for value in seen[:2]), n.angle(seen.angle, "heading")
        if not fits(self.arm):
            names = mark("target", "x"), mark("target", "y"), mark("heading", r"\varphi")
            equations = tuple(map(Equation, names, ("", "", ""), ("", "", ""), results))
            return Step(
                "The tip", "All the steps together, seen from the base.", equations, "target"
            )
        step = formula_step(self.arm)
        pairs = zip(step.equations, results, strict=True)
        equations = tuple(equation._replace(result=result) for equation, result in pairs)
        return step._replace(title="The closed formula", equations=equations)


def _rotation(pose: Pose, quantity: str = "") -> str:
    return matrix([mark(quantity, decimal(entry)) for entry in row] for row in pose.rotation)
