"""Everything that `build.py test` runs."""

import os
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import sync_playwright

from builder.chromium import prepare_chromium
from builder.commands import BuildError, run, run_quietly
from builder.firefox import prepare_firefox
from builder.node import prepare_node
from builder.paths import DIST
from builder.poppler import prepare_poppler
from builder.site import build_site

STATIC_CHECKS = {
    "mypy": (sys.executable, "-m", "mypy"),
    "Ruff": (sys.executable, "-m", "ruff", "check"),
    "Ruff's format": (sys.executable, "-m", "ruff", "format", "--check"),
    "Biome": ("npm", "run", "--silent", "lint"),
    "tsc": ("npm", "run", "--silent", "types"),
}


def run_checks(pytest_arguments: Sequence[str]) -> None:
    """Run every check, even after one fails. Given arguments for pytest, run it alone."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the test workers already fill the cores
    prepare_node()
    # Installing the browsers, the static checks and the build each keep at most one core busy.
    with ThreadPoolExecutor(2) as beside:
        browsers = beside.submit(_prepare_browsers)
        checks = {} if pytest_arguments else STATIC_CHECKS
        results = {name: beside.submit(_timed, command) for name, command in checks.items()}
        build_site(DIST)
        browsers.result()
        failed = [name for name, result in results.items() if not _report(name, *result.result())]

    print("\n== pytest", flush=True)
    os.environ["ERDLITE_DIST"] = str(DIST)
    try:
        run(sys.executable, "-m", "pytest", "--numprocesses=2", *pytest_arguments)
    except BuildError:
        failed.append("pytest")
    if failed:
        raise BuildError(f"failed: {', '.join(failed)}")


def _prepare_browsers() -> None:
    with sync_playwright() as playwright:
        prepare_chromium(playwright)
    prepare_firefox()
    prepare_poppler()


def _timed(command: Sequence[str]) -> tuple[bool, str, float]:
    start = time.monotonic()
    return *run_quietly(*command), time.monotonic() - start


def _report(name: str, passed: bool, output: str, seconds: float) -> bool:
    print(f"\n== {name}\n{output}{name} {'passed' if passed else 'FAILED'} in {seconds:.0f} s", flush=True)
    return passed
