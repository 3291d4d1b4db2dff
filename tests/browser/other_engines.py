"""Firefox and WebKit start the site and the single file, and solve one click.

These need Debian's firefox-esr, webkit2gtk-driver and xvfb, so they are collected only when
named: `python build.py test tests/browser/other_engines.py`. `.ci/run` does that.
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

from tests.browser.hosts import SINGLE

STATE = "return document.querySelector('pykin-arm')?.dataset.state"
TIPS = """return [...document.querySelector('pykin-arm').shadowRoot
    .querySelectorAll('[data-part=solution] [data-part=tip]')]
    .map(tip => tip.getBoundingClientRect()).map(box => [box.x + box.width / 2, box.y + box.height / 2])"""
STAGE = """const box = document.querySelector('pykin-arm').shadowRoot
    .querySelector('[data-part=stage]').getBoundingClientRect();
    return [box.x + box.width / 2 - box.height / 5, box.y + box.height * 0.7].map(Math.round)"""


@contextmanager
def firefox(scratch):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "Firefox is not installed."
    driver = Marionette(bin=program, headless=True, gecko_log=str(scratch / "gecko.log"), port=0)
    driver.start_session()
    driver.set_window_rect(width=1280, height=900)

    def click(x, y):
        driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"}).pointer_move(
            x, y
        ).click().perform()

    try:
        yield driver.navigate, driver.execute_script, click, driver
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


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_the_site_and_the_single_file_solve_a_click(engine, host, tmp_path):
    with engine(tmp_path) as (go, run, click, _):
        for address in host().url, SINGLE.as_uri():
            go(address)
            eventually(lambda: run(STATE) in ("ready", "failed"))
            assert run(STATE) == "ready"
            point = run(STAGE)
            click(*point)
            assert eventually(lambda point=point: run(TIPS) == [pytest.approx(point, abs=1.5)] * 2)
