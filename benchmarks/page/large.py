"""What a phone makes: how soon it is sharp, the memory that it takes, and what a second worker gains."""

import io
import time
from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Page

from benchmarks.common import open_sample, report, sample
from benchmarks.page.bench import Bench, download, pick, wait_for_result

SHARP = "() => document.querySelector('picture-viewer').right.showing.startsWith('preview')"
WORDS = "Each pixel is the mean of the scene over a small square, and the mesh is moved until it explains them all. "


def photo(size: tuple[int, int]) -> tuple[str, bytes]:
    """The sample photo, repeated, so that every part has as much detail as that has."""
    return "photo.jpg", _saved(sample("photo", size), "JPEG", quality=92)


def screenshot() -> tuple[str, bytes]:
    """A bar, a list with icons, two columns of text, a drawing and a photo, laid out as on a 4K screen."""
    screen = Image.new("RGB", (3840, 2160), "white")
    draw, font = ImageDraw.Draw(screen), ImageFont.load_default(28)
    draw.rectangle((0, 0, 3840, 90), "#2b2d42")
    draw.rectangle((0, 90, 560, 2160), "#eef0f5")
    for row in range(20):
        screen.paste(open_sample("icon").resize((48, 48)), (40, 140 + 96 * row))
        draw.text((110, 148 + 96 * row), WORDS[4 * row :][:22], "#222", font)
    for row in range(24):
        for left in (660, 2260):
            draw.text((left, 150 + 44 * row), (WORDS * 3)[7 * row % 90 :][:104], "#222", font)
    for left, name in ((660, "drawing"), (2260, "photo")):
        screen.paste(open_sample(name).resize((1000, 750), Image.Resampling.LANCZOS), (left, 1300))
    return "screenshot.png", _saved(screen, "PNG")


PICTURES: dict[str, tuple[str, Callable[[], tuple[str, bytes]]]] = {
    "photo": ("12 MP photo", lambda: photo((4000, 3000))),
    "screenshot": ("4K screenshot", screenshot),
}


def measure_sight(bench: Bench) -> None:
    for what, make in (PICTURES[name] for name in bench.pictures):
        file = make()
        with bench.studio(factor=2, python_only=True) as page:
            clock, processor = time.perf_counter(), bench.busiest_thread()
            pick(page, *file)
            page.wait_for_function(SHARP)
            report(f"{what}: sharp in sight, by the clock", time.perf_counter() - clock, "s", 5)
            report("  in processor time of the worker", bench.busiest_thread() - processor, "s")


def measure_large(bench: Bench) -> None:
    """The page is told of many cores, so that it starts as many workers as it ever would."""
    for what, make in (PICTURES[name] for name in bench.pictures):
        file = make()
        with bench.studio(factor=2, cores=16) as page:
            processor = bench.renderer()["cpuTime"]
            report(f"{what} at 2×, from opening to download", _enlarge(page, *file)[0], "s")
            report(f"  in processor time, on {len(page.workers)} workers", bench.renderer()["cpuTime"] - processor, "s")
            report("  peak memory of the page", bench.memory("VmHWM"), "MiB", 1536)


def measure_workers(bench: Bench) -> None:
    file, runs = photo((2100, 1680)), []
    for cores in (1, 2):
        with bench.studio(factor=2, cores=cores) as page:
            processor = bench.busiest_thread()
            runs.append(_enlarge(page, *file))
            report(f"3.5 MP photo at 2× on {cores} of the cores, to download", runs[-1][0], "s")
            report("  in processor time of the first worker", bench.busiest_thread() - processor, "s")
    report("speed with two workers", runs[0][0] / runs[1][0], "×", 1.6, at_least=True)
    report("samples that differ", int(np.count_nonzero(np.asarray(runs[0][1]) != np.asarray(runs[1][1]))), "", 0)


def _enlarge(page: Page, name: str, content: bytes) -> tuple[float, Image.Image]:
    start = time.perf_counter()
    pick(page, name, content)
    wait_for_result(page)
    result = download(page, tuple(2 * side for side in Image.open(io.BytesIO(content)).size))
    return time.perf_counter() - start, result


def _saved(picture: Image.Image, kind: str, **options: int) -> bytes:
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()
