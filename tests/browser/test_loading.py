import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.hosts import SINGLE, SITE, stated_policy
from tests.browser.visitor import Visitor


def lands(visitor, x=-1.0, y=-0.6):
    pixel = visitor.pixel(x, y)
    return abs(visitor.click(x, y).tips() - pixel).max() < 1 and len(visitor.solutions()) == 2


def test_an_awkward_host_with_the_stated_policy_serves_every_lesson(new_page, host):
    server = host(
        {"/a/b%20c/": SITE},
        {"Content-Security-Policy": stated_policy(), "X-Content-Type-Options": "nosniff"},
    )
    page, asked = new_page(), []
    page.context.on("request", lambda request: asked.append(request.url))
    server.faults["sw.js"] = "held"  # What it stores comes after the first answer.
    page.goto(f"{server.url}/a/b%20c/?lengths=1,0.8&target=1.2,0.5")
    visitor = Visitor(page).ready()
    assert sum(size for _, size in server.log) <= 6_500_000
    server.faults.clear()
    assert lands(visitor)
    for tab in visitor.element.get_by_role("tab").all():
        tab.click()
        expect(visitor.idle().element.get_by_text("Loading…")).to_have_count(0)
    visitor.press("Practice", "tab").press("Check")
    expect(visitor.element.locator("[data-part=feedback]")).to_contain_text("0 of 7")
    assert visitor.press("Share").download("Stage as PNG").startswith(b"\x89PNG")
    assert all(url.startswith((server.url, "data:", "blob:")) for url in asked)


@pytest.mark.parametrize("link", ["", "#lengths=30,20&target=40,0"])
def test_the_page_shows_at_once_and_answers_an_early_click(new_page, host, link):
    page, server = new_page(), host()
    server.faults["python.bin"] = "held"
    page.goto(server.url + link)
    visitor = Visitor(page)
    bar = visitor.element.get_by_role("progressbar", name="Loading Python")
    size = next(SITE.glob("*/python.bin")).stat().st_size
    expect(bar).to_have_attribute("value", str(int(bar.get_attribute("max")) - size + size // 2))
    expect(visitor.element).to_contain_text(re.compile(r"Loading Python: [23]\.\d of [45]\.\d MB"))
    assert len(visitor.solutions()) == (0 if link else 2)
    page.mouse.click(250, 520)
    server.faults.clear()
    assert abs(visitor.ready().tips() - (250, 520)).max() < 1


@pytest.mark.parametrize(
    ("name", "fault", "said"),
    [
        ("python.bin", "missing", "python.bin is missing: the server answered 404"),
        ("stdlib.bin", "cut", "stdlib.bin is cut short"),
        ("python.bin", "garbled", "python.bin is damaged"),
        ("worker.js", "cut", "Python could not start"),
        ("worker.js", "missing", "worker.js is missing"),
        ("main.js", "cut", "script could not be loaded"),
    ],
)
def test_a_bad_file_gives_a_plain_message_and_a_retry(new_page, host, name, fault, said):
    page, server = new_page(), host()
    server.faults[name] = fault
    page.goto(server.url)
    visitor = Visitor(page)
    expect(visitor.element).to_have_attribute("data-state", "failed")
    expect(page.get_by_role("alert")).to_contain_text(said)
    server.faults.clear()
    page.get_by_role("button", name="Try again").click()
    assert lands(visitor.ready())
    page.complaints.clear()


@pytest.mark.parametrize("fault", ["stalled", "slow"])
def test_a_stall_is_reported_and_a_slow_network_is_not(new_page, host, fault):
    page, server = new_page(), host()
    server.faults["python.bin"] = fault
    page.clock.install()
    page.goto(server.url)
    visitor = Visitor(page)
    for _ in range(6):
        page.wait_for_timeout(350)
        page.clock.fast_forward(5000)
    expect(visitor.element).to_have_attribute(
        "data-state", "failed" if fault == "stalled" else "loading"
    )
    server.faults.clear()
    if fault == "stalled":
        expect(page.get_by_role("alert")).to_contain_text("python.bin has stalled")
        page.get_by_role("button", name="Try again").click()
    assert lands(visitor.ready())


def test_an_old_browser_is_told_so(new_page, host):
    page = new_page()
    page.add_init_script("delete window.DecompressionStream")
    page.goto(host().url)
    expect(page.get_by_role("alert")).to_contain_text(
        "too old for pykin: it lacks DecompressionStream"
    )


def test_a_dead_worker_restarts_with_the_scene_intact(new_page, host):
    page = new_page()
    page.goto(f"{host().url}/#lengths=2,1&target=2,1")
    visitor = Visitor(page).ready().press("elbow-up (q2 < 0)", "radio")
    page.workers[0].evaluate("setTimeout(() => self.close())")
    assert lands(visitor, -2, 1)
    assert re.fullmatch(r"v=1&lengths=2,1&target=[^&]*&elbow=up", visitor.scene())


def test_after_one_visit_it_works_offline_and_a_new_deployment_arrives_whole(
    new_page, host, tmp_path
):
    page, server = new_page(), host({"/course/": SITE})
    page.goto(f"{server.url}/course/")
    visitor = Visitor(page).ready()
    page.wait_for_function("navigator.serviceWorker.controller")

    (old,) = (folder.name for folder in SITE.glob("build-*"))
    shutil.copytree(SITE, tmp_path / "new")
    (tmp_path / "new" / old).rename(tmp_path / "new" / "build-2")
    for file in (tmp_path / "new" / name for name in ("index.html", "sw.js")):
        file.write_bytes(file.read_bytes().replace(old.encode(), b"build-2"))
    server.folders["/course/"] = tmp_path / "new"
    expect(visitor.press("Inverse", "tab").element.locator("math").first).to_be_visible()

    loaded = "performance.getEntriesByType('resource').map(entry => entry.name).join()"
    page.reload()
    visitor.ready()
    assert ("build-2" in page.evaluate(loaded), old in page.evaluate(loaded)) == (True, False)
    page.evaluate("""async () => {
        while (!(await caches.match('build-2/worker.js')) || (await navigator.serviceWorker.ready).installing)
            await new Promise(done => setTimeout(done, 50));
    }""")
    server.close()
    page.goto(f"{server.url}/course/index.html?lesson=practice")
    assert "build-2" in page.evaluate(loaded)
    expect(visitor.ready().press("Check").element.locator("[data-part=feedback]")).to_contain_text(
        "0 of 7"
    )


def test_the_single_file_has_every_lesson_and_needs_no_network(new_page, host, tmp_path):
    assert SINGLE.stat().st_size <= 12_000_000
    page = new_page(offline=True)
    page.goto(SINGLE.as_uri() + "#lengths=2,1&target=2,1")
    visitor = Visitor(page).ready()
    assert lands(visitor, -2, 1)
    expect(visitor.press("Inverse", "tab").element.locator("math").first).to_be_visible()
    visitor.press("Practice", "tab").press("Check")
    expect(visitor.element.locator("[data-part=feedback]")).to_contain_text("0 of 7")
    assert b"Mozilla Public License" in visitor.press("Share").download("Licences")
    (tmp_path / "copy.html").write_bytes(visitor.download("Download for offline use"))
    scene = visitor.scene()
    page.goto((tmp_path / "copy.html").as_uri())
    assert visitor.ready().scene() == scene


def test_the_downloaded_file_opens_on_its_scene_in_a_sandbox(visitor, new_page, host, tmp_path):
    visitor.open("lengths=2,1&target=2,1&title=%3C/script%3E%22%24%26").press("Share")
    (tmp_path / "pykin.html").write_bytes(visitor.download("Download for offline use"))
    page, server = new_page(), host({"/": tmp_path})
    server.pages["/index.html"] = (
        '<body style="margin:0"><iframe sandbox="allow-scripts" src="pykin.html" width=1200 height=700 frameborder=0>'
    )
    page.goto(server.url)
    framed = Visitor(page, page.frame_locator("iframe").locator("pykin-arm")).ready()
    assert framed.scene() == visitor.scene()
    assert lands(framed, -2, 1)
    framed.press("Practice", "tab").press("Check")
    expect(framed.element.locator("[data-part=feedback]")).to_contain_text("0 of 7")
