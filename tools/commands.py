"""The commands of build.py."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from tools import browsers, environment
from tools.environment import PYTHON, ROOT, VENV, BuildError, node, run

GROUPS = {
    "build": ["build"],
    "serve": ["build"],
    "test": ["build", "test"],
    "lint": ["build", "test", "lint"],
    "bench": ["build", "test", "bench"],
}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python build.py",
        description="build: write dist/. serve: build, then open the page. test: run all tests. "
        "lint: run the linters and type checkers. bench: measure against the peers.",
        epilog="Other options go on to `pykin serve`, pytest or the benchmark.",
        allow_abbrev=False,
    )
    parser.add_argument("command", nargs="?", default="build", choices=GROUPS)
    parser.add_argument(
        "--packages",
        metavar="download|FOLDER",
        help="put NumPy and Matplotlib in the site, from Pyodide's distribution or from a folder",
    )
    options, rest = parser.parse_known_args()
    if rest and options.command in ("build", "lint"):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        environment.prepare_venv(GROUPS[options.command])
        if Path(sys.prefix).resolve() != VENV.resolve():
            return _hand_over(str(ROOT / "build.py"), *sys.argv[1:])
        return _perform(options.command, options.packages, rest)
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _perform(command: str, packages: str | None, rest: list[str]) -> int:
    environment.prepare_node()
    environment.prepare_npm(dev=command in ("test", "lint"))
    if command == "lint":
        _lint()
        return 0
    from tools.site import build  # It needs what has only now been installed.

    build(ROOT / "dist", packages)
    if command == "build":
        print("Built dist/site/index.html and dist/pykin.html")
        return 0
    if command != "serve":
        browsers.prepare_chromium()
    if command == "test":
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each process compiles all it imports.
        os.environ["OMP_NUM_THREADS"] = "1"  # The workers already fill the cores.
    os.chdir(ROOT)
    module = {
        "serve": ["pykin", "serve"],
        "test": ["pytest", "-n", "3", "--dist", "loadfile"],
        "bench": ["benchmarks"],
    }[command]
    return _hand_over("-m", *module, *rest)


def _hand_over(*arguments: str) -> int:
    """Become the environment's Python, so that stopping this process stops the work too."""
    sys.stdout.flush()
    if os.name != "nt":  # Windows can only start another process.
        os.execv(PYTHON, [str(PYTHON), *arguments])
    return subprocess.call([PYTHON, *arguments])


def _lint() -> None:
    run(PYTHON, "-m", "ruff", "check")
    run(PYTHON, "-m", "ruff", "format", "--check")
    run(PYTHON, "-m", "mypy")
    run(PYTHON.with_name("lint-imports" + PYTHON.suffix))
    run(node(), "node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings")
    run(node(), "node_modules/typescript/bin/tsc")
