import json
from math import pi, radians
from pathlib import Path
from urllib.parse import quote

import pytest

from pykin import Arm, Circle, Polygon, PykinError
from pykin.scene.file import read_scene, write_scene
from pykin.scene.link import read_link, write_link
from pykin.scene.model import Scene

FIXTURES = Path(__file__).parent.parent / "fixtures"


def rad(*angles):
    return tuple(map(radians, angles))


# What the stored link and file of version 1 mean. Neither they nor this may ever change.
VERSION_1 = {
    "lengths": (1, 0.8, 0.5),
    "limits": (rad(-200, 70), None, rad(0, 150)),
    "base": (0.25, -0.5, radians(15)),
    "thickness": 0.06,
    "target": (1.7, 0.1, radians(30)),
    "angles": rad(10, -20, 25),
    "elbow": "up",
    "joints": (("shoulder", 1, 0), ("a:b;c, d", -1, radians(90)), ("wrist", 1, 0)),
    "lesson": "paths",
    "lessons": ("inverse", "practice", "paths"),
    "title": "Übung 3: <b>A & B</b> 100% + #1",
    "theme": "dark",
    "units": "radians",
    "panel": False,
    "lock": True,
    "view": (0.5, 0.25, 6),
    "steps": 2,
    "signs": True,
    "given": "force",
    "rates": rad(10, 20, -30),
    "accels": rad(1, 2, 3),
    "velocity": (0.5, -0.25),
    "force": (0, -2),
    "method": "fabrik",
    "start": rad(-40, 30, 20),
    "damping": 0.05,
    "exercise": "ik3",
    "code": "def ik3(l1, l2, l3, x, y, phi):\n    return []  # φ + 1\n",
    "prefer": "effort",
    "masses": (2, 1, 0.5),
    "payload": 0.25,
    "obstacles": (Circle(-1, 1, 0.2), Polygon([(-1, -1), (-1.5, -1), (-1.25, -1.5)])),
    "path": ("polyline", ((1.7, 0.1, radians(30)), (1.6, 0.4, radians(45)))),
    "speed": radians(45),
    "accel": radians(60),
    "tolerance": 0.0005,
}


def stored_link():
    return (FIXTURES / "scene-v1.link").read_text(encoding="utf-8").strip()


def test_a_version_1_link_and_file_open_whole():
    for scene, problems in (
        read_link(stored_link()),
        read_scene((FIXTURES / "scene-v1.json").read_bytes()),
    ):
        assert problems == ()
        assert {name: getattr(scene, name) for name in VERSION_1} == VERSION_1


def test_the_fixtures_use_every_field_and_survive_writing():
    scenes = [read_link(it.read_text("utf-8")).scene for it in FIXTURES.glob("scene-v1*.link")]
    assert all({*values} != {default} for default, *values in zip(Scene(), *scenes, strict=True))
    for scene in scenes:
        assert read_link(write_link(scene)) == read_scene(write_scene(scene)) == (scene, ())


def stored_chain():
    return (FIXTURES / "scene-v1-chain.link").read_text(encoding="utf-8").strip()


def test_a_slide_s_values_are_stored_as_lengths():
    scene, problems = read_link(stored_chain())
    assert scene.arm == Arm.from_chain("R(90) R(-q1) tx(0.2) ty(q2)", [(-pi / 2, pi / 2), (0, 400)])
    assert (scene.angles, scene.rates, scene.start, problems) == (
        (radians(30), 350),
        (pi / 4, 2),
        (0, 1.5),
        (),
    )
    assert (scene.velocity, scene.acceleration) == ((1, 0, pi / 2), (0, 1, pi))
    assert (scene.zones, scene.symbols, scene.profile, write_link(scene)) == (
        True,
        "pose",
        "quintic",
        stored_chain(),
    )
    assert read_link("angles=30,2&chain=R(q1)+tx(q2)).").scene.angles == (radians(30), 2)
    assert "term 2 of the chain" in read_link("chain=R(q1) tz(1)").problems[0]


@pytest.mark.parametrize(
    ("title", "encoding"), [("Задача 3", "cp1251"), ("机械臂", "gbk"), ("로봇 팔", "cp949")]
)
def test_a_title_in_another_encoding_gets_a_note(title, encoding):
    (note,) = read_scene(f'{{"pykin": 1, "title": "{title}"}}'.encode(encoding)).problems
    assert "cp1252" in note


@pytest.mark.parametrize(
    "link",
    [
        "#lengths=2,1&target=1.2,0.5",
        "?lengths=2,1&target=1.2,0.5&forcedownload=1&utm_source=mail",
        "https://example.org/a/b/?lengths=2,1#target=1.2,0.5",
        "lengths=2%2C1&amp;target=%2B1.2,+5e-1&",
        "?lengths=9&lock=1#v=1&lengths=2,1&target=1.2,0.5",
    ],
)
def test_a_scene_is_read_from_the_query_or_the_fragment(link):
    assert read_link(link) == (Scene((2, 1), target=(1.2, 0.5)), ())


@pytest.mark.parametrize(
    ("part", "said"),
    [
        ("limits=10:-10,free", '"limits" was left out: the lower limit, 10°, is above'),
        ("limits=0:10", "1 value for 2 links"),
        ("angles=1,nan", '"nan" is not a number'),
        ("base=1", "needs 2 or 3 values, not 1"),
        ("theme=pink", '"pink" is not one of auto, light, dark'),
        ("obstacles=circle:1,1,0", "0 is not greater than zero"),
        ("path=spiral:1", "not a figure"),
        ("lenghts=1", '"lenghts" was left out'),
        ("v=2", "version 2"),
    ],
)
def test_a_damaged_part_is_named_and_the_rest_is_kept(part, said):
    scene, (problem,) = read_link(f"#lengths=2,1&{part}&target=1,1")
    assert said in problem
    assert scene == Scene((2, 1), target=(1, 1))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_a_file_opens_however_it_was_saved(encoding):
    text = json.dumps({"pykin": 1, "title": "Übung"}, ensure_ascii=False, indent=1)
    assert read_scene(text.replace("\n", "\r\n").encode(encoding)) == (Scene(title="Übung"), ())


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{"pykin": 1,\n"lengths": [1,]}', "a.json, line 2, column"),
        ("[1]", "no pykin scene"),
        ("", "line 1"),
    ],
)
def test_what_is_no_scene_is_refused(content, said):
    with pytest.raises(PykinError, match=said):
        read_scene(content, "a.json")


WHOLE = Scene((2, 1), target=(1.2, 0.5), title="Q & A", lesson="inverse", lock=True)
SENT = f"https://example.org/pykin/#{write_link(WHOLE)}"


@pytest.mark.parametrize("after", [".", ")", ").", "]", ">", "%3E", ",", "!", '".', "。", "**"])
@pytest.mark.parametrize("last", ["target=1.2,0.5", "lesson=inverse", "lock=1", "lock", "v=1"])
def test_what_follows_a_link_in_a_sentence_is_no_part_of_it(last, after):
    assert read_link(f"#lengths=2,1&{last}{after}") == read_link(f"#lengths=2,1&{last}")


@pytest.mark.parametrize("wrap", ["\n", "\r\n", "\n   ", "\n> "])
def test_a_link_may_be_wrapped_anywhere(wrap):
    for cut in range(1, len(SENT)):
        assert read_link(SENT[:cut] + wrap + SENT[cut:]) == (WHOLE, ()), cut


def test_a_wrapped_link_survives_an_address_bar_which_makes_spaces_of_its_breaks():
    link = write_link(WHOLE._replace(title=""))
    for cut in range(1, len(link)):
        assert read_link(f"#{link[:cut]}%20{link[cut:]}") == read_link(link), cut


@pytest.mark.parametrize(
    "link",
    [
        "#" + quote(write_link(WHOLE), safe=""),
        "#" + quote(quote(write_link(WHOLE), safe=""), safe=""),
        quote(SENT, safe=""),
        "#v=" + quote(write_link(WHOLE)[2:], safe=""),
        SENT.replace(",", "%2C").replace("%", "%25"),
        SENT.replace("&", "&amp;amp;"),
    ],
)
def test_a_link_that_was_encoded_twice_is_read(link):
    assert read_link(link) == (WHOLE, ())


def test_what_has_two_readings_is_not_guessed():
    assert "is not a number" in read_link("#lengths=1%200.8").problems[0]
    assert read_link("#v=1&title=Wait%2520here.").scene.title == "Wait%20here."
    assert read_link("#code=if x:\n    f(x)").scene.code == "if x:\n    f(x)"
    assert read_link("#limits=-90:90,").scene.limits[1] is None


def test_a_place_on_the_page_is_no_part_of_a_scene():
    assert read_link("?embed=1#top") == (Scene(), ())
    assert read_link("#lock") == (Scene(lock=True), ())
