"""Ten times the job should take ten times the time and memory, give or take a half for caches."""

from collections.abc import Callable, Iterator
from functools import partial
from math import cos, sin

from benchmarks.arrays import peak_memory
from benchmarks.measure import Row, duration, interleaved
from pykin import Arm, Circle, inverse
from pykin.formats import read_points, read_urdf, write_urdf
from pykin.motion import follow, schedule
from pykin.scene.file import read_scene, write_scene
from pykin.scene.link import read_link, write_link
from pykin.scene.model import PathShape, Scene

ARM = Arm([1, 0.8])

Work = Callable[[], object]


def _points(count: int) -> list[tuple[float, float]]:
    return [(1.1 + 0.3 * cos(i / 100), 0.3 * sin(i / 70)) for i in range(count)]


def _path(count: int) -> Work:
    points = _points(count)
    return lambda: schedule(follow(ARM, points), 2, 5)


def _table(count: int) -> Work:
    return partial(read_points, "".join(f"{x:.5f},{y:.5f}\n" for x, y in _points(count)).encode())


def _scene(count: int) -> Scene:
    return Scene(path=PathShape("polyline", tuple(_points(count))))


def _obstacles(count: int) -> Work:
    return partial(inverse, ARM, 1, 1, obstacles=[Circle(-1, i / count, 0.1) for i in range(count)])


JOBS: dict[str, tuple[int, Callable[[int], Work]]] = {
    "follow and time a path, {:,} points": (10_000, _path),
    "read a table, {:,} rows": (10_000, _table),
    "read a link, {:,} points": (1000, lambda n: partial(read_link, write_link(_scene(n)))),
    "read a scene file, {:,} points": (1000, lambda n: partial(read_scene, write_scene(_scene(n)))),
    "read a URDF, {:,} joints": (
        100,
        lambda n: partial(read_urdf, write_urdf(Arm([1] * n)).encode()),
    ),
    "solve among {:,} obstacles": (100, _obstacles),
}


def rows() -> Iterator[Row]:
    for name, (size, make) in JOBS.items():
        small, large = make(size), make(10 * size)
        short, long = interleaved(small, large, rounds=3 if size > 1000 else 9)
        time, memory = long / short, peak_memory(large) / peak_memory(small)
        outcome = f"{time:.1f}x the time, {memory:.1f}x the memory"
        yield Row(
            name.format(10 * size),
            duration(long),
            f"a tenth {duration(short)}",
            outcome,
            "linear",
            max(time, memory) <= 15,
        )
