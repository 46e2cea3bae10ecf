"""The pictures, the clock and the report line that all the benchmarks share."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from builder.paths import SITE
from erdlite.arrays import Array

SIDE = 384  #: of the usual input
FACTOR = 4


@dataclass(frozen=True)
class Setup:
    drawings: list[Image.Image]
    photo: Image.Image
    weights: Path | None = None  #: the folder that holds waifu2x's
    rounds: int = 3
    shrink: int = 1  #: every input's sides are divided by this, for a quick look
    originals: Sequence[Image.Image] = ()  #: what the drawings were reduced from, if that is known

    def filled(self, picture: Image.Image, width: int = SIDE, height: int = SIDE) -> Array:
        return np.array(repeated(picture, (width // self.shrink, height // self.shrink)))

    def seconds(self, work: Callable[..., object], *arguments: object, **options: object) -> float:
        """The least processor time of a few runs. A second core flatters nobody, and a busy machine matters less."""
        times = []
        for _ in range(self.rounds):
            start = time.process_time()
            work(*arguments, **options)
            times.append(time.process_time() - start)
        return max(min(times), 1e-6)


def open_sample(name: str) -> Image.Image:
    with Image.open(SITE / "samples" / f"{name}.png") as picture:
        return picture.convert("RGB")


def on_white(picture: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")).convert("RGB")


def repeated(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    """A picture repeated or cut to fill `size`, so that its edges are as dense at any size."""
    filled = Image.new("RGB", size)
    for top in range(0, size[1], picture.height):
        for left in range(0, size[0], picture.width):
            filled.paste(picture, (left, top))
    return filled


def sample(name: str, size: tuple[int, int]) -> Image.Image:
    """One of the studio's samples, repeated to fill `size`."""
    return repeated(open_sample(name), size)


def report(what: str, value: float, unit: str, target: float | None = None, *, at_least: bool = False) -> None:
    """Print a figure, and whether it is within its target: at most that, unless `at_least`."""
    verdict = ""
    if target is not None:
        met = value >= target if at_least else value <= target
        verdict = f"target {target:g}: {'met' if met else 'MISSED'}"
    print(f"  {what:<58}{value:9.2f} {unit:<5}{verdict}".rstrip(), flush=True)
