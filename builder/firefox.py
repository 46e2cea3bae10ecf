"""Finding and installing Firefox. The few tests that need it are skipped where there is none."""

from functools import partial

from builder.browsers import find_browser, install_with_apt

SETTING = "ERDLITE_FIREFOX"
NAMES = (
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    "C:/Program Files/Mozilla Firefox/firefox.exe",
)


def find_firefox() -> str | None:
    return find_browser(SETTING, NAMES)


def prepare_firefox() -> str | None:
    return find_browser(SETTING, NAMES, [partial(install_with_apt, "firefox-esr")])
