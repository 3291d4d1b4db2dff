"""Find the built site, and copy it or fold it into one HTML file."""

import gzip
import html
import shutil
from base64 import b64encode
from pathlib import Path

from pykin.model.errors import PykinError

_BLOCK = '<script type="text/plain" data-file="{}">{}</script>'


def site_folder() -> Path:
    """Return the site: inside the package once installed, or dist/site in a checkout."""
    package = Path(__file__).resolve().parent.parent
    for folder in package / "site", package.parent / "dist" / "site":
        if (folder / "index.html").exists():
            return folder
    raise PykinError("This copy of pykin has no page. In a checkout, run `python build.py` first.")


def single_file(site: Path, link: str = "") -> str:
    """Return the whole page as one document that opens on the scene in `link`."""
    (files,) = site.glob("build-*")
    shell = gzip.decompress((files / "shell.bin").read_bytes()).decode()
    blocks = [
        _BLOCK.format(f.name, b64encode(f.read_bytes()).decode())
        for f in sorted(files.iterdir())
        if f.suffix in (".bin", ".txt") and f.name != "shell.bin"
    ]
    before, end, after = _with_scene(shell, link).rpartition("</body>")
    return before + "\n".join(blocks) + end + after


def copy_site(site: Path, folder: Path, link: str = "") -> None:
    """Copy the site into a folder that is new, empty, or holds an earlier export."""
    if folder.exists() and any(folder.iterdir()) and not (folder / "pykin.js").exists():
        raise PykinError(f"{folder} holds other files. Export to a new or empty folder.")
    if site in (folder.resolve(), *folder.resolve().parents):
        raise PykinError(f"{folder} is inside the site that is being exported.")
    (current,) = site.glob("build-*")
    earlier = [old for old in folder.glob("build-*") if old.name != current.name]
    # The pages that name the build go last, so that a visitor never gets one without its files.
    shutil.copytree(current, folder / current.name, dirs_exist_ok=True)
    shutil.copytree(site, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("build-*"))
    page = (site / "index.html").read_text(encoding="utf-8")
    (folder / "index.html").write_bytes(_with_scene(page, link).encode())
    for old in earlier:
        if (old / "pykin.bin").exists():
            shutil.rmtree(old)


def _with_scene(page: str, link: str) -> str:
    tag = 'name="pykin-scene" content="{}"'
    return page.replace(tag.format(""), tag.format(html.escape(link)), 1)
