"""Put the built site in the wheel, so that `pykin serve` needs no Node and no network.

Where the site cannot be built, the wheel holds the reason instead, and the library installs.
"""

import os
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from pykin.hosting.export import WHY_NO_SITE
from tools import environment, site

# pip shows nothing while this runs, and npm would otherwise try a dead registry for minutes.
IMPATIENT = {
    "npm_config_fetch_retries": "1",
    "npm_config_fetch_retry_mintimeout": "1000",
    "npm_config_fetch_retry_maxtimeout": "2000",
    "npm_config_fetch_timeout": "45000",
}


class SiteHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install serves the checkout's own dist/site.
        editable = version == "editable"
        dist = environment.ROOT / "dist" if editable else environment.CACHE / "wheel"
        for name, value in IMPATIENT.items():
            os.environ.setdefault(name, value)
        try:
            environment.prepare_node()
            environment.prepare_npm(dev=False)
            site.build(dist)
            source, place = dist / "site", "pykin/site"
        except (environment.BuildError, OSError) as error:
            self.app.display_warning(f"pykin is being installed without its page. {error}")
            source, place = environment.CACHE / WHY_NO_SITE, f"pykin/{WHY_NO_SITE}"
            source.parent.mkdir(parents=True, exist_ok=True)
            source.write_text(str(error), encoding="utf-8")
        if not editable:
            build_data["force_include"][str(source)] = place
