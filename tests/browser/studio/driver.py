"""Working the studio as a user would."""

import base64
import re

import numpy as np
from playwright.sync_api import expect

from tests.pictures import decoded, encoded

VIEWPORT = {"width": 960, "height": 600}

# Every text that the status line has had.
RECORD = """addEventListener("DOMContentLoaded", () => {
  const status = document.querySelector(".activity");
  window.said = [];
  new MutationObserver(() => said.push(status.textContent)).observe(status, { childList: true });
})"""

# One core, and so no helpers, unless a test sets `cores`.
CORES = "Object.defineProperty(navigator, 'hardwareConcurrency', { get: () => window.cores ?? 1 })"

DELIVER = """([how, name, content]) => {
  const files = new DataTransfer();
  files.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
  const settings = { bubbles: true, cancelable: true, dataTransfer: files, clipboardData: files };
  document.body.dispatchEvent(how === "drop" ? new DragEvent(how, settings) : new ClipboardEvent(how, settings));
}"""

FRAME = """async () => {
  await new Promise(requestAnimationFrame);
  return document.querySelector("picture-viewer canvas").toDataURL();
}"""


class Studio:
    def __init__(self, page, address):
        self.page = page
        self.status = page.get_by_role("status")
        self.png = self.button("Download PNG")
        self.canvas = page.locator("picture-viewer canvas")
        self.command = page.locator("#command")
        page.add_init_script(RECORD)
        page.add_init_script(CORES)
        page.goto(address)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true")

    def follow(self, fragment):
        """Paste a link into the address bar."""
        self.page.evaluate(
            """(hash) => new Promise((changed) => {
              history.replaceState(null, "", "#elsewhere");
              addEventListener("hashchange", changed, { once: true });
              location.hash = hash;
            })""",
            fragment,
        )

    def pick(self, *files):
        """Choose files, each a name with its content or its pixels, and do not wait."""
        contents = [(name, item if isinstance(item, bytes) else encoded(item)) for name, item in files]
        self.page.get_by_label("Open image").set_input_files(
            [{"name": name, "mimeType": "application/octet-stream", "buffer": content} for name, content in contents]
        )

    def deliver(self, how, name, pixels):
        self.page.evaluate(DELIVER, [how, name, base64.b64encode(encoded(pixels)).decode()])

    def open(self, content, fragment="method=nearest", name="picture.png"):
        self.follow(fragment)
        self.pick((name, content))
        self.rest()

    def rest(self):
        """Wait until no work is in hand and the picture is sharp."""
        self.page.wait_for_function("() => !document.querySelector('progress:not([hidden]), [aria-busy], .waiting')")

    def wait_for_stage_of(self, title):
        """Unlike `expect`, this looks at every frame, so it does not miss work that is soon over."""
        self.page.wait_for_function(
            "(text) => document.querySelector('.activity').textContent.includes(text)", arg=f"{title}: "
        )

    def download(self, name="Download PNG"):
        with self.page.expect_download() as waiting:
            self.button(name).click()
        self.downloaded = waiting.value.suggested_filename
        return waiting.value.path().read_bytes()

    def screen(self):
        """The viewer's pixels, as RGBA."""
        return decoded(base64.b64decode(self.page.evaluate(FRAME).partition(",")[2])).astype(int)

    def camera(self):
        return self.page.evaluate("() => document.querySelector('picture-viewer').control.camera")

    def said(self):
        """What the status line has said since this was last asked."""
        return self.page.evaluate("() => said.splice(0)")

    def expect_link(self, fragment):
        expect(self.page).to_have_url(re.compile(re.escape(fragment) + "$"))

    def expect_ready(self, name):
        expect(self.status).to_contain_text(f"Ready. {name}")
        expect(self.png).to_be_enabled()


def count(screen, colour):
    """How many pixels are of about this colour."""
    return int((np.abs(screen[..., :3] - colour).max(axis=2) < 30).sum())


def blur(screen):
    """Over all edges, the mean number of pixels that an edge's step is spread over."""
    grey = screen[..., :3].mean(axis=2)[:, (screen[..., 3] > 0).any(axis=0)]
    steps = np.abs(np.diff(grey, axis=1))
    return float(steps.sum() * np.ptp(grey) / np.square(steps).sum())
