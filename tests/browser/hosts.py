"""A static host on loopback that can be as awkward as real ones are."""

import re
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SITE, SINGLE = ROOT / "dist" / "site", ROOT / "dist" / "pykin.html"
TYPES = {".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css"}


def stated_policy():
    text = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    return re.search(r"Content-Security-Policy: (.*)", text)[1]


class Host(ThreadingHTTPServer):
    """Serves `folders` by URL prefix and `pages` by path. It knows only HTML, JS and CSS.

    `faults` maps a file's name to "missing", "cut", "broken", "garbled", "stalled", "slow" or "held".
    `asked` has every request's method, path and cookie. A page under /private/
    needs the cookie that /login.html sets. `otherwise` is the status for what it does not have.
    """

    request_queue_size = 64

    def __init__(self, folders, headers=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folders, self.extra_headers = folders, headers or {}
        self.pages, self.faults, self.log = {}, {}, []
        self.asked, self.otherwise = [], 404
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def close(self):
        self.faults.clear()
        self.shutdown()
        self.server_close()

    def content(self, path):
        if path in self.pages:
            return self.pages[path].encode()
        for prefix, folder in self.folders.items():
            file = folder / path.removeprefix(prefix)
            if path.startswith(prefix) and file.is_file():
                return file.read_bytes()
        return None


class _Handler(BaseHTTPRequestHandler):
    def parse_request(self):
        understood = super().parse_request()
        if understood:
            self.server.asked.append((self.command, self.path, self.headers["Cookie"]))
        return understood

    def do_GET(self):
        path = self.path.partition("?")[0]
        if path.startswith("/private/") and "login=staff" not in (self.headers["Cookie"] or ""):
            self.send_error(403)
            return
        path += "index.html" * path.endswith("/")
        name, content = path.rpartition("/")[2], self.server.content(path)
        fault = self.server.faults.get(name)
        if content is None or fault == "missing":
            self.send_error(
                204
                if name == "favicon.ico"
                else 404
                if fault or name == "sw.js"
                else self.server.otherwise
            )
            return
        half = len(content) // 2
        content = {
            "cut": content[:half],
            "garbled": content[:half] + bytes(len(content) - half),
        }.get(fault, content)
        self.server.log.append((path, len(content)))
        self.send_response(200)
        suffix = ".html" if name.endswith(".php") else Path(name).suffix
        self.send_header("Content-Type", TYPES.get(suffix, "application/octet-stream"))
        if name == "login.html":
            self.send_header("Set-Cookie", "login=staff; Path=/")
            self.send_header("Set-Cookie", "anywhere=staff; Path=/; SameSite=None; Secure")
        self.send_header("Content-Length", str(len(content)))
        for header in self.server.extra_headers.items():
            self.send_header(*header)
        self.end_headers()
        with suppress(OSError):
            self.wfile.write(content[:half])
            if fault == "broken":
                return
            for _ in range(400):
                if self.server.faults.get(name) not in ("stalled", "held", "slow"):
                    break
                if fault == "slow":
                    self.wfile.write(content[half : (half := half + 100)])
                time.sleep(0.1)
            self.wfile.write(content[half:])

    def log_message(self, *args):
        pass
