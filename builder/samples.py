"""The studio's samples, its first before and after, and the catalog that it builds its controls from."""

import json
import math
import shutil
from dataclasses import asdict
from pathlib import Path
from typing import Any

from PIL import Image, ImageOps

from builder.paths import SITE
from erdlite import scale
from erdlite.bridge.session import PAGE_LIMITS
from erdlite.cli.options import flag_of
from erdlite.methods import DEFAULT, METHODS
from erdlite.methods.declare import Method, Option
from erdlite.methods.rasters import RESTORERS

INPUTS = ("site/samples", "erdlite")

SAMPLES = SITE / "samples"
AGAINST = "bicubic"
NATIVE_ONLY = {"jobs"}  #: options that mean nothing in a browser
THUMBNAIL = (80, 80)


def build(out: Path) -> None:
    samples = json.loads((SAMPLES / "samples.json").read_text(encoding="utf-8"))
    for name in (sample["name"] for sample in samples):
        shutil.copy(SAMPLES / f"{name}.png", out)
        with Image.open(SAMPLES / f"{name}.png") as image:
            ImageOps.fit(image, THUMBNAIL, Image.Resampling.LANCZOS).save(out / f"{name}.small.webp", quality=70)
    with Image.open(SAMPLES / f"{samples[0]['name']}.png") as first:
        # A blurred picture loses nothing by being stored smaller.
        scale(first, 3, method=AGAINST).save(out / "before.webp", quality=85)
        scale(first, 7).save(out / "after.webp", quality=75, method=6)
    methods = (*METHODS.values(), *RESTORERS)
    # Many methods share options, and the first view waits for this file, so each is written once.
    options = list(dict.fromkeys(each for method in methods for each in method.options if each.name not in NATIVE_ONLY))
    catalog = {
        "options": [_describe_option(option) for option in options],
        "methods": [_describe(method, options) for method in methods],
        "samples": samples,
        "start": {"method": DEFAULT, "against": AGAINST, "width": first.width, "height": first.height},
        "limits": {"input": PAGE_LIMITS.input_pixels, "output": PAGE_LIMITS.output_pixels},
    }
    (out / "catalog.json").write_text(json.dumps(catalog, separators=(",", ":"), allow_nan=False), encoding="utf-8")


def _describe(method: Method, options: list[Option]) -> dict[str, Any]:
    return {
        "name": method.name,
        "title": method.title,
        "source": method.source,
        "summary": method.summary,
        "family": "restore" if method in RESTORERS else "mesh" if method.makes_mesh else "raster",
        "options": [options.index(option) for option in method.options if option in options],
    }


def _describe_option(option: Option) -> dict[str, Any]:
    low, high = (bound if math.isfinite(bound) else None for bound in (option.low, option.high))
    return {**asdict(option), "low": low, "high": high, "flag": flag_of(option)}
