"""The studio's samples, its first before and after, and the catalog that it builds its controls from."""

import json
import math
import shutil
from dataclasses import asdict
from pathlib import Path
from typing import Any

from PIL import Image, ImageOps

from builder.commands import BuildError
from builder.pages import with_hash
from builder.paths import SITE
from erdlite import scale
from erdlite.api.tracing import OPTIONS as TRACE_OPTIONS
from erdlite.bridge.document import KERNELS
from erdlite.bridge.file_options import FILE_OPTIONS, SIZE_OPTIONS
from erdlite.bridge.limits import ANIMATION_PIXELS, INPUT_PIXELS, OUTPUT_PIXELS, WHOLE_PIXELS
from erdlite.cli.options import flag_of
from erdlite.evaluate.scores import THESIS_METHODS
from erdlite.methods import DEFAULT, METHODS
from erdlite.methods.declare import Method, Option
from erdlite.methods.rasters import RESTORERS

INPUTS = ("site/samples", "erdlite")

SAMPLES = SITE / "samples"
SUFFIXES = (".png", ".jpg")
AGAINST = "bicubic"
NATIVE_ONLY = {"jobs"}  #: options that mean nothing in a browser
THUMBNAIL = (80, 80)


def build(out: Path) -> None:
    samples = json.loads((SAMPLES / "samples.json").read_text(encoding="utf-8"))
    samples = [sample | _publish(sample["name"], out) for sample in samples]
    with Image.open(SAMPLES / samples[0]["file"]) as first:
        # A blurred picture loses nothing by being stored smaller.
        scale(first, 3, method=AGAINST).save(out / "before.webp", quality=85)
        scale(first, 7).save(out / "after.webp", quality=75, method=6)
    methods = (*METHODS.values(), *RESTORERS)
    # Many methods share options, and the first view waits for this file, so each is written once.
    options = list(dict.fromkeys(each for method in methods for each in method.options if each.name not in NATIVE_ONLY))
    catalog = {
        "options": [_describe_option(option) for option in options],
        "methods": [_describe(method, options) for method in methods],
        "fileOptions": [_describe_option(option) for option in FILE_OPTIONS],
        "sizeOptions": [_describe_option(option) for option in SIZE_OPTIONS],
        "traceOptions": [_describe_option(option) for option in TRACE_OPTIONS],
        "samples": samples,
        "thesisMethods": THESIS_METHODS,
        "start": {"method": DEFAULT, "against": AGAINST, "width": first.width, "height": first.height},
        "limits": {
            "input": INPUT_PIXELS,
            "whole": WHOLE_PIXELS,
            "animation": ANIMATION_PIXELS,
            "output": OUTPUT_PIXELS,
        },
    }
    (out / "catalog.json").write_text(json.dumps(catalog, separators=(",", ":"), allow_nan=False), encoding="utf-8")


def _publish(name: str, out: Path) -> dict[str, str]:
    """Copy a sample, make its thumbnail, and say where the page finds them."""
    found = [path for suffix in SUFFIXES if (path := SAMPLES / f"{name}{suffix}").is_file()]
    if len(found) != 1:
        raise BuildError(f"the sample {name!r} needs one file in {SAMPLES}, ending in {' or '.join(SUFFIXES)}")
    file, thumbnail = Path(shutil.copy(found[0], out)), out / f"{name}.small.webp"
    with Image.open(file) as image:
        colours = image.convert("RGBA" if image.has_transparency_data else "RGB")
    ImageOps.fit(colours, THUMBNAIL, Image.Resampling.LANCZOS).save(thumbnail, quality=70)
    address, small = (with_hash(f"samples/{path.name}", path.read_bytes()) for path in (file, thumbnail))
    return {"file": file.name, "address": address, "thumbnail": small}


def _describe(method: Method, options: list[Option]) -> dict[str, Any]:
    return {
        "name": method.name,
        "title": method.title,
        "source": method.source,
        "summary": method.summary,
        "family": "restore" if method in RESTORERS else "mesh" if method.makes_mesh else "raster",
        "anySize": method.name in ("fit", *KERNELS),
        "options": [options.index(option) for option in method.options if option in options],
    }


def _describe_option(option: Option) -> dict[str, Any]:
    low, high = (bound if math.isfinite(bound) else None for bound in (option.low, option.high))
    return {**asdict(option), "low": low, "high": high, "flag": flag_of(option)}
