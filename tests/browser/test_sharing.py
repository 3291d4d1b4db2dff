import io
import json
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.hosts import ROOT

MARKUP = '"><img src=x onerror=alert(1)></title><script>alert(1)</script>$a_b$'
DROP = """(arm, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    arm.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    return new Promise(done => setTimeout(done, 100));
}"""


def drop(visitor, name, text):
    visitor.element.evaluate(DROP, [name, text])
    return visitor.idle()


def notice(visitor):
    return visitor.element.locator("[data-part=notice]")


def test_reloading_loses_nothing(visitor):
    visitor.press("Snake").click(-1, 1.2).press("Velocity", "tab").press("Tip force")
    angles, scene = visitor.chosen(), visitor.scene()
    visitor.page.wait_for_url(f"**#{scene}")
    visitor.page.reload()
    assert visitor.ready().chosen() == pytest.approx(angles, abs=1e-3)
    assert visitor.scene().endswith("&lesson=velocity&given=force")


def test_a_damaged_link_says_which_part_and_keeps_the_rest(visitor):
    visitor.open(f"lengths=2,1&target=2,1&limits={quote(MARKUP[:20])}")
    expect(notice(visitor)).to_contain_text('The part "limits" was left out: ""><img src=x')
    assert visitor.scene() == "v=1&lengths=2,1&target=2,1"


def test_a_scene_is_saved_and_opened_by_picker_and_by_drop(visitor, tmp_path):
    scene = visitor.press("SCARA with limits").scene()
    saved = visitor.press("Share").download("Save scene")
    assert json.loads(saved)["lengths"] == [225, 175]
    (tmp_path / "scene.json").write_bytes(saved)
    with visitor.page.expect_file_chooser() as chooser:
        visitor.open("v=1").press("Open a file…")
    chooser.value.set_files(tmp_path / "scene.json")
    expect(visitor.field("Target x")).to_have_value("220.0")
    assert drop(visitor.open("v=1"), "scene.json", saved.decode()).scene() == scene
    expect(notice(drop(visitor, f"{MARKUP}.json", "{oops"))).to_contain_text(
        f"{MARKUP}.json, line 1"
    )
    assert visitor.scene() == scene


def test_a_urdf_is_dropped_and_a_table_pasted(visitor):
    urdf = (
        (ROOT / "tests/fixtures/odd_arm.urdf").read_text().replace('"shoulder"', '"&lt;b&gt;$x_1$"')
    )
    expect(
        drop(visitor, "odd.urdf", urdf).element.get_by_role("table", name="The file's joints")
    ).to_contain_text("<b>$x_1$")
    visitor.open("lengths=300,200").page.evaluate(
        "navigator.clipboard.writeText('X (mm)\\tY (mm)\\n340,0\\t0\\n360\\t0')"
    )
    visitor.stage.focus()
    expect(visitor.keys("ControlOrMeta+v").status).to_contain_text("path can be followed")
    rows = visitor.press("Point tables").download("Save the joint angles").decode().splitlines()
    assert [*map(float, rows[1].split(","))] == pytest.approx(
        [340, 0, -35.731292, 96.892103], abs=1e-6
    )
    visitor.press("Point tables")


def test_a_teachers_choices_reach_the_link_and_the_iframe_code(visitor):
    visitor.press("Share").type("Title", MARKUP).press("Lock the arm's geometry", "checkbox")
    visitor.element.get_by_role("combobox", name="Theme").select_option("dark")
    for lesson in "Explore", "Practice":
        visitor.press(lesson, "checkbox")
    link, code = (visitor.field(name).input_value() for name in ("Link", "Embed code"))
    parse = "code => [...new DOMParser().parseFromString(code, 'text/html').body.children].map(it => [it.src, it.title])"
    assert visitor.page.evaluate(parse, code) == [[link, MARKUP]]
    assert "pykin.inverse(arm" in visitor.press("Copy as Python").page.evaluate(
        "navigator.clipboard.readText()"
    )
    visitor.press("Close").open(link.partition("#")[2])
    expect(visitor.element.get_by_role("tab")).to_have_count(7)
    expect(visitor.element.locator(".app[data-theme=dark] .lead strong")).to_have_text(MARKUP)
    expect(visitor.element.get_by_text("Edit the arm")).to_have_count(0)
    expect(visitor.open("panel=0").element.locator(".panel")).to_have_count(0)


def test_the_stage_exports_as_svg_and_png(visitor):
    visitor.open(f"lengths=1,1&angles=0,90&title={quote(MARKUP)}")
    box, (x, y) = visitor.stage.bounding_box(), visitor.pixel(0.5, 0)
    svg = ElementTree.fromstring(visitor.press("Share").download("Stage as SVG"))
    assert svg.find("{*}title").text == MARKUP
    assert len(svg.findall(".//*[@data-part='solution']")) == 2
    with Image.open(io.BytesIO(visitor.download("Stage as PNG"))) as png:
        assert png.getpixel((2 * (x - box["x"]), 2 * (y - box["y"])))[:3] == (0x1C, 0x76, 0xC4)
