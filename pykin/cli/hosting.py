"""The commands about the page: serve and export."""

import webbrowser
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from threading import Thread

from pykin.cli.outputs import write
from pykin.formats.decoding import read_file
from pykin.formats.link import read_link, write_link
from pykin.formats.scene_file import LARGEST_FILE, read_scene
from pykin.hosting.export import copy_site, single_file, site_folder
from pykin.model.errors import PykinError


def serve(options: Namespace) -> int:
    from pykin.hosting.server import SiteServer  # The other commands start faster without it.

    site, port = site_folder(), options.port
    try:
        server = SiteServer(site, 8000 if port is None else port)
    except (OSError, OverflowError) as error:
        if port is not None:
            why = getattr(error, "strerror", "ports go from 0 to 65535")
            raise PykinError(f"Cannot listen on port {port}: {why}. Try another --port.") from None
        server = SiteServer(site, 0)
    with server, suppress(KeyboardInterrupt):
        print(f"pykin is at {server.address} (Ctrl+C stops it)", flush=True)
        if not options.no_open:
            # A terminal browser would not return until it is closed, and needs the page meanwhile.
            Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()
    return 0


def export(options: Namespace) -> int:
    link = "" if options.scene is None else _link(options.scene)
    if options.destination.lower().endswith((".html", ".htm")):
        write(options.destination, single_file(site_folder(), link).encode())
    else:
        copy_site(site_folder(), Path(options.destination), link)
    print(f"Wrote {options.destination}.")
    return 0


def _link(given: str) -> str:
    scene, problems = (
        read_link(given) if "=" in given else read_scene(read_file(given, LARGEST_FILE), given)
    )
    if problems:
        raise PykinError(f"--scene: {' '.join(problems)}")
    return write_link(scene)
