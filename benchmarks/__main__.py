"""Run as `python -m benchmarks [PART...]`, with the Python of .venv after `python build.py test`."""

import argparse
import os
import platform
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import PIL
from PIL import Image

from benchmarks import animation, memory, meshes, pages, speed, tracing
from benchmarks.common import FACTOR, Setup, on_white, open_sample


def measure_page(_: Setup) -> None:
    """The page in Chromium."""
    if failure := subprocess.run([sys.executable, "-m", "benchmarks.page"], check=False).returncode:
        raise SystemExit(failure)


PARTS = {
    "peers": speed.measure_peers,
    "stages": speed.measure_stages,
    "methods": speed.measure_methods,
    "content": speed.measure_content,
    "tracing": tracing.measure_tracing,
    "ink": pages.measure_pages,
    "jobs": speed.measure_jobs,
    "animation": animation.measure_animation,
    "triangulation": meshes.measure_triangulation,
    "drawing": meshes.measure_drawing,
    "memory": memory.measure_memory,
    "page": measure_page,
}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Measure speed and memory.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--art", type=Path, metavar="FOLDER", help="large PNG drawings, reduced by 4 to make inputs")
    parser.add_argument("--photo", type=Path, metavar="FILE", help="a photo to use in place of the studio's sample")
    parser.add_argument("--waifu2x", type=Path, metavar="FOLDER", help="its cunet weights for 2×, in ncnn's format")
    parser.add_argument("--quick", action="store_true", help="one run on tiny inputs, to see that the parts work")
    options = parser.parse_args(arguments)
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    try:
        paths = sorted(options.art.glob("*.png")) if options.art else []
        originals = [on_white(Image.open(path)) for path in paths]
        drawings = [original.reduce(FACTOR) for original in originals] if options.art else [open_sample("drawing")]
        photo = Image.open(options.photo).convert("RGB") if options.photo else open_sample("photo")
    except OSError as error:
        parser.error(str(error))
    if not drawings:
        parser.error(f"{options.art} holds no PNG file")
    rounds, shrink = (1, 16) if options.quick else (3, 1)
    setup = Setup(drawings, photo, options.waifu2x, rounds, shrink, originals)

    print(f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},")
    print(f"NumPy {np.__version__}, Pillow {PIL.__version__}")
    if options.quick:
        print("The inputs are 1/16 as wide and high as stated, so these figures say nothing of the targets.")
    for name in options.parts or PARTS:
        print(f"\n{name}: {PARTS[name].__doc__}", flush=True)
        PARTS[name](setup)


if __name__ == "__main__":
    main()
