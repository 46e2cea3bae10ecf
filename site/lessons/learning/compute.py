"""Lesson 16's figures. Each function's defaults are where its figure starts."""

from functools import lru_cache

import numpy as np
from PIL import Image

from erdlite.arrays import Floats, Picture
from erdlite.raster.srcnn.enlarging import apply_network, enlarge_with_margin
from erdlite.raster.srcnn.network import Network
from erdlite.raster.srcnn.shipped import load_network
from erdlite.render.resample import resize
from erdlite.view import View
from figures import load_original, load_picture, to_image
from figures.meshes import decibels, enlarge, typical_error

from .plain import convolve
from .tiny import FACTOR, training_run

SMALL = 48  #: pixels along the side of an input, except where the mesh competes
#: Filters made by hand. The weights of each add up to zero, so it gives nothing on a flat area.
FILTERS = {
    "across": [[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]],
    "down": [[-1, -2, -1], [0, 0, 0], [1, 2, 1]],
    "peak": [[-2, -2, -2], [-2, 16, -2], [-2, -2, -2]],
}
RIVALS = {"srcnn": "SRCNN", "fit": "the fitted mesh"}


def with_network(network: Network, small: Picture, factor: int) -> Picture:
    """Enlarge with any network at any factor, whatever it was trained for."""
    view = View.scaled((small.shape[1], small.shape[0]), factor)
    return np.clip(apply_network(network, enlarge_with_margin(small, view, network.margin)), 0, 255)


def _scored(results: dict[str, Picture], truth: Picture | None) -> dict[str, object]:
    return {
        "truth": to_image(truth),
        "enlarged": {name: to_image(result) for name, result in results.items()},
        "scores": {name: decibels(result, truth) for name, result in results.items()},
    }


def learnt(image: str = "flower") -> dict[str, object]:
    small = load_picture(image, 64)
    results = {method: enlarge(small, FACTOR, method) for method in ("bicubic", "srcnn")}
    return _scored(results, load_original(image, 64 * FACTOR))


def example(image: str = "duck", factor: int = 4) -> dict[str, object]:
    truth = load_picture(image, 192, grey=True)
    blurred = resize(resize(truth, 192 // factor, 192 // factor, "area"), 192, 192)
    images = [truth, blurred, 128 + 2 * (truth - blurred)]
    return {"images": [to_image(each) for each in images], "error": typical_error(blurred, truth)}


@lru_cache(maxsize=3)
def _response(kind: str) -> tuple[Floats, Floats]:
    blurred = resize(load_picture("gear", 24, grey=True), 72, 72)[..., 0]
    return blurred[1:-1, 1:-1], convolve(blurred, np.array(FILTERS[kind]))


def one_filter(kind: str = "across", rectified: bool = False) -> dict[str, object]:
    blurred, response = _response(kind)
    response = np.maximum(response, 0) if rectified else response
    return {
        "weights": FILTERS[kind],
        "images": [to_image(blurred), to_image(128 + response / 2)],
        "range": [response.min(), response.max()],
    }


def filter_tiles(network: Network, across: int = 4) -> Floats:
    """The first layer's filters side by side, each at full contrast, with white gutters."""
    filters = network.first / np.maximum(np.abs(network.first).max(axis=(1, 2), keepdims=True), 1e-9)
    tiles = np.pad(128 + 127 * filters, [(0, 0), (1, 0), (1, 0)], constant_values=255)
    side = tiles.shape[1]
    sheet = tiles.reshape(-1, across, side, side).swapaxes(1, 2).reshape(-1, across * side)
    return np.pad(sheet, (0, 1), constant_values=255)


@lru_cache(maxsize=64)
def _tested(image: str, pictures: str, rate: float, rounds: int) -> tuple[Picture, float | None]:
    """What the tiny network makes of a picture after so many rounds, and its score."""
    result = with_network(training_run(pictures, rate).after(rounds), load_picture(image, SMALL, grey=True), FACTOR)
    return result, decibels(result, load_original(image, SMALL * FACTOR, grey=True))


def training(
    image: str = "elephant", pictures: str = "drawings", rate: float = 0.01, rounds: int = 0
) -> dict[str, object]:
    results, scores = zip(*(_tested(image, pictures, rate, each) for each in range(rounds + 1)), strict=True)
    return {
        "filters": to_image(filter_tiles(training_run(pictures, rate).after(rounds))),
        "images": [to_image(results[0]), to_image(results[-1])],
        "gains": [] if scores[0] is None else [score - scores[0] for score in scores],
    }


def wrong_factor(image: str = "elephant", trained: int = 4, factor: int = 4) -> dict[str, object]:
    small = load_picture(image, SMALL)
    results = {
        "bicubic": enlarge(small, factor, "bicubic"),
        "srcnn": with_network(load_network(trained), small, factor),
    }
    return _scored(results, load_original(image, SMALL * factor))


@lru_cache(maxsize=6)
def _contest(image: str, factor: int) -> tuple[dict[str, Picture], Picture | None]:
    small = load_picture(image, 384 // factor)
    return {method: enlarge(small, factor, method) for method in ("bicubic", *RIVALS)}, load_original(image)


def against_the_mesh(image: str = "logo", factor: int = 4) -> dict[str, object]:
    return _scored(*_contest(image, factor))


def leader(image: str, factor: int) -> str:
    """Which of the two rivals has the better score in that figure, in words."""
    results, truth = _contest(image, factor)
    (low, _), (high, name) = sorted((decibels(results[method], truth) or 0, name) for method, name in RIVALS.items())
    return "the two are level" if high - low < 0.05 else f"{name} leads by {high - low:.1f} dB"


def cover() -> Image.Image:
    """The flower by bicubic on the left, and by SRCNN on the right."""
    left, right = (enlarge(load_picture("flower", 96), FACTOR, method)[40:280] for method in ("bicubic", "srcnn"))
    return to_image(np.concatenate([left[:, :192], right[:, 192:]], axis=1))
