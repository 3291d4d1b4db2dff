"""The commands about the page: serve and export."""

import webbrowser
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from threading import Thread

from pykin.cli.outputs import write
from pykin.cli.worksheets import worksheet_from
from pykin.formats.decoding import read_file
from pykin.hosting.export import copy_site, single_file, site_folder, wheels_for
from pykin.hosting.packages import OFFERED
from pykin.hosting.scorm import scorm_package
from pykin.model.errors import PykinError
from pykin.scene.file import LARGEST_FILE, read_scene
from pykin.scene.link import is_link, read_link, write_link

USUAL_PORT = 8000


def serve(options: Namespace) -> int:
    # The other commands start faster without this.
    from pykin.hosting.server import SiteServer, on_a_free_port

    site, port = site_folder(), options.port
    try:
        server = on_a_free_port(site, USUAL_PORT) if port is None else SiteServer(site, port)
    except (OSError, OverflowError) as error:
        why = getattr(error, "strerror", "ports go from 0 to 65535")
        raise PykinError(f"Cannot listen on port {port}: {why}. Try another --port.") from None
    with server, suppress(KeyboardInterrupt):
        print(f"pykin is at {server.address} (Ctrl+C stops it)", flush=True)
        if not options.no_open:
            # A terminal browser would not return until it is closed, and needs the page meanwhile.
            Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()
    return 0


def export(options: Namespace) -> int:
    link = "" if options.scene is None else _link(options.scene)
    sheet = None
    if options.worksheet is not None:
        sheet, text = worksheet_from(options.worksheet)
        link = write_link(read_link(link).scene._replace(worksheet=text, lock=True))
    site, source = site_folder(), options.packages
    is_package = options.destination.lower().endswith(".zip")
    if is_package and sheet is None:
        raise PykinError("A .zip is a SCORM package, which needs --worksheet.")
    is_one_file = is_package or options.destination.lower().endswith((".html", ".htm"))
    names = ["numpy"] if is_one_file and not options.matplotlib else OFFERED
    wheels = {} if source == "none" else wheels_for(site, names, source)
    if options.matplotlib and not wheels:
        raise PykinError("--matplotlib needs its wheels: add --packages, or --packages FOLDER.")
    if sheet and is_package:
        write(options.destination, scorm_package(single_file(site, link, wheels), sheet.title))
    elif is_one_file:
        write(options.destination, single_file(site, link, wheels).encode())
    else:
        copy_site(site, Path(options.destination), link, wheels)
    held = ", with NumPy and Matplotlib" if "matplotlib" in names else ", with NumPy"
    print(f"Wrote {options.destination}{held if wheels else ''}.")
    for shows, asks in sheet.giveaways if sheet else ():
        print(f"Step {shows} has the scene of step {asks}, and so may show its answer.")
    if sheet and not wheels and any(step.ask == "code" for step in sheet.steps):
        print("Students who import NumPy will need a connection. --packages puts it in.")
    return 0


def _link(given: str) -> str:
    if "=" in given or is_link(given):
        scene, problems = read_link(given)
    else:
        scene, problems = read_scene(read_file(given, LARGEST_FILE), given)
    if problems:
        raise PykinError(f"--scene: {' '.join(problems)}")
    return write_link(scene)
