"""Other people's scalers, each as a function from an RGB array to one four times as large."""

import importlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.common import FACTOR
from erdlite.arrays import Array

WAIFU2X_MARGIN = 18  #: pixels that the cunet network eats from each side


def lanczos(image: Array) -> Array:
    height, width, _ = image.shape
    return np.asarray(Image.fromarray(image).resize((FACTOR * width, FACTOR * height), Image.Resampling.LANCZOS))


def scikit_image(image: Array) -> Array:
    height, width, _ = image.shape
    resize = importlib.import_module("skimage.transform").resize
    return np.asarray(resize(image, (FACTOR * height, FACTOR * width), order=3, preserve_range=True))


def load_waifu2x(folder: Path) -> Callable[[Array], Array]:
    """The cunet network for 2×, from ncnn's files in `folder`, run twice, on one core and in float32."""
    layout = min(folder.glob("*.param"), default=None)
    if layout is None or not layout.with_suffix(".bin").is_file():
        raise SystemExit(f"{folder} holds no pair of .param and .bin files")
    try:
        ncnn = importlib.import_module("ncnn")
    except ImportError:
        raise SystemExit("waifu2x needs ncnn: pip install --no-deps ncnn") from None
    network = ncnn.Net()
    network.opt.num_threads = 1
    for shortcut in ("vulkan_compute", "fp16_storage", "fp16_arithmetic", "bf16_storage"):
        setattr(network.opt, f"use_{shortcut}", False)
    if network.load_param(str(layout)) or network.load_model(str(layout.with_suffix(".bin"))):
        raise SystemExit(f"ncnn cannot read {layout}")

    def double(planes: Array) -> Array:
        _, height, width = planes.shape
        margins = [(0, 0)] + [(WAIFU2X_MARGIN, WAIFU2X_MARGIN + -side % 4) for side in (height, width)]
        planes = np.pad(planes, margins, "edge").astype(np.float32, order="C")
        with network.create_extractor() as run:
            run.input(network.input_names()[0], ncnn.Mat(planes))
            _, doubled = run.extract(network.output_names()[0])
            planes = np.array(doubled)
        return planes[:, : 2 * height, : 2 * width].clip(0, 1)

    return lambda image: np.rint(255 * np.moveaxis(double(double(np.moveaxis(image, 2, 0) / 255)), 0, 2)).astype("u1")
