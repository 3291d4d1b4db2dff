"""pykin as its users get it: installed outside the checkout, and run with no Node."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.browser.hosts import ROOT, SITE
from tests.browser.visitor import Visitor
from tools.environment import node

BIN = "Scripts" if os.name == "nt" else "bin"


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def from_a_wheel(tmp_path):
    run(
        sys.executable,
        "-m",
        "pip",
        "wheel",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "-w",
        tmp_path,
        ROOT,
    )
    return next(tmp_path.glob("*.whl"))


def copied(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "node_modules", "dist", "__pycache__")
    )
    shutil.copy(ROOT / ".npmrc", source)
    return source


def from_an_sdist(tmp_path):
    run(
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "-t",
        "sdist",
        "-d",
        tmp_path,
        cwd=copied(tmp_path),
    )
    return next(tmp_path.glob("*.tar.gz"))


def from_git(tmp_path):
    source = copied(tmp_path)
    for command in ["init", "-q"], ["add", "."], ["commit", "-qm", "All"]:
        run(
            "git", "-c", "user.name=test", "-c", "user.email=test@example.org", *command, cwd=source
        )
    return f"git+{source.as_uri()}"


def install(source, tmp_path, env=None):
    """Return the `pykin` command of a new environment."""
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    pip = sys.executable, "-m", "pip", "--python", tmp_path / "venv"
    run(*pip, "install", "-q", "--no-deps", source(tmp_path), env=env)
    return tmp_path / "venv" / BIN / "pykin"


def without_npm(tmp_path):
    """npm is told that there is no network, and has nothing in its cache."""
    return {**os.environ, "npm_config_offline": "true", "npm_config_cache": str(tmp_path / "npm")}


@pytest.mark.parametrize("source", [from_an_sdist, from_git])
def test_without_npm_the_library_installs_and_says_how_to_get_the_page(source, tmp_path):
    pykin = install(source, tmp_path, without_npm(tmp_path))
    assert "elbow-up" in run(pykin, "ik", "--lengths", "1,1", "--target", "1,1", cwd=tmp_path)
    for command in ["serve", "--no-open"], ["export", "site"]:
        end = subprocess.run([pykin, *command], capture_output=True, text=True, cwd=tmp_path)
        assert end.returncode == 2
        assert "without its page" in end.stderr
        assert "pip install --force-reinstall" in end.stderr


def test_without_npm_a_checkouts_build_fails_loudly(tmp_path):
    source = copied(tmp_path)
    (source / ".venv").symlink_to(ROOT / ".venv")
    end = subprocess.run(
        [sys.executable, "build.py"],
        cwd=source,
        env=without_npm(tmp_path),
        capture_output=True,
        text=True,
    )
    assert (end.returncode, "This failed" in end.stderr, (source / "dist").exists()) == (
        1,
        True,
        False,
    )


@pytest.mark.parametrize("source", [from_a_wheel, from_git])
def test_an_install_serves_and_exports_the_page(source, tmp_path, new_page):
    pykin = install(source, tmp_path)
    bare = {"cwd": tmp_path, "env": {**os.environ, "PATH": "", "PYTHONPATH": ""}}
    run(pykin, "export", "site", **bare)
    run(pykin, "export", "one.html", "--scene", "lengths=2,1&target=2,1", **bare)
    assert {file.name for file in (tmp_path / "site").iterdir()} >= {
        ".nojekyll",
        "index.html",
        "licences.txt",
    }
    page = new_page()
    with subprocess.Popen(
        [pykin, "serve", "--port", "0", "--no-open"], stdout=subprocess.PIPE, text=True, **bare
    ) as server:
        try:
            page.goto(server.stdout.readline().split()[3] + "?lengths=2,1&target=2,1")
            assert Visitor(page).ready().chosen() == pytest.approx([0, 90])
            page.goto((tmp_path / "one.html").as_uri())
            assert Visitor(page).ready().chosen() == pytest.approx([0, 90])
        finally:
            server.terminate()


def test_the_slim_wheel_is_pure_python_and_works_in_a_stock_pyodide():
    (wheel,) = SITE.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert not any(name.startswith("pykin/site") for name in archive.namelist())
        metadata = archive.read(next(n for n in archive.namelist() if n.endswith("METADATA")))
    assert b"Requires-Dist: numpy>=1.26" in metadata
    script = """import { readFileSync } from "node:fs";
        const pyodide = await (await import("pyodide")).loadPyodide();
        pyodide.unpackArchive(new Uint8Array(readFileSync(process.argv[1])), "wheel");
        pyodide.runPython("import pykin; print(pykin.teach.explain_inverse(pykin.Arm([4, 3]), 5, 0))");"""
    assert "36.9" in run(
        node(), "--input-type=module", "-e", script, wheel, cwd=ROOT, errors="replace"
    )
