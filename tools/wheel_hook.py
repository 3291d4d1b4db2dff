"""Put the built site in the wheel, so that `pykin serve` needs no Node and no network."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tools import environment, site


class SiteHook(BuildHookInterface):  # type: ignore[type-arg]
    def dependencies(self) -> list[str]:
        return [] if environment.system_node() else [environment.NODE_WHEEL]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        environment.prepare_npm(dev=False)
        if version == "editable":  # Such an install serves the checkout's own dist/site.
            site.build(environment.ROOT / "dist")
        else:
            site.build(environment.CACHE / "wheel")
            build_data["force_include"][str(environment.CACHE / "wheel" / "site")] = "pykin/site"
