import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from pykin.hosting.export import single_file
from tests.browser.hosts import ROOT, SITE
from tests.browser.visitor import Visitor

HOSTILE = """<style>
  body { margin: 0; color: red; font: italic 40px serif; letter-spacing: 9px; --blue: red }
  svg, button, p, div, path { display: none; stroke: red } .app, .panel { display: none }
  section { height: 1500px } </style>"""


def recipe(heading):
    """The code blocks under a heading of the embedding guide."""
    text = (ROOT / "docs" / "embedding.md").read_text(encoding="utf-8")
    section = re.search(rf"\n#+ {heading}\n(.*?)(?=\n##|\Z)", text, re.S)[1]
    return re.findall(r"```\w*\n(.*?)```", section, re.S)


def test_ten_elements_from_another_origin_share_one_python_that_starts_when_seen(new_page, host):
    assets, course = host(headers={"Access-Control-Allow-Origin": "*"}), host({})
    arms = "".join(
        f'<pykin-arm lengths="{i},1" target="{i},1" panel="0"></pykin-arm>' for i in range(1, 11)
    )
    course.pages["/index.html"] = (
        f'<!doctype html>{HOSTILE}<script src="{assets.url}/pykin.js"></script><section></section>{arms}<h2 class="caption">x</h2>'
    )
    page = new_page()
    page.goto(course.url)
    expect(page.locator("pykin-arm[data-state=loading]")).to_have_count(10)
    assert (page.workers, [path for path, _ in assets.log if path.endswith(".bin")]) == ([], [])
    for element in page.locator("pykin-arm").all():
        element.scroll_into_view_if_needed()
        visitor = Visitor(page, element).ready()
        assert visitor.solutions()["elbow-down"] == pytest.approx([0, 90])
    assert len(page.workers) == 1
    expect(visitor.status).to_have_css("font-style", "normal")
    expect(visitor.status).to_have_css("letter-spacing", "normal")
    expect(visitor.stage.locator(".link").first).to_have_css("stroke", "rgb(28, 118, 196)")
    expect(page.locator("h2.caption")).to_have_css("padding-left", "0px")
    assert page.evaluate(
        "[document.styleSheets.length, document.adoptedStyleSheets.length, location.hash]"
    ) == [1, 0, ""]


def test_attributes_properties_and_events_follow_each_other(new_page, host):
    server, page = host({"/pykin/": SITE}), new_page()
    server.pages["/index.html"] = (
        "<!doctype html>"
        + "".join(recipe("Plain HTML"))
        + "<script>seen = []; addEventListener('pykin-change', e => seen.push(e.detail))</script>"
    )
    page.goto(server.url)
    visitor = Visitor(page).ready()
    visitor.element.evaluate(
        "arm => { arm.lengths = [150, 100]; arm.setAttribute('target', '200,100') }"
    )
    assert visitor.idle().solutions()["elbow-up"] == pytest.approx([47.864458, -54.314665])
    assert page.evaluate("seen.at(-1).angles") == pytest.approx([5.265645, 54.314665])
    visitor.click(-100, -100)
    target = visitor.element.evaluate("arm => [arm.target, arm.getAttribute('target')]")
    assert target[0] == target[1]
    assert (
        [*map(float, target[0].split(","))]
        == page.evaluate("seen.at(-1).target")
        == pytest.approx([-100, -100], abs=1)
    )
    scene = visitor.scene()
    visitor.element.evaluate("arm => { arm.remove(); document.body.append(arm) }")
    assert visitor.idle().click(100, -100).scene() != scene
    assert "lengths=150,100" in visitor.scene()


def test_the_canvas_recipe_runs_and_is_controlled_by_the_documented_messages(new_page, host):
    assets, course, page = host({"/pykin/": SITE}), host({}), new_page()
    course.pages["/index.html"] = (
        recipe("Canvas")[0].replace("https://example.org", assets.url)
        + "<script>seen = []; onmessage = e => seen.push(e.data); frame = document.querySelector('iframe')</script>"
    )
    page.goto(course.url)
    page.wait_for_function("seen.length", timeout=60_000)
    expect(page.frame_locator("iframe").get_by_role("tab")).to_have_text(["Explore", "Inverse"])
    with page.expect_console_message(lambda line: "target=1.2,0.5" in line.text):
        page.evaluate(f"() => {{ {recipe('The iframe')[0]} }}")
    page.evaluate(
        "frames[0].postMessage({ type: 'pykin-set', values: { lengths: [1, 1], target: '2,1' } }, '*')"
    )
    page.wait_for_function("seen.at(-1).detail.status === 'unreachable'")
    page.evaluate("seen = []; frames[0].postMessage({ type: 'pykin-get' }, '*')")
    assert page.wait_for_function("seen[0]?.detail.lengths").json_value() == [1, 1]
    page.complaints[:] = [line for line in page.complaints if "scene:" not in line]


def test_the_moodle_recipe_opens_its_scene_as_moodle_embeds_a_file(new_page, host):
    server, page = host({}), new_page()
    file = "/pluginfile.php/31/mod_resource/content/2/pykin.html"
    server.pages = {
        file: single_file(SITE, "v=1&lengths=2,1&target=2,1"),
        "/mod/resource/view.php": f'<iframe id="resourceobject" src="{file}?embed=1" width=900 height=500></iframe>',
    }
    page.goto(f"{server.url}/mod/resource/view.php?id=7")
    visitor = Visitor(page, page.frame_locator("iframe").locator("pykin-arm")).ready()
    assert visitor.chosen() == pytest.approx([0, 90])
    expect(visitor.notice).to_have_count(0)


def test_the_sphinx_recipe_builds_and_runs(new_page, host, tmp_path):
    config, text = recipe("Sphinx")
    shutil.copytree(SITE, tmp_path / "_static" / "pykin")
    (tmp_path / "conf.py").write_text(config)
    (tmp_path / "week1").mkdir()
    (tmp_path / "index.rst").write_text("Course\n======\n\n.. toctree::\n\n   week1/lesson\n")
    (tmp_path / "week1" / "lesson.rst").write_text(f"Lesson\n======\n\n{text}")
    subprocess.run([sys.executable, "-m", "sphinx", "-qW", ".", "_build"], cwd=tmp_path, check=True)
    page = new_page()
    page.goto(f"{host({'/course/': tmp_path / '_build'}).url}/course/week1/lesson.html")
    visitor = Visitor(page).ready()
    pixel = visitor.pixel(-1, 0.6)
    assert abs(visitor.click(-1, 0.6).tips() - pixel).max() < 1


@pytest.mark.parametrize(
    "embed",
    [
        "<pykin-arm></pykin-arm>",
        '<iframe src="pykin/" width="100%" height="600" frameborder="0"></iframe>',
    ],
)
def test_an_embed_is_a_good_guest_from_320_pixels(new_page, host, embed):
    server, page = (
        host({"/pykin/": SITE}),
        new_page(viewport={"width": 320, "height": 700}, has_touch=True),
    )
    server.pages["/index.html"] = (
        f'<!doctype html><body style="margin:0"><script src="pykin/pykin.js"></script><input id=a autofocus>{embed}<input id=b><p style="height:3000px">'
    )
    page.goto(server.url)
    visitor = Visitor(
        page, (page.frame_locator("iframe") if "iframe" in embed else page).locator("pykin-arm")
    ).ready()
    assert page.evaluate("[document.activeElement.id, scrollY]") == ["a", 0]
    assert visitor.element.locator(".app").evaluate(
        "app => [app.scrollWidth, document.documentElement.scrollWidth]"
    ) <= [320, 320]
    scene, box = visitor.scene(), visitor.stage.bounding_box()
    cdp, y = page.context.new_cdp_session(page), box["y"] + 290

    def wheel():
        page.mouse.move(60, y)
        page.mouse.wheel(0, 900)

    def swipe():
        for kind, up in ("Start", 0), *(("Move", 40 * i) for i in range(1, 8)), ("End", None):
            touches = [] if up is None else [{"x": 60, "y": y - up}]
            cdp.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})

    for gesture in swipe, wheel:
        top = visitor.stage.bounding_box()["y"]
        for _ in range(3):  # A busy browser may drop some of a gesture's moves.
            gesture()
            page.wait_for_timeout(600)
            if visitor.stage.bounding_box()["y"] < top - 100:
                break
        assert visitor.stage.bounding_box()["y"] < top - 100
        for frame in page.frames:
            frame.evaluate("scrollTo(0, 0)")
    assert visitor.scene() == scene
    visitor.press("Practice", "tab").field("Your Python code").wait_for()
    page.locator("#a").focus()
    assert any(
        visitor.keys("Tab").page.evaluate("document.activeElement.id") == "b" for _ in range(40)
    )


def test_the_mkdocs_recipe_builds_and_runs(new_page, host, tmp_path):
    config, markdown = recipe("MkDocs")
    shutil.copytree(SITE, tmp_path / "docs" / "pykin")
    (tmp_path / "docs" / "lesson.md").write_text(f"# Lesson\n\n{markdown}")
    (tmp_path / "mkdocs.yml").write_text(
        f"{config}\ntheme:\n  name: mkdocs\n  highlightjs: false\n"
    )
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--quiet"], cwd=tmp_path, check=True)
    page = new_page()
    page.goto(f"{host({'/course/': tmp_path / 'site'}).url}/course/lesson/")
    visitor = Visitor(page).ready()
    assert abs(visitor.click(0.9, 0.2).tips() - visitor.pixel(0.9, 0.2)).max() < 1
    page.complaints[:] = [line for line in page.complaints if "search" not in line.lower()]


def test_the_reveal_recipe_takes_clicks_and_keys_on_a_scaled_slide(new_page, host):
    server, page = (
        host({"/pykin/": SITE, "/reveal/": ROOT / "node_modules/reveal.js/dist"}),
        new_page(viewport={"width": 1400, "height": 900}),
    )
    server.pages["/index.html"] = f"""<!doctype html><link rel=stylesheet href="reveal/reveal.css">
        <div class=reveal><div class=slides>{recipe("reveal.js")[0]}<section>Next</section></div></div>
        <script src="reveal/reveal.js"></script><script>Reveal.initialize()</script>"""
    page.goto(server.url)
    visitor = Visitor(page).ready()
    pixel = visitor.pixel(-1, 0.6)
    assert abs(visitor.click(-1, 0.6).tips() - pixel).max() < 1.5
    assert visitor.keys("ArrowRight").tips()[0][0] > pixel[0] + 3
    assert page.evaluate("[Reveal.getScale() > 1.1, Reveal.getIndices().h]") == [True, 0]
    visitor.element.evaluate("arm => { arm.panel = true }")
    visitor.idle().type("Target x", "0.75")
    assert visitor.scene().startswith("v=1&lengths=1,0.8&target=0.75,")
    visitor.element.get_by_role("slider").first.focus()
    visitor.keys("ArrowRight", "End").element.get_by_role("tab").first.focus()
    visitor.keys("ArrowRight", "Space").press("Share").keys("ArrowRight", "Escape")
    state = "[Reveal.isPaused(), Reveal.isOverview(), Reveal.getIndices().h]"
    assert page.evaluate(state) == [False, False, 0]
    visitor.press("Explore", "tab").field("Target x").click()
    assert visitor.keys("PageDown").page.evaluate(state) == [False, False, 1]
