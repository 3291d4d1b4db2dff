"""Take the README's picture from the built site."""

from playwright.sync_api import sync_playwright

from pykin.hosting.server import serving
from tools.browsers import QUIET, installed_chromium
from tools.environment import ROOT

LINK = "#lesson=inverse&target=0.9,1.15"


def main() -> None:
    with sync_playwright() as playwright, serving(ROOT / "dist" / "site") as address:
        browser = playwright.chromium.launch(executable_path=installed_chromium(), args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 680}, device_scale_factor=1.5)
        page.goto(address + LINK)
        page.wait_for_function("[...document.fonts].some(it => it.family.includes('maths'))")
        page.screenshot(path=ROOT / "docs" / "page.png")


if __name__ == "__main__":
    main()
