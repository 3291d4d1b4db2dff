"""pykin inside someone else's page, browser and address."""

import pytest
from playwright.sync_api import expect

from pykin.hosting.export import single_file
from tests.browser.hosts import SINGLE, SITE
from tests.browser.visitor import Visitor

HEAD = '<!doctype html><script src="/pykin/pykin.js"></script>'
ARM = "<pykin-arm></pykin-arm>"


def test_a_saved_scene_ignores_the_hosts_query_and_anchors_and_share_keeps_them(new_page, host):
    server, page = host({}), new_page()
    server.pages["/file.php"] = single_file(SITE, "v=1&lengths=2,1&target=2,1")
    page.goto(f"{server.url}/file.php?file=/7/a%20b.html&embed=1&theme=dark#top")
    visitor = Visitor(page).ready()
    assert visitor.scene() == "v=1&lengths=2,1&target=2,1&theme=dark"
    scene = visitor.click(-1, 1).scene()
    page.evaluate("new Promise(done => { onhashchange = done; location.hash = 'bottom' })")
    assert visitor.idle().scene() == scene
    expect(visitor.notice).to_have_count(0)
    expect(visitor.press("Share").field("Link")).to_have_value(
        f"{server.url}/file.php?file=/7/a%20b.html&embed=1&theme=dark#{scene}"
    )
    expect(visitor.element.get_by_text("on this computer only")).to_have_count(0)


def test_share_warns_that_a_files_link_goes_nowhere(new_page):
    page = new_page()
    page.goto(SINGLE.as_uri() + "#lengths%3D2%2C1%26target%3D2%2C1).")
    visitor = Visitor(page).ready()
    assert visitor.scene() == "v=1&lengths=2,1&target=2,1"
    expect(visitor.press("Share").element.get_by_text("on this computer only")).to_be_visible()


@pytest.mark.parametrize(("window", "least"), [(1280, 600), (360, 280)])
def test_the_element_has_a_usable_width_in_any_parent(new_page, host, window, least):
    server, page = host({"/pykin/": SITE}), new_page(viewport={"width": window, "height": 800})
    styles = [
        "display: flex; justify-content: center",
        "display: flex; flex-direction: column; align-items: center",
        "display: grid; place-items: center",
        "display: inline-block",
        "float: left",
        "position: absolute",
    ]
    parents = [f'<div style="{style}">{ARM}</div>' for style in styles]
    server.pages["/index.html"] = f"{HEAD}<table><td>A<td>{ARM}</table>{''.join(parents)}"
    page.goto(server.url)
    expect(page.locator(".app")).to_have_count(7)
    widths = [app.bounding_box()["width"] for app in page.locator(".app").all()]
    assert least <= min(widths) <= max(widths) <= window
    assert page.evaluate("document.documentElement.scrollWidth") <= window


def test_on_a_layout_in_another_script_the_physical_key_counts(visitor):
    cdp = visitor.page.context.new_cdp_session(visitor.page)

    def press(key, code, control=False):
        for kind in "keyDown", "keyUp":
            event = {"type": kind, "key": key, "code": code, "modifiers": 2 * control}
            cdp.send("Input.dispatchKeyEvent", event)
        return visitor.idle().scene()

    visitor.stage.focus()
    assert "elbow=up" in press("и", "KeyB")
    assert "elbow=up" not in press("я", "KeyZ", control=True)
    assert "elbow=up" in press("υ", "KeyY", control=True)
    assert "elbow=up" in press("x", "KeyB")  # Dvorak is Latin, so its letter counts.
    assert "elbow=up" not in press("b", "KeyN")


TRANSLATE = """(arm, how) => {
    const walker = document.createTreeWalker(arm.shadowRoot, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode()) if (walker.currentNode.data.trim()) texts.push(walker.currentNode);
    for (const text of texts) {
        const font = document.createElement("font"), parent = text.parentNode;
        if (how === "replace") font.textContent = text.data.replace("Share", "Teilen"), text.replaceWith(font);
        if (how === "wrap") text.replaceWith(font), font.append(text);
        if (how === "rewrite" && parent && !parent.children.length) parent.textContent = parent.textContent;
    }
}"""


@pytest.mark.parametrize("how", ["replace", "wrap", "rewrite"])
def test_results_stay_current_under_a_translator(visitor, how):
    def texts():
        return visitor.element.locator(".caption, .panel, [data-part=stage]").all_text_contents()

    visitor.open("lesson=inverse&view=0,0,5").element.locator("math").first.wait_for()
    expected = []
    for point in (2.2, 0.4), (-1, 0.5):
        visitor.click(*point)
        expected.append(texts())
    assert "Out of reach" in "".join(expected[0])
    visitor.open("lesson=inverse&view=0,0,5")
    for point, words in zip([(2.2, 0.4), (-1, 0.5)], expected, strict=True):
        pixel = visitor.pixel(*point)
        visitor.element.evaluate(TRANSLATE, how)
        visitor.page.mouse.click(*pixel)
        visitor.idle()
        assert texts() == words
    if how == "replace":  # What has not changed stays translated.
        expect(visitor.element.get_by_role("button", name="Teilen")).to_be_visible()
        visitor.page.reload()
        visitor.ready()


def test_the_address_ends_up_current_in_a_browser_that_refuses_changes(new_page, host):
    page = new_page()
    page.add_init_script("""const replace = history.replaceState.bind(history);
        Object.assign(window, { refusing: false, writes: 0 });
        history.replaceState = (...given) => {
            if (refusing) throw new DOMException("Too many", "SecurityError");
            writes++, replace(...given);
        }""")
    page.clock.install()
    page.goto(host().url)
    visitor = Visitor(page).ready()
    page.evaluate("refusing = true")
    scene = visitor.click(-1, 1).scene()
    page.clock.run_for(20_000)
    assert "#" not in page.evaluate("location.href")
    page.evaluate("refusing = false")
    page.wait_for_url(f"**#{scene}")
    for _ in range(110):
        visitor.keys("ArrowDown").page.clock.fast_forward(120)
    page.wait_for_url(f"**#{visitor.scene()}")
    assert page.evaluate("writes") < 100


def test_time_asleep_does_not_count(new_page, host):
    page, server = new_page(), host()
    server.faults["python.bin"] = "held"
    page.clock.install()
    page.goto(f"{server.url}/#lesson=practice&exercise=scratch")
    visitor = Visitor(page)
    visitor.element.get_by_text("Loading Python").wait_for()
    page.clock.fast_forward("30:00")
    page.wait_for_timeout(700)
    server.faults.clear()
    visitor.ready().write("import time\nend = time.time() + 2\nwhile time.time() < end: pass\n42")
    expect(visitor.press("Run").feedback).to_contain_text("Running")
    page.clock.fast_forward("30:00")
    expect(visitor.output).to_have_text("42")


@pytest.mark.parametrize("event_is_late", [False, True])
def test_a_new_address_wins_over_an_answer_that_is_on_its_way(new_page, host, event_is_late):
    page, link = new_page(), "#lengths=2,1&target=2,1"
    page.add_init_script("""addEventListener('hashchange', event => {
        if (window.holdsBack && event.isTrusted) event.stopImmediatePropagation();
    })""")
    page.goto(host().url)
    visitor = Visitor(page).ready()
    page.evaluate("link => addEventListener('keydown', () => { location.hash = link })", link)
    if event_is_late:  # As on a busy page, where Python's answer is handled first.
        page.evaluate("""() => {
            window.holdsBack = true;
            const release = () => setTimeout(() => dispatchEvent(new Event('hashchange')));
            document.querySelector('pykin-arm').addEventListener('pykin-change', release, { once: true });
        }""")
    visitor.stage.press("ArrowLeft")
    page.wait_for_timeout(500)
    assert visitor.idle().scene() == "v=1&lengths=2,1&target=2,1"
    assert page.url.endswith(link)
