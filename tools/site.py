"""Build the site and the single file. docs/architecture.md describes what comes out."""

import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from pykin.hosting.export import single_file, wheels_for
from pykin.hosting.packages import DISTRIBUTION, INDEX, OFFERED, files_for
from tools import licences, packages
from tools.environment import CACHE, ROOT, digest, node, once, run

WEB = ROOT / "web"
PYODIDE = ROOT / "node_modules" / "pyodide"
MATHS_FONT = "node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2"
PINS = [ROOT / "package-lock.json"]


def build(dist: Path, package_source: str | None = None, lock: Path | None = None) -> None:
    """Write dist/site and dist/pykin.html, unless nothing has changed since they were written."""
    lock = lock or PYODIDE / "pyodide-lock.json"
    python = _compiled_python()
    sources = [*_files(WEB), *_files(ROOT / "tools"), *_files(python), *PINS, lock]
    if not (dist / "site" / "index.html").exists() or not (dist / "pykin.html").exists():
        (dist / ".stamp").unlink(missing_ok=True)

    def write() -> None:
        with tempfile.TemporaryDirectory() as scratch:
            site = Path(scratch, "site")
            _assemble(site, python, lock)
            packages.add(site, package_source, lock, _pyodide_version())
            shutil.rmtree(dist / "site", ignore_errors=True)
            shutil.copytree(site, dist / "site")
        page = single_file(dist / "site", wheels=wheels_for(dist / "site", ["numpy"]))
        (dist / "pykin.html").write_bytes(page.encode())

    once(dist / ".stamp", digest(sources, package_source or ""), write)


def _compiled_python() -> Path:
    """Return a folder with the slim wheel, and what Pyodide's own Python made of it."""
    folder = CACHE / "python"

    def compile_all() -> None:
        print("Compiling pykin and its standard library in Pyodide", flush=True)
        shutil.rmtree(folder, ignore_errors=True)
        command = "-m", "hatchling", "build", "--target", "wheel", "--no-hooks", "--directory"
        run(sys.executable, *command, folder)
        run(node(), "tools/compile.js", folder)

    tools = "compile.js", "in_pyodide.py", "at_start.py"
    steps = [ROOT / "pyproject.toml", *(ROOT / "tools" / name for name in tools)]
    once(folder / "stamp", digest([*_files(ROOT / "pykin"), *steps, *PINS]), compile_all)
    return folder


def _assemble(site: Path, python: Path, lock: Path) -> None:
    files = site / "build"
    files.mkdir(parents=True)
    _bundle({"entryPoints": ["web/runtime/worker.js"], "outdir": str(files)})
    # Not named .gz: some hosts would unpack those on the way, and others would not.
    for name, source in {
        "python.bin": PYODIDE / "pyodide.asm.wasm",
        "stdlib.bin": python / "stdlib.zip",
        "library.bin": python / "library.zip",
        "pykin.bin": python / "pykin.zip",
        "worker.bin": files / "worker.js",
    }.items():
        (files / name).write_bytes(_gzipped(source))
    shutil.copy(ROOT / MATHS_FONT, files / "maths.bin")
    notices = licences.notices().encode()
    (files / "licences.bin").write_bytes(gzip.compress(notices, mtime=0))
    (files / "lock.bin").write_bytes(gzip.compress(_short_lock(lock), mtime=0))

    first = json.loads((python / "first.json").read_text(encoding="utf-8"))
    facts = {
        "distribution": DISTRIBUTION.format(_pyodide_version()),
        "fields": first["fields"],
    }

    def constants(**more: Any) -> dict[str, str]:
        sizes = {f.name: f.stat().st_size for f in _files(files) if f.suffix == ".bin"}
        built = json.dumps({**facts, "sizes": sizes, **more})
        return {
            "BUILD": built,
            "BUILD.single": json.dumps(more["single"]),
            "FIRST_VIEW": json.dumps(first["view"]),
        }

    _write_shell(files, constants(single=True))
    define = constants(single=False)
    main = {"entryPoints": ["web/main.js"], "outdir": str(files), "splitting": True}
    outputs = _bundle({**main, "chunkNames": "[name]-[hash]", "define": define})
    for name in "page.css", "icon.svg":
        shutil.copy(WEB / name, files)
    _write_boot(files / "boot.js", "")

    folder = f"build-{digest([*_files(files), WEB / 'index.html'])[:12]}/"
    files.rename(site / folder)
    imports = next(out["imports"] for name, out in outputs.items() if name.endswith("/main.js"))
    needed = [Path(i["path"]).name for i in imports if i["kind"] == "import-statement"]
    head = [
        f'<script async src="{folder}boot.js"></script>',
        f'<link rel="icon" href="{folder}icon.svg">',
        f'<link rel="stylesheet" href="{folder}page.css">',
        *(f'<link rel="modulepreload" href="{folder}{name}">' for name in ["main.js", *needed]),
    ]
    page = _page("\n    ".join(head), "")
    (site / "index.html").write_bytes(page.encode())
    (site / INDEX).write_text("{}")
    _write_service_worker(site, folder)
    _write_boot(site / "pykin.js", folder)
    (site / "licences.txt").write_bytes(notices)
    shutil.copy(next(python.glob("*.whl")), site)
    (site / ".nojekyll").touch()


def _short_lock(lock: Path) -> bytes:
    """Pyodide's lock file with only the packages that pykin offers, and Pyodide's version."""
    data = json.loads(lock.read_bytes())
    files = files_for(OFFERED, data)
    entries = {name: it for name, it in data["packages"].items() if it["file_name"] in files}
    return json.dumps({**data, "packages": entries, "pyodide": _pyodide_version()}).encode()


def _write_shell(files: Path, define: dict[str, str]) -> None:
    """The single file without its large files, which are added when one is asked for."""
    script = files / "single.js"
    _bundle({"entryPoints": ["web/boot.js"], "outfile": str(script), "define": define})
    code = script.read_text(encoding="utf-8").replace("<!--", r"\x3c!--")
    script.unlink()
    icon = (WEB / "icon.svg").read_text().strip().replace('"', "'").replace("#", "%23")
    head = f'<link rel="icon" href="data:image/svg+xml,{icon}">'
    head += f"<style>{(WEB / 'page.css').read_text(encoding='utf-8')}</style>"
    page = _page(head, f'<script type="module">{code}</script>')
    (files / "shell.bin").write_bytes(gzip.compress(page.encode(), 6, mtime=0))


def _write_boot(file: Path, folder: str) -> None:
    define = {"BUILD.single": "false", "SITE": json.dumps({"folder": folder})}
    job = {"entryPoints": ["web/boot.js"], "outfile": str(file), "define": define}
    _bundle({**job, "format": "iife", "target": "chrome63"})


def _write_service_worker(site: Path, folder: str) -> None:
    sizes = {file.relative_to(site).as_posix(): file.stat().st_size for file in _files(site)}
    job = {"entryPoints": ["web/service-worker.js"], "outfile": str(site / "sw.js")}
    _bundle(
        {
            **job,
            "format": "iife",
            "define": {"SITE": json.dumps({"folder": folder, "files": sizes})},
        }
    )


def _page(head: str, body: str) -> str:
    template = (WEB / "index.html").read_text(encoding="utf-8")
    return template.replace("<!-- head -->", head).replace("<!-- body -->", body)


def _bundle(job: dict[str, Any]) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "job.json")
        file.write_text(json.dumps(job))
        run(node(), "tools/bundle.js", file)
        return json.loads(file.read_text(encoding="utf-8"))


def _gzipped(source: Path) -> bytes:
    """Compressing the interpreter takes seconds, so each result is kept."""
    kept = CACHE / "gzip" / f"{source.name}.gz"
    kept.parent.mkdir(parents=True, exist_ok=True)

    def compress() -> None:
        kept.write_bytes(gzip.compress(source.read_bytes(), mtime=0))

    once(kept.with_suffix(".stamp"), digest([source]), compress)
    return kept.read_bytes()


def _files(folder: Path) -> list[Path]:
    return sorted(f for f in folder.rglob("*") if f.is_file() and "__pycache__" not in f.parts)


def _pyodide_version() -> str:
    return str(json.loads((PYODIDE / "package.json").read_text(encoding="utf-8"))["version"])
