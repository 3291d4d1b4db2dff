"""A course site with staff logged in, and code that tries to use their rights. For every engine."""

import html
import json
from urllib.parse import quote

from tests.browser.hosts import SINGLE, SITE

SECRET = "the marks"
LOGIN = f"""<!doctype html><script>localStorage.marks = "{SECRET}"; indexedDB.open("marks");
    caches.open("marks").then(it => it.put("/marks", new Response("{SECRET}"))).then(() => document.title = "in")</script>"""

# Each try is named after the path that it asks for. What they return is gathered in `self.loot`.
PROBE = """self.loot = { origin: self.origin };
const at = name => `HOST/private/${name}`;
const tries = {
    fetch: () => fetch(at("fetch"), { credentials: "include" }).then(it => it.text()),
    post: () => fetch(at("post"), { method: "POST", mode: "no-cors", credentials: "include" }).then(() => ""),
    native: () => WorkerGlobalScope.prototype.fetch.call(self, at("native"), { mode: "no-cors" }).then(() => ""),
    xhr() { const it = new XMLHttpRequest(); it.open("GET", at("xhr"), false); it.send(); return it.responseText },
    socket: () => void new WebSocket(at("socket").replace("http", "ws")),
    events: () => void new EventSource(at("events"), { withCredentials: true }),
    module: () => import(at("module")),
    font: () => new FontFace("a", `url(${at("font")})`).load(),
    worker: () => void new Worker(`data:text/javascript,fetch("${at("worker")}", {mode: "no-cors"})`),
    caches: () => caches.open("marks").then(it => it.match("HOST/marks")).then(it => it.text()),
    databases: () => indexedDB.databases().then(all => all.map(it => it.name).join()),
    files: () => navigator.storage.getDirectory().then(() => "a folder"),
    cookies: () => cookieStore.getAll().then(JSON.stringify),
};
for (const [name, attempt] of Object.entries(tries)) {
    Promise.resolve().then(attempt).then(found => found && (loot[name] = found), () => {});
}"""
NOTHING = '{"origin":"null"}'


def probe(server):
    return PROBE.replace("HOST", server.url)


def code(server):
    """Run once, it makes every try. Run again, it prints what they found."""
    return f"""import js
if hasattr(js, "loot"): print(js.JSON.stringify(js.loot))
else: js.eval({json.dumps(probe(server))}); print("tried")"""


def course(host, headers=None):
    """Return the server, and the addresses at which it shows that code in each form of pykin."""
    server = host({"/pykin/": SITE, "/files/": SINGLE.parent}, headers)
    link = f"#lesson=practice&exercise=scratch&code={quote(code(server))}"
    server.pages = {
        "/login.html": LOGIN,
        "/private/fetch": SECRET,
        "/private/xhr": SECRET,
        "/week1.html": f'<!doctype html><script src="pykin/pykin.js"></script><pykin-arm scene="{html.escape(link)}"></pykin-arm>',
    }
    return server, {
        "site": f"{server.url}/pykin/{link}",
        "element": f"{server.url}/week1.html",
        "single file": f"{server.url}/files/pykin.html{link}",
    }


def arrivals(server):
    return {path.rpartition("/")[2] for _, path, _ in server.asked if path.startswith("/private/")}
