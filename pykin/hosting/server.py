"""A small web server for the built site. It listens on loopback, and serves nothing else."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import unquote

# Not from `mimetypes`, whose answers depend on the Windows registry.
TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_PLAIN = re.compile(r"(?:\w[\w.+-]{0,150}/){0,3}\w[\w.+-]{0,150}", re.ASCII)


class SiteServer(ThreadingHTTPServer):
    """Serves the files under `site`. Port 0 takes any free port."""

    allow_reuse_port = False
    request_queue_size = 64  # A browser opens six connections at once, and the default is five.

    def __init__(self, site: Path, port: int) -> None:
        self.site = site.resolve()
        # Elsewhere this only spares a wait after a restart. On Windows it takes a port in use.
        self.allow_reuse_address = sys.platform != "win32"
        super().__init__(("127.0.0.1", port), _Handler)

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that closes a tab mid-download is nothing to report."""


def on_a_free_port(site: Path, first: int) -> SiteServer:
    """Take the next free port. A browser keeps saved work by port, so it should seldom change."""
    for port in range(first, first + 20):
        with suppress(OSError, OverflowError):
            return SiteServer(site, port)
    return SiteServer(site, 0)


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer
    protocol_version = "HTTP/1.1"

    def do_GET(self) -> None:
        self.wfile.write(self._respond())

    def do_HEAD(self) -> None:
        self._respond()

    def _respond(self) -> bytes:
        site = self.server.site
        name = unquote(self.path.partition("?")[0]).lstrip("/") or "index.html"
        file = site / name
        # Only plain names, which cannot climb out of the site or name a drive, and no links out.
        if not _PLAIN.fullmatch(name) or not file.is_file() or site not in file.resolve().parents:
            self.send_error(HTTPStatus.NOT_FOUND)
            return b""
        content = file.read_bytes()
        lasting = name.startswith("build-")
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", TYPES.get(file.suffix, "application/octet-stream"))
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "max-age=31536000, immutable" if lasting else "no-cache")
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        return content

    def log_message(self, format: str, *args: Any) -> None:
        """Keep the terminal quiet."""


@contextmanager
def serving(site: Path) -> Iterator[str]:
    """Serve a folder in the background on a free port, and yield its address."""
    with SiteServer(site, 0) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.address
        finally:
            server.shutdown()
