"""Input past the stated limits is refused clearly, in a process with capped memory and time."""

import subprocess
import sys

import pytest

PRELUDE = """
import itertools, sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
from pykin import *
from pykin.formats import read_points, read_urdf
from pykin.scene.link import read_link
from pykin.scene.file import read_scene
from pykin.motion import follow
try:
    print(*({call}).problems)
except PykinError as error:
    print(error)
"""
LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("Arm(itertools.repeat(1))", "at most 1,000"),
        ("Polygon(itertools.repeat((0, 0)))", "at most 1,000"),
        ("inverse(Arm([1]), 1, 0, obstacles=itertools.repeat(Circle(0, 0, 1)))", "at most 1,000"),
        ("follow(Arm([1]), itertools.repeat((0, 0)))", "at most 1,000,000"),
        ("follow(Arm([1, 1]), [(1, 0)], tolerance=1e-30)", "at least 2e-09"),
        ("read_link('#lengths=' + '1,' * 5_000_000)", "at most 2,000,000"),
        ("read_link('#lengths=' + '1,' * 500_000 + '1')", "at most 50"),
        ("read_link('#path=polyline' + ':1,1' * 20_000)", "at most 10,000"),
        ("read_link('#' + '&'.join(map(str, range(200_000))))", "more parts were left out"),
        ("read_scene(b' ' * 6_000_000)", "larger than 5 MB"),
        ("read_scene('[' * 1_000_000)", "nested more than 32"),
        ("read_scene('\"' + '\\\\\"' * 1_000_000)", "not valid JSON"),
        ("read_points(b'1,1\\n' * 2_000_000)", "over a million lines"),
        ("read_points(b' ' * 60_000_000)", "larger than 50 MB"),
        ("read_points(b'x,y\\n1,' + b'1' * 10_000_000)", "line 2"),
        ("read_points(b'1,' * 20_000_000)", "line 1"),
        ("read_points((b'1,' * 20_000 + b'\\n') * 1000)", "line 1"),
        ("read_points((b'12,' * 100 + b'\\n') * 100_000)", "8,000,000 cells"),
        ("read_urdf(b'<robot>' + b'<a>' * 1_000_000)", "nested over 100"),
        ("read_urdf(b'<robot>' + b'<joint/>' * 1_000_000)", "10,000 joints"),
        (
            f'read_urdf(b\'<!DOCTYPE r [<!ENTITY e0 "ha">{LAUGHS}]><robot name="&e12;"/>\')',
            "entity",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_too_much_is_refused(call, said):
    command = [sys.executable, "-c", PRELUDE.format(call=call)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=30, errors="replace")
    assert (said in done.stdout, done.stderr) == (True, ""), done.stdout[:300]
    assert len(done.stdout) < 2000
