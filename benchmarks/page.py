"""The page in Chromium: its start against stock Pyodide, and a drag against the first release."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from io import BytesIO
from math import cos, sin
from pathlib import Path
from statistics import geometric_mean, median, quantiles
from time import perf_counter, sleep
from zipfile import ZipFile

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measure import Row, duration
from pykin.hosting.server import TYPES, serving
from pykin.scene.model import LESSONS
from tools.browsers import QUIET, installed_chromium
from tools.environment import CACHE, ROOT

FRAME = 1000 / 60
MOVES = 150
RELEASE = "350927a"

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
# Put before the worker's own script, to find Python's memory.
WATCH_WORKER = """{
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = async (source, imports) => {
        const made = await instantiate(source, imports);
        self.wasmMemory = made.instance.exports.memory ?? imports.env.memory;
        return made;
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


def _on_the_loop(move: int) -> tuple[float, float]:
    """Return a pixel on a loop that lies on every lesson's stage, and starts clear of its handles."""
    turn = 3.6 + move / 40
    return 300 + (150 + 40 * sin(move / 17)) * cos(turn), 400 + 190 * sin(turn)


def _drag(page: Page, moves: int) -> list[float]:
    """Drag in a loop with real mouse events, a move each frame, and return each move's wait."""
    page.locator("svg[data-part=stage]").evaluate(WATCH_MOVES)
    page.mouse.move(*_on_the_loop(-1))
    page.mouse.down()
    for i in range(moves):
        page.mouse.move(*_on_the_loop(i))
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
    for lesson in LESSONS:
        _show(page, lesson)
        wait = quantiles(_drag(page, MOVES), n=20)[-1]
        name, frames = f"from a move to the arm, {lesson.title()}", f"{wait / FRAME:.2f} frames"
        yield Row(name, f"{wait:.1f} ms", "a frame", frames, "1", wait <= FRAME)


def _busy_time(page: Page, lesson: str) -> float:
    """Return the main thread's own time for a move, in ms: scripts, layout, paint and all."""
    cdp = page.context.new_cdp_session(page)
    cdp.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        metrics = cdp.send("Performance.getMetrics")["metrics"]
        return float(next(it["value"] for it in metrics if it["name"] == "TaskDuration"))

    _show(page, lesson)
    page.mouse.move(*_on_the_loop(0))
    page.mouse.down()
    before, began = spent(), perf_counter()
    for i in range(1, MOVES + 1):  # One move a frame, as a mouse sends them.
        sleep(max(0.0, began + i * FRAME / 1000 - perf_counter()))
        page.mouse.move(*_on_the_loop(i))
    taken = spent() - before
    page.mouse.up()
    return 1000 * taken / MOVES


def _weight(ours: Page, first: Page) -> Iterator[Row]:
    ratios = []
    for lesson in "forward", "inverse", "velocity", "redundancy":
        rounds = [[_busy_time(page, lesson) for page in (ours, first)] for _ in range(5)]
        mine, theirs = map(median, zip(*rounds, strict=True))
        ratios.append(mine / theirs)
        name, against = f"a move's whole cost, {lesson.title()}", f"{RELEASE} {theirs:.1f} ms"
        yield Row(name, f"{mine:.1f} ms", against, f"{ratios[-1]:.2f} of the time")
    mean = geometric_mean(ratios)
    yield Row("geometric mean of the four", "", "", f"{mean:.2f} of the time", "0.7", mean <= 0.7)


def _first_release() -> Path:
    """Build it once, from git's history."""
    folder = CACHE / RELEASE
    if not (folder / "dist/site/index.html").exists():
        archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE], cwd=ROOT)
        ZipFile(BytesIO(archive)).extractall(folder)
        subprocess.run([sys.executable, "build.py"], cwd=folder, check=True, stdout=sys.stderr)
    return folder / "dist/site"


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
        with serving(_first_release()) as old:
            first = _opened(browser, old)
            yield from _weight(page, first)
            first.context.close()
        yield from _dragging(page)
        yield from _memory(page)
