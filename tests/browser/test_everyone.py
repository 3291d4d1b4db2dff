"""Keyboards, screen readers, phones, and visitors who press everything."""

from random import Random

import pytest
from playwright.sync_api import expect

from pykin.scene.model import LESSONS
from tests.browser.hosts import ROOT

AXE = (ROOT / "node_modules/axe-core/axe.min.js").read_text(encoding="utf-8")
AUDIT = """async () => {
    const values = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
    const { violations } = await axe.run({ runOnly: { type: 'tag', values }, resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) => nodes.map(node => `${id}: ${node.html} ${node.failureSummary}`));
}"""


def violations(visitor):
    expect(visitor.element.get_by_text("Loading…")).to_have_count(0)
    if not visitor.page.evaluate("'axe' in window"):
        visitor.page.evaluate(AXE)
    visitor.page.wait_for_function(
        "!document.querySelector('pykin-arm').shadowRoot.getAnimations().length"
    )
    return visitor.page.evaluate(AUDIT)


def set_folds(visitor, to):
    while (
        fold := visitor.element.locator(f".fold > [aria-expanded={str(not to).lower()}]")
    ).count():
        fold.last.click()
        visitor.idle()


def test_the_stage_works_by_keyboard_and_speaks(visitor):
    visitor.open("lengths=1,1&target=1,1").stage.focus()
    assert "target=1.1,0.995" in visitor.keys("ArrowRight", "ArrowRight", "Shift+ArrowDown").scene()
    q1, q2 = visitor.keys("b").chosen()
    assert q2 < 0
    live = visitor.element.locator("[aria-live=polite]")
    expect(live).to_contain_text(f"Target (1.100, 0.995). Elbow-up: joint 1 at {q1:.1f}°")
    assert visitor.keys("2", "ArrowUp", "Shift+ArrowUp").chosen() == pytest.approx([q1, q2 + 5.5])
    visitor.element.get_by_role("tab", name="Explore").focus()
    assert "lesson=inverse" in visitor.keys("ArrowRight", "ArrowRight").scene()


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("lesson", LESSONS)
def test_axe_finds_no_wcag_violation(visitor, lesson, theme):
    set_folds(visitor.open(f"lesson={lesson}&theme={theme}&base=oops"), to=True)
    found = violations(visitor)
    set_folds(visitor, to=False)
    if lesson == "explore":
        found += violations(visitor.type("Target x", "?")) + violations(
            visitor.keys("Escape").press("Share")
        )
    assert found == []


@pytest.mark.parametrize("lesson", LESSONS)
@pytest.mark.parametrize("lengths", ["1,0.8", "1,0.8,0.5"])
def test_nothing_sticks_out_on_a_small_phone(visitor, lesson, lengths):
    visitor.page.set_viewport_size({"width": 320, "height": 640})
    set_folds(visitor.open(f"lesson={lesson}&lengths={lengths}&target=-1,-0.6"), to=True)
    expect(visitor.element.get_by_text("Loading…")).to_have_count(0)
    outside = visitor.element.locator(
        ".panel :is(mn, mi, mo, td, input, button, svg)"
    ).evaluate_all(
        "all => all.filter(it => it.getBoundingClientRect().right > 320).map(it => it.parentNode.textContent)"
    )
    set_folds(visitor, to=False)
    assert outside == []


@pytest.mark.parametrize("lesson", LESSONS)
def test_random_clicks_drags_and_keys_leave_a_sound_page(visitor, lesson):
    random, page = Random(lesson), visitor.page
    visitor.open(f"lesson={lesson}")
    page.on("filechooser", lambda _: None)
    keys = [
        "ArrowLeft",
        "ArrowUp",
        "Shift+ArrowRight",
        "n",
        "b",
        "1",
        "+",
        "-",
        "0",
        "w",
        "Delete",
        "Enter",
        "Tab",
        "ControlOrMeta+z",
    ]
    for _ in range(50):
        dice = random.random()
        if dice < 0.35:
            page.mouse.click(random.uniform(0, 1270), random.uniform(90, 730))
        elif dice < 0.65:
            page.mouse.move(random.uniform(100, 750), random.uniform(120, 700))
            page.mouse.down()
            page.mouse.move(random.uniform(0, 1270), random.uniform(0, 790), steps=2)
            page.mouse.up()
        else:
            page.keyboard.press(random.choice(keys))
        assert not visitor.stage.evaluate(
            "svg => /NaN|undefined|Infinity/.test(svg.getRootNode().innerHTML)"
        )
    if "worksheet=" in visitor.keys("Escape").scene():  # An open question hides the arm.
        visitor.press("Leave the worksheet")
    visitor.press("Fit the arm's whole workspace")
    set_folds(visitor, to=False)
    expect(visitor.element).to_have_attribute("data-state", "ready")
    expect(visitor.stage.locator(".chosen")).to_have_count(1)
