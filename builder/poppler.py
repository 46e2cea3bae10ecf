"""Finding and installing Poppler, in which the tests draw PDFs. They are skipped where there is none."""

from functools import partial

from builder.browsers import find_browser, install_with_apt

SETTING = "ERDLITE_PDFTOPPM"
NAMES = ("pdftoppm",)


def find_poppler() -> str | None:
    return find_browser(SETTING, NAMES)


def prepare_poppler() -> str | None:
    return find_browser(SETTING, NAMES, [partial(install_with_apt, "poppler-utils")])
