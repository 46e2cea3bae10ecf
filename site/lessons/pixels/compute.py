"""Lesson 1's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PIL import Image

import erdlite
from erdlite.arrays import Floats, Picture
from erdlite.render.resample import Kernel, resample, resize, taps
from erdlite.view import View
from figures import load_original, load_picture, to_image
from figures.meshes import typical_error

from .plain import to_light, to_number

KERNELS: tuple[Kernel, ...] = ("nearest", "bilinear", "bicubic", "lanczos")
DARK, LIGHT = 40, 200
ROW = 10  #: pixels in the one-dimensional figures
SMALL, FACTOR, WINDOW = 48, 8, 14  #: a picture's side, its enlargement, and the side of the part that is shown


def photograph_edge(edge: float) -> Picture:
    """One row of pixels that looks at a scene which turns from dark to light at x = `edge`."""
    x = (np.arange(100 * ROW) + 0.5) / 100 - 0.5
    scene = np.where(x < edge, DARK, LIGHT).astype(np.float32)
    return resize(scene[None, :, None], ROW, 1, "area")


def half_plane(size: Sequence[int], a: Sequence[float], b: Sequence[float], fine: int = 32) -> Picture:
    """A scene that is dark below the line from a to b, with `fine` samples along each side of a pixel."""
    x, y = View.scaled((size[0], size[1]), fine).source_axes()
    side = (b[0] - a[0]) * (y[:, None] - a[1]) - (b[1] - a[1]) * (x - a[0])
    return np.where(side > 0, DARK, LIGHT).astype(np.float32)[..., None]


def middle_level(picture: Picture) -> Floats:
    """Down each column of a light-over-dark picture, the y at which it passes the grey half way between."""
    values = picture[..., 0] - (DARK + LIGHT) / 2
    below, columns = np.argmax(values < 0, axis=0), np.arange(values.shape[1])
    before, after = values[below - 1, columns], values[below, columns]
    crossing: Floats = below - 1 + before / (before - after)
    return crossing


def four_ways(image: str = "bear", corner: Sequence[int] = (17, 22)) -> dict[str, object]:
    small, (left, top) = load_picture(image, SMALL), corner
    view = View.scaled((SMALL, SMALL), FACTOR).crop(FACTOR * left, FACTOR * top, FACTOR * WINDOW, FACTOR * WINDOW)
    truth = load_original(image)
    if truth is not None:
        truth = truth[view.top : view.top + view.height, view.left : view.left + view.width]
    enlarged = {kernel: np.clip(resample(small, view, kernel), 0, 255) for kernel in KERNELS}
    return {
        "small": to_image(small),
        "truth": to_image(truth),
        "enlarged": {kernel: to_image(picture) for kernel, picture in enlarged.items()},
        "errors": {kernel: typical_error(picture, truth) for kernel, picture in enlarged.items()},
    }


def one_edge(edge: float = 4.25) -> dict[str, object]:
    return {"pixels": photograph_edge(edge).ravel()}


def coverage(a: Sequence[float] = (0.3, 3.4), b: Sequence[float] = (6.6, 1.2)) -> dict[str, object]:
    scene = half_plane((8, 6), a, b, fine=48)
    return {"scene": to_image(scene), "pixels": resize(scene, 8, 6, "area")[..., 0]}


def enlarge_edge(edge: float = 4.25, kernel: Kernel = "nearest") -> dict[str, object]:
    pixels, view = photograph_edge(edge), View.resized((ROW, 1), 100 * ROW, 1)
    x, curve = view.source_axes()[0], resample(pixels, view, kernel).ravel()
    risen = (curve - DARK) / (LIGHT - DARK)
    return {
        "pixels": pixels.ravel(),
        "curve": np.stack([x, curve], axis=1)[::2],
        "strip": to_image(curve[None]),
        "rise": x[[np.argmax(risen > 0.1), np.argmax(risen > 0.9)]],
        "range": [curve.min(), curve.max()],
    }


def rise(edge: float, kernel: Kernel) -> float:
    """How many pixels the enlargement takes to climb from 10% to 90%."""
    return float(np.ptp(np.asarray(enlarge_edge(edge, kernel)["rise"])))


def kernel_sum(
    values: Sequence[float] = (60, 60, 70, 200, 120, 170, 60, 60), kernel: Kernel = "bilinear", probe: float = 3.25
) -> dict[str, object]:
    # Three more pixels at each end keep the kernels whole where they overhang the row.
    row = np.pad(np.array(values, np.float32), 3, mode="edge")
    view = View.resized((len(row), 1), 20 * len(row), 1)
    x = view.source_axes()[0] - 3
    # Enlarging a picture whose channel i holds pixel i alone gives each pixel's own share of the curve.
    shares = resample(np.diag(row)[None], view, kernel)[0]
    (index,), (weights,) = taps(np.array([probe + 3]), len(row), 1, kernel)
    return {
        "shares": [np.stack([x, share], axis=1) for share in shares.T[3:-3]],
        "curve": np.stack([x, shares.sum(axis=1)], axis=1),
        "terms": [
            {"x": i - 3, "weight": w, "value": row[i]} for i, w in zip(index, weights, strict=True) if abs(w) > 1e-4
        ],
        "total": np.sum(weights * row[index]),
    }


def stairs(rise: float = 2.0, kernel: Kernel = "bicubic") -> dict[str, object]:
    (width, height), fine = (16, 8), 24
    a, b = (-0.5, 3.5 + rise / 2), (width - 0.5, 3.5 - rise / 2)
    pixels = resize(half_plane((width, height), a, b, fine=2 * fine), width, height, "area")
    view = View.scaled((width, height), fine)
    enlarged = resample(pixels, view, kernel)
    x, y = view.source_axes()[0], (middle_level(enlarged) + 0.5) / fine - 0.5
    stray = y - np.interp(x, (a[0], b[0]), (a[1], b[1]))
    return {
        "enlarged": to_image(enlarged),
        "line": [a, b],
        "contour": np.stack([x, y], axis=1),
        "stray": np.stack([x, stray], axis=1),
        "worst": np.abs(stray[2 * fine : -2 * fine]).max(),
    }


def read_back(a: Sequence[float] = (0, 3.6), b: Sequence[float] = (7, 1.3)) -> dict[str, object]:
    pixels = np.rint(resize(half_plane((8, 6), a, b, fine=48), 8, 6, "area"))[..., 0]
    shares = (pixels - DARK) / (LIGHT - DARK)
    x, y = np.arange(8), shares.sum(axis=0) - 0.5
    return {
        "pixels": pixels,
        "shares": shares,
        "found": np.stack([x, y], axis=1),
        "worst": np.abs(y - np.interp(x, (a[0], b[0]), (a[1], b[1]))).max(),
    }


def gamma(share: float = 0.5) -> dict[str, object]:
    """A pixel that sees the light grey over this share of its square."""
    light = (1 - share) * to_light(DARK) + share * to_light(LIGHT)
    return {
        "curve": [(number, to_light(number)) for number in range(256)],
        "light": light,
        "stored": to_number(light),
        "misplaced": (to_number(light) - DARK) / (LIGHT - DARK) - share,
    }


@lru_cache(maxsize=4)
def _enlarge(image: str, method: str) -> Picture:
    return erdlite.scale(load_picture(image, SMALL).astype(np.uint8), FACTOR, method=method).astype(np.float32)


def way_ahead(image: str = "apricot") -> dict[str, object]:
    results = {"kernel": _enlarge(image, "lanczos"), "mesh": _enlarge(image, "fit")}
    return {
        "enlarged": {name: to_image(picture) for name, picture in results.items()},
        "errors": {name: typical_error(picture, load_original(image)) for name, picture in results.items()},
    }


def cover() -> Image.Image:
    """The bear's face: fat pixels on the left, the drawing on the right."""
    blocks = resize(load_picture("bear", SMALL), SMALL * FACTOR, SMALL * FACTOR, "nearest")
    both = np.concatenate([blocks[:, :192], load_picture("bear")[:, 192:]], axis=1)
    return to_image(both[16:196, 48:336])
