import csv
import http.client
import io
import json
import re
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from pykin import Arm
from pykin.cli import main, outputs
from pykin.hosting.server import SiteServer
from tests import reference as ref

URDF = str(Path(__file__).parent / "fixtures" / "odd_arm.urdf")


@pytest.fixture
def pykin(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line, *more, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            code = main([*line.split(), *more])
        except SystemExit as end:
            code = end.code
        return code, *capsys.readouterr()

    return run


def rows(text):
    head, *body = csv.reader(io.StringIO(text))
    return head, np.array(body, float)


def test_fk_gives_the_published_tip(pykin):
    code, out, _ = pykin("fk --lengths 1,1 --angles 30,60 --json")
    assert (code, json.loads(out)) == (0, pytest.approx({"x": 0.8660254, "y": 1.5, "angle": 90}))
    assert "0.866025" in pykin("fk --lengths 1,1 --angles 30,60")[1]


def test_ik_takes_negative_numbers_and_limits(pykin):
    line = "ik --lengths 1,0.8 --limits -200:70,0:150 --target -1.677628,-0.226352 --json"
    code, out, _ = pykin(line)
    (solution,) = json.loads(out)["solutions"]
    assert (code, solution["branch"]) == (0, "elbow-down")
    assert solution["angles"] == pytest.approx([-189.999998, 40.000010], abs=1e-6)


def test_no_solution_is_exit_1_with_the_reason_and_the_working(pykin):
    code, out, _ = pykin("ik --lengths 1,1 --target 2,1 --explain")
    assert code == 1
    assert all(words in out for words in ("no triangle", "Out of reach by 0.24", "26.5651°"))


def test_a_urdf_speaks_in_its_own_joint_values(pykin):
    tip = json.loads(pykin("fk --json --angles 20,60,-30 --urdf", URDF)[1])
    out = pykin(f"ik --json --target {tip['x']},{tip['y']},{tip['angle']} --urdf", URDF)[1]
    assert pytest.approx([20, 60, -30]) in [s["angles"] for s in json.loads(out)["solutions"]]
    assert (
        'joint "elbow" at 170.0°, outside its limits of 11.5° to 143.2°'
        in pykin("fk --angles 0,170,0 --urdf", URDF)[2]
    )
    info = json.loads(pykin("info --json --urdf -", stdin=Path(URDF).read_text())[1])
    assert info["limits"][1] == pytest.approx(np.degrees([0.2, 2.5]))
    assert info["lengths"] == pytest.approx([np.hypot(0.1, 0.4), 0.35, 0.15])


def test_path_gives_a_row_for_each_point_relative_or_absolute(pykin):
    table = "x;y\n340;0\n360;0\n380;0\n"
    head, relative = rows(pykin("path - --lengths 300,200", stdin=table)[1])
    assert head == ["x", "y", "q1", "q2"]
    assert relative[0] == pytest.approx([340, 0, -35.731292, 96.892103], abs=1e-6)
    absolute = rows(pykin("path - --lengths 300,200 --absolute", stdin=table)[1])[1]
    assert absolute[:, 3] == pytest.approx(relative[:, 2] + relative[:, 3])
    dense = rows(pykin("path - --lengths 300,200 --tolerance 0.001", stdin=table)[1])[1]
    assert len(dense) > 3
    assert ref.tip(Arm([300, 200]), np.radians(dense[:, 2:])) == pytest.approx(dense[:, 0])


def test_trouble_between_points_is_a_warning_unless_the_lines_are_asked_for(pykin):
    code, out, err = pykin("path - --lengths 1,0.5", stdin="1,0.1\n-1,0.1")
    assert (code, len(out.splitlines())) == (0, 3)
    assert "warning: standard input, between lines 1 and 2: It leaves the workspace" in err
    assert pykin("path - --lengths 1,0.5 --tolerance 0.01", stdin="1,0.1\n-1,0.1")[:2] == (1, "")


@pytest.mark.parametrize(
    ("table", "code"), [("2,2\n12,2\n12,12\n2,12", 1), ("2,2\n1,1\n1,oops", 2)]
)
def test_a_failed_run_names_the_line_and_leaves_the_output_alone(pykin, tmp_path, table, code):
    Path("out.csv").write_text("precious")
    got, _, err = pykin("path - --lengths 8,8 -o out.csv", stdin=table)
    assert (got, "line 3" in err) == (code, True)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("out.csv", "precious")
    ]


def test_plot_writes_a_picture(pykin):
    assert pykin("plot --lengths 1,0.8 --target 1.2,0.5 -o a.png")[0] == 0
    with Image.open("a.png") as picture:
        assert len(picture.getcolors(1 << 24)) > 100


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("fk --lengths 1,x --angles 0,0", '"x" is not a number'),
        ("fk --lengths -1,1 --angles 0,0", "link 1 must be greater than zero"),
        ("fk --lengths 1,1 --angles 0", "needs 2 angles"),
        ("ik --lengths 1,1 --target nan,1", '"nan"'),
        ("ik --lengths 1,1 --target 1", "should be 2 or 3 numbers"),
        ("ik --lengths 1,1 --limits 9:0,free --target 1,1", "reversed"),
        ("ik --target 1,1", "--lengths"),
        ("info --urdf missing.urdf", "missing.urdf"),
        ("info --lengths 1 --tip a", "--tip does not go with --lengths"),
        ("info --lengths 1 --write-urdf no/such/folder.urdf", "Cannot write"),
        ("path . --lengths 1,1", "Cannot read"),
        ("plot --lengths 1 -o a.docx", ".png, .svg or .pdf"),
        ("serve --port 99999", "Cannot listen"),
        ("export a.html --scene lengths=0", "0 is not greater than zero"),
        ("", "COMMAND"),
    ],
)
def test_bad_input_is_exit_2_with_the_cause(pykin, line, said):
    code, out, err = pykin(line)
    assert (code, out, said in err) == (2, "", True), err


@pytest.mark.parametrize("command", ["fk", "ik", "path", "info", "plot", "export"])
def test_the_examples_in_the_help_run(pykin, command):
    Path("points.csv").write_text("1,0.5\n1.2,0.2")
    examples = pykin(f"{command} --help")[1].partition("examples:\n")[2].splitlines()
    assert examples
    for example in examples:
        assert pykin(example.replace("'", "").strip().removeprefix("pykin"))[0] == 0, example


def test_export_will_not_mix_the_site_into_other_files(pykin):
    Path("notes.txt").write_text("mine")
    assert pykin("export .")[0] == 2


@pytest.mark.parametrize("on_terminal", [True, False])
def test_long_work_shows_a_bar_only_on_a_terminal(monkeypatch, capsys, on_terminal):
    def work():
        yield from range(5)
        return "done"

    monkeypatch.setattr(outputs, "monotonic", iter(range(99)).__next__)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_terminal)
    assert outputs.with_progress(work(), total=4) == "done"
    assert (" 50%" in capsys.readouterr().err) == on_terminal


def test_the_server_listens_on_loopback_and_serves_only_the_site(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").write_text("page")
    (tmp_path / "secret").write_text("secret")
    with SiteServer(tmp_path / "site", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def status(path):
            connection = http.client.HTTPConnection(*server.server_address)
            connection.request("GET", path)
            return connection.getresponse().status

        assert server.server_address[0] == "127.0.0.1"
        assert status("/?lengths=1") == 200
        outside = [
            "/../secret",
            "/%2e%2e/secret",
            "/..\\secret",
            f"/{tmp_path}/secret",
            "/.",
            "/%00",
        ]
        assert set(map(status, outside)) == {404}
        server.shutdown()


def test_a_chain_s_slides_are_lengths_in_and_out(pykin):
    arm = "--chain", "R(q1) tx(0.2) ty(q2)"
    found = json.loads(pykin("ik --json --target -2,-3 --limits free,0:4", *arm)[1])
    assert [it["angles"] for it in found["solutions"]] == [pytest.approx([149.49, 3.6], abs=0.01)]
    assert json.loads(pykin("fk --json --angles 90,400", *arm)[1])["x"] == pytest.approx(-400)
    assert json.loads(pykin("info --json", *arm)[1])["reach"] is None
    assert rows(pykin("path -", *arm, stdin="-2,-3\n")[1])[1][0] == pytest.approx(
        [-2, -3, 149.49, 3.6], abs=0.01
    )
    assert "Term 2" in pykin("info --chain R(q1)tz(1)")[2]


def test_absolute_angles_work_in_fk_and_ik(pykin):
    tip = json.loads(pykin("fk --json --lengths 2,1 --angles 90,0 --absolute")[1])
    assert (tip["x"], tip["y"]) == pytest.approx((1, 2))
    found = json.loads(pykin("ik --json --lengths 2,1 --target 1,2 --absolute --near 80,10")[1])
    assert found["solutions"][0]["angles"] == pytest.approx([90, 0], abs=1e-9)


def test_unused_columns_are_carried_as_safe_text(pykin):
    table = 'pen,x,y,=note\nup,1,0.5,"=HYPERLINK(""a""), b"\n-1,1,0.9,@x\n'
    head, first, second = csv.reader(io.StringIO(pykin("path - --lengths 1,1", stdin=table)[1]))
    assert head == ["x", "y", "q1", "q2", "pen", "'=note"]
    assert (first[4:], second[4:]) == (["up", '\'=HYPERLINK("a"), b'], ["-1", "'@x"])
    dense = list(
        csv.reader(io.StringIO(pykin("path - --lengths 1,1 --tolerance 0.001", stdin=table)[1]))
    )
    assert [row[4] for row in dense[1:]] == ["up"] * (len(dense) - 2) + ["-1"]


def test_path_accepts_points_a_thousandth_of_the_reach_outside(pykin):
    assert [pykin("path - --lengths 1,1", stdin=f"{x},0\n1,1")[0] for x in (2.0019, 2.0021)] == [
        0,
        1,
    ]


def test_a_urdf_s_joints_can_be_held_and_its_limits_replaced(pykin):
    locked = re.sub(
        r'lower="\S+" upper="\S+"',
        'lower="0" upper="0"',
        pykin("info --lengths 1,1,1 --limits 0:1,0:1,0:1 --write-urdf -")[1],
    )
    code, _, notes = pykin("ik --urdf - --target 1,1", stdin=locked)
    assert (code, "--limits" in notes) == (1, True)
    out = pykin(
        "ik --json --urdf - --target 1,2 --hold joint1=90 --limits free,-180:0", stdin=locked
    )[1]
    assert [it["angles"] for it in json.loads(out)["solutions"]] == [
        pytest.approx([0, -90], abs=1e-9)
    ]
