"""Gather the licence notices of all that the site ships."""

import json
import sysconfig
from pathlib import Path

from tools.environment import ROOT

# Pyodide's npm package holds no licence text, so its parts are named here.
PYODIDE = """\
Pyodide {version} is under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/
Its source is at https://github.com/pyodide/pyodide (tag {version}). pykin ships it unchanged,
apart from compression, bundling, and compiling a part of its standard library to bytecode.

Its interpreter is built from CPython (its licence follows) and holds parts of:
  Emscripten and musl    MIT            https://github.com/emscripten-core/emscripten
  libffi                 MIT            https://github.com/libffi/libffi
  Expat                  MIT            https://github.com/libexpat/libexpat
  HACL*                  MIT            https://github.com/hacl-star/hacl-star
  mpdecimal              BSD-2-Clause   https://www.bytereef.org/mpdecimal/
  Zstandard              BSD-3-Clause   https://github.com/facebook/zstd
  zlib                   Zlib           https://zlib.net
  bzip2                  bzip2-1.0.6    https://sourceware.org/bzip2/
  XZ Utils and SQLite    public domain  https://tukaani.org/xz/ and https://sqlite.org
"""
BUILD_TOOLS = ("esbuild", "@esbuild/", "@types/", "ws")


def notices() -> str:
    """Return one text with pykin's licence, then that of each library and font."""
    lock = json.loads((ROOT / "package-lock.json").read_text(encoding="utf-8"))["packages"]
    parts = {"pykin": (ROOT / "LICENSE").read_text(encoding="utf-8")}
    for path, entry in lock.items():
        name = path.rpartition("node_modules/")[2]
        if name == "pyodide":
            parts["Pyodide"] = PYODIDE.format(version=entry["version"])
            parts["CPython"] = _python_licence()
        elif name and not entry.get("dev") and not name.startswith(BUILD_TOOLS):
            file = next(f for f in (ROOT / path).iterdir() if f.name.lower().startswith("licen"))
            parts[f"{name} {entry['version']}"] = file.read_text(encoding="utf-8")
    return "\n\n".join(f"{'=' * 79}\n{name}\n{'=' * 79}\n\n{text}" for name, text in parts.items())


def _python_licence() -> str:
    """The Python that runs the build has a copy, unless its packager moved it."""
    library = Path(sysconfig.get_path("stdlib"))
    for file in library / "LICENSE.txt", library.parent / "LICENSE.txt":
        if file.exists():
            return file.read_text(encoding="utf-8", errors="replace")
    return (
        "Copyright (c) 2001 Python Software Foundation; All Rights Reserved.\n"
        "Under the PSF License Version 2: https://docs.python.org/3/license.html\n"
    )
