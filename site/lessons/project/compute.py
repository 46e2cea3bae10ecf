"""Lesson 18's figures. Each function's defaults are where its figure starts."""

import numpy as np
from PIL import Image

from erdlite.arrays import Floats
from figures import load_original, load_picture, to_image
from figures.meshes import decibels, enlarge

from .enlarger import FACTOR, correct, residual_of, sharpen, smooth

SMALL = 64


def small_of(image: str) -> Floats:
    return load_picture(image, SMALL).astype(float)


def score(big: Floats, image: str) -> float | None:
    """PSNR against the original, if there is one."""
    return decibels(big, load_original(image, SMALL * FACTOR))


def over_bicubic(big: Floats, image: str) -> float:
    """How many decibels a result gains on bicubic, for one of the course's own pictures."""
    return (score(big, image) or 0) - (score(rival(image, "bicubic"), image) or 0)


def rival(image: str, method: str) -> Floats:
    return enlarge(small_of(image), FACTOR, method)


def _stages(image: str, steepness: float = 2) -> list[Floats]:
    small = small_of(image)
    smoothed = smooth(small)
    sharpened = sharpen(smoothed, small, steepness)
    return [smoothed, sharpened, correct(sharpened, small)]


def gain(image: str, stage: int) -> float:
    return over_bicubic(_stages(image)[stage], image)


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
