import inspect
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot
from nbclient import NotebookClient

from pykin.cli import main
from pykin.scene.model import Scene
from pykin.teach.slips import ADVICE

ROOT = Path(__file__).parent.parent
PAGES = {page.name: page for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.S)


@pytest.mark.parametrize("name", sorted(name for name in PAGES if blocks(name, "python")))
def test_the_python_examples_run(name, monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    exec("\n".join(blocks(name, "python")), {})
    pyplot.close("all")
    assert "elbow-up" in capsys.readouterr().out


def test_the_commands_run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text("x,y\n1,0.5\n1.2,0.2\n")
    Path("week3.toml").write_text(blocks("worksheets.md", "toml")[0])
    Path("hand-ins").mkdir()
    shutil.copy(ROOT / "tests/fixtures/hand-in-v1.json", "hand-ins")
    lines = [
        line.strip()
        for name in PAGES
        for block in blocks(name, "sh")
        for line in block.splitlines()
    ]
    commands = [shlex.split(line)[1:] for line in lines if line.startswith("pykin ")]
    assert [main(command) for command in commands] == [0] * len(commands) != []


def test_the_notebook_runs_and_shows_mathematics_and_figures(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert sum("image/png" in data for data in shown) >= 3
    assert any(r"\begin{aligned}" in data.get("text/markdown", "") for data in shown)


@pytest.mark.parametrize("module", re.findall(r"^## (pykin\S*)", text("reference.md"), re.M))
def test_the_reference_is_the_public_api_with_its_signatures(module):
    section = text("reference.md").partition(f"## {module}\n")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`[^|]*`) \|", section, re.M))
    documented = dict(re.findall(r"`(\w+)(\(.*?\))?`", first_cells))
    public = import_module(module)
    assert sorted(documented) == sorted(public.__all__)
    for name, written in documented.items():
        if written:
            parameters = inspect.signature(getattr(public, name)).parameters.values()
            bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
            assert written == str(bare), name


def test_every_scene_field_and_slip_is_documented():
    assert [name for name in Scene._fields if f"`{name}`" not in text("scenes.md")] == []
    assert [
        name for name in ADVICE if f"`{name.partition(':')[0]}`" not in text("reference.md")
    ] == []


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\((?!http)([^)#]+)", text(name))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []
