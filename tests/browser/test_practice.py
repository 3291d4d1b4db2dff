import hashlib
import io
import json
import zipfile
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import Visitor
from tests.teach.solutions import HEAD, RIGHT
from tools import packages, site
from tools.environment import BuildError


def write(visitor, code):
    visitor.field("Your Python code").click()
    visitor.page.keyboard.press("ControlOrMeta+a")
    visitor.page.keyboard.insert_text(code)
    return visitor


def feedback(visitor):
    return visitor.element.locator("[data-part=feedback]")


def output(visitor):
    return visitor.element.locator("[data-part=output]")


@pytest.mark.parametrize("exercise", RIGHT)
def test_a_right_solution_passes(visitor, exercise):
    visitor.press("Practice", "tab").element.get_by_role("combobox").select_option(exercise)
    write(visitor.idle(), HEAD + RIGHT[exercise]).press("Check")
    expect(feedback(visitor)).to_contain_text("cases pass.")
    expect(feedback(visitor)).to_contain_text("All")


def test_a_students_function_drives_an_arm_and_its_slip_is_named(visitor):
    visitor.open("lesson=practice&exercise=ik2")
    write(visitor, HEAD + RIGHT["ik2"].replace("atan2(y, x)", "atan(y / x)")).press("Run")
    expect(visitor.status).to_contain_text("Your function agrees")
    expect(visitor.click(-1, -0.6).status).to_contain_text("Your function misses")
    assert visitor.centres("[data-part=student] [data-part=tip]")[0] == pytest.approx(
        visitor.pixel(1, 0.6), abs=1.5
    )
    expect(feedback(visitor.press("Check"))).to_contain_text("Use atan2(y, x)")
    expect(visitor.status).to_contain_text("misses here")
    assert "lengths=1.2,0.9&target=-0.7,1.2" in visitor.idle().scene()


def test_errors_floods_and_endless_loops_lose_nothing(visitor):
    visitor.open("lengths=2,1&target=2,1&lesson=practice&exercise=fk")
    write(visitor, "def fk(lengths, angles):\n    x = 1\n    return x / 0").press("Run")
    expect(feedback(visitor)).to_contain_text("Line 3: ZeroDivisionError")
    expect(visitor.element.locator(".blamed")).to_contain_text("return x / 0")
    expect(feedback(write(visitor, "\ndef (").press("Run"))).to_contain_text("Line 2: SyntaxError")
    write(visitor, "while True: print('<img src=x onerror=alert(1)>')").press("Run")
    expect(feedback(visitor)).to_contain_text("printed more than")
    expect(output(visitor)).to_contain_text("<img src=x")
    write(visitor, "import pykin, json\npykin.inverse = json.dumps = None\nwhile True: pass").press(
        "Run"
    )
    assert len(visitor.click(-2, -1).solutions()) == 1
    expect(feedback(visitor)).to_contain_text("endless loop")
    expect(visitor.field("Your Python code")).to_contain_text("while True: pass")
    assert "lengths=2,1&target=-2" in visitor.scene()
    expect(feedback(write(visitor, HEAD + RIGHT["fk"]).press("Check"))).to_contain_text("All 10")


def test_code_is_kept_and_code_from_a_link_waits_for_run(new_page, host):
    page, server = new_page(), host()
    page.goto(f"{server.url}/#lesson=practice&exercise=scratch")
    visitor = Visitor(page).ready()
    write(
        visitor,
        "import fractions, email.utils, xml.dom.minidom\nprint(fractions.Fraction(3, 6), 'é'.encode('cp850'))\narm",
    )
    page.goto(f"{server.url}/?again#lesson=practice&exercise=scratch")
    expect(output(visitor.ready().press("Run"))).to_have_text("1/2 b'\\x82'\nArm([1.0, 0.8])")
    visitor.open(f"lesson=practice&exercise=scratch&code={quote('print(6 * 7)')}").click(-1, 1)
    expect(visitor.field("Your Python code")).to_have_text("print(6 * 7)")
    expect(output(visitor)).to_have_count(0)
    expect(output(visitor.press("Run"))).to_have_text("42")
    expect(visitor.press("Back to my code").field("Your Python code")).to_contain_text("fractions")
    page.context.set_offline(True)
    expect(feedback(write(visitor, "import numpy").press("Run"))).to_contain_text(
        "offline, so numpy cannot be loaded"
    )


# The real NumPy and Matplotlib for WebAssembly are only in Pyodide's own distribution. These two
# small wheels take their place in the lock file, with just what the runner asks of pyplot.
PYPLOT = """
from base64 import b64decode
PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
numbers = []
class Figure:
    def savefig(self, file, **options): file.write(b64decode(PNG))
def plot(): numbers.append(1)
def get_fignums(): return numbers
def figure(number): return Figure()
def close(which): numbers.clear()
"""
STAND_INS = {
    "numpy": {"numpy/__init__.py": "answer = 42"},
    "matplotlib": {"matplotlib/__init__.py": "import numpy", "matplotlib/pyplot.py": PYPLOT},
}


@pytest.fixture
def lock(tmp_path):
    data = json.loads((site.PYODIDE / "pyodide-lock.json").read_text())
    for name, files in STAND_INS.items():
        content, file_name = io.BytesIO(), f"{name}-0-py3-none-any.whl"
        with zipfile.ZipFile(content, "w") as wheel:
            for path, text in {
                **files,
                f"{name}-0.dist-info/METADATA": f"Name: {name}\nVersion: 0\n",
            }.items():
                wheel.writestr(path, text)
        (tmp_path / file_name).write_bytes(content.getvalue())
        digest = hashlib.sha256(content.getvalue()).hexdigest()
        data["packages"][name] |= {
            "file_name": file_name,
            "sha256": digest,
            "depends": ["numpy"] * (name != "numpy"),
        }
    (tmp_path / "lock.json").write_text(json.dumps(data))
    return tmp_path / "lock.json"


def test_packages_load_on_demand_from_a_site_built_with_them(new_page, host, lock, tmp_path):
    site.build(tmp_path / "dist", str(tmp_path), lock)
    page, server = new_page(), host({"/": tmp_path / "dist" / "site"})
    page.goto(f"{server.url}/#lesson=practice&exercise=scratch")
    visitor = Visitor(page).ready()
    expect(output(visitor.press("Run"))).to_contain_text("2 solutions")
    assert not any("packages/" in path for path, _ in server.log)
    write(visitor, "import numpy, matplotlib.pyplot as plt\nplt.plot()\nnumpy.answer").press("Run")
    expect(output(visitor)).to_have_text("42")
    expect(visitor.element.get_by_role("img", name="Figure 1")).to_have_js_property(
        "naturalWidth", 1
    )


def test_a_package_with_the_wrong_hash_stops_the_build(lock, tmp_path):
    (tmp_path / "numpy-0-py3-none-any.whl").write_bytes(b"other")
    with pytest.raises(BuildError, match="the lock file says"):
        packages.add(tmp_path / "out", str(tmp_path), lock, "0")
