"""Slides, chains, symbols, moves and held joints, as a visitor meets them."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.formats.test_urdf import SIX_AXES

RPR = "chain=R(q1) tx(q2) R(q3) tx(0.6)&limits=free,0.3:1.5,free"


def test_a_slide_is_dragged_along_its_rail_and_typed_as_a_length(visitor):
    visitor.open(f"{RPR}&angles=90,1,-90")
    expect(visitor.element.locator(".chosen [data-part=slide]")).to_have_count(1)
    visitor.drag((0, 0.6), (0.2, 0.9), steps=30)
    assert visitor.chosen() == pytest.approx([90, 1.3, -90], abs=0.04)
    visitor.drag((0, 0.6), (0, 1.9))
    expect(visitor.field("Joint 2 length")).to_have_value("1.500")
    assert visitor.type("Joint 2 length", "0,5").chosen() == pytest.approx([90, 0.5, -90])
    visitor.stage.focus()
    assert visitor.keys("2", "ArrowUp").chosen()[1] > 0.55


def test_the_editor_switches_a_joint_and_takes_a_chain_s_text(visitor):
    visitor.press("Edit the arm: 2 links").press("Turns: make joint 2 slide").press(
        "The arm as a chain"
    )
    expect(visitor.field("Chain")).to_have_value("R(q1) tx(1) tx(q2) tx(0.8)")
    visitor.type("Chain", "R(q1) tz(1)")
    expect(visitor.element.get_by_role("alert")).to_contain_text("Term 2")
    visitor.type("Chain", "R(q1) tx(q2)").click(0.3, 0.4)
    assert visitor.chosen() == pytest.approx([53.1, 0.5], rel=0.02)
    visitor.press("L-shaped link")
    assert "ty%280.4%29" in visitor.scene()
    visitor.press("The arm as a chain").press("Edit the arm: 2 links")


def test_the_element_takes_a_chain_as_an_attribute(visitor):
    visitor.element.evaluate("arm => { arm.chain = 'tx(q1) ty(q2)'; arm.target = [0.5, 1.5]; }")
    expect(visitor.status).to_contain_text("1 solution")
    assert visitor.idle().chosen() == pytest.approx([0.5, 1.5])


def test_velocity_gives_symbols_and_says_what_is_not_possible(visitor):
    visitor.open(f"{RPR}&angles=30,1,20&lesson=velocity").press("Symbols: x, y, φ")
    expect(visitor.element.locator("[data-part=step]").nth(2)).to_contain_text("determinant")
    visitor.open("lengths=1,1&angles=0,90&lesson=velocity&given=velocity").press(
        "Set how the heading turns too", "checkbox"
    )
    expect(visitor.status).to_contain_text("This velocity is not possible")


def test_a_switch_on_the_stage_shows_the_dexterous_region(visitor):
    expect(visitor.element.locator(".zones")).to_have_count(0)
    visitor.open("lengths=1,1,0.5").press("Where every heading is possible")
    width = visitor.element.locator("[data-part=zone]").bounding_box()["width"]
    assert width == pytest.approx(
        np.subtract(visitor.pixel(1.5, 0), visitor.pixel(-1.5, 0))[0], rel=0.03
    )


def test_paths_compares_three_profiles(visitor):
    visitor.open("lesson=paths&angles=90,0&start=0,0").press("Move")
    expect(visitor.status).to_contain_text(
        "Trapezoid: the move takes 1.500 s, set by the speed limit of joint 1"
    )
    visitor.press("Quintic", "radio")
    expect(visitor.status).to_contain_text("1.875 s")
    expect(visitor.element.locator("[data-part=plot]").first.locator(".line")).to_have_count(3)


def test_a_six_axis_arm_is_offered_with_joints_held(visitor):
    transfer = visitor.page.evaluate_handle(
        "text => { const it = new DataTransfer(); it.items.add(new File([text], 'six.urdf')); return it; }",
        SIX_AXES,
    )
    visitor.stage.dispatch_event("drop", {"dataTransfer": transfer})
    expect(visitor.field("Hold j4 at")).to_have_value("0")
    visitor.type("Hold j6 at", "45").press("Hold them")
    assert "joints=j2:" in visitor.scene()
