"""To draw where an arm with slides reaches, take each slide for a turn about a distant pivot.

The exact region then does the rest. Verdicts never rest on this: they have closed forms.
"""

from pykin.model.angles import Limit
from pykin.model.arm import Arm, ranges_of
from pykin.model.chain import Term, chain_of
from pykin.model.chain_arm import ChainArm, is_bounded

LEVER = 3000  # Times the longest travel. A point then strays by that share of the arm's size.


def with_long_levers(arm: Arm, stretch: float) -> Arm:
    """Return a plain arm whose tip goes almost exactly where this one's does."""
    assert arm.chain
    limits: list[Limit | None] = []
    terms: list[Term] = []
    for term in arm.chain.terms:
        if not term.is_joint or term.kind == "R":
            terms.append(term)
            limits += [arm.limits[len(limits)]] if term.is_joint else []
            continue
        lower, upper = _travel(arm, len(limits), stretch)
        lever, middle = LEVER * (upper - lower or arm.size), (lower + upper) / 2
        across = Term("ty", lever) if term.kind == "tx" else Term("tx", -lever)
        back = across._replace(value=-across.value)
        terms += [Term(term.kind, term.value * middle), across, Term("R", 1.0, True), back]
        limits.append(((lower - middle) / lever, (upper - middle) / lever))
    chain = chain_of(terms)
    lengths = [abs(link.end) for link in chain.links]
    straight = ChainArm(lengths, limits, arm.base, thickness=0.0, chain=chain).straight
    assert straight
    return straight


def _travel(arm: Arm, joint: int, stretch: float) -> Limit:
    lower, upper = ranges_of(arm)[joint]
    more = 0.0 if is_bounded(arm.limits[joint]) else (stretch - 1) * arm.size
    return max(arm.lower[joint], lower - more), min(arm.upper[joint], upper + more)
