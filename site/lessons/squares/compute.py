"""Lesson 10's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from erdlite.arrays import Floats
from figures import to_image

from .plain import least_squares

PIXELS = (44, 114, 208)
TRUTH, NOISE = np.array([40, 204]), np.array([4, -8, 4])  #: these make PIXELS
DARK, LIGHT = 40, 200  #: of the slanted edge
DARKS, LIGHTS = (-40, 140), (110, 290)  #: what the map of the error spans


def model(spread: float = 0.5) -> Floats:
    """The matrix A, for three pixels whose dark shares lie this far apart."""
    shares = 0.5 + spread * np.array([1, 0, -1])
    return np.column_stack([shares, 1 - shares])


def pixels_for(spread: float) -> Floats:
    """The noise of PIXELS happens to leave the answer alone, so the narrower cases take another."""
    pixels: Floats = model(spread) @ TRUTH + (NOISE if spread == 0.5 else np.array([-3, 1, 3]))
    return pixels


def best(spread: float) -> Floats:
    return least_squares(list(model(spread).T), pixels_for(spread))


def guess(dark: float = 80, light: float = 160) -> dict[str, object]:
    predicted = model() @ (dark, light)
    return {"pixels": PIXELS, "predicted": predicted, "residuals": PIXELS - predicted}


def bowl(light: float = 180) -> dict[str, object]:
    def residuals(light: float) -> Floats:
        return np.subtract(PIXELS, model() @ (TRUTH[0], light))

    curve = [(trial, np.sum(residuals(trial) ** 2)) for trial in range(160, 251)]
    return {"curve": curve, "residuals": residuals(light)}


def error_map(spread: float, side: int = 240) -> Image.Image:
    """Bands of equal error, darker further down."""
    greys = np.stack(np.meshgrid(np.linspace(*DARKS, side), np.linspace(*LIGHTS[::-1], side)), axis=-1)
    height = np.linalg.norm(pixels_for(spread) - greys @ model(spread).T, axis=-1)
    bands = np.minimum(height // 12, 10) / 10
    colours: Floats = (150, 148, 235) + bands[..., None] * (100, 102, 20)
    return to_image(colours)


def landscape(greys: Sequence[float] = (110, 130), spread: float = 0.5) -> dict[str, object]:
    matrix, pixels = model(spread), pixels_for(spread)
    (a, b), (_, c) = matrix.T @ matrix
    first, second = matrix.T @ pixels
    return {
        "map": error_map(spread),
        "dark": [((first - b * light) / a, light) for light in LIGHTS],
        "light": [(dark, (second - b * dark) / c) for dark in DARKS],
        "turns": [(first - b * greys[1]) / a, (second - b * greys[0]) / c],
        "error": np.sum((pixels - matrix @ greys) ** 2),
        "best": best(spread),
    }


def worked(pixels: Sequence[float] = PIXELS) -> dict[str, object]:
    greys = least_squares(list(model().T), np.array(pixels))
    return {"right": model().T @ pixels, "greys": greys, "predicted": model() @ greys}


def dark_shares(side: int) -> Floats:
    """How much of each pixel of a square picture lies below a slanted edge."""
    y, x = (np.indices((8 * side, 8 * side)) + 0.5) / (8 * side)
    shares: Floats = (y > 0.75 - 0.5 * x).reshape(side, 8, side, 8).mean(axis=(1, 3))
    return shares


def witnesses(power: int = 1, seed: int = 0) -> dict[str, object]:
    shares = dark_shares(2**power)
    clean = LIGHT + shares * (DARK - LIGHT)
    noisy = clean + 20 * np.random.default_rng(seed).standard_normal((200, *shares.shape))
    answers = np.array([least_squares([shares.ravel(), 1 - shares.ravel()], each.ravel()) for each in noisy])
    return {
        "picture": to_image(noisy[0]),
        "answers": answers,
        "error": np.sqrt(np.mean((answers - (DARK, LIGHT)) ** 2)),
    }


def cover() -> Image.Image:
    return error_map(0.3, 480)
