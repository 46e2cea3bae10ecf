"""Tracing beside VTracer: how near the drawing comes to the truth, in how many segments, and how soon."""

import importlib
import importlib.util
import io
from collections.abc import Callable
from functools import partial

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.common import FACTOR, Setup, on_white, report
from erdlite import scale, trace
from erdlite.metrics import psnr

SIDE = 512  #: a larger truth is reduced, so that the inputs are as small as people's logos
CEILING = 50.0  #: in dB; nobody can see a smaller error


def measure_tracing(setup: Setup) -> None:
    """Drawings reduced 4 times, traced, drawn again by resvg, and scored against the originals."""
    truths = [_fitted(truth, max(SIDE // setup.shrink, 64)) for truth in setup.originals or [_emblem()]]
    smalls = [truth.reduce(FACTOR) for truth in truths]
    baselines = [
        _score(truth, small.resize(truth.size, Image.Resampling.BICUBIC))
        for truth, small in zip(truths, smalls, strict=True)
    ]
    unit = sum(setup.seconds(scale, small, FACTOR) for small in smalls)
    tracers: dict[str, Callable[[Image.Image], str]] = {"erdlite": lambda image: trace(image).to_svg()}
    if importlib.util.find_spec("vtracer"):
        tracers |= {"VTracer": partial(_vtracer, 1), "VTracer after Lanczos at 4×": partial(_vtracer, FACTOR)}
    for name, tracer in tracers.items():
        drawings = [tracer(small) for small in smalls]
        scores = [_score(truth, _drawn(svg, truth.size)) for truth, svg in zip(truths, drawings, strict=True)]
        gains = np.subtract(scores, baselines)
        report(f"{name}: over bicubic, mean", float(gains.mean()), "dB")
        report("  worst", float(gains.min()), "dB")
        report("  segments, median", float(np.median([_count_segments(svg) for svg in drawings])), "")
        seconds = sum(setup.seconds(tracer, small) for small in smalls)
        report("  time, against scale at 4×", seconds / unit, "×", 1.5 if name == "erdlite" else None)


def _emblem() -> Image.Image:
    image = Image.new("RGB", (4 * SIDE, 3 * SIDE), "white")
    draw = ImageDraw.Draw(image)
    draw.ellipse((650, 90, 1410, 850), "#16324f")
    draw.regular_polygon((1030, 470, 270), 3, 10, "#f4a127")
    draw.text((1024, 1180), "Quay 58", "#1b998b", ImageFont.load_default(400), anchor="mm")
    return image


def _fitted(truth: Image.Image, side: int) -> Image.Image:
    """Within a square of this side, and in whole squares of `FACTOR`."""
    truth = truth.reduce(-(-max(truth.size) // side))
    return truth.crop((0, 0, truth.width // FACTOR * FACTOR, truth.height // FACTOR * FACTOR))


def _vtracer(factor: int, image: Image.Image) -> str:
    file = io.BytesIO()
    image.resize((factor * image.width, factor * image.height), Image.Resampling.LANCZOS).save(file, "PNG")
    return str(importlib.import_module("vtracer").convert_raw_image_to_svg(file.getvalue(), img_format="png"))


def _drawn(svg: str, size: tuple[int, int]) -> Image.Image:
    png = importlib.import_module("resvg_py").svg_to_bytes(svg_string=svg, width=size[0], height=size[1])
    return on_white(Image.open(io.BytesIO(bytes(png))))


def _count_segments(svg: str) -> int:
    parser = importlib.import_module("svgelements")
    shapes = (element for element in parser.SVG.parse(io.StringIO(svg)).elements() if isinstance(element, parser.Shape))
    return sum(not isinstance(part, parser.Move | parser.Close) for shape in shapes for part in parser.Path(shape))


def _score(truth: Image.Image, result: Image.Image) -> float:
    return min(psnr(np.asarray(truth), np.asarray(result)), CEILING)
