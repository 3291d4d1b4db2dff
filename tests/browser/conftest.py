import pytest
from playwright.sync_api import sync_playwright

from tests.browser.hosts import SITE, Host
from tests.browser.visitor import Visitor
from tools.browsers import QUIET, installed_chromium

LAPTOP = {"width": 1280, "height": 800}
# Most pages here live for seconds, too short to repay the optimising of Python's WebAssembly.
THRIFTY = ["--disable-gpu", "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering"]


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=installed_chromium(), args=QUIET + THRIFTY)


def watched(context):
    """Return a new page that keeps, in `complaints`, all that its console should not say."""
    page = context.new_page()
    page.complaints = []
    page.on("console", lambda line: page.complaints.append(line.text))
    page.on("pageerror", lambda error: page.complaints.append(str(error)))
    return page


@pytest.fixture
def host():
    made = []

    def serve(folders=None, headers=None):
        made.append(Host({"/": SITE} if folders is None else folders, headers))
        return made[-1]

    yield serve
    for server in made:
        server.close()


@pytest.fixture
def new_page(browser, host):
    """Pages in fresh profiles. Their consoles must stay clean, unless a test clears them.

    It asks for `host` so that the pages close first, or a late request would be cut off.
    """
    pages = []

    def make(**options):
        pages.append(watched(browser.new_context(**{"viewport": LAPTOP, **options})))
        return pages[-1]

    yield make
    for page in pages:
        page.context.close()
    assert [line for page in pages for line in page.complaints] == []


@pytest.fixture(scope="package")
def warm_page(browser):
    server = Host({"/": SITE})
    permissions = ["clipboard-read", "clipboard-write"]
    page = watched(
        browser.new_context(viewport=LAPTOP, permissions=permissions, service_workers="allow")
    )
    page.goto(server.url)
    Visitor(page).ready()
    yield page
    server.close()


@pytest.fixture
def visitor(warm_page):
    """The page with Python already running, on the default scene."""
    warm_page.set_viewport_size(LAPTOP)
    visitor = Visitor(warm_page)
    if warm_page.locator("dialog").count():
        visitor.press("Close")
    yield visitor.open("v=1")
    complaints, warm_page.complaints[:] = list(warm_page.complaints), []
    assert complaints == []
