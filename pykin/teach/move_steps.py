"""The duration of a point-to-point move, worked."""

from collections.abc import Iterator, Sequence
from math import degrees

from pykin.model.angles import Angles
from pykin.model.arm import Arm
from pykin.model.text import decimals_for, fixed
from pykin.motion.profiles import PEAKS, need
from pykin.teach.derivation import Equation, Step
from pykin.teach.notation import Notation, decimal, mark

_PEAKS = {"cubic": ("1.5", "6"), "quintic": ("1.875", "5.774")}
_NOTES = {
    "trapezoid": "Full acceleration, perhaps a stretch at full speed, and full braking.",
    "cubic": "The speed is a parabola. It peaks half way, and the acceleration at both ends.",
    "quintic": "The acceleration starts and ends at zero too, so both peaks are higher.",
}


def move_steps(
    arm: Arm,
    distances: Angles,
    speeds: Sequence[float],
    gains: Sequence[float],
    profile: str,
    units: str,
) -> Iterator[Step]:
    """Yield the slowest joint's least time in full, and then that of the whole move."""
    n = Notation(arm, units)
    needs = [need(profile, *joint) for joint in zip(distances, speeds, gains, strict=True)]
    slowest = max(range(len(arm)), key=lambda joint: needs[joint].time)
    in_degrees = n.in_degrees and not arm.slides[slowest]
    given = distances[slowest], speeds[slowest], gains[slowest]
    d, v, a = (_like(value, in_degrees) for value in given)
    time, limit = needs[slowest]
    distance, speed, gain = given
    if profile == "trapezoid":
        equations = [
            Equation(
                "d_0",
                r"\frac{v^2}{a}",
                rf"\frac{{{v}^2}}{{{a}}}",
                _like(speed * speed / gain, in_degrees),
            )
        ]
        note = "Reaching full speed and braking again takes the distance $d_0$. "
        if limit == "speed":
            rule = r"\frac{d}{v} + \frac{v}{a}", rf"\frac{{{d}}}{{{v}}} + \frac{{{v}}}{{{a}}}"
            note += "The move is longer, so the speed limit binds."
        else:
            rule = r"2 \sqrt{\frac{d}{a}}", rf"2 \sqrt{{\frac{{{d}}}{{{a}}}}}"
            note += "The move is no longer, so the acceleration limit binds."
        equations.append(Equation("T", *rule, decimal(time)))
    else:
        (by_speed, by_gain), (top_speed, top_gain) = _PEAKS[profile], PEAKS[profile]
        equations = [
            Equation(
                "T_v",
                rf"\frac{{{by_speed} d}}{{v}}",
                rf"\frac{{{by_speed} \cdot {d}}}{{{v}}}",
                decimal(top_speed * distance / speed),
            ),
            Equation(
                "T_a",
                rf"\sqrt{{\frac{{{by_gain} d}}{{a}}}}",
                rf"\sqrt{{\frac{{{by_gain} \cdot {d}}}{{{a}}}}}",
                decimal((top_gain * distance / gain) ** 0.5),
            ),
        ]
        note = f"Each limit asks for a least time. The longer counts, so the {limit} limit binds."
    title = f"Joint {slowest + 1}, the slowest"
    words = f"{_NOTES[profile]} It goes $d$ = {d}, within $v$ = {v} and $a$ = {a}. {note}"
    yield Step(title, words, tuple(equations), f"j{slowest + 1}")
    times = ", ".join(mark(f"j{i}", decimal(it.time)) for i, it in enumerate(needs[:6], 1))
    whole = Equation("T", "", rf"\max({times})" if 1 < len(arm) <= 6 else "", decimal(time))
    yield Step(
        "All together", "The others slow down to arrive with it. Times are in seconds.", (whole,)
    )


def _like(value: float, in_degrees: bool) -> str:
    """Return a length or an angle to four digits."""
    value = degrees(value) if in_degrees else value
    text = fixed(value, min(decimals_for(value, digits=4), 12))
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
