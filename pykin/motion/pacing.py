"""The quickest way along a curve in joint space, within limits on speed and acceleration.

The curve is cut into cells. With x the square of the parameter's speed and u its acceleration, a
joint accelerates by slope u + bend x, which is linear in both. One pass backwards finds the most
that x can be and still brake in time, and one forwards goes as fast as that allows.
"""

from collections.abc import Generator, Sequence
from math import ceil, inf, sqrt
from operator import truediv
from typing import NamedTuple

from pykin.motion.splines import Piece
from pykin.motion.trajectory import Stride

CELLS, FEWEST = 1000, 16  # For the whole curve, and for each piece of it.
MARGIN = 1.0005

Line = tuple[float, float]  # u is within `room` of -`lean` x.


class _Cell(NamedTuple):
    piece: Piece
    start: float
    end: float
    lines: list[Line]
    most: float  # What x can be at its start, braking aside.

    @property
    def length(self) -> float:
        return (self.end - self.start) * self.piece.length


def paced(
    pieces: Sequence[Piece], speeds: Sequence[float], gains: Sequence[float]
) -> Generator[None, None, tuple[list[Stride], float]]:
    """Return the motion's strides, and by what factor to slow it so that no limit is passed."""
    cells, longest = [], min(sum(piece.length for piece in pieces) / CELLS, 0.05)
    for piece in pieces:
        count = max(FEWEST, ceil(piece.length / longest))
        for k in range(count):
            cells.append(_cell(piece, k / count, (k + 1) / count, speeds, gains))
            yield
    squares = [0.0] * (len(cells) + 1)
    for i in reversed(range(1, len(cells))):
        squares[i] = _able_to_brake(cells[i], squares[i + 1])
        yield
    for i, cell in enumerate(cells):
        gain = min((room - lean * squares[i] for room, lean in cell.lines), default=inf)
        squares[i + 1] = min(
            squares[i + 1], max(squares[i] + 2 * cell.length * gain, squares[i] / 1e6)
        )
        yield
    means = [(squares[i + 1] - squares[i]) / (2 * cell.length) for i, cell in enumerate(cells)]
    strides, slowing = [], 1.0
    for i, cell in enumerate(cells):
        ends = sqrt(squares[i]), sqrt(squares[i + 1])
        stride = _stride(cell, *ends, _change(cells, means, i))
        if (excess := _excess(stride, speeds, gains)) > MARGIN**4:
            stride = _stride(cell, *ends, 0.0)
            excess = _excess(stride, speeds, gains)
        strides.append(stride)
        slowing = max(slowing, excess)
        yield
    return strides, slowing * MARGIN


def _cell(
    piece: Piece, start: float, end: float, speeds: Sequence[float], gains: Sequence[float]
) -> _Cell:
    """The limits hold at both ends. At the far one, x has grown by 2 u times the length."""
    length, lines, most = (end - start) * piece.length, [], 1e100
    for u, way in (start, 0.0), (end, 2 * length):
        slopes = piece.slopes(u)
        steepest = max(abs(slope) / gain for slope, gain in zip(slopes, gains, strict=True)) or 1.0
        for slope, bend, speed, gain in zip(slopes, piece.bends(u), speeds, gains, strict=True):
            if abs(share := slope + way * bend) > 1e-12:
                lines.append((gain / abs(share), bend / share))
            if abs(slope) > 1e-25 and not way:
                most = min(most, (speed / slope) ** 2)
            if abs(bend) > 1e-25:
                # Where a joint turns back, u can do nothing for it. Keep a little clear of that
                # bound, or u would chatter there.
                most = min(most, gain / abs(bend) * (0.999 + 100 * (slope / gain / steepest) ** 2))
    return _Cell(piece, start, end, lines, most)


def _able_to_brake(cell: _Cell, after: float) -> float:
    """Return the most that x can be at a cell's start, if it is to be at most `after` at its end.

    Some u must lie above one set of lines and below another. While the highest of those passes the
    lowest of these, go back to where the two cross.
    """
    slope, x = 1 / (2 * cell.length), cell.most
    ceilings = [*cell.lines, (after * slope, slope)]
    floors = [*((-room, lean) for room, lean in cell.lines), (0.0, slope)]
    for _ in range(20):
        top, down = min(ceilings, key=lambda line: line[0] - line[1] * x)
        bottom, up = max(floors, key=lambda line: line[0] - line[1] * x)
        if down <= up or (crossing := (top - bottom) / (down - up)) >= x:
            break
        x = crossing
    return x


def _change(cells: Sequence[_Cell], means: Sequence[float], i: int) -> float:
    """By how much u should rise across a cell, so as to meet its neighbours'. Not at a switch."""
    rises = [
        (means[k + 1] - means[k]) * 2 * cells[i].length / (cells[k].length + cells[k + 1].length)
        for k in (i - 1, i)
        if 0 <= k < len(cells) - 1
    ]
    least, most = min(rises, key=abs), max(rises, key=abs)
    return (least + most) / 2 if abs(most) < 3 * abs(least) else least


def _stride(cell: _Cell, entering: float, leaving: float, change: float) -> Stride:
    mean = (entering + leaving) / 2
    change = change if abs(change) * cell.length < mean * mean else 0.0
    time = 2 * cell.length / (mean + sqrt(mean * mean - change * cell.length / 3))
    gain = (leaving - entering) / time - change / 2
    return Stride(cell.piece, cell.start, entering, gain, change / time, time)


def _excess(stride: Stride, speeds: Sequence[float], gains: Sequence[float]) -> float:
    """By what factor a stride is too quick. Between three looks, a parabola allows for the rest."""
    _, rates, accels = zip(
        *(stride.state(stride.time * share) for share in (0, 0.5, 1)), strict=True
    )

    def peak(states: Sequence[Sequence[float]], limits: Sequence[float]) -> float:
        return max(map(truediv, map(_top, *states), limits), default=0.0)

    return max(peak(rates, speeds), sqrt(peak(accels, gains)))


def _top(a: float, b: float, c: float) -> float:
    bow, rise = a + c - 2 * b, (c - a) / 2
    vertex = b - rise * rise / (2 * bow) if abs(rise) < abs(bow) else b
    return max(abs(a), abs(c), abs(vertex))
