"""Lesson 13's figures. Each function's defaults are where its figure starts."""

import io
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PIL import Image

import erdlite
from erdlite.arrays import Floats
from erdlite.render.resample import resize
from figures import load_original, load_picture, to_image
from figures.meshes import typical_error

from .plain import compress, cosines, dct, inverse_dct, iron, restore

SIDE, FACTOR, ROUNDS = 96, 4, 10
STEPS, STORED, ORIGINAL = np.array([40, 60]), np.array([2, 1]), np.array([67, 78])  #: for two coefficients
PAPER_LUMA = 240
INK_LUMA = 80
INK_CHROMA = 80
#: The patterns from coarse to fine, as rows and columns.
ORDER = sorted(np.ndindex(8, 8), key=sum)


def as_jpeg(picture: Floats, quality: int) -> Image.Image:
    """A real file, written and opened again."""
    file = io.BytesIO()
    to_image(picture).save(file, "JPEG", quality=quality)
    return Image.open(file)


@lru_cache(maxsize=32)
def steps_at(quality: int) -> Floats:
    """The table that Pillow writes for a grey picture."""
    return np.reshape(vars(as_jpeg(np.zeros((8, 8)), quality))["quantization"][0], (8, 8)).astype(float)


def grey(image: str, side: int = SIDE) -> Floats:
    return load_picture(image, side, grey=True)[..., 0].astype(float)


def encode(picture: Floats, quality: int) -> tuple[Floats, Floats]:
    """The stored numbers, (rows of blocks, columns of blocks, 8, 8), and the picture that a reader draws."""
    stored, drawn = compress(picture.reshape(-1, 8, picture.shape[1] // 8, 8).swapaxes(1, 2), steps_at(quality))
    return stored, drawn.swapaxes(1, 2).reshape(picture.shape)


def block_of(kind: str) -> Floats:
    y, x = np.indices((8, 8))
    return np.rint(40 + 160 * np.clip(0.9 * x + 0.5 * y - 4.6, 0, 1) if kind == "edge" else 70 + 9 * x + 0.9 * y * y)


@lru_cache(maxsize=6)
def worn(image: str = "logo", quality: int = 40) -> dict[str, object]:
    file, truth = as_jpeg(load_picture(image, SIDE), quality), load_original(image)
    enlarged = {name: np.asarray(erdlite.scale(file, FACTOR, method=name), np.float32) for name in ("bicubic", "fit")}
    return {
        "small": to_image(np.asarray(file)),
        "enlarged": {name: to_image(picture) for name, picture in enlarged.items()},
        "errors": {name: typical_error(picture, truth) for name, picture in enlarged.items()},
    }


def patterns() -> Floats:
    """All 64, each with a white gutter, in a square of 80 pixels."""
    tiles = 128 + 500 * np.einsum("vy,ux->vyux", cosines(), cosines())
    return np.pad(tiles, [(0, 0), (1, 1), (0, 0), (1, 1)], constant_values=255).reshape(80, 80)


def waves(kind: str = "edge", kept: int = 3) -> dict[str, object]:
    block, used = block_of(kind), np.zeros((8, 8), bool)
    used[tuple(np.transpose(ORDER[:kept]))] = True
    rebuilt = inverse_dct(dct(block) * used)
    return {
        "patterns": to_image(patterns()),
        "unused": ~used,
        "block": block,
        "rebuilt": rebuilt.clip(0, 255),
        "error": typical_error(rebuilt, block),
    }


def rounding(quality: int = 50) -> dict[str, object]:
    block, steps = block_of("edge"), steps_at(quality)
    stored, _ = compress(block, steps)
    return {"coefficients": dct(block), "steps": steps, "stored": stored, "zeros": np.sum(stored == 0)}


def marks(image: str = "logo", quality: int = 25) -> dict[str, object]:
    picture = grey(image)
    _, drawn = encode(picture, quality)
    return {"images": [to_image(drawn), to_image(128 + 3 * (drawn - picture))], "error": typical_error(drawn, picture)}


def chroma(image: str = "logo", coarse: int = 2) -> dict[str, object]:
    planes = np.asarray(to_image(load_picture(image, SIDE)).convert("YCbCr"), np.float32)
    rough = resize(resize(planes, SIDE // coarse, SIDE // coarse, "area"), SIDE, SIDE, "bilinear")
    mixtures = [np.where(which, rough, planes) for which in ([False, True, True], [True, False, False])]
    images = [Image.merge("YCbCr", to_image(each).split()).convert("RGB") for each in mixtures]
    return {"images": images}


def guided(edge: float = 2.75) -> dict[str, object]:
    """A row of eight pixels that is red ink on the left of the edge, and paper on the right."""
    ink = np.clip(edge + 0.5 - np.arange(8), 0, 1)
    luma, true = np.rint(PAPER_LUMA + (INK_LUMA - PAPER_LUMA) * ink), INK_CHROMA * ink
    stored = true.reshape(-1, 2).mean(axis=1).repeat(2)
    rebuilt = INK_CHROMA * (PAPER_LUMA - luma) / (PAPER_LUMA - INK_LUMA)
    misses = [np.abs(each - true).max() for each in (stored, rebuilt)]
    return {"luma": luma, "true": true, "stored": stored, "rebuilt": rebuilt, "misses": misses}


def box(guess: Sequence[float] = (30, 110)) -> dict[str, object]:
    low, high = (STORED - 0.5) * STEPS, (STORED + 0.5) * STEPS
    projected = np.clip(guess, low, high)
    distances = [np.linalg.norm(each - ORIGINAL) for each in (np.array(guess), projected)]
    return {
        "corners": [low, high],
        "centre": STORED * STEPS,
        "original": ORIGINAL,
        "projected": projected,
        "away": distances,
    }


@lru_cache(maxsize=4)
def _history(image: str, boxed: bool) -> list[Floats]:
    stored, drawn = encode(grey(image), 40)
    history = [drawn]
    for _ in range(ROUNDS):
        history.append(restore(history[-1], stored, steps_at(40)) if boxed else iron(history[-1]))
    return history


def restoring(image: str = "logo", boxed: bool = True, rounds: int = 0) -> dict[str, object]:
    history, truth = _history(image, boxed), grey(image)
    return {
        "images": [to_image(history[rounds]), to_image(128 + 3 * (history[rounds] - truth))],
        "errors": [typical_error(each, truth) for each in history],
    }


def cover() -> Image.Image:
    return to_image(np.asarray(as_jpeg(load_picture("logo", SIDE), 15))[8:68]).resize(
        (480, 300), Image.Resampling.NEAREST
    )
