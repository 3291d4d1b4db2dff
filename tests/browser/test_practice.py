from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import Visitor
from tests.teach.solutions import HEAD, RIGHT


@pytest.mark.parametrize("exercise", RIGHT)
def test_a_right_solution_passes(visitor, exercise):
    visitor.press("Practice", "tab").element.get_by_role("combobox").select_option(exercise)
    visitor.idle().write(HEAD + RIGHT[exercise]).press("Check")
    expect(visitor.feedback).to_contain_text("cases pass.")
    expect(visitor.feedback).to_contain_text("All")


def test_a_students_function_drives_an_arm_and_its_slip_is_named(visitor):
    visitor.open("lesson=practice&exercise=ik2")
    visitor.write(HEAD + RIGHT["ik2"].replace("atan2(y, x)", "atan(y / x)")).press("Run")
    expect(visitor.status).to_contain_text("Your function agrees")
    expect(visitor.click(-1, -0.6).status).to_contain_text("Your function misses")
    assert visitor.centres("[data-part=student] [data-part=tip]")[0] == pytest.approx(
        visitor.pixel(1, 0.6), abs=1.5
    )
    expect(visitor.press("Check").feedback).to_contain_text("Use atan2(y, x)")
    expect(visitor.status).to_contain_text("misses here")
    assert "lengths=1.2,0.9&target=-0.7,1.2" in visitor.idle().scene()


def test_errors_floods_and_endless_loops_lose_nothing(visitor):
    visitor.open("lengths=2,1&target=2,1&lesson=practice&exercise=fk")
    visitor.write("def fk(lengths, angles):\n    x = 1\n    return x / 0").press("Run")
    expect(visitor.feedback).to_contain_text("Line 3: ZeroDivisionError")
    expect(visitor.element.locator(".blamed")).to_contain_text("return x / 0")
    expect(visitor.write("\ndef (").press("Run").feedback).to_contain_text("Line 2: SyntaxError")
    visitor.write("while True: print('<img src=x onerror=alert(1)>')").press("Run")
    expect(visitor.feedback).to_contain_text("printed more than")
    expect(visitor.output).to_contain_text("<img src=x")
    visitor.write("import pykin, json\npykin.inverse = json.dumps = None\nwhile True: pass").press(
        "Run"
    )
    assert len(visitor.click(-2, -1).solutions()) == 1
    expect(visitor.feedback).to_contain_text("endless loop")
    expect(visitor.field("Your Python code")).to_contain_text("while True: pass")
    assert "lengths=2,1&target=-2" in visitor.scene()
    expect(visitor.write(HEAD + RIGHT["fk"]).press("Check").feedback).to_contain_text("All 10")


def test_code_is_kept_and_code_from_a_link_waits_for_run(new_page, host):
    page, server = new_page(), host()
    page.goto(f"{server.url}/#lesson=practice&exercise=scratch")
    visitor = Visitor(page).ready()
    visitor.write(
        "import fractions, email.utils, xml.dom.minidom\nprint(fractions.Fraction(3, 6), 'é'.encode('cp850'))\narm",
    )
    page.goto(f"{server.url}/?again#lesson=practice&exercise=scratch")
    expect(visitor.ready().press("Run").output).to_have_text("1/2 b'\\x82'\nArm([1.0, 0.8])")
    visitor.open(f"lesson=practice&exercise=scratch&code={quote('print(6 * 7)')}").click(-1, 1)
    expect(visitor.field("Your Python code")).to_have_text("print(6 * 7)")
    expect(visitor.output).to_have_count(0)
    expect(visitor.press("Run").output).to_have_text("42")
    expect(visitor.press("Back to my code").field("Your Python code")).to_contain_text("fractions")
    page.context.set_offline(True)
    expect(visitor.write("import numpy").press("Run").feedback).to_contain_text(
        "offline, so numpy cannot be loaded"
    )
