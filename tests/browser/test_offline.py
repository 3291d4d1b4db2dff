"""The site's offline copy is whole, and is the last one seen."""

import shutil

from playwright.sync_api import expect

from pykin.hosting.export import copy_site
from tests.browser.hosts import SITE
from tests.browser.visitor import Visitor

CLEAR = "caches.keys().then(names => Promise.all(names.map(name => caches.delete(name))))"


def visit(page, server, state="Ready for use offline"):
    page.goto(f"{server.url}/")
    visitor = Visitor(page).ready()
    expect(visitor.element.locator("[data-part=offline]")).to_contain_text(state)
    return visitor


def test_a_new_scene_and_a_cleared_cache_are_stored_at_the_next_visit(new_page, host, tmp_path):
    page, server = new_page(), host({"/": tmp_path})
    copy_site(SITE, tmp_path, "v=1&lengths=2,1")
    visit(page, server)
    copy_site(SITE, tmp_path, "v=1&lengths=3,1")
    visit(page, server)
    server.folders, server.otherwise = {}, 503
    server.pages["/sw.js"] = (SITE / "sw.js").read_text()
    assert "lengths=3,1" in visit(page, server).scene()
    server.folders = {"/": tmp_path}
    page.evaluate(CLEAR)
    visit(page, server)
    server.close()
    visitor = visit(page, server)
    assert "lengths=3,1" in visitor.scene()
    expect(visitor.press("Practice", "tab").press("Check").feedback).to_contain_text("0 of 7")
    page.complaints[:] = [line for line in page.complaints if "fetching the script" not in line]


def test_a_copy_that_is_not_whole_is_not_called_ready(new_page, host):
    page, server = new_page(), host()
    server.faults["library.bin"] = "cut"
    visit(page, server, "Not stored for use offline")
    server.faults.clear()
    visit(page, server)


def test_the_service_worker_retires_when_another_program_has_the_port(new_page, host):
    page, server = new_page(), host()
    visit(page, server)
    server.folders, server.otherwise = {}, 500
    assert page.goto(f"{server.url}/").status == 500
    left = "Promise.all([navigator.serviceWorker.getRegistrations(), caches.keys()])"
    assert page.evaluate(left) == [[], []]
    page.complaints.clear()


def test_an_open_embed_outlives_an_export_of_a_new_build(new_page, host, tmp_path):
    page, server = new_page(), host({"/pykin/": tmp_path / "out"})
    # With no doctype, as a teacher may well write it.
    server.pages["/index.html"] = '<script src="pykin/pykin.js"></script><pykin-arm></pykin-arm>'
    copy_site(SITE, tmp_path / "out")
    page.goto(server.url)
    visitor = Visitor(page).ready()
    new = shutil.copytree(SITE, tmp_path / "new")
    next(new.glob("build-*")).rename(new / "build-2")
    copy_site(new, tmp_path / "out")
    expect(visitor.press("Inverse", "tab").element.locator("math").first).to_be_visible()


def test_a_host_may_rewrite_line_ends_and_the_download_still_works(new_page, host, tmp_path):
    site = shutil.copytree(SITE, tmp_path / "site")
    for file in site.rglob("*"):
        if file.suffix in (".txt", ".html", ".css", ".json"):
            file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    page = new_page()
    visitor = visit(page, host({"/": site})).press("Share")
    (tmp_path / "pykin.html").write_bytes(visitor.download("Download for offline use"))
    page.goto((tmp_path / "pykin.html").as_uri())
    assert b"Mozilla Public License" in visitor.ready().press("Share").download("Licences")
