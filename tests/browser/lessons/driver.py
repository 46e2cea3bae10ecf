"""What a lesson's test can do to a figure. Every action waits until Python has answered."""

import re

from playwright.sync_api import expect

SETTLE = """(figure) => new Promise((resolve) => {
    const report = () => resolve([figure.ariaBusy, figure.querySelector(".notice").textContent]);
    const look = () => (figure.ariaBusy === "false" || figure.querySelector(".notice").textContent) && report();
    new MutationObserver(look).observe(figure, { attributes: true, subtree: true });
    setTimeout(report, 180_000);
    look();
})"""


class Figure:
    def __init__(self, element):
        self.element, self.page = element, element.page
        self.settle()

    def settle(self):
        """Wait inside the page, which is quicker than asking it again and again."""
        busy, notice = self.element.evaluate(SETTLE)
        assert (busy, notice) == ("false", "")

    @property
    def readout(self):
        """The readout, on one line, with plain minus signs."""
        return " ".join(self.element.locator(".readout").text_content().replace("−", "-").split())

    def reads(self, words):
        assert words in self.readout, f"{words!r} is not in {self.readout!r}"

    def numbers(self, pattern):
        """The numbers that stand in the readout where `pattern` has a #."""
        found = re.search(re.escape(pattern).replace(r"\#", r"(-?\d+(?:,\d{3})*(?:\.\d+)?)"), self.readout)
        assert found, f"{pattern!r} is not in {self.readout!r}"
        return [float(number.replace(",", "")) for number in found.groups()]

    def number(self, pattern):
        (value,) = self.numbers(pattern)
        return value

    def slide(self, label, value):
        self.element.get_by_role("slider", name=label, exact=True).fill(f"{value:g}")
        self.settle()

    def choose(self, name):
        self.element.get_by_role("radio", name=name, exact=True).check()
        self.settle()

    def toggle(self, label):
        self.element.get_by_role("checkbox", name=label, exact=True).click()
        self.settle()

    def press(self, name, times=1):
        for _ in range(times):
            self.element.get_by_role("button", name=name, exact=True).click()
            self.settle()

    def picture(self, name):
        self.element.get_by_role("combobox").select_option(name)
        self.settle()

    def upload(self, label, files):
        """Open files that must change the readout."""
        before = self.element.locator(".readout").text_content()
        self.element.get_by_label(label).set_input_files(files)
        expect(self.element.locator(".readout")).not_to_have_text(before)
        self.settle()

    def keys(self, name, *keys):
        """Press keys on the handle of this name, or on the panel whose gesture has it ("Choose a pixel")."""
        self.element.locator(f'.handle[aria-label="{name}"], .surface[aria-label^="{name}."]').focus()
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def drag(self, handle, to):
        """Drag a handle by mouse to a place in its panel's coordinates."""
        button = self.element.get_by_role("button", name=handle, exact=True)
        end = self.on_screen(button.locator(".."), to)
        box = button.bounding_box()
        self._stroke([(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2), end])

    def click(self, *points, panel=0):
        """Click at a place in a panel's coordinates, or drag through several."""
        surface = self.element.locator(".surface").nth(panel)
        self._stroke([self.on_screen(surface, point) for point in points])

    def on_screen(self, surface, point):
        return surface.evaluate(
            """(surface, point) => {
                surface.scrollIntoView({ block: "center" });
                const [window, area] = ["window", "area"].map((key) => surface.dataset[key].split(",").map(Number));
                const { x, y } = surface.getBoundingClientRect();
                return [x, y].map((origin, i) =>
                    origin + area[i] + (point[i] - window[i]) / (window[i + 2] - window[i]) * (area[i + 2] - area[i]));
            }""",
            list(point),
        )

    def _stroke(self, places):
        self.page.mouse.move(*places[0])
        self.page.mouse.down()
        for place in places[1:]:
            self.page.mouse.move(*place)
        self.page.mouse.up()
        self.settle()
