"""Each student's own numbers.

Hand-ins are marked against these, so the draws and their order are part of that format.
"""

import unicodedata
from cmath import rect
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from math import copysign, dist, floor, hypot, log10, pi, radians
from random import Random

from pykin.model.angles import Angles, clamp, wrap
from pykin.model.chain import Term, chain_of, read_chain
from pykin.model.errors import PykinError
from pykin.model.obstacles import Circle, Polygon
from pykin.model.pose import Pose
from pykin.scene.model import Scene
from pykin.scene.reading import with_chain
from pykin.worksheet.model import Task
from pykin.worksheet.questions import KINDS
from pykin.worksheet.questions.question import MOST_JOINTS, Question
from pykin.worksheet.questions.teachers_own import Choice

DRAWS = 120
SCALES = (0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def question_for(step: Task, student: str) -> Question:
    """Return the step's question for a student. Without a name, it is the teacher's own."""
    original = KINDS[step.ask](step, step.scene)
    if not step.vary or not student.strip():
        return original
    draw = Random(f"{identity(student)} {step.key}").random  # Python keeps only this one stable.
    if isinstance(original, Choice):
        original.order.sort(key=lambda _: draw())
        return original
    # A borderline scene stays one only if it keeps its shape. So does one that finds no other.
    changes = [_redrawn] * DRAWS if original.is_clear(0.1) else []
    for change in [*changes, *[_similar] * 8]:
        with suppress(PykinError):
            variant = KINDS[step.ask](step, change(original.scene, draw))
            is_alike = variant.character() == original.character()
            if is_alike and (change is _similar or variant.is_clear(1)):
                return variant
    return KINDS[step.ask](step, _scaled(original.scene, _pick(SCALES, draw)))


def identity(student: str) -> str:
    """Return a name or an id in the form that counts.

    >>> identity(" Ada  LOVELACE")
    'ada lovelace'
    """
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


Draw = Callable[[], float]


def _redrawn(scene: Scene, draw: Draw) -> Scene:
    """Other lengths, and other round numbers near the teacher's."""
    size, slides = scene.arm.size, scene.slides
    # An endless slide may be used far beyond the arm's size.
    used = [abs(it) for it, slid in zip(scene.angles, slides, strict=False) if slid]
    used += [dist(scene.target[:2], scene.arm.foot[:2])] if scene.target and any(slides) else []
    span = max([size, *used])
    grain = _grain(span)
    turn_grain = 0.05 if scene.units == "radians" else radians(5)

    def near(value: float, spread: float, unit: float) -> float:
        return _on_grid(value + spread * (2 * draw() - 1), unit)

    def angle(value: float) -> float:
        moved = round((value + 0.55 * (2 * draw() - 1)) / turn_grain)
        return _neat(moved * turn_grain) if scene.units == "radians" else radians(5 * moved)

    def pose(values: Angles) -> Angles:
        pairs = enumerate(zip(values, slides, strict=False))
        return tuple(
            near(it, span / 4, grain) if slid else angle(it) if it or not i else 0.0
            for i, (it, slid) in pairs
        )

    def vector(values: tuple[float, ...]) -> tuple[float, ...]:
        unit = _grain(hypot(*values[:2]) or 1.0)
        return (
            *(near(it, 0.4 * abs(it), unit) for it in values[:2]),
            *(it and angle(it) for it in values[2:]),
        )

    if len(slides) <= MOST_JOINTS and not scene.obstacles:
        old = sorted({abs(it) for it in _lengths(scene)})
        new = [near(it, it / 4, min(grain, 10 * _grain(it) / 2)) for it in old]
        if any(a >= b for a, b in pairwise([0.0, *new])):
            raise PykinError("The lengths have changed their order.")
        scene = _with_lengths(scene, lambda it: copysign(new[old.index(abs(it))], it))
    target: tuple[float, ...] = ()
    if scene.target:
        foot = complex(*scene.arm.foot[:2])
        stretch = rect(scene.arm.size / size * (0.8 + 0.4 * draw()), 0.6 * (2 * draw() - 1))
        spot = foot + (complex(*scene.target[:2]) - foot) * stretch
        target = (
            _on_grid(spot.real, grain),
            _on_grid(spot.imag, grain),
            *map(angle, scene.target[2:]),
        )
    start = pose(scene.start)
    return scene._replace(
        target=target,
        angles=() if target else pose(scene.angles),
        start=tuple(map(clamp, start, scene.arm.stops, start)),
        velocity=vector(scene.velocity),
        force=vector(scene.force),
        view=(),
    )


def _similar(scene: Scene, draw: Draw) -> Scene:
    """The same shape, at another size and turned by a round angle."""
    scene, quarters = _scaled(scene, _pick(SCALES, draw)), int(4 * draw())
    if scene.target:
        foot = complex(*scene.arm.foot[:2])
        spot = foot + (complex(*scene.target[:2]) - foot) * 1j**quarters
        headings = (wrap(it + quarters * pi / 2) for it in scene.target[2:])
        return scene._replace(target=(_neat(spot.real), _neat(spot.imag), *headings), angles=())
    if scene.slides[0] or not scene.angles:
        return scene
    turn = int(13 * draw()) - 6
    first = scene.angles[0] + (turn / 4 if scene.units == "radians" else radians(15 * turn))
    return scene._replace(angles=(first, *scene.angles[1:]))


def _scaled(scene: Scene, factor: float) -> Scene:
    def times(values: Sequence[float]) -> tuple[float, ...]:
        return tuple(_neat(factor * it) for it in values)

    def placed(values: Sequence[float]) -> tuple[float, ...]:
        return (*times(values[:2]), *values[2:])

    def joints(values: Sequence[float]) -> Angles:
        return tuple(
            times([it])[0] if slid else it for it, slid in zip(values, scene.slides, strict=False)
        )

    limits = zip(scene.limits, scene.slides, strict=False)
    return _with_lengths(scene, lambda it: times([it])[0])._replace(
        limits=tuple((times(it)[0], times(it)[1]) if it and slid else it for it, slid in limits),
        base=Pose(*placed(scene.base)),
        thickness=times([scene.thickness])[0],
        target=placed(scene.target),
        angles=joints(scene.angles),
        start=joints(scene.start),
        obstacles=tuple(
            Circle(*times([it.x, it.y, it.radius]))
            if isinstance(it, Circle)
            else Polygon(map(times, it.corners))
            for it in scene.obstacles
        ),
        view=(),
    )


def _is_length(term: Term) -> bool:
    return term.kind != "R" and not term.is_joint and term.value != 0


def _lengths(scene: Scene) -> Sequence[float]:
    if not scene.chain:
        return scene.lengths
    return [term.value for term in read_chain(scene.chain).terms if _is_length(term)]


def _with_lengths(scene: Scene, change: Callable[[float], float]) -> Scene:
    if not scene.chain:
        return scene._replace(lengths=tuple(map(change, scene.lengths)))
    terms = read_chain(scene.chain).terms
    changed = (it._replace(value=change(it.value)) if _is_length(it) else it for it in terms)
    return with_chain(scene, str(chain_of(changed)))


def _pick(options: Sequence[float], draw: Draw) -> float:
    return options[int(len(options) * draw())]


def _grain(size: float) -> float:
    """The step of numbers with two digits, of this size."""
    return 10.0 ** (floor(log10(size) + 1e-9) - 1)


def _on_grid(value: float, grain: float) -> float:
    return _neat(round(value / grain) * grain)


def _neat(value: float) -> float:
    return float(f"{value:.13g}") + 0.0
