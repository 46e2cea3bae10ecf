"""Lesson 15's figures. Each function's defaults are where its figure starts."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PIL import Image

from erdlite.arrays import Picture
from erdlite.pipeline import model_steps
from erdlite.raster import canny_sobel, ccem
from erdlite.raster.edge_inference import InferredEdges, b_spline, infer_edges, tune
from erdlite.raster.networks import INPUTS, Networks, descend, solve_levels
from erdlite.raster.windows import to_planes
from erdlite.render.resample import resize
from erdlite.steps import drain
from erdlite.view import Model, View
from figures import load_original, load_picture, to_image
from figures.meshes import typical_error

Block = Sequence[Sequence[float]]

DARK, LIGHT = 40, 200
SMALL, FACTOR = 48, 8
HALF = 127.5  #: a network sees the levels 0 to 255 as -1 to 1
SLANT = ((40, 40, 80), (40, 120, 200), (160, 200, 200))


def straight_edge(side: int, degrees: float) -> Picture:
    """Pixels of an edge that rises at an angle through the middle of the picture, with the light side below."""
    x, y = (axis - (side - 1) / 2 for axis in View.scaled((side, side), 16).source_axes())
    below = x * math.sin(math.radians(degrees)) + y[:, None] * math.cos(math.radians(degrees)) > 0.2
    return np.rint(resize(np.where(below, LIGHT, DARK).astype(np.float32)[..., None], side, side, "area"))


def model_of(picture: Picture, method: str) -> Model:
    return drain(model_steps(picture.astype(np.uint8), method, {}))[0]


def three_ways(image: str = "elephant") -> dict[str, object]:
    small, view = load_picture(image, SMALL), View.scaled((SMALL, SMALL), FACTOR)
    methods = ("bicubic", "edge-inference", "ccem", "canny-sobel")
    enlarged = {method: np.clip(model_of(small, method).paint(view), 0, 255) for method in methods}
    return {
        "small": to_image(small),
        "truth": to_image(load_original(image)),
        "enlarged": {method: to_image(picture) for method, picture in enlarged.items()},
        "errors": {method: typical_error(picture, load_original(image)) for method, picture in enlarged.items()},
    }


def describe(network: Networks, block: Block) -> dict[str, object]:
    """One network over its whole block, and how it does at the nine pixel centres."""
    x, y = View.scaled((3, 3), 40).source_axes()
    guesses = HALF * (network(INPUTS[:, 0], INPUTS[:, 1]).reshape(3, 3) + 1)
    return {
        "block": block,
        "surface": to_image(HALF * (network(x - 1, y[:, None] - 1) + 1)),
        "line": network.lines.ravel(),
        "middle": guesses[1, 1],
        "error": typical_error(guesses, np.array(block)),
    }


def by_hand(turn: float = 0, slide: float = 0.5, steepness: float = 1) -> dict[str, object]:
    line = steepness * np.array([math.cos(math.radians(turn)), math.sin(math.radians(turn)), -slide])
    height, level = (LIGHT - DARK) / 2 / HALF, (LIGHT + DARK) / 2 / HALF - 1
    return describe(Networks(line[:, None], np.array([[height]]), np.array([[level]])), SLANT)


@lru_cache(maxsize=4)
def _history(block: Block) -> tuple[list[Networks], list[float]]:
    """The network after each epoch, and its typical error."""
    samples, present = (np.array(block, np.float32) / HALF - 1).reshape(1, 9, 1), np.ones((9, 1), bool)
    networks = [solve_levels(weights, samples, present) for weights in descend(samples, present)]
    return networks, [HALF * typical_error(each(INPUTS[:, 0], INPUTS[:, 1]), samples.ravel()) for each in networks]


def training(block: Block = SLANT, epoch: int = 300) -> dict[str, object]:
    networks, errors = _history(tuple(map(tuple, block)))
    epoch = min(max(epoch, 1), len(networks))
    return describe(networks[epoch - 1], block) | {"errors": errors, "epoch": epoch}


@lru_cache(maxsize=1)
def _learn_edge() -> InferredEdges:
    return drain(infer_edges(straight_edge(8, 25)))


def sixteen_guesses(probe: Sequence[float] = (3.5, 3.2)) -> dict[str, object]:
    edges, (x, y) = _learn_edge(), probe
    rows, columns = np.mgrid[-1:3, -1:3] + np.array([math.floor(y), math.floor(x)])[:, None, None]
    networks = Networks(*(each[:, rows, columns] for each in vars(edges.networks).values()))
    weights = b_spline(x - columns) * b_spline(y - rows)
    said = {"pixels": edges.picture[rows, columns, 0], "networks": networks(x - columns, y - rows)[0]}
    view = View.scaled(edges.size, 24)
    blends = {"pixels": tune(edges, sharpness=0), "networks": tune(edges, noise=0)}
    return {
        "first": [columns[0, 0], rows[0, 0]],
        "weights": weights,
        "said": said,
        "means": {name: np.sum(weights * values) for name, values in said.items()},
        "blends": {name: to_image(model.paint(view)) for name, model in blends.items()},
    }


@lru_cache(maxsize=4)
def _learn_picture(image: str) -> InferredEdges:
    return drain(infer_edges(load_picture(image, 64, grey=True)))


def two_knobs(image: str = "camera", sharpness: float = 1, noise: float = 0) -> dict[str, object]:
    edges = _learn_picture(image)
    enlarged = np.clip(tune(edges, sharpness=sharpness, noise=noise).paint(View.scaled(edges.size, 4)), 0, 255)
    return {
        "enlarged": to_image(enlarged),
        "left": to_image(128 + 2 * (edges.picture[..., 0] - edges.networks(0, 0, sharpness)[0])),
        "error": typical_error(enlarged, load_original(image, 256, grey=True)),
    }


def patches(values: Sequence[float] = (60, 60, 70, 190, 110, 150, 150, 150), pixel: int = 3) -> dict[str, object]:
    row = np.pad(np.array(values, np.float32), 2, mode="edge")[None, :, None]
    a, _, _, d, _, f = ccem.fit_patches(row)[:, 0, 2:-2]
    u, view = np.linspace(-0.5, 0.5, 41), View.resized((row.shape[1], 1), 20 * row.shape[1], 1)
    heights = a * u**2 + d * u + f
    return {
        "patches": np.stack([np.arange(len(values))[:, None] + u, heights], axis=-1),
        "surface": np.stack([view.source_axes()[0] - 2, ccem.Patches(row).paint(view).ravel()], axis=1)[40:-40],
        "centre": f[pixel, 0],
        "mean": np.trapezoid(heights[pixel], u),
    }


def directions(block: Block = ((40, 80, 120), (80, 120, 160), (120, 160, 200))) -> dict[str, object]:
    picture = np.array(block, np.float32)[..., None]
    bends, weights = (np.array(each)[:, 0, 1, 1] for each in ccem.weigh_directions(to_planes(picture)))
    return {"steps": ccem.DIRECTIONS, "bends": bends, "weights": weights}


def doubling(angle: float = 45, zigzag: bool = False) -> dict[str, object]:
    picture = straight_edge(10, angle)
    found, planes = drain(canny_sobel.find_edges(picture)), to_planes(picture)
    kinds = canny_sobel.find_directions(planes, found.edges, found.thresholds)
    plain, steered = canny_sobel.double(planes, np.zeros_like(kinds)), canny_sobel.double(planes, kinds)
    changed = np.argwhere(np.abs(steered - plain)[0, :-1, :-1] > 0.5)[:, ::-1]
    if zigzag:
        steered = canny_sobel.suppress_zigzag(steered, found.directions(steered, View.scaled((10, 10), 2)))
    return {
        "pixels": picture[..., 0],
        "kinds": [np.argwhere(kind)[:, ::-1] for kind in kinds],
        "plain": to_image(plain[0, :-1, :-1]),
        "steered": to_image(steered[0, :-1, :-1]),
        "changed": changed,
    }


@lru_cache(maxsize=8)
def _edge_model(method: str) -> Model:
    return model_of(straight_edge(16, 20), method)


def close_up(factor: int = 8) -> dict[str, object]:
    side = 96
    view = View.scaled((16, 16), factor).crop(8 * factor - side // 2, 8 * factor - side // 2, side, side)
    painted = {name: _edge_model(name).paint(view) for name in ("edge-inference", "ccem", "canny-sobel", "fit")}
    # Down each column, count the pixels that are between 10% and 90% of the way from dark to light.
    climbing = {name: np.abs(each - (DARK + LIGHT) / 2) < 0.4 * (LIGHT - DARK) for name, each in painted.items()}
    return {
        "views": {name: to_image(each) for name, each in painted.items()},
        "widths": {name: mask.sum() / side for name, mask in climbing.items()},
    }


def cover() -> Image.Image:
    """Part of the puppy, with each pixel drawn as the soft edge that its own network found."""
    edges = drain(infer_edges(load_picture("puppy", SMALL)))
    x, y = View.scaled((SMALL, SMALL), 20).crop(220, 160, 480, 300).source_axes()
    columns, rows = np.rint(x).astype(np.intp), np.rint(y).astype(np.intp)[:, None]
    own = Networks(*(each[:, rows, columns] for each in vars(edges.networks).values()))
    return to_image(own(x - columns, y[:, None] - rows, 2).transpose(1, 2, 0))
