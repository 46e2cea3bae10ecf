"""Finding, installing and starting Chromium."""

import contextlib
import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Browser, Playwright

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
    if chosen := os.environ.get(SETTING):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"{SETTING} is {chosen}, which is not a program")
    for install in (None, _install_with_apt, _install_with_playwright):
        if install:
            with contextlib.suppress(BuildError):
                install()
        if found := next(filter(None, map(shutil.which, (*NAMES, playwright.chromium.executable_path))), None):
            return found
    raise BuildError(
        "the browser tests need Chromium, and it could not be installed. Install Chromium or Chrome "
        f"(on Debian: sudo apt-get install chromium), and put it on PATH or set {SETTING} to its path"
    )


def _install_with_apt() -> None:
    if hasattr(os, "geteuid") and os.geteuid() == 0 and Path("/etc/debian_version").exists():
        print("Installing Debian's Chromium", flush=True)
        run("apt-get", "update", "-qq")
        run("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-qq", "chromium", capture=True)


def _install_with_playwright() -> None:
    print("Downloading Playwright's Chromium", flush=True)
    run(sys.executable, "-m", "playwright", "install", "--no-shell", "chromium")
