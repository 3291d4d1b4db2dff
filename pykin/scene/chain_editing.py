"""Changes to a scene's arm that go through its chain."""

from pykin.model.chain import Term, chain_of, plain_chain, read_chain, runs_of
from pykin.model.text import decimals_for
from pykin.scene.changes import replaced
from pykin.scene.fields import FIELDS
from pykin.scene.model import PER_JOINT, Scene
from pykin.scene.reading import with_chain

Runs = list[list[Term]]  # What comes before joint 1, and then each joint with its link.


def lengths_of(scene: Scene) -> list[float]:
    """Return the length that the editor shows for each link: its first fixed move, or zero."""
    return [run[i].value if (i := _first_move(run)) else 0.0 for run in _runs(scene)[1:]]


def with_length(scene: Scene, link: int, length: float) -> Scene:
    runs = _runs(scene)
    run = runs[link + 1]
    if i := _first_move(run):
        run[i] = run[i]._replace(value=length)
    else:
        run.insert(1, Term("tx", length))
    return _rebuilt(scene, runs)


def switched(scene: Scene, joint: int) -> Scene:
    """Turn a slide into a turn or the reverse. Its old values mean nothing, so it gets new ones."""
    runs, decimals = _runs(scene), decimals_for(scene.arm.size, digits=2)
    run, travel = runs[joint + 1], round(scene.arm.size / 2, decimals)
    slides = run[0].kind == "R"
    run[0] = run[0]._replace(kind="tx" if slides else "R")
    if not slides and not _first_move(run):
        run.append(Term("tx", travel))
    limits = replaced(scene.arm.limits, joint, (0.0, travel) if slides else None)
    angles = replaced(scene.angles, joint, round(travel / 2, decimals + 1) if slides else 0.0)
    return _rebuilt(scene, runs)._replace(
        limits=limits if any(limits) else (),
        angles=angles,
        target=(),
        **dict.fromkeys(("joints", "rates", "accels", "start"), ()),  # type: ignore[arg-type]
    )


def with_text(scene: Scene, text: str) -> Scene:
    """Take a typed chain. Values for each joint stay only if the joints are of the same kinds."""
    changed = _rebuilt(scene, runs_of(read_chain(text).terms))
    if changed.slides == scene.slides:
        return changed._replace(joints=())
    target = scene.target if len(changed.lengths) >= 3 else scene.target[:2]
    return changed._replace(target=target, **dict.fromkeys(PER_JOINT, ()))  # type: ignore[arg-type]


def with_link_added(scene: Scene) -> Scene:
    length = abs(lengths_of(scene)[-1]) or round(
        scene.arm.size / 3, decimals_for(scene.arm.size, 2)
    )
    return _rebuilt(scene, [*_runs(scene), [Term("R", 1.0, is_joint=True), Term("tx", length)]])


def without_link(scene: Scene, link: int) -> Scene:
    runs = _runs(scene)
    del runs[link + 1]
    return _rebuilt(scene, runs)


def _runs(scene: Scene) -> Runs:
    return runs_of((read_chain(scene.chain) if scene.chain else plain_chain(scene.lengths)).terms)


def _first_move(run: list[Term]) -> int:
    return next((i for i, term in enumerate(run) if i and term.kind != "R"), 0)


def _rebuilt(scene: Scene, runs: Runs) -> Scene:
    """Through the stored form, which checks it. A plain chain is stored as its lengths."""
    chain = chain_of(term for run in runs for term in run)
    changed = with_chain(scene, FIELDS["chain"].read(str(chain)))
    return changed._replace(chain="") if chain.is_plain else changed
