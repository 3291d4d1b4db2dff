"""The page in Chromium: its cold start against stock Pyodide, and dragging against the frame."""

import shutil
import tempfile
from collections.abc import Iterator
from math import cos, sin
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measure import Row, duration
from pykin.hosting.server import TYPES, serving
from pykin.scene.model import LESSONS
from tools.browsers import QUIET, installed_chromium
from tools.environment import ROOT

FRAME = 1000 / 60
MOVES = 150

STOCK = """<!doctype html><script>
new Worker("stock.js", { type: "module" }).onmessage = () => { window.readyAt = performance.now(); };
</script>"""
STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
postMessage((await loadPyodide()).runPython("1"));"""
WATCH_START = """new MutationObserver(() => {
    if (document.querySelector("pykin-arm[data-state=ready]")) window.readyAt ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });"""
# From the pointer event until the stage has changed, and style and layout have been done for it.
WATCH_MOVES = """svg => {
    let since;
    window.waits = [];
    window.watching?.disconnect();
    svg.onpointerrawupdate = event => { since = event.timeStamp; };
    window.watching = new MutationObserver(records => {
        if (since === undefined || records.every(record => record.target === svg)) return;
        svg.getBBox();
        waits.push(performance.now() - since);
        since = undefined;
        window.moved?.();
    });
    watching.observe(svg, { subtree: true, attributes: true, childList: true });
}"""
NEXT_FRAME = """count => new Promise(done => {
    const finish = () => requestAnimationFrame(() => setTimeout(done));
    if (waits.length >= count) finish(); else window.moved = finish;
    setTimeout(done, 500);
})"""
# Put before the worker's own script. Chromium's throttling leaves workers alone, so this slows
# Python itself, by waiting in proportion to each answer's time. It also finds Python's memory.
WATCH_WORKER = """{
    const [instantiate, post] = [WebAssembly.instantiateStreaming, self.postMessage.bind(self)];
    let began;
    WebAssembly.instantiateStreaming = async (source, imports) => {
        const made = await instantiate(source, imports);
        self.wasmMemory = made.instance.exports.memory ?? imports.env.memory;
        return made;
    };
    addEventListener("message", () => { began = performance.now(); });
    self.postMessage = message => {
        const wait = (performance.now() - began) * ((self.slowdown ?? 1) - 1);
        if (wait) setTimeout(post, Math.round(wait), message);
        else post(message);
    };
}"""
RUNNING = (
    "from math import *\ndef fk2(a, b, p, q): return a*cos(p) + b*cos(p+q), a*sin(p) + b*sin(p+q)"
)


def _worker_script() -> Path:
    return next((ROOT / "dist/site").glob("build-*/worker.js"))


def _opened(browser: Browser, address: str, watch_worker: bool = False) -> Page:
    page = browser.new_context(
        viewport={"width": 1280, "height": 800}, service_workers="block"
    ).new_page()
    page.add_init_script(WATCH_START)
    if watch_worker:
        script = WATCH_WORKER + _worker_script().read_text(encoding="utf-8")
        page.context.route(
            "**/worker.js", lambda route: route.fulfill(body=script, content_type="text/javascript")
        )
    page.goto(address)
    page.wait_for_function("window.readyAt", polling=200, timeout=120_000)
    return page


def _cold_start(browser: Browser, address: str) -> Iterator[Row]:
    TYPES.update({".mjs": "text/javascript", ".wasm": "application/wasm"})  # Stock needs these.
    times: list[list[float]] = [[], []]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(ROOT / "node_modules/pyodide", Path(scratch, "stock")))
        (folder / "index.html").write_text(STOCK)
        (folder / "stock.js").write_text(STOCK_WORKER)
        with serving(folder) as stock:
            for _ in range(7):
                for where, taken in zip((address, stock), times, strict=True):
                    page = _opened(browser, where)
                    taken.append(page.evaluate("readyAt") / 1000)
                    page.context.close()
    mine, theirs = map(median, times)
    yield Row(
        "cold start",
        duration(mine),
        f"stock Pyodide {duration(theirs)}",
        f"{mine / theirs:.2f} of the time",
        "0.5",
        mine <= theirs / 2,
    )
    page = _opened(browser, address)
    size = page.evaluate(
        "performance.getEntries().reduce((sum, it) => sum + (it.transferSize ?? 0), 0)"
    )
    if not page.evaluate(
        "performance.getEntries().some(it => it.name.endsWith('worker.js') && it.transferSize)"
    ):
        size += _worker_script().stat().st_size
    yield Row(
        "transferred by the first answer", f"{size / 1e6:.2f} MB", "", "", "6.5 MB", size <= 6.5e6
    )
    page.context.close()


def _drag(page: Page, moves: int) -> list[float]:
    """Drag in a loop with real mouse events, a move each frame, and return each move's wait."""
    page.locator("svg[data-part=stage]").evaluate(WATCH_MOVES)
    page.mouse.move(330, 560)
    page.mouse.down()
    for i in range(moves):
        page.mouse.move(
            416 + (190 + 50 * sin(i / 17)) * cos(2 + i / 40), 412 + 190 * sin(2 + i / 40)
        )
        page.evaluate(NEXT_FRAME, i + 1)
    page.mouse.up()
    return list(page.evaluate("waits"))


def _show(page: Page, lesson: str) -> None:
    page.evaluate("link => { location.hash = link }", f"lesson={lesson}")
    page.wait_for_timeout(1200)
    if lesson == "practice":
        page.get_by_role("textbox", name="Your Python code").fill(RUNNING)
        page.get_by_role("button", name="Run", exact=True).click()
        page.get_by_text("Your function agrees").first.wait_for()


def _dragging(page: Page) -> Iterator[Row]:
    cdp = page.context.new_cdp_session(page)

    def slowest(page_rate: int, python_rate: int) -> float:
        cdp.send("Emulation.setCPUThrottlingRate", {"rate": page_rate})
        for worker in page.workers:
            worker.evaluate("rate => { self.slowdown = rate }", python_rate)
        return quantiles(_drag(page, MOVES), n=20)[-1]

    for lesson in LESSONS:
        _show(page, lesson)
        throttled, both, plain = slowest(4, 1), slowest(4, 4), slowest(1, 1)
        name = f"dragging in {lesson.title()}"
        yield Row(
            name, f"{plain:.1f} ms", "a frame", f"{plain / FRAME:.2f} frames", "1", plain <= FRAME
        )
        times = f"{both:.0f} ms ({throttled:.0f} ms)"
        yield Row(
            f"{name}, slowed 4x",
            times,
            "a frame",
            f"{both / FRAME:.2f} frames",
            "2",
            both <= 2 * FRAME,
        )


def _memory(page: Page) -> Iterator[Row]:
    """The page's heap and nodes, and the size of Python's WebAssembly memory."""
    cdp = page.context.new_cdp_session(page)
    circle = """async (svg, moves) => {
        for (let i = 0; i < moves; i++) {
            const where = { clientX: 416 + 200 * Math.cos(i / 40), clientY: 412 + 170 * Math.sin(i / 40) };
            svg.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, ...where }));
            while (svg.hasAttribute("data-busy")) await new Promise(done => setTimeout(done));
        }
    }"""
    readings = []
    _show(page, "inverse")
    for moves in 2000, 10_000:
        page.mouse.move(330, 560)
        page.mouse.down()
        page.locator("svg[data-part=stage]").evaluate(circle, moves, timeout=0)
        page.mouse.up()
        cdp.send("HeapProfiler.collectGarbage")
        python = page.workers[0].evaluate("self.wasmMemory.buffer.byteLength")
        readings.append(
            (
                cdp.send("Runtime.getHeapUsage")["usedSize"],
                cdp.send("Memory.getDOMCounters")["nodes"],
                python,
            )
        )
    ratios = [after / before for before, after in zip(*readings, strict=True)]
    after, before = (
        f"{heap / 1e6:.1f} MB, {nodes:,} nodes, {python / 1e6:.0f} MB"
        for heap, nodes, python in readings[::-1]
    )
    yield Row(
        "heap, DOM and Python's memory after 10,000 moves",
        after,
        f"before: {before}",
        ", ".join(f"{r:.2f}x" for r in ratios),
        "no growth",
        max(ratios) <= 1.05,
    )


def rows() -> Iterator[Row]:
    with sync_playwright() as playwright, serving(ROOT / "dist/site") as address:
        browser = playwright.chromium.launch(executable_path=installed_chromium(), args=QUIET)
        yield from _cold_start(browser, address)
        page = _opened(browser, address, watch_worker=True)
        yield from _dragging(page)
        yield from _memory(page)
