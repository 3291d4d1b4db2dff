import csv
import io
import json
import zipfile
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from pykin.cli import main
from tests.browser.hosts import ROOT, SITE
from tests.browser.test_everyone import violations
from tests.browser.visitor import Visitor
from tests.teach.solutions import HEAD, RIGHT
from tests.worksheet.sheets import EVERY_FIELD, both_branches, printed_numbers, sheet_text, tip_of

TWO_STEPS = 'title = "Week 3"\n' + "".join(
    [
        sheet_text("solutions", "lengths=1,0.8&target=1.2,0.5", "vary = true\npoints = 3"),
        sheet_text("tip", "lengths=2,1&angles=90,-90"),
    ]
)
LISTEN = """<script>heard = [];
addEventListener("pykin-answer", it => heard.push(it.detail));
addEventListener("message", ({ data }) => data.type === "pykin-answer" && heard.push(data.detail));</script>"""
# Moodle's frame, with a real runtime. It starts from what the last attempt committed.
COURSE_SITE = """<!doctype html><script src="/lms/scorm12.min.js"></script><script>
API = new Scorm12API({ logLevel: 5 });
API.loadFromJSON(JSON.parse(sessionStorage.cmi ?? '{"core": {"student_id": "s17"}}'));
errors = [];
API.on("LMSSetValue.cmi.*", () => API.LMSGetLastError() === "0" || errors.push(API.LMSGetLastError()));
API.on("LMSCommit", () => {
    const { core: { student_id, lesson_status, score: { raw }, exit }, suspend_data } = API.renderCMIToJSONObject().cmi;
    committed = { lesson_status, raw, exit };
    sessionStorage.cmi = JSON.stringify({ core: { student_id, lesson_status, score: { raw } }, suspend_data });
});
</script><iframe src="/sco/index.html" width="900" height="500"></iframe>"""


class Student(Visitor):
    def __init__(self, page, element=None):
        super().__init__(page, element)
        self.question = self.element.locator("[data-part=question]")
        self.verdict = self.element.locator("[data-part=verdict]")

    def givens(self):
        return printed_numbers(self.question.locator("[data-part=givens]").inner_text())

    def answer(self, *values):
        for i, value in enumerate(values):
            self.question.get_by_role("textbox").nth(i).fill(f"{value:.2f}")
        return self.press("Check")

    def step(self, number):
        self.element.get_by_role("button", name=f"Step {number}:").click()
        return self.idle()


@pytest.fixture
def student(visitor):
    visitor.page.evaluate("localStorage.clear()")
    yield Student(visitor.page)
    visitor.page.evaluate("localStorage.clear()")


def test_the_course_is_taken_by_keyboard(student):
    student.open("lesson=forward").element.get_by_role("button", name="Worksheet: Forward").focus()
    expect(student.keys("Enter").question).to_be_focused()
    expect(student.question.locator("math").first).to_be_visible()
    student.keys("Tab").page.keyboard.type("1")
    student.keys("Tab").page.keyboard.type("1,73")
    expect(student.keys("Enter").verdict).to_have_attribute("data-slip", "swapped-axes")
    assert student.centres("[data-part=student]")[0] == pytest.approx(
        student.pixel(1, 1.73), abs=1.5
    )
    assert violations(student) == []
    student.keys("ControlOrMeta+a", "1", "Shift+Tab").page.keyboard.type("sqrt(3)")
    expect(student.keys("Enter").verdict).to_have_text("Right.")
    expect(student.element.locator("[data-part=step]").last).to_contain_text("1.732")
    student.keys("Tab", "Tab", "Tab", "Enter")
    expect(student.question.get_by_role("radio")).to_have_count(4)
    student.keys("Tab", "Space", "ArrowDown").keys("ArrowDown").keys("Tab", "Enter")
    expect(student.verdict).to_have_text("Right.")
    assert violations(student) == []
    expect(
        student.press("Leave the worksheet").element.get_by_role("tab", selected=True)
    ).to_have_text("Forward")


def test_a_dropped_worksheet_s_text_stays_text_and_its_arm_is_posed_and_its_code_checked(student):
    with student.press("Share").page.expect_file_chooser() as chooser:
        student.press("Open a file…")
    chooser.value.set_files(EVERY_FIELD)
    student.type("Name or student id", "Ada")
    expect(student.question).to_contain_text("It costs $5, or $5 or $6, and <img src=x onerror")
    expect(student.question.locator("math")).to_have_count(1)
    expect(student.element.locator(".lead")).to_contain_text("Week 3: <b>arms</b> & angles")
    student.step(10).drag(tip_of([1, 0.4], [0.5236, 1.2217]), tip_of([1, 0.5], [0.5236, 0]))
    expect(student.press("Check").verdict).to_have_text("Right.")
    student.step(12).write(HEAD + RIGHT["fk2"].replace("q1 + q2", "q2")).press("Check")
    expect(student.feedback).to_contain_text("measured from the link before")
    expect(student.stage.locator("[data-part=student]")).to_be_visible()
    student.step(1).step(12)
    expect(student.editor).to_contain_text("l2 * cos(q2)")
    student.write(HEAD + RIGHT["fk2"].replace(" * ", "\u00a0* ")).press("Check")
    expect(student.element.locator("[data-part=work]")).to_contain_text("4 of 14")


def test_a_teacher_s_latex_can_link_to_nothing_and_cover_nothing(student):
    latex = r"$\href{https://example.org}{a}$ $\style{position:fixed}{b}$ $\ref{c}$ $\rule{999em}{999em}$ $\def\x{\x}\x$"
    student.open("worksheet=" + quote(f"[[step]]\ntext = '{latex}'"))
    expect(student.question).to_contain_text(r"$\href{https://example.org}{a}$")
    assert student.question.locator("[href], [style*=fixed]").count() == 0
    assert student.question.bounding_box()["height"] < 600


def test_copy_as_a_step_gives_a_worksheet_that_opens(student):
    student.open("lengths=4,3&target=0,5&lesson=inverse").press("Share").press("Copy as a step")
    text = student.page.evaluate("navigator.clipboard.readText()")
    student.press("Close").open(f"worksheet={quote(text)}")
    expect(student.answer(*both_branches(4, 3, 0, 5)).verdict).to_have_text("Right.")


def test_an_element_fetches_its_worksheet_tells_its_host_and_hands_in(
    new_page, host, tmp_path, capsys
):
    page, server = new_page(), host({"/pykin/": SITE})
    (tmp_path / "week3.toml").write_text(TWO_STEPS)
    server.pages["/week3.toml"] = TWO_STEPS
    server.pages["/index.html"] = f"""<!doctype html>{LISTEN}<script src="pykin/pykin.js"></script>
        <pykin-arm worksheet="week3.toml" lock></pykin-arm>"""
    page.goto(server.url)
    student = Student(page).ready().type("Name or student id", "Zoë Li")
    numbers = student.givens()
    student.answer(*both_branches(*numbers)[:2]).answer(*both_branches(*numbers))
    heard = page.evaluate("heard.map(it => [it.step, it.right, it.slip, it.score, it.student])")
    assert heard == [[1, False, "missed-solution", 0, "Zoë Li"], [1, True, "", 3, "Zoë Li"]]
    student.step(2).question.get_by_role("textbox").first.fill("1")
    student.idle()
    page.reload()
    expect(student.ready().question.get_by_role("textbox").first).to_have_value("1")
    assert student.step(1).givens() == numbers != [1, 0.8, 1.2, 0.5]
    (tmp_path / "zoe.json").write_bytes(student.download("Save hand-in"))
    assert main(["mark", str(tmp_path / "week3.toml"), str(tmp_path / "zoe.json")]) == 0
    (row,) = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert (row["student"], row["percent"]) == ("Zoë Li", "75")
    student.element.evaluate("arm => { arm.worksheet = 'absent.toml' }")
    expect(student.element).to_contain_text("absent.toml could not be loaded: its host says 404")
    page.complaints[:] = [line for line in page.complaints if "404" not in line]


def test_a_sandboxed_export_tells_its_parent_and_says_that_nothing_is_stored(
    new_page, host, tmp_path
):
    assert main(["export", str(tmp_path / "w.html"), "--worksheet", "forward"]) == 0
    page, server = new_page(), host({"/files/": tmp_path})
    server.pages["/index.html"] = (
        f'{LISTEN}<iframe sandbox="allow-scripts" src="files/w.html" width="900" height="500"></iframe>'
    )
    page.goto(server.url)
    student = Student(page, page.frame_locator("iframe").locator("pykin-arm")).ready()
    expect(student.answer(1.73, 1).notice).to_contain_text("not keeping your answers")
    assert page.evaluate("heard.map(it => [it.ask, it.right])") == [["tip", True]]


def test_a_scorm_package_reports_after_each_answer_and_resumes(new_page, host, tmp_path):
    (tmp_path / "week3.toml").write_text(TWO_STEPS)
    assert (
        main(["export", str(tmp_path / "w.zip"), "--worksheet", str(tmp_path / "week3.toml")]) == 0
    )
    zipfile.ZipFile(tmp_path / "w.zip").extractall(tmp_path / "sco")
    page = new_page()
    server = host({"/sco/": tmp_path / "sco", "/lms/": ROOT / "node_modules/scorm-again/dist"})
    server.pages["/index.html"] = COURSE_SITE
    page.goto(server.url)
    student = Student(page, page.frame_locator("iframe").locator("pykin-arm")).ready()
    numbers = student.givens()
    assert page.evaluate("committed") == {
        "lesson_status": "incomplete",
        "raw": "",
        "exit": "suspend",
    }
    student.answer(*both_branches(*numbers)).step(2).answer(2, 1)
    assert page.evaluate("committed") == {
        "lesson_status": "incomplete",
        "raw": "75",
        "exit": "suspend",
    }
    assert page.evaluate("[errors, localStorage.length]") == [[], 0]
    page.reload()
    expect(student.ready().verdict).to_have_attribute("data-slip", "swapped-axes")
    student.answer(1, 2)
    assert page.evaluate("committed") == {
        "lesson_status": "completed",
        "raw": "100",
        "exit": "suspend",
    }
    assert student.step(1).givens() == numbers
    assert json.loads(page.evaluate("API.cmi.suspend_data"))["student"] == "s17"
