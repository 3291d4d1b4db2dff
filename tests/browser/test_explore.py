import numpy as np
import pytest
from playwright.sync_api import expect

from pykin import Arm
from tests import reference as ref
from tests.browser.visitor import Visitor


def tip_of(degrees, lengths=(1, 0.8)):
    return ref.tip(Arm(lengths), np.radians(degrees))


@pytest.mark.parametrize("point", [(1.3, -0.4), (-0.9, 0.8), (-0.5, -1.2), (0.35, -0.3)])
def test_both_tips_land_on_the_click_with_the_right_angles(visitor, point):
    pixel = visitor.pixel(*point)
    solutions = visitor.click(*point).solutions()
    assert visitor.tips() == pytest.approx(np.array([pixel, pixel]), abs=0.75)
    assert solutions["elbow-down"][1] == -solutions["elbow-up"][1] > 0
    for branch, angles in solutions.items():
        assert tip_of(angles) == pytest.approx(complex(*point), abs=0.005)
        expect(visitor.stage.locator("text", has_text=branch)).to_be_visible()


def test_clicking_the_other_arm_chooses_it_and_a_drag_keeps_it(visitor):
    up = visitor.solutions()["elbow-up"]
    middle = ref.points(Arm([1, 0.8]), np.radians(up))[1] * 0.6
    assert visitor.click(middle.real, middle.imag).chosen() == up
    angles = visitor.drag((0.8, 1.1), (-1, 0.6), (-1, -0.8)).chosen()
    assert (angles[1] < 0, tip_of(angles)) == (True, pytest.approx(-1 - 0.8j, abs=0.005))


def test_touch_and_pen_move_the_target(new_page, host):
    page = new_page(has_touch=True, viewport={"width": 390, "height": 844})
    page.goto(host().url)
    visitor = Visitor(page).ready()
    page.touchscreen.tap(*visitor.pixel(-1, -0.7))
    assert tip_of(visitor.idle().chosen()) == pytest.approx(-1 - 0.7j, abs=0.015)
    cdp = page.context.new_cdp_session(page)
    for kind, point in ("Start", (-1, -0.7)), ("Move", (0, -1)), ("Move", (1, -1)), ("End", None):
        touches = [dict(zip("xy", visitor.pixel(*point), strict=True))] if point else []
        cdp.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    assert tip_of(visitor.idle().chosen()) == pytest.approx(1 - 1j, abs=0.015)
    x, y = visitor.pixel(-1.2, 0.9)
    for kind in "mousePressed", "mouseReleased":
        cdp.send(
            "Input.dispatchMouseEvent",
            {"type": kind, "x": x, "y": y, "button": "left", "pointerType": "pen"},
        )
    assert tip_of(visitor.idle().chosen()) == pytest.approx(-1.2 + 0.9j, abs=0.015)
    assert visitor.stage.bounding_box()["y"] < visitor.field("Target x").bounding_box()["y"]


def test_joints_turn_by_drag_slider_and_field(visitor):
    visitor.open("lengths=1,0.8&angles=0,90")
    assert visitor.drag((1, 0), (0.7, 0.7), (0, 1.2)).chosen() == pytest.approx([90, 90], abs=0.3)
    assert visitor.type("Joint 2 angle", "-45,5").chosen()[1] == pytest.approx(-45.5)
    visitor.type("Joint 1 angle", "10").element.get_by_role("slider", name="Joint 1").focus()
    assert visitor.keys("ArrowRight", "ArrowRight").chosen() == pytest.approx([12, -45.5])
    visitor.press("deg: switch to radians")
    assert visitor.type("Joint 1 angle", "1").chosen()[0] == pytest.approx(np.degrees(1))


def test_a_typed_target_is_exact_and_can_be_undone(visitor):
    before = visitor.chosen()
    angles = visitor.type("Target x", "1,234567").type("Target y", "-0.5").chosen()
    assert tip_of(angles) == pytest.approx(1.234567 - 0.5j, abs=1e-13)
    assert visitor.press("Undo").keys("ControlOrMeta+z").chosen() == before
    assert visitor.press("Redo").press("Redo").chosen() == angles


def test_a_bad_entry_gets_a_message_beside_its_field(visitor):
    scene = visitor.scene()
    visitor.type("Target x", "1..2")
    expect(visitor.field("Target x")).to_have_accessible_description('"1..2" is not a number.')
    expect(visitor.field("Target x")).to_have_value("1..2")
    assert visitor.scene() == scene
    visitor.keys("Escape")
    expect(visitor.field("Target x")).to_have_value("0.800")


def test_out_of_reach_the_arm_stretches_and_says_by_how_much(visitor):
    visitor.open("lengths=1,1&target=2,1")
    expect(visitor.status).to_have_attribute("data-status", "unreachable")
    expect(visitor.status).to_contain_text("Out of reach by 0.24")
    assert visitor.solutions() == {}
    stretched = visitor.pixel(4 / 5**0.5, 2 / 5**0.5)
    assert visitor.centres("[data-part=nearest] [data-part=tip]")[0] == pytest.approx(
        stretched, abs=1
    )


def test_limits_rule_out_a_branch_and_shape_the_region(visitor):
    visitor.press("Edit the arm: 2 links").type("Joint 1 lower limit", "-30").type(
        "Joint 1 upper limit", "45"
    )
    assert list(visitor.solutions()) == ["elbow-down"]
    expect(visitor.stage).to_contain_text("elbow-up: joint 1 past its limit")
    box = visitor.stage.bounding_box()
    for point, inside in ((1.5, 0.3), True), ((-1.2, 0), False):
        x, y = np.subtract(visitor.pixel(*point), (box["x"], box["y"]))
        assert (
            visitor.stage.locator("[data-part=region]").evaluate(
                f"r => r.isPointInFill({{x: {x}, y: {y}}})"
            )
            == inside
        )
    visitor.press("Add a link").type("Link 3 length", "0,25").press("Remove link 1")
    assert "lengths=0.8,0.25&" in visitor.scene()
    visitor.press("Edit the arm: 2 links")


def test_the_heading_handle_turns_locks_and_frees(visitor):
    visitor.press("Three links")
    knob = visitor.centres(".handle.locked .knob")[0]
    x, y = visitor.pixel(1.3, 1.1)
    visitor.page.mouse.move(*knob)
    visitor.page.mouse.down()
    visitor.page.mouse.move(x, y - 70, steps=3)
    visitor.page.mouse.up()
    assert [sum(q) for q in visitor.idle().solutions().values()] == pytest.approx([90, 90], abs=1)
    visitor.page.mouse.click(*visitor.centres(".handle.locked .knob")[0])
    expect(visitor.status).to_have_attribute("data-status", "infinite")
    assert len(visitor.solutions()) == 2


def test_clicks_stay_true_after_zoom_and_pan_and_fit_comes_back(visitor):
    home = visitor.pixel(1, 1)
    visitor.page.mouse.move(*home)
    visitor.page.mouse.wheel(0, -150)
    visitor.page.keyboard.down("Shift")
    visitor.drag((-0.5, 0), (-1, 0.3))
    visitor.page.keyboard.up("Shift")
    visitor.page.wait_for_function("location.hash.includes('view=')")
    assert visitor.idle().pixel(1, 1) != pytest.approx(home, abs=20)
    assert tip_of(visitor.click(1.4, -0.2).chosen()) == pytest.approx(1.4 - 0.2j, abs=0.005)
    assert visitor.press("Fit the arm's whole workspace").pixel(1, 1) == pytest.approx(home)


def test_a_laptop_shows_the_stage_and_the_answer_without_scrolling(visitor):
    assert visitor.page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    for part in visitor.stage, visitor.status, visitor.element.get_by_role("table"):
        expect(part).to_be_in_viewport(ratio=1)
