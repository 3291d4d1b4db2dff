import re

import numpy as np
import pytest
from playwright.sync_api import expect

from pykin import Arm, Circle
from tests import reference as ref


def step(visitor, title):
    return visitor.element.locator("[data-part=step]").filter(
        has=visitor.page.get_by_role("heading", name=title)
    )


def numbers_in(locator):
    expect(locator.locator("math").first).to_be_visible()
    return locator.locator("mn").all_text_contents()


def test_forward_steps_the_tip_through_the_frames(visitor):
    visitor.open("lengths=1,1&angles=30,60&lesson=forward")
    assert {"0.866", "1.500"} <= set(numbers_in(step(visitor, "The closed formula")))
    expect(visitor.status).to_contain_text("the world: the tip is at (0.866, 1.500)")
    expect(visitor.press("Step back").status).to_contain_text(
        "frame 1: the tip is at (1.500, 0.866)"
    )
    expect(visitor.element.locator("[aria-current=step]")).to_contain_text(
        "From frame 2 to frame 1"
    )
    visitor.press("As a Denavit-Hartenberg table").press("As a product of exponentials")
    expect(visitor.element.get_by_role("table", name="Standard")).to_contain_text("60.0°01.0000")
    expect(visitor.element.get_by_role("table", name="Screw axes")).to_contain_text("10.000−1.000")


def test_inverse_shows_its_numbers_live_and_copies_them_as_latex(visitor):
    visitor.open("lengths=4,3&target=5,0&lesson=inverse")
    assert {"36.9", "5.000"} <= set(numbers_in(step(visitor, "The shoulder")))
    visitor.page.mouse.move(*visitor.pixel(5, 0))
    visitor.page.mouse.down()
    visitor.page.mouse.move(*visitor.pixel(3, 2), steps=3)
    expect(step(visitor, "The elbow")).to_contain_text(f"{visitor.idle().chosen()[1]:.1f}")
    visitor.page.mouse.up()
    visitor.open("lengths=4,3&target=5,0&lesson=inverse").press("Copy the LaTeX of step 2")
    copied = visitor.page.evaluate("navigator.clipboard.readText()")
    assert (r"\arccos(0.000)" in copied, r"\q" in copied) == (True, False), copied
    visitor.press("Try all four pairs of signs", "checkbox").press("Fit the arm's whole workspace")
    expect(visitor.stage.locator("text", has_text="misses by 6.000")).to_have_count(2)
    visitor.page.wait_for_function(
        "[...document.fonts].some(f => f.family.includes('pykin maths'))"
    )


def test_a_quantity_has_one_colour_and_lights_up_everywhere(visitor):
    visitor.press("Inverse", "tab")
    symbol = visitor.element.locator("math [data-q=psi]").first
    symbol.hover()
    arc = visitor.stage.locator(".angle[data-q=psi][data-lit] .bow")
    expect(arc).to_have_css("stroke", symbol.evaluate("it => getComputedStyle(it).color"))


def test_velocity_gives_rates_and_torques_and_warns_of_a_singularity(visitor):
    visitor.open("lengths=1,2&angles=0,90&lesson=velocity").press("Tip force")
    visitor.type("Tip force x", "0").type("Tip force y", "3")
    expect(visitor.element.get_by_role("table", name="Torque")).to_contain_text(
        re.compile(r"joint 1\s*3\.000.*joint 2\s*0\.000", re.S)
    )
    expect(visitor.stage.locator("ellipse")).to_have_attribute("data-q", "force")
    expect(visitor.stage.locator(".arrow")).to_have_count(1)
    visitor.press("Show all arrows and ellipses", "checkbox")
    expect(visitor.stage.locator("ellipse")).to_have_count(2)
    expect(visitor.stage.locator(".arrow")).to_have_count(3)
    visitor.open("lengths=1,2&angles=30,0.5&lesson=velocity")
    expect(visitor.status).to_contain_text("Near a singularity: the tip can hardly move along 30.")
    expect(visitor.stage).to_contain_text("lost direction")


def test_the_solver_steps_plays_and_fails_honestly(visitor):
    visitor.press("Solver", "tab")
    expect(visitor.element.locator("[data-part=plot] .line")).to_have_count(5)
    visitor.press("FABRIK", "radio")
    assert visitor.tips()[0] == pytest.approx(visitor.pixel(0.8, 1.1), abs=1)
    visitor.element.get_by_role("slider", name="Iteration").focus()
    expect(visitor.keys("Home", "ArrowRight").status).to_contain_text("FABRIK, step 1")
    expect(visitor.press("Play").status).to_contain_text("FABRIK converged")
    visitor.press("Newton", "radio").press("Start from a straight arm")
    expect(visitor.status).to_contain_text("Newton is stuck")
    assert visitor.solutions() == {}


def test_redundancy_moves_through_the_family_with_the_tip_still(visitor):
    visitor.open("lesson=redundancy")
    assert visitor.stage.locator(".ghost").count() > 5
    tip, poses = visitor.tips(), [visitor.chosen()]
    visitor.element.get_by_role("slider", name="Place in the family").focus()
    poses.append(visitor.keys("PageUp").chosen())
    visitor.element.locator("[data-part=dial]").click(position={"x": 120, "y": 110})
    poses.append(visitor.idle().chosen())
    assert sum(poses[-1]) == pytest.approx(-38.7, abs=2)
    visitor.stage.focus()
    poses.append(visitor.keys("2", "ArrowUp", "ArrowUp").chosen())
    assert abs(np.diff(poses, axis=0)).max(axis=1).min() > 1
    assert visitor.tips() == pytest.approx(tip, abs=0.1)
    visitor.element.get_by_role("combobox", name="Prefer").select_option("limits")
    family = ref.three_link_family(Arm([1, 0.8, 0.6]), 1.5, -0.4)[2]
    best = np.degrees(abs((family[:, 1:] + np.pi) % (2 * np.pi) - np.pi).max(axis=1).min())
    assert max(map(abs, visitor.idle().chosen()[1:])) == pytest.approx(best, abs=0.05)
    expect(visitor.element.locator("[data-part=plot]")).to_contain_text("best")


def test_obstacles_are_edited_on_the_stage_and_mapped_beside_it(visitor):
    visitor.open("v=1&lengths=1,0.8&lesson=obstacles&target=-0.5,1.2&obstacles=circle:1,1,0.2")
    area = visitor.element.locator("[data-part=map] .blocked[data-q=o0]")
    before = area.get_attribute("d")
    visitor.drag((1, 1), (1.2, 0.5)).drag((1.4, 0.5), (1.5, 0.5))
    circle = [*map(float, re.search("circle:([^&;]*)", visitor.scene())[1].split(","))]
    assert circle == pytest.approx([1.2, 0.5, 0.3], abs=0.01)
    assert area.get_attribute("d") != before
    expect(visitor.status).to_contain_text("Planned")
    visitor.press("Play")
    expect(visitor.stage.locator("[data-part=moving]")).to_be_visible()
    visitor.press("Pause")
    tip = visitor.centres("[data-part=moving] [data-part=tip]")[0]
    assert np.linalg.norm(tip - visitor.pixel(-0.5, 1.2)) > 30
    box = visitor.element.locator("[data-part=map] .plane").bounding_box()
    visitor.page.mouse.click(box["x"] + 0.25 * box["width"], box["y"] + 0.25 * box["height"])
    assert visitor.idle().chosen() == pytest.approx([-90, 90], abs=2)
    assert ref.shapely_gap(Arm([1, 0.8]), np.radians(visitor.chosen()), [Circle(*circle)]) > 0
    visitor.press("Add a polygon").stage.focus()
    visitor.keys("t", "n", "Delete")
    assert re.search("obstacles=polygon:[^;]*$", visitor.scene())


def test_paths_are_drawn_checked_and_played(visitor):
    visitor.open("lesson=paths").drag((1.2, -0.6), (1.2, 0.6))
    expect(visitor.status).to_contain_text("can be followed")
    expect(visitor.element.locator("[data-part=plot]")).to_have_count(3)
    expect(visitor.stage).to_contain_text("joint interpolation: off by 0.14")
    visitor.element.get_by_role("slider", name="Time").focus()
    visitor.keys("Home", *["PageUp"] * 5)
    x, y = visitor.centres("[data-part=moving] [data-part=tip]")[0]
    assert x == pytest.approx(visitor.pixel(1.2, 0)[0], abs=1)
    assert visitor.pixel(0, 0.5)[1] < y < visitor.pixel(0, -0.5)[1]
    visitor.press("Circle").drag((-1.2, 0.5), (-0.4, 0.5))
    expect(visitor.status).to_contain_text("leaves the workspace")
    visitor.press("Freehand").drag((-1, -1), (-0.5, -1.2), (0, -1), (0.5, -1.3))
    expect(visitor.status).to_have_attribute("data-status", "solved")
    assert visitor.centres("[data-part=moving] [data-part=tip]")[0] == pytest.approx(
        visitor.pixel(0.5, -1.3), abs=1
    )
    visitor.press("Polyline").click(1, 1)
    assert visitor.scene().partition("polyline")[2].count(":") == 5
