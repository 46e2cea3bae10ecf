"""Tracing a scanned page as ink: memory, and how the time grows with the pixels."""

import io
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from benchmarks.common import Setup, report
from benchmarks.memory import STATUS, peak_mebibytes
from erdlite import trace

A4 = 2480, 3508  #: pixels at 300 dpi
TYPE_SIZE = 46  #: pixels; 11 points at 300 dpi


def measure_pages(setup: Setup) -> None:
    """A page full of print, under uneven light and saved as JPEG, traced as ink."""
    rates = []
    for name, share in (("a quarter of an A4 page", 2), ("an A4 page", 1)):
        width, height = (side // share // setup.shrink for side in A4)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            seconds, shapes, peak = pool.submit(_trace_page, scanned_page(width, height)).result()
        rates.append(seconds / (width * height))
        report(f"{name} at 300 dpi, {shapes:,} shapes", seconds, "s")
        if peak:
            report("  whole process", peak, "MiB", 2048)
    report("time for each pixel, the page against its quarter", rates[1] / rates[0], "×", 1.25)


def scanned_page(width: int, height: int) -> bytes:
    random, page = np.random.default_rng(0), Image.new("RGB", (width, height), "white")
    font, letters = ImageFont.load_default(TYPE_SIZE), list("etaoinshrdlucmfwypgbvk" * 2 + "etaoin" * 4 + " " * 14)
    for number, top in enumerate(range(height // 16, height * 15 // 16 - TYPE_SIZE, TYPE_SIZE * 5 // 4)):
        text = "".join(random.choice(letters, int(width * 0.86 / (0.46 * TYPE_SIZE))))
        ImageDraw.Draw(page).text((width // 16, top), text, "#202024" if number % 9 else "#a02030", font)
    across = np.linspace(0, 1, width, dtype=np.float32)[:, None]
    light = (0.96 - 0.15 * across - 0.25 / (1 + np.exp((0.7 - across) * 60))) * np.array([1, 0.98, 0.93], np.float32)
    pixels = np.asarray(page.filter(ImageFilter.GaussianBlur(0.8))) * light
    pixels += 3 * random.standard_normal((height, width, 1), np.float32)
    file = io.BytesIO()
    Image.fromarray(pixels.clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=88)
    return file.getvalue()


def _trace_page(content: bytes) -> tuple[float, int, float | None]:
    start = time.process_time()
    drawing = trace(Image.open(io.BytesIO(content)), content="ink", background=False)
    drawing.to_svg()
    return time.process_time() - start, drawing.shape_count, peak_mebibytes() if STATUS.exists() else None
