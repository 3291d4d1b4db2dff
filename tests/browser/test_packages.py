"""NumPy and Matplotlib for students' code, with the stand-ins of tests/stand_ins.py."""

import pytest
from playwright.sync_api import expect

from tests.browser.hosts import stated_policy
from tests.browser.visitor import Visitor
from tests.stand_ins import NUMPY, build_with_stand_ins

SCRATCH = "#lesson=practice&exercise=scratch"
ANSWER = "import numpy\nnumpy.answer"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build_with_stand_ins(tmp_path_factory.mktemp("packages"))


def scratch(page, address):
    page.goto(address + SCRATCH)
    return Visitor(page).ready()


def stored(visitor):
    expect(visitor.element.locator("[data-part=offline]")).to_contain_text("Ready")
    return visitor


def wheels_asked(server):
    return [path.partition("-")[0] for path, _ in server.log if "packages/" in path]


def test_packages_load_on_demand_however_they_are_imported(new_page, host, site):
    server = host({"/": site}, {"Content-Security-Policy": stated_policy()})
    visitor = scratch(new_page(), server.url)
    expect(visitor.press("Run").output).to_contain_text("2 solutions")
    assert wheels_asked(server) == []
    visitor.write("import pykin as pk\npk.batch").press("Run")
    expect(visitor.feedback).to_contain_text("numpy.typing")  # Which the stand-in lacks.
    assert wheels_asked(server) == ["/packages/numpy"]
    visitor.write(f"import pylab\npylab.plot()\n{ANSWER}").press("Run")
    expect(visitor.output).to_have_text("42")
    figure = visitor.element.get_by_role("img", name="Figure 1")
    expect(figure).to_have_js_property("naturalWidth", 1)
    assert wheels_asked(server) == ["/packages/numpy", "/packages/matplotlib"]
    complaints = visitor.page.complaints  # Chromium styles text that is typed over a selection.
    complaints[:] = [line for line in complaints if "inline style" not in line]


def test_the_download_holds_numpy_and_matplotlib_if_asked(new_page, host, site, tmp_path):
    visitor = scratch(new_page(), host({"/": site}).url).press("Share")
    (tmp_path / "numpy.html").write_bytes(visitor.download("Download for offline use"))
    visitor.element.get_by_role("checkbox", name="With Matplotlib").check()
    (tmp_path / "both.html").write_bytes(visitor.download("Download for offline use"))
    page = new_page(offline=True)
    visitor = scratch(page, (tmp_path / "both.html").as_uri())
    expect(visitor.write(f"import pylab\n{ANSWER}").press("Run").output).to_have_text("42")
    visitor.press("Share").element.get_by_role("checkbox", name="With NumPy").uncheck()
    assert b'data-file="packages/' + NUMPY.encode() not in visitor.download(
        "Download for offline use"
    )
    visitor = scratch(page, (tmp_path / "numpy.html").as_uri())
    visitor.element.get_by_role("combobox").select_option("fk2")
    visitor.idle().write("def fk2(*given):\n    import numpy\n    return numpy.answer, 0")
    expect(visitor.press("Check").feedback).to_contain_text("It returned (42, 0)")
    expect(visitor.write("import pylab").press("Run").feedback).to_contain_text("You are offline")


def test_a_wheel_is_kept_for_offline_and_gives_way_to_one_of_the_same_name(
    new_page, host, site, tmp_path
):
    page, server = new_page(), host({"/": site}, {"Cache-Control": "max-age=600"})
    expect(stored(scratch(page, server.url)).write(ANSWER).press("Run").output).to_have_text("42")
    server.folders["/"] = build_with_stand_ins(tmp_path, answer=43)
    visitor = stored(scratch(page, f"{server.url}/?new"))
    expect(visitor.press("Run").output).to_have_text("43")
    server.close()
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    expect(scratch(page, f"{server.url}/?offline").press("Run").output).to_have_text("43")
    page.complaints.clear()


def test_a_package_that_does_not_come_says_why_and_a_full_cache_is_no_obstacle(
    new_page, host, site
):
    page, server = new_page(), host({"/": site})
    page.clock.install()
    visitor = stored(scratch(page, server.url)).write(ANSWER)
    server.faults[NUMPY] = "garbled"
    expect(visitor.press("Run").feedback).to_contain_text(f"{NUMPY} is damaged")
    server.faults[NUMPY] = "stalled"
    expect(visitor.press("Run").feedback).to_contain_text("Loading numpy from this site")
    page.wait_for_timeout(300)
    page.clock.run_for(12_000)
    expect(visitor.feedback).to_contain_text("Loading numpy")
    page.clock.run_for(4_000)
    expect(visitor.feedback).to_contain_text(f"{NUMPY} has stalled", timeout=2000)
    expect(visitor.press("Run").feedback).to_contain_text("Loading numpy")
    expect(visitor.press("Stop").feedback).to_contain_text("you pressed Stop")
    server.faults.clear()
    quota = {"origin": server.url, "quotaSize": 1}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    expect(visitor.press("Run").output).to_have_text("42")


def test_a_policy_that_blocks_the_distribution_is_named(new_page, host):
    page = new_page()
    visitor = scratch(page, host(headers={"Content-Security-Policy": stated_policy()}).url)
    expect(visitor.write(ANSWER).press("Run").feedback).to_contain_text(
        "blocked by the content security policy. Its host must add https://cdn.jsdelivr.net to connect-src"
    )
    page.complaints.clear()
