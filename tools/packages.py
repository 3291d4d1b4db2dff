"""Put NumPy and Matplotlib in the site that is being built."""

import json
from pathlib import Path

from pykin.hosting import packages
from pykin.model.errors import PykinError
from tools.environment import CACHE, BuildError


def add(site: Path, source: str | None, lock: Path, version: str) -> None:
    """Take them from `source`: "download", or a folder. With None, the site says it has none."""
    files = packages.files_for(packages.OFFERED, json.loads(lock.read_bytes()))
    try:
        wheels = packages.gather(files, source, version, CACHE / "packages") if source else {}
    except PykinError as error:
        raise BuildError(str(error)) from None
    packages.store(wheels, site)
