"""Put NumPy and Matplotlib in the site, for students' code. Each file is checked by its hash."""

import hashlib
import json
from pathlib import Path
from urllib.request import urlopen

from tools.environment import CACHE, BuildError

WANTED = ("numpy", "matplotlib")


def add(folder: Path, source: str, lock: Path, version: str) -> None:
    """Copy the packages and all that they depend on from `source`: "download", or a folder."""
    entries = json.loads(lock.read_text(encoding="utf-8"))["packages"]
    names = list(WANTED)
    for name in names:
        names += [other for other in entries[name]["depends"] if other not in names]
    folder.mkdir(parents=True)
    for name in names:
        file_name, wanted = entries[name]["file_name"], entries[name]["sha256"]
        file = _downloaded(file_name, version) if source == "download" else Path(source, file_name)
        if not file.is_file():
            raise BuildError(f"{file} is missing. It is part of Pyodide {version}'s distribution.")
        content = file.read_bytes()
        if (found := hashlib.sha256(content).hexdigest()) != wanted:
            raise BuildError(f"{file} has the SHA-256 {found}, and the lock file says {wanted}.")
        (folder / file_name).write_bytes(content)


def _downloaded(file_name: str, version: str) -> Path:
    file = CACHE / "packages" / version / file_name
    if not file.exists():
        address = f"https://cdn.jsdelivr.net/pyodide/v{version}/full/{file_name}"
        try:
            with urlopen(address, timeout=60) as response:
                content = response.read()
        except OSError as error:
            advice = "With no network, give --packages a folder that holds the files."
            raise BuildError(f"Cannot download {address}: {error}. {advice}") from None
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
    return file
