"""Lesson 17's figures. Each function's defaults are where its figure starts."""

from functools import lru_cache

import numpy as np
from PIL import Image

from erdlite.arrays import Floats
from erdlite.metrics import psnr
from erdlite.render.resample import resize
from figures import load_picture, to_image
from figures.meshes import enlarge

from .enlarger import FACTOR, correct, residual_of, sharpen, smooth

SMALL = 64


@lru_cache(maxsize=8)
def _pair(image: str) -> tuple[Floats, Floats]:
    truth = load_picture(image, SMALL * FACTOR)
    return np.rint(resize(truth, SMALL, SMALL, "area")).astype(float), truth


def small_of(image: str) -> Floats:
    return _pair(image)[0].copy()


def score(big: Floats, image: str) -> float:
    """PSNR against the original. A perfect result is given 99 dB, so that scores can be subtracted."""
    return min(psnr(_pair(image)[1] / 255, np.clip(big, 0, 255) / 255), 99)


def rival(image: str, method: str) -> Floats:
    return enlarge(small_of(image), FACTOR, method)


def _stages(image: str, steepness: float = 2) -> list[Floats]:
    small = small_of(image)
    smoothed = smooth(small)
    sharpened = sharpen(smoothed, small, steepness)
    return [smoothed, sharpened, correct(sharpened, small)]


def gain(image: str, stage: int) -> float:
    return score(_stages(image)[stage], image) - score(rival(image, "bicubic"), image)


def _beside_bicubic(big: Floats, image: str) -> dict[str, object]:
    results = [rival(image, "bicubic"), big]
    return {"images": [to_image(each) for each in results], "scores": [score(each, image) for each in results]}


def stages(image: str = "elephant", stage: int = 2) -> dict[str, object]:
    return _beside_bicubic(_stages(image)[stage], image)


def steepness(image: str = "elephant", gain: float = 1) -> dict[str, object]:
    return _beside_bicubic(_stages(image, gain)[1], image)


def promise(image: str = "logo", rounds: int = 0) -> dict[str, object]:
    small, big = small_of(image), _stages(image)[1]
    for _ in range(rounds):
        big = correct(big, small)
    residual = residual_of(big, small)
    return {
        "images": [to_image(big), to_image(128 + 6 * residual)],
        "residual": np.sqrt(np.mean(residual**2)),
        "score": score(big, image),
    }


def cover() -> Image.Image:
    blocks, result = rival("duck", "nearest"), _stages("duck")[2]
    return to_image(np.concatenate([blocks[:, :140], result[:, 140:]], axis=1)[20:180])
