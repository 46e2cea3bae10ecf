"""Run as `python -m benchmarks.page [PART...]`, with the Python of .venv after `python build.py test`."""

import argparse
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.page import large, loading, stages, working
from benchmarks.page.bench import Bench
from builder.chromium import launch_chromium
from builder.server import serving
from builder.site import build_site
from erdlite.methods import DEFAULT, METHODS

PARTS = {
    "bytes": loading.measure_bytes,
    "ready": loading.measure_ready,
    "tasks": working.measure_tasks,
    "memory": working.measure_memory,
    "sight": large.measure_sight,
    "large": large.measure_large,
    "workers": large.measure_workers,
    "stages": stages.measure_stages,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.page", description="Measure the page in Chromium.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--dist", type=Path, help="a built site to measure (default: a new build)")
    parser.add_argument("--method", default=DEFAULT, choices=METHODS, help="for the parts that use the studio")
    parser.add_argument("--picture", choices=large.PICTURES, help="for `sight` and `large` (default: each)")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    pictures = (options.picture,) if options.picture else tuple(large.PICTURES)

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site = Path(scratch) / "site"
        if options.dist:
            shutil.copytree(options.dist, site)
        else:
            build_site(site)
        for name in options.parts or PARTS:
            # A browser for each part, so that none inherits another's memory or compiled code.
            with serving(site) as server, launch_chromium(playwright) as browser:
                print(f"\n{name} (Chromium {browser.version})", flush=True)
                PARTS[name](Bench(browser, server, options.method, pictures))


if __name__ == "__main__":
    main()
