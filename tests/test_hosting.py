"""`pykin export` and `pykin serve`, and the packages and notices that go into a site."""

import json
import re
import shutil
import socket
import sys
from base64 import b64decode

import pytest

from pykin import PykinError
from pykin.cli import main
from pykin.hosting import export, packages
from pykin.hosting.server import SiteServer, on_a_free_port
from tests.browser.hosts import ROOT, SITE, Host
from tests.stand_ins import MATPLOTLIB, NUMPY, build_with_stand_ins, write_stand_ins
from tools import packages as build_packages
from tools.environment import BuildError


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    build_with_stand_ins(folder)
    return folder


@pytest.fixture
def installed(wheels, tmp_path, monkeypatch):
    """The site of a pykin that was built with the packages."""
    monkeypatch.setattr(export, "_PACKAGE", tmp_path / "pykin")
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(wheels / "dist" / "site", tmp_path / "pykin" / "site")


def held(file):
    blocks = re.findall(r'data-file="packages/([\w.-]+)">([^<]*)<', file.read_text("utf-8"))
    return {name: b64decode(text) for name, text in blocks}


def exported(tmp_path, *options):
    assert main(["export", "one.html", *options]) == 0
    return set(held(tmp_path / "one.html"))


def test_a_site_passes_its_packages_on(installed, wheels, tmp_path):
    assert held(wheels / "dist" / "pykin.html") == {NUMPY: (wheels / NUMPY).read_bytes()}
    assert exported(tmp_path) == {NUMPY}
    assert exported(tmp_path, "--matplotlib") == {NUMPY, MATPLOTLIB}
    assert exported(tmp_path, "--packages", "none") == set()
    assert main(["export", "out"]) == 0
    assert {file.name for file in (tmp_path / "out" / "packages").iterdir()} == {NUMPY, MATPLOTLIB}


def test_an_install_without_packages_can_add_them(installed, wheels, tmp_path, capsys):
    shutil.rmtree(installed / "packages")
    packages.store({}, installed)
    assert exported(tmp_path) == set()
    assert main(["export", "one.html", "--matplotlib"]) == 2
    assert "add --packages" in capsys.readouterr().err
    assert exported(tmp_path, "--packages", str(wheels)) == {NUMPY}
    assert main(["export", "out", "--packages", str(wheels)]) == 0
    sizes = {name: (wheels / name).stat().st_size for name in (NUMPY, MATPLOTLIB)}
    assert json.loads((tmp_path / "out" / "packages.json").read_text()) == sizes
    assert main(["export", "other", "--packages", "nowhere"]) == 2
    assert not (tmp_path / "other").exists()


@pytest.mark.parametrize(
    ("fault", "said"), [("garbled", "not kept"), ("broken", "cut short"), ("missing", "404")]
)
def test_a_bad_download_is_a_message_and_is_tried_anew(wheels, tmp_path, monkeypatch, fault, said):
    server = Host({"/v0/": wheels})
    monkeypatch.setattr(packages, "DISTRIBUTION", server.url + "/v{}/")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    files = packages.files_for(["numpy"], json.loads((wheels / "lock.json").read_text()))
    server.faults[NUMPY] = fault
    with pytest.raises(PykinError, match=said):
        packages.gather(files, "download", "0", tmp_path)
    assert list(tmp_path.iterdir()) == []
    server.faults.clear()
    (tmp_path / NUMPY).write_bytes(b"left by an earlier release")
    right = {NUMPY: (wheels / NUMPY).read_bytes()}
    assert packages.gather(files, "download", "0", tmp_path) == right
    server.close()
    assert packages.gather(files, "download", "0", tmp_path) == right


def test_a_package_with_the_wrong_hash_stops_the_build(tmp_path):
    lock = write_stand_ins(tmp_path)
    (tmp_path / NUMPY).write_bytes(b"other")
    with pytest.raises(BuildError, match="the lock file says"):
        build_packages.add(tmp_path / "out", str(tmp_path), lock, "0")


def test_an_export_keeps_one_earlier_build(tmp_path):
    site, out = shutil.copytree(SITE, tmp_path / "site"), tmp_path / "out"
    for name, kept in ("a", "a"), ("b", "ab"), ("b", "ab"), ("a", "ab"), ("c", "ac"):
        old = next(site.glob("build-*"))
        old.rename(site / f"build-{name}")
        script = site / "pykin.js"
        script.write_text(script.read_text().replace(old.name, f"build-{name}"))
        export.copy_site(site, out)
        assert "".join(sorted(folder.name[-1] for folder in out.glob("build-*"))) == kept


def test_a_busy_port_gives_way_to_the_next(tmp_path):
    with SiteServer(tmp_path, 0) as first, on_a_free_port(tmp_path, first.server_port) as second:
        assert 0 < second.server_port - first.server_port < 20


def test_on_windows_the_server_does_not_ask_to_share_a_port(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with SiteServer(tmp_path, 0) as server:
        assert not server.socket.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)


def test_the_notices_hold_the_texts_for_the_parts_of_pyodide():
    pieces = re.split("=" * 79, (SITE / "licences.txt").read_text(encoding="utf-8"))
    notices = dict(zip(pieces[1::2], pieces[2::2], strict=True))
    for part, words in {
        "Emscripten": "Permission is hereby granted",
        "mpdecimal": "Redistributions in binary form",
        "Zstandard": "Neither the name",
        "zlib": "The origin of this software",
        "Pyodide 3": "Mozilla Public License Version 2.0",
        "stackframe": (ROOT / "node_modules/stackframe/LICENSE").read_text(),
    }.items():
        (text,) = (text for title, text in notices.items() if part in title)
        assert words in text
        assert "<year>" not in text
