"""What the parts of the page's benchmark share."""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from PIL import Image
from playwright.sync_api import Browser, Locator, Page, expect

from builder.server import SiteServer

PATIENCE = 3_600_000  #: milliseconds

_folder = tempfile.TemporaryDirectory()


@dataclass(frozen=True)
class Bench:
    browser: Browser
    server: SiteServer
    method: str  #: the one that the studio is set to
    pictures: tuple[str, ...]  #: the large ones to measure on

    @contextlib.contextmanager
    def new_page(self, service_workers: Literal["allow", "block"] = "block") -> Iterator[Page]:
        """A page in a new profile, with nothing cached."""
        with self.browser.new_context(service_workers=service_workers) as context:
            context.set_default_timeout(PATIENCE)
            yield context.new_page()

    @contextlib.contextmanager
    def studio(self, factor: int = 4, cores: int | None = None, python_only: bool = False) -> Iterator[Page]:
        """The studio once it has its first result, or as soon as Python is ready. It can be told of so many cores."""
        with self.new_page() as page:
            if cores:
                page.add_init_script(f"Object.defineProperty(navigator, 'hardwareConcurrency', {{ value: {cores} }})")
            page.goto(f"{self.server.url}#method={self.method}&k={factor}")
            if python_only:
                page.wait_for_function("() => document.querySelector('.cancel:not([hidden])')")
            else:
                wait_for_result(page)
            yield page

    def renderer(self) -> dict[str, Any]:
        """The busiest renderer process, which holds the page and its workers: its `id` and `cpuTime`."""
        processes = self.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
        found: dict[str, Any] = max((p for p in processes if p["type"] == "renderer"), key=lambda p: p["cpuTime"])
        return found

    def busiest_thread(self) -> float:
        """The most processor time that any of the renderer's threads has had. Only Linux tells."""
        threads = Path(f"/proc/{self.renderer()['id']}/task").glob("*/schedstat")
        return max(int(thread.read_text(encoding="utf-8").split()[0]) for thread in threads) / 1e9

    def memory(self, field: Literal["VmRSS", "VmHWM"]) -> float:
        """The renderer's resident memory in MiB, now or at its peak. Only Linux tells."""
        status = Path(f"/proc/{self.renderer()['id']}/status").read_text(encoding="utf-8")
        return int(re.findall(rf"{field}:\s*(\d+) kB", status)[0]) / 1024


def download_button(page: Page) -> Locator:
    return page.get_by_role("button", name="Download PNG")


def wait_for_result(page: Page) -> None:
    expect(download_button(page)).to_be_enabled(timeout=PATIENCE)


def enlarge(page: Page, picture: Image.Image, name: str) -> None:
    """Open a picture in the studio and download the result, as a user would."""
    file = io.BytesIO()
    picture.save(file, "PNG")
    pick(page, name, file.getvalue())
    wait_for_result(page)
    download(page, (4 * picture.width, 4 * picture.height))


def pick(page: Page, name: str, content: bytes) -> None:
    """By way of a file, since Playwright would take a while to decode a buffer in the page."""
    file = Path(_folder.name) / name
    file.write_bytes(content)
    page.get_by_label("Open image").set_input_files(file)


def download(page: Page, size: tuple[int, ...]) -> Image.Image:
    with page.expect_download() as waiting:
        download_button(page).click()
    result = Image.open(io.BytesIO(waiting.value.path().read_bytes()))
    if result.size != size:
        raise RuntimeError(f"the result came back at {result.size}")
    return result
