import pytest

from pykin.model.errors import PykinError
from pykin.scene.link import read_link
from pykin.scene.model import LESSONS
from pykin.worksheet.course import course_text
from pykin.worksheet.drafting import as_step
from pykin.worksheet.file import read_worksheet
from pykin.worksheet.model import Task
from pykin.worksheet.questions import KINDS
from tests.worksheet.sheets import EVERY_FIELD, sheet_text

GOOD = sheet_text("tip", "angles=30,45")


def test_the_fixture_uses_every_field_and_kind_and_keeps_its_keys():
    steps = read_worksheet(EVERY_FIELD.read_bytes()).steps
    assert {step.ask for step in steps} == {"", *KINDS}
    for name, default in Task._field_defaults.items():
        assert any(getattr(step, name) != default for step in steps), name
    assert (steps[1].link, steps[1].points, steps[10].answer) == (steps[0].link, 2, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_opens_as_windows_saves_it(encoding):
    content = f'title = "Übung"\n{GOOD}'.replace("\n", "\r\n").encode(encoding)
    assert read_worksheet(content).title == "Übung"


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (sheet_text("tipp", "angles=1,2"), "ask is one of tip"),
        (sheet_text("tip", "angles=1,2", "vray = true"), "Is it vary?"),
        (sheet_text("tip", "angles=1,2", 'vary = "yes"'), "true or false"),
        (sheet_text("tip", "angles=1,2", "points = nan"), "from 0 to 1,000"),
        (sheet_text("tip", "angles=1,2", "answer = 2"), "only with"),
        (sheet_text("tip", "angles=1,x"), '"x" is not a number'),
        (sheet_text("tip", "hello"), "is no link"),
        (sheet_text("tip", "lengths=1,1"), "needs a pose"),
        (sheet_text("tip", "angles=90,0&limits=-10:10,free"), "outside its limits"),
        (sheet_text("solutions", "lengths=1,1,1&target=1,1"), "infinitely many"),
        (sheet_text("solutions", "target=3,0", 'branch = "elbow-up"'), "no elbow-up"),
        (sheet_text("reach", "target=3,0"), "no pose reaches"),
        (sheet_text("rates", "angles=0,0&velocity=1,0"), "no joint rates"),
        (sheet_text("singular", "angles=0,90&limits=free,60:120"), "no singular pose"),
        (sheet_text("duration", "angles=0,90&start=0,90"), "goes nowhere"),
        (sheet_text("jacobian", "lengths=1,1,1,1,1,1,1&target=1,1"), "up to 6 joints"),
        (sheet_text("code", "exercise=scratch"), "needs an exercise"),
        (sheet_text("choice", "", 'choices = ["a", "b"]\nanswer = 0'), "from 1 to 2"),
        (sheet_text("choice", "", 'choices = ["a", "a"]\nanswer = 1'), "the same as another"),
        (sheet_text("choice", "", 'choices = ["0", "1", "2"]\nanswer = 2'), "could mean"),
        (sheet_text("tip", "worksheet=inverse"), "another worksheet"),
        ('[[step]]\ntext = "Find $\\theta$."', "lost a backslash"),
        ('[[step]]\ntext = "Find $\\sin q$."', "single quotes"),
        ("[[step]]\ntext = “Find it.”", "must be straight"),
        ("[[step]]\ntext = 'Find $q_{1$.'", "brace"),
        ("[[step]]\ntext = 'a'\ntext = 'b'", "given twice"),
    ],
)
def test_a_wrong_step_is_refused_with_its_place_and_the_cause(step, cause):
    with pytest.raises(PykinError, match=r"^w\.toml, step 2\b") as refusal:
        read_worksheet(GOOD + step, "w.toml")
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"pykin = 2\n{GOOD}", "version 2"),
        ("title = 'a'\n[step]\ntext = 'b'", "double brackets"),
        (GOOD * 51, "at most 50"),
        ("a = " + "[\n" * 5000, "nested"),
        ("a" + ".a" * 50_000 + " = 1", "too long"),
        ("#" * 200_001, "200,000 characters"),
        (f"title = 'Неделя'\n{GOOD}".encode("cp1251"), "UTF-8"),
    ],
    ids=range(7),
)
def test_a_wrong_file_is_refused(text, cause):
    with pytest.raises(PykinError, match=cause):
        read_worksheet(text)


@pytest.mark.parametrize("lesson", LESSONS)
def test_each_lesson_has_a_worksheet_and_copies_as_a_step_that_reads_back(lesson):
    steps = read_worksheet(course_text(lesson)).steps
    assert sum(bool(step.ask) for step in steps) >= 4
    scene = read_link(f"lesson={lesson}&target=1,0.5&title=%22a%22%0A%5C").scene
    (step,) = read_worksheet(as_step(scene)).steps
    assert step.scene == scene
