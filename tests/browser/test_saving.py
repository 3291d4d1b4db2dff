"""A student's work is saved as it is typed, for each task apart."""

from urllib.parse import quote

from playwright.sync_api import expect

from tests.browser.hosts import SITE
from tests.browser.visitor import Visitor

HEAD = '<!doctype html><script src="/pykin/pykin.js"></script>'
SCRATCH = "lesson=practice&exercise=scratch"


def element(more=""):
    return f'<pykin-arm lesson="practice" exercise="scratch" style="--pykin-height: 380px" {more}></pykin-arm>'


def visitors(page):
    return [Visitor(page, it).ready() for it in page.locator("pykin-arm").all()]


def choose(visitor, exercise):
    visitor.element.get_by_role("combobox").select_option(exercise)
    return visitor.idle()


def test_two_pages_of_a_site_keep_their_own_work_and_find_each_others(new_page, host):
    server, page = host({"/pykin/": SITE}), new_page()
    for week in 1, 2:
        server.pages[f"/week{week}.html"] = (
            f"{HEAD}<title>Week {week}</title>{element(f'code=#week{week}')}"
        )
    visitor = Visitor(page)
    for week in 1, 2:
        page.goto(f"{server.url}/week{week}.html")
        expect(visitor.ready().editor).to_have_text(f"#week{week}")
        visitor.write(f"work = {week}")  # And away at once.
    for week in 1, 2:
        page.goto(f"{server.url}/week{week}.html?utm_source=mail")
        expect(visitor.ready().editor).to_have_text(f"work = {week}")
    expect(choose(visitor, "fk").editor).to_contain_text("def fk(")
    expect(choose(visitor, "scratch").editor).to_have_text("work = 2")
    expect(visitor.press("Start over").editor).to_have_text("#week2")
    others = visitor.press("Your other work on this exercise").element.get_by_role("listitem")
    expect(others).to_contain_text(["work = 2", "Week 1"])
    others.last.get_by_role("button", name="Use this").click()
    expect(visitor.editor).to_have_text("work = 1")


def test_two_elements_keep_their_own_work_and_version_1_still_opens(new_page, host):
    server, page = host({"/pykin/": SITE}), new_page()
    server.pages = {"/index.html": HEAD + element() * 2, "/blank.html": "<!doctype html>"}
    page.goto(f"{server.url}/blank.html")
    page.evaluate("localStorage.setItem('pykin:1:code:scratch', 'old = 0')")
    page.goto(server.url)
    for i, visitor in enumerate(visitors(page)):
        expect(visitor.editor).to_have_text("old = 0")
        visitor.write(f"work = {i}")
    page.reload()
    for i, visitor in enumerate(visitors(page)):
        expect(visitor.editor).to_have_text(f"work = {i}")
    assert page.evaluate("localStorage.getItem('pykin:1:code:scratch')") == "old = 0"


def test_a_task_from_a_link_stays_that_task_once_the_address_holds_the_work(new_page, host):
    page, server = new_page(), host()
    page.goto(f"{server.url}/#{SCRATCH}")
    visitor = Visitor(page).ready().write("own = 0")
    task = f"{SCRATCH}&code={quote('# the task')}"
    expect(visitor.open(task).editor).to_have_text("# the task")
    visitor.write("first = 1")
    page.wait_for_url("**code=first*")
    visitor.write("second = 2")
    page.reload()  # The address is one edit behind.
    expect(visitor.ready().editor).to_have_text("second = 2")
    expect(visitor.open(SCRATCH).editor).to_have_text("own = 0")
    expect(visitor.open(task).editor).to_have_text("second = 2")
    expect(visitor.open(f"{SCRATCH}&title=Week%202").editor).to_contain_text("pykin.inverse")


def test_frames_are_tasks_of_their_own(new_page, host):
    assets, course, page = host(), host({}), new_page()
    course.pages["/index.html"] = "".join(
        f'<iframe src="{assets.url}/#{SCRATCH}&lengths={length},1" width=1000 height=380></iframe>'
        for length in (1, 2)
    )
    framed = [
        Visitor(page, page.frame_locator("iframe").nth(i).locator("pykin-arm")) for i in (0, 1)
    ]
    page.goto(course.url)
    for i, visitor in enumerate(framed):
        visitor.ready().write(f"work = {i}")
    page.reload()
    for i, visitor in enumerate(framed):
        expect(visitor.ready().editor).to_have_text(f"work = {i}")


def test_a_second_tab_on_the_same_task_overwrites_nothing(new_page, host):
    first, server = new_page(), host()
    tabs = [Visitor(page) for page in (first, first.context.new_page())]
    for tab in tabs:
        tab.page.goto(f"{server.url}/#{SCRATCH}")
        tab.ready().editor.wait_for()
    tabs[0].write("first = 1")
    tabs[1].page.wait_for_function("localStorage.length")
    tabs[1].write("second = 2").page.reload()
    others = (
        tabs[1].ready().press("Your other work on this exercise").element.get_by_role("listitem")
    )
    expect(others).to_contain_text(["first = 1"])


def test_with_storage_full_the_new_code_stays_with_a_warning(visitor):
    visitor.open(f"{SCRATCH}&title=full").write("old = 1")
    visitor.page.evaluate("""() => {
        for (let size = 2 ** 22, i = 0; size >= 1; i++) {
            try { localStorage.setItem(`f${i}`, "x".repeat(size)) } catch { size /= 2 }
        }
    }""")
    longer = "new = " + "1" * 200
    warning = visitor.write(longer).element.locator("[data-part=unsaved]")
    expect(warning).to_contain_text("storage is full")
    expect(choose(choose(visitor, "fk"), "scratch").editor).to_have_text(longer)
    expect(warning).to_be_visible()
    visitor.page.evaluate("localStorage.clear()")
    expect(visitor.write("new = 3").element.locator("[data-part=unsaved]")).to_have_count(0)
