"""Find a Chromium for the browser tests and the benchmark."""

import os
import shutil
from pathlib import Path

from tools.environment import PYTHON, run

# Without these, Chromium calls home at every start.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def installed_chromium() -> str | None:
    """Return the browser named by PYKIN_CHROMIUM, or else an installed Chromium or Chrome."""
    names = [os.environ.get("PYKIN_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    names += [f"/Applications/{n}.app/Contents/MacOS/{n}" for n in ("Chromium", "Google Chrome")]
    for variable in "PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA":
        if folder := os.environ.get(variable):
            names.append(str(Path(folder, "Google", "Chrome", "Application", "chrome.exe")))
    return next(filter(None, map(shutil.which, names)), None)


def prepare_chromium() -> None:
    """Where none is installed, have Playwright install its own."""
    if not installed_chromium():
        run(PYTHON, "-m", "playwright", "install", "chromium")
