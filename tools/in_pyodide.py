"""The part of the build that runs inside Pyodide, whose bytecode only its own Python can write."""

import importlib
import importlib.util
import json
import marshal
import pkgutil
import sys
import zipfile
from pathlib import Path

OUT = Path("/out")
# The page never imports these. They travel with the rest of the library, for students' code.
NOT_ON_THE_PAGE = ("pykin.batch", "pykin.plot", "pykin.cli", "pykin.hosting", "pykin.__main__")
# The standard library imports these only when it needs them.
LATE = [
    "_colorize",
    "_py_warnings",
    "annotationlib",
    "copy",
    "linecache",
    "tokenize",
    "traceback",
    "urllib.parse",
]
# Pyodide imports shutil and asyncio as it starts, and they take these along if they find them.
UNWANTED = ("compression/", "bz2.py", "lzma.py", "ssl.py")
CODECS = ("ascii", "cp1252", "latin_1", "utf_8", "utf_16", "utf_32", "unicode_escape")


def bytecode(source: bytes, name: str, optimize: int) -> bytes:
    """Return a .pyc that is never checked against a source file, since none comes with it."""
    code = compile(source, name, "exec", dont_inherit=True, optimize=optimize)
    return importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8) + marshal.dumps(code)


def write_zip(name: str, files: dict[str, bytes]) -> None:
    """Stored, not deflated: the whole archive is gzipped, and the browser unpacks it natively."""
    with zipfile.ZipFile(OUT / name, "w") as archive:
        for path, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(path), content)


def compiled(files: dict[str, bytes], optimize: int) -> dict[str, bytes]:
    return dict(
        (f"{path}c", bytecode(content, path, optimize)) if path.endswith(".py") else (path, content)
        for path, content in files.items()
    )


def read_zip(path: str | Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}


def import_all(package: str) -> None:
    for found in pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}."):
        if found.name not in NOT_ON_THE_PAGE:
            (import_all if found.ispkg else importlib.import_module)(found.name)


def first_view() -> object:
    from pykin.app.session.session import Session

    session = Session()
    reply = session.respond({"id": "open", "value": ""})
    while reply["busy"]:
        reply = session.respond({"id": "work"})
    return session.view


def main() -> None:
    (wheel,) = OUT.glob("*.whl")
    sys.path.append(str(wheel))
    import_all("pykin")
    view = first_view()
    for name in LATE:
        importlib.import_module(name)
    library_path = next(path for path in sys.path if path.endswith(".zip"))
    library = read_zip(library_path)
    files = {getattr(module, "__file__", None) or "" for module in list(sys.modules.values())}
    used = {file.removeprefix(f"{library_path}/") for file in files}
    codecs = tuple(f"encodings/{codec}" for codec in CODECS)
    core = {
        path: source for path, source in library.items() if path in used or path.startswith(codecs)
    }
    core = {path: source for path, source in core.items() if not path.startswith(UNWANTED)}
    first = {"sitecustomize.py": (OUT / "at_start.py").read_bytes()}
    write_zip("stdlib.zip", compiled(core | first, optimize=2))
    ours = read_zip(wheel)
    aside = tuple(name.replace(".", "/") for name in NOT_ON_THE_PAGE)
    rest = {path: ours.pop(path) for path in list(ours) if path.startswith(aside)}
    write_zip("library.zip", rest | {path: library[path] for path in library.keys() - core.keys()})
    write_zip("pykin.zip", compiled(ours, optimize=0))
    fields = importlib.import_module("pykin.scene.model").Scene._fields
    (OUT / "first.json").write_text(json.dumps({"view": view, "fields": fields}))


if __name__ == "__main__":
    main()
