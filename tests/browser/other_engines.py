"""Firefox and WebKit start the site and the single file, solve one click, and fence students' code.

These need Debian's firefox-esr, webkit2gtk-driver and xvfb, so they are collected only when
named: `python build.py test tests/browser/other_engines.py`. `.ci/run` adds them to the rest.
"""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from marionette_driver.marionette import Marionette
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder

from tests.browser import gradebook
from tests.browser.hosts import SINGLE, stated_policy

STATE = "return document.querySelector('pykin-arm')?.dataset.state"
TIPS = """return [...document.querySelector('pykin-arm').shadowRoot
    .querySelectorAll('[data-part=solution] [data-part=tip]')]
    .map(tip => tip.getBoundingClientRect()).map(box => [box.x + box.width / 2, box.y + box.height / 2])"""
STAGE = """const box = document.querySelector('pykin-arm').shadowRoot
    .querySelector('[data-part=stage]').getBoundingClientRect();
    return [box.x + box.width / 2 - box.height / 5, box.y + box.height * 0.7].map(Math.round)"""

INSIDE = "const root = document.querySelector('pykin-arm')?.shadowRoot;"
RUN = f"""{INSIDE} const run = [...(root?.querySelectorAll('button') ?? [])].find(it => it.textContent === 'Run');
    const box = run?.getBoundingClientRect();
    return box && [box.x + box.width / 2, box.y + box.height / 2].map(Math.round)"""
SCROLL = f"{INSIDE} root.querySelector('.panel').scrollTop = 1e6"
SAID = f"""{INSIDE} return root.querySelector('[data-part=output]')?.textContent.trim()
    || root.querySelector('[data-part=feedback] .warning').textContent"""


@contextmanager
def firefox(scratch):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "Firefox is not installed."
    thrifty = {"javascript.options.wasm_optimizingjit": False}  # As in conftest.py.
    log = str(scratch / "gecko.log")
    driver = Marionette(bin=program, headless=True, gecko_log=log, port=0, prefs=thrifty)
    driver.start_session()
    driver.set_window_rect(width=1280, height=900)

    def click(x, y):
        driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"}).pointer_move(
            x, y
        ).click().perform()

    def go(address):
        driver.navigate("about:blank")  # Marionette may not wait for an address with a fragment.
        driver.navigate(address)

    try:
        yield go, driver.execute_script, click, driver
    finally:
        driver.quit(in_app=False)
        driver.cleanup()


@contextmanager
def webkit(scratch):
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as screen:
        try:
            environment = {**os.environ, "DISPLAY": f":{screen.stdout.readline().strip()}"}
            environment["JSC_useOMGJIT"] = "0"  # As thrifty as the other two.
            service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
            with webdriver.WebKitGTK(options, service) as driver:

                def click(x, y):
                    actions = ActionBuilder(driver)
                    actions.pointer_action.move_to_location(x, y).click()
                    actions.perform()

                yield driver.get, driver.execute_script, click, driver
        finally:
            screen.terminate()


def eventually(holds):
    deadline = time.monotonic() + 90
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.1)
    return holds()


@pytest.fixture(scope="module", params=[firefox, webkit])
def engine(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("engine")) as controls:
        yield controls


def test_the_site_and_the_single_file_solve_a_click(engine, host):
    go, run, click, _ = engine
    for address in host().url, SINGLE.as_uri():
        go(address)
        eventually(lambda: run(STATE) in ("ready", "failed"))
        assert run(STATE) == "ready"
        point = run(STAGE)
        click(*point)
        assert eventually(lambda point=point: run(TIPS) == [pytest.approx(point, abs=1.5)] * 2)


def press_run(engine, before=""):
    """Return what the code printed, or the error."""
    _, run, click, _ = engine
    assert eventually(lambda: run(RUN))
    time.sleep(0.3)  # The editor finds its height, and what the code began has time to arrive.
    run(SCROLL)
    click(*run(RUN))
    eventually(lambda: run(SAID) not in ("", before))
    return run(SAID)


@pytest.mark.parametrize("form", ["site", "element", "single file"])
def test_code_from_a_link_reaches_nothing_of_the_hosts(engine, host, form):
    go, run, _, _ = engine
    server, addresses = gradebook.course(host)
    go(f"{server.url}/login.html")
    assert eventually(lambda: run("return document.title") == "in")
    go(addresses[form])
    assert press_run(engine) == "tried"
    assert press_run(engine, before="tried") == gradebook.NOTHING
    assert gradebook.arrivals(server) == set()
    assert any("login=staff" in (cookie or "") for _, _, cookie in server.asked)


@pytest.mark.parametrize(
    ("taken_out", "said"), [("", "42"), (" data:", "policy: data: to worker-src")]
)
def test_code_runs_under_the_stated_policy_and_not_under_less(engine, host, taken_out, said):
    server = host(headers={"Content-Security-Policy": stated_policy().replace(taken_out, "")})
    engine[0](f"{server.url}/#lesson=practice&exercise=scratch&code=6*7")
    assert press_run(engine).endswith(said)


def test_a_worksheet_is_typeset_and_marks_a_choice(engine, host):
    go, run, click, _ = engine
    go(f"{host().url}/#worksheet=inverse")
    for selector in "[data-part=question] input", "[data-part=question] .primary":
        find = f"""{INSIDE} const box = root?.querySelector('.prose math') && root.querySelector('{selector}')?.getBoundingClientRect();
            return box && [box.x + box.width / 2, box.y + box.height / 2].map(Math.round)"""
        assert eventually(lambda: run(find))
        time.sleep(0.5)  # The font for mathematics moves what is below it.
        click(*run(find))
    said = f"{INSIDE} return root.querySelector('[data-part=verdict]')?.textContent"
    assert eventually(lambda: run(said)) == "Right."
