"""Find the built site, and copy it or fold it into one HTML file."""

import gzip
import html
import json
import re
import shutil
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path

from pykin.hosting import packages
from pykin.hosting.packages import Wheels
from pykin.model.errors import PykinError

WHY_NO_SITE = "no-site.txt"  # Left in the package by an install that could not build the page.

_BLOCK = '<script type="text/plain" data-file="{}">{}</script>'
_PACKAGE = Path(__file__).resolve().parent.parent


def site_folder() -> Path:
    """Return the site: inside the package once installed, or dist/site in a checkout."""
    for folder in _PACKAGE / "site", _PACKAGE.parent / "dist" / "site":
        if (folder / "index.html").exists():
            return folder
    if not (_PACKAGE / WHY_NO_SITE).exists():
        raise PykinError("This copy of pykin has no page. In a checkout, run `python build.py`.")
    why = (_PACKAGE / WHY_NO_SITE).read_text(encoding="utf-8")
    raise PykinError(
        f"This pykin was installed without its page, which is built with npm. {why}\n"
        "The library and the other commands work. To get the page, do one of these:\n"
        "  - where npm can reach its registry, install again with\n"
        "    `pip install --force-reinstall --no-deps --no-cache-dir` and the same path or URL;\n"
        "  - run `pip wheel --no-deps` with that path or URL on a machine where it can,\n"
        "    and install that wheel here with `pip install --force-reinstall --no-deps`."
    )


def wheels_for(site: Path, names: Sequence[str], source: str | None = None) -> Wheels:
    """Return the wheels of these packages from `source`, or else from the site if it has them."""
    lock = json.loads(gzip.decompress((_build_of(site) / "lock.bin").read_bytes()))
    files = packages.files_for(names, lock)
    if source in (None, "download") and files.keys() <= packages.held_by(site):
        source = str(site / "packages")
    return packages.gather(files, source, lock["pyodide"]) if source else {}


def single_file(site: Path, link: str = "", wheels: Wheels | None = None) -> str:
    """Return the whole page as one document that opens on the scene in `link`."""
    files = {file.name: file.read_bytes() for file in sorted(_build_of(site).glob("*.bin"))}
    shell = gzip.decompress(files.pop("shell.bin")).decode()
    files |= {f"packages/{name}": content for name, content in (wheels or {}).items()}
    blocks = [_BLOCK.format(name, b64encode(content).decode()) for name, content in files.items()]
    before, end, after = _with_scene(shell, link).rpartition("</body>")
    return before + "\n".join(blocks) + end + after


def copy_site(site: Path, folder: Path, link: str = "", wheels: Wheels | None = None) -> None:
    """Copy the site into a folder that is new, empty, or holds an earlier export.

    The build that the folder served until now stays, for the pages that are open on it.
    """
    if folder.exists() and any(folder.iterdir()) and not (folder / "pykin.js").exists():
        raise PykinError(f"{folder} holds other files. Export to a new or empty folder.")
    if site in (folder.resolve(), *folder.resolve().parents):
        raise PykinError(f"{folder} is inside the site that is being exported.")
    build, served = _build_of(site), _served_builds(folder)
    shutil.copytree(build, folder / build.name, dirs_exist_ok=True)
    packages.store(wheels or {}, folder)
    # The files that name the build go last, so that a visitor never gets one without the rest.
    apart = shutil.ignore_patterns("build-*", "packages", packages.INDEX, "index.html")
    shutil.copytree(site, folder, dirs_exist_ok=True, ignore=apart)
    page = (site / "index.html").read_text(encoding="utf-8")
    (folder / "index.html").write_bytes(_with_scene(page, link).encode())
    if served == {build.name}:  # Only the scene is new, so the earlier build is still the last.
        return
    for old in folder.glob("build-*"):
        if old.name not in (build.name, *served) and (old / "pykin.bin").exists():
            shutil.rmtree(old)


def _build_of(site: Path) -> Path:
    (build,) = site.glob("build-*")
    return build


def _served_builds(folder: Path) -> set[str]:
    script = folder / "pykin.js"
    text = script.read_text(encoding="utf-8", errors="replace") if script.exists() else ""
    return set(re.findall(r"build-\w+", text))


def _with_scene(page: str, link: str) -> str:
    tag = 'name="pykin-scene" content="{}"'
    return page.replace(tag.format(""), tag.format(html.escape(link)), 1)
