"""NumPy and Matplotlib for students' code: Pyodide's wheels, each checked by its SHA-256."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pykin.model.errors import PykinError

OFFERED = ("numpy", "matplotlib")
DISTRIBUTION = "https://cdn.jsdelivr.net/pyodide/v{}/full/"
INDEX = "packages.json"  # In a site: the size of each file in packages/. The page reads it.

Wheels = dict[str, bytes]


def files_for(names: Iterable[str], lock: Mapping[str, Any]) -> dict[str, str]:
    """Return the SHA-256 of each file that these packages, and all that they depend on, are in."""
    entries, needed = lock["packages"], list(names)
    for name in needed:
        needed += [other for other in entries[name]["depends"] if other not in needed]
    return {entries[name]["file_name"]: entries[name]["sha256"] for name in needed}


def gather(
    files: Mapping[str, str], source: str, version: str, cache: Path | None = None
) -> Wheels:
    """Return the files from `source`: a folder, or "download" for that version of Pyodide."""
    if source == "download":
        return {name: _downloaded(name, sha256, version, cache) for name, sha256 in files.items()}
    wheels = {}
    for name, sha256 in files.items():
        file = Path(source, name)
        if not file.is_file():
            raise PykinError(f"{file} is missing. It is part of Pyodide {version}'s distribution.")
        wheels[name] = file.read_bytes()
        if fault := _fault(wheels[name], sha256):
            raise PykinError(f"{file} {fault}. Take it from Pyodide {version}'s distribution.")
    return wheels


def held_by(site: Path) -> set[str]:
    """Return the names of the wheels that a site holds."""
    return set(json.loads((site / INDEX).read_bytes()))


def store(wheels: Wheels, site: Path) -> None:
    """Put wheels in a site, and then the index that names them."""
    for name, content in wheels.items():
        (site / "packages").mkdir(exist_ok=True)
        (site / "packages" / name).write_bytes(content)
    (site / INDEX).write_text(json.dumps({name: len(it) for name, it in wheels.items()}))


def _fault(content: bytes, sha256: str) -> str:
    found = hashlib.sha256(content).hexdigest()
    return "" if found == sha256 else f"has the SHA-256 {found}, and the lock file says {sha256}"


def _downloaded(name: str, sha256: str, version: str, cache: Path | None) -> bytes:
    from http.client import HTTPException  # Every other command starts faster without these.
    from urllib.request import urlopen

    if cache and (cache / name).is_file():
        kept = (cache / name).read_bytes()
        if not _fault(kept, sha256):
            return kept
    address = DISTRIBUTION.format(version) + name
    try:
        with urlopen(address, timeout=60) as response:
            content: bytes = response.read()
    except HTTPException:
        raise PykinError(f"The download of {address} was cut short. Try again.") from None
    except OSError as error:
        advice = "With no network, give --packages a folder that holds the files."
        raise PykinError(f"Cannot download {address}: {error}. {advice}") from None
    if fault := _fault(content, sha256):
        raise PykinError(f"The download of {address} {fault}. It was not kept: try again.")
    if cache:
        cache.mkdir(parents=True, exist_ok=True)
        (cache / name).write_bytes(content)
    return content
