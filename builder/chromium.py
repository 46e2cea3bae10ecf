"""Finding, installing and starting Chromium."""

import sys
from functools import partial

from playwright.sync_api import Browser, Playwright

from builder.browsers import find_browser, install_with_apt
from builder.commands import BuildError, run

SETTING = "ERDLITE_CHROMIUM"
NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
FLAGS = ("--disable-gpu", "--disable-quic")


def launch_chromium(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=prepare_chromium(playwright), args=FLAGS)


def prepare_chromium(playwright: Playwright) -> str:
    """The path of the browser in the setting, on PATH or downloaded by Playwright. With none, install one."""
    installers = (partial(install_with_apt, "chromium"), _install_with_playwright)
    if found := find_browser(SETTING, (*NAMES, playwright.chromium.executable_path), installers):
        return found
    raise BuildError(
        "the browser tests need Chromium, and it could not be installed. Install Chromium or Chrome "
        f"(on Debian: sudo apt-get install chromium), and put it on PATH or set {SETTING} to its path"
    )


def _install_with_playwright() -> None:
    print("Downloading Playwright's Chromium", flush=True)
    run(sys.executable, "-m", "playwright", "install", "--no-shell", "chromium")
