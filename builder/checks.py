"""Everything that `build.py test` runs."""

import os
import sys
import time
from collections.abc import Sequence

from playwright.sync_api import sync_playwright

from builder.chromium import prepare_chromium
from builder.commands import BuildError, run
from builder.firefox import prepare_firefox
from builder.paths import DIST
from builder.site import build_site

STATIC_CHECKS = {
    "Ruff": (sys.executable, "-m", "ruff", "check"),
    "Ruff's format": (sys.executable, "-m", "ruff", "format", "--check"),
    "Biome": ("npm", "run", "--silent", "lint"),
    "tsc": ("npm", "run", "--silent", "types"),
    "mypy": (sys.executable, "-m", "mypy"),
}


def run_checks(pytest_arguments: Sequence[str]) -> None:
    """Run every check, even after one fails. Given arguments for pytest, run it alone."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the test workers already fill the cores
    build_site(DIST)
    os.environ["ERDLITE_DIST"] = str(DIST)
    with sync_playwright() as playwright:
        prepare_chromium(playwright)
    prepare_firefox()

    tests = {"pytest": (sys.executable, "-m", "pytest", "--numprocesses=2", *pytest_arguments)}
    checks = tests if pytest_arguments else STATIC_CHECKS | tests
    if failed := [name for name, command in checks.items() if not _passes(name, command)]:
        raise BuildError(f"failed: {', '.join(failed)}")


def _passes(name: str, command: Sequence[str]) -> bool:
    print(f"\n== {name}", flush=True)
    start = time.monotonic()
    try:
        run(*command)
    except BuildError as error:
        print(error, flush=True)
        return False
    print(f"{name} passed in {time.monotonic() - start:.0f} s", flush=True)
    return True
