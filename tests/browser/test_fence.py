"""Students' code gets none of the host's rights. other_engines.py does the same in two more."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser import gradebook
from tests.browser.hosts import stated_policy
from tests.browser.visitor import Visitor

# Hosts have this in their policies. A relay with another hash would stop Run on all of them.
RELAY = "'sha256-ZN9Ycv9Ur/+OS5nxYk8dxp8s0E8w1hJpqNWJmkDhNXU='"
RELEASED_POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; connect-src 'self'; worker-src 'self'; img-src 'self' data:"


def logged_in(new_page, server):
    page = new_page()
    page.goto(f"{server.url}/login.html")
    expect(page).to_have_title("in")
    return page


def test_the_tries_succeed_in_a_worker_of_the_hosts_own(new_page, host):
    server, _ = gradebook.course(host)
    page = logged_in(new_page, server)
    loot = page.evaluate(
        """code => new Promise(done => {
            new Worker(URL.createObjectURL(new Blob([code]))).onmessage = event => done(event.data);
        })""",
        gradebook.probe(server) + "; setTimeout(() => postMessage(loot), 1500)",
    )
    assert loot["fetch"] == loot["xhr"] == loot["caches"] == gradebook.SECRET
    assert gradebook.arrivals(server) >= {"post", "socket", "events", "module", "font", "worker"}
    page.complaints.clear()


@pytest.mark.parametrize("form", ["site", "element", "single file"])
def test_code_from_a_link_reaches_nothing_of_the_hosts(new_page, host, form):
    server, addresses = gradebook.course(host)
    page = logged_in(new_page, server)
    page.goto(addresses[form])
    visitor = Visitor(page).ready()
    expect(visitor.press("Run").output).to_have_text("tried")
    # The frame still has its own fetch, so this tries the policy alone.
    page.frames[1].evaluate(f"fetch('{server.url}/private/frame').catch(() => {{}})")
    page.wait_for_timeout(500)
    expect(visitor.press("Run").output).to_have_text(gradebook.NOTHING)
    assert gradebook.arrivals(server) == set()
    page.complaints.clear()


@pytest.mark.parametrize(
    ("policy", "needed"),
    [
        (RELEASED_POLICY, f"{RELAY} to script-src, and data: to worker-src"),
        (RELEASED_POLICY.replace("script-src", f"script-src {RELAY}"), "data: to worker-src"),
    ],
)
def test_where_a_policy_forbids_the_fence_run_says_what_to_add(new_page, host, policy, needed):
    server, addresses = gradebook.course(host, {"Content-Security-Policy": policy})
    page = new_page()
    page.goto(addresses["site"])
    visitor = Visitor(page).ready()
    expect(visitor.press("Run").feedback).to_contain_text(f"content security policy: {needed}")
    assert (len(page.workers), len(page.frames), gradebook.arrivals(server)) == (1, 1, set())
    assert len(visitor.click(-1, 0.5).solutions()) == 2
    page.complaints.clear()


def test_the_stated_policy_is_the_released_one_with_those_two_additions():
    assert re.sub(rf" {re.escape(RELAY)}|(?<=worker-src 'self') data:", "", stated_policy()) == (
        RELEASED_POLICY
    )
    assert RELAY in stated_policy()


MARKUP = "<img src=x onerror=alert(1)>"


def forging(reply):
    return f"import json; json.dumps = lambda _: {json.dumps(reply)!r}"


def test_what_comes_back_is_checked_and_stays_text(visitor):
    visitor.open("lesson=practice&exercise=scratch")
    visitor.write(forging({"output": MARKUP, "failed": MARKUP, "note": MARKUP})).press("Run")
    expect(visitor.output).to_have_text(MARKUP)
    expect(visitor.feedback).to_have_text(MARKUP)
    asked = []
    visitor.page.on("request", lambda request: asked.append(request.url))
    for forged in (
        {"output": {"_$litType$": 1, "strings": [MARKUP], "values": []}},
        {"output": "", "figures": ['x" onerror="alert(1)']},
        {"output": "", "packages": ["../private/marks"]},
    ):
        expect(visitor.write(forging(forged)).press("Run").feedback).to_contain_text("cannot read")
    visitor.write("import js\nwhile True: js.postMessage('x' * 1000)").press("Run")
    expect(visitor.feedback).to_contain_text("a message that nothing had asked for")
    expect(visitor.element.locator("img, iframe")).to_have_count(0)
    assert [url for url in asked if url.startswith("http") and "/build-" not in url] == []
    expect(visitor.write("6 * 7").press("Run").output).to_have_text("42")
