"""A <pykin-arm> as a visitor meets it: by pixels, labels and keys."""

import numpy as np
from playwright.sync_api import expect

expect.set_options(timeout=20_000)

TICKS = """svg => [...svg.querySelectorAll('.ticks text:not(.name)')].map(text => {
    const [point, across] = [svg.createSVGPoint(), text.hasAttribute('text-anchor')];
    point.x = text.getAttribute('x');
    point.y = text.getAttribute('y') - 4;
    const { x, y } = point.matrixTransform(svg.getScreenCTM());
    return [across ? 0 : 1, Number(text.textContent.replace('−', '-')), across ? x : y];
})"""


class Visitor:
    def __init__(self, page, element=None):
        self.page, self.element = page, element or page.locator("pykin-arm")
        self.stage = self.element.locator("svg[data-part=stage]")
        self.status = self.element.locator("[data-part=status]")
        self.feedback = self.element.locator("[data-part=feedback]")
        self.output = self.element.locator("[data-part=output]")
        self.notice = self.element.locator("[data-part=notice]")
        self.editor = self.field("Your Python code")

    def ready(self):
        expect(self.element).to_have_attribute("data-state", "ready", timeout=60_000)
        return self.idle()

    def idle(self):
        self.stage.evaluate("""async svg => {
            do await new Promise(done => setTimeout(done, 5)); while (svg.hasAttribute('data-busy'));
        }""")
        return self

    def open(self, link):
        """Go to a link in the same document, which keeps Python running."""
        self.page.evaluate(
            """link => new Promise(done => {
                history.replaceState(null, '', '#elsewhere');
                addEventListener('hashchange', done, { once: true });
                location.hash = link;
            })""",
            link,
        )
        return self.idle()

    def pixel(self, x, y):
        """Where a point is, read off the axes' tick labels."""
        ticks = np.array(self.stage.evaluate(TICKS))
        return tuple(
            float(np.polyval(np.polyfit(*ticks[ticks[:, 0] == axis, 1:].T, 1), value))
            for axis, value in enumerate((x, y))
        )

    def click(self, x, y):
        self.page.mouse.click(*self.pixel(x, y))
        return self.idle()

    def drag(self, start, *stops, steps=4):
        pixels = [self.pixel(*point) for point in (start, *stops)]
        self.page.mouse.move(*pixels[0])
        self.page.mouse.down()
        for pixel in pixels[1:]:
            self.page.mouse.move(*pixel, steps=steps)
            self.idle()
        self.page.mouse.up()
        return self.idle()

    def press(self, name, role="button"):
        self.element.get_by_role(role, name=name, exact=True).click()
        return self.idle()

    def field(self, name):
        return self.element.get_by_role("textbox", name=name, exact=True)

    def type(self, name, text):
        self.field(name).click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")
        return self.idle()

    def write(self, code):
        self.editor.click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)
        return self

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self.idle()

    def solutions(self):
        """Each drawn solution's angles in degrees, by branch."""
        pairs = self.element.locator("[data-part=solution]").evaluate_all(
            "all => all.map(it => [it.dataset.branch, it.dataset.angles.split(',').map(Number)])"
        )
        return dict(pairs)

    def chosen(self):
        return [
            *map(
                float,
                self.element.locator(".chosen[data-angles]")
                .get_attribute("data-angles")
                .split(","),
            )
        ]

    def centres(self, selector):
        boxes = [it.bounding_box() for it in self.element.locator(selector).all()]
        return np.array([(b["x"] + b["width"] / 2, b["y"] + b["height"] / 2) for b in boxes])

    def tips(self):
        return self.centres("[data-part=solution] [data-part=tip]")

    def scene(self):
        return self.element.evaluate("arm => arm.scene")

    def download(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        return download.value.path().read_bytes()
