"""Lesson 12's figures. Each function's defaults are where its figure starts."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np
from PIL import Image

from erdlite.arrays import Floats, Mask, Picture
from erdlite.edges.filters import gaussian
from erdlite.render.resample import resize
from erdlite.view import View
from figures import load_original, load_picture, to_image
from figures.meshes import enlarge, typical_error

from .plain import find_inks, measure_line, steady_widths

DARK, LIGHT = 40, 200
SMALL, FACTOR = 64, 6
DIP, EXPECTED = 64, 160  #: how much darker the line's pixels are, and the contrast that the prior expects
WIDTHS, CONTRASTS = (0.2, 1.0), (40, 200)  #: what the map of the valley spans
SPRITE = [
    [DARK if mark == "#" else LIGHT for mark in row]
    for row in (
        ".............",
        "..#.......#..",
        "..##.....##..",
        "..#########..",
        ".###########.",
        ".###.###.###.",
        ".###########.",
        ".####...####.",
        "..#########..",
        "..#.#.#.#.#..",
        "...#.#.#.#...",
        ".............",
    )
]


def draw(size: tuple[int, int], dark: Callable[[Floats, Floats], Mask], fine: int = 16, ink: float = DARK) -> Picture:
    """The scene that has ink wherever `dark(x, y)` says, with `fine` samples along each side of a pixel."""
    x, y = np.meshgrid(*View.scaled(size, fine).source_axes())
    return np.where(dark(x, y), ink, LIGHT).astype(np.float32)[..., None]


def photograph(scene: Picture, size: tuple[int, int]) -> Picture:
    return np.rint(resize(scene, *size, "area"))


def lettering(image: str = "logo") -> dict[str, object]:
    small, truth = load_picture(image, SMALL), load_original(image)
    enlarged = {method: enlarge(small, FACTOR, method) for method in ("bicubic", "fit")}
    return {
        "small": to_image(small),
        "enlarged": {method: to_image(picture) for method, picture in enlarged.items()},
        "errors": {method: typical_error(picture, truth) for method, picture in enlarged.items()},
    }


def _line(width: float, tilt: float) -> Picture:
    """A line that holds as much ink as a dark one 0.4 pixels wide. It is `tilt` pixels lower at the right."""

    def inside(x: Floats, y: Floats) -> Mask:
        return np.abs(y - 4 - tilt * (x - 5.5) / 12) < width / 2

    return draw((12, 9), inside, fine=40, ink=LIGHT - (LIGHT - DARK) * 0.4 / width)


def thin_line(width: float = 0.8, tilt: float = 0) -> dict[str, object]:
    scenes = [_line(0.4, tilt), _line(width, tilt)]
    pixels = [photograph(scene, (12, 9)) for scene in scenes]
    return {
        "scenes": [to_image(scene) for scene in scenes],
        "pixels": [to_image(each) for each in pixels],
        "ink": scenes[1].min(),
        "apart": np.abs(pixels[0] - pixels[1]).max(),
    }


def small_star(across: float = 16) -> dict[str, object]:
    def inside(x: Floats, y: Floats) -> Mask:
        """A point is in a five-pointed star if it is within at least four of the star's five lines."""
        normals = np.arange(5) * 2 * np.pi / 5 + 1.4
        within = [(x - 9.6) * np.cos(angle) + (y - 9.7) * np.sin(angle) < 0.1625 * across for angle in normals]
        most: Mask = np.sum(within, axis=0) >= 4
        return most

    scene = draw((20, 20), inside)
    pixels = photograph(scene, (20, 20))
    enlarged = enlarge(pixels, 16, "fit")
    middle = (DARK + LIGHT) / 2
    wrong = ((enlarged < middle) != (scene < middle)).sum() / (scene < middle).sum()
    return {"images": [to_image(each) for each in (scene, pixels, enlarged)], "wrong": 100 * wrong}


def valley(line: Sequence[float] = (0.8, 80), weight: float = 0) -> dict[str, object]:
    widths, contrasts = np.meshgrid(np.linspace(*WIDTHS, 320), np.linspace(*CONTRASTS[::-1], 200))
    height = np.sqrt((DIP - widths * contrasts) ** 2 + weight * (contrasts - EXPECTED) ** 2)
    bands = np.minimum(height // 4, 10) / 10
    return {
        "map": to_image((130, 128, 230) + bands[..., None] * (120, 122, 25)),
        "pixels": (DIP - line[0] * line[1]) ** 2,
        "prior": weight * (line[1] - EXPECTED) ** 2,
    }


@lru_cache(maxsize=2)
def _inks(image: str) -> Floats:
    return find_inks(load_picture(image, SMALL)).reshape(-1, 3)[:8]


def inks(image: str = "logo", pixel: Sequence[int] = (30, 47)) -> dict[str, object]:
    picture, found = load_picture(image, SMALL), _inks(image)
    colour = picture[pixel[1], pixel[0]]
    mixtures = []
    for paper, ink in combinations(found, 2):
        share = np.clip((colour - paper) @ (ink - paper) / np.sum((ink - paper) ** 2), 0, 1)
        miss = float(np.abs(paper + share * (ink - paper) - colour).max())
        mixtures.append((miss, {"paper": paper, "ink": ink, "share": share, "miss": miss}))
    return {
        "picture": to_image(picture),
        "colours": np.unique(picture.reshape(-1, 3), axis=0).astype(int),
        "inks": found,
        "colour": colour,
        "mixture": min(mixtures, key=lambda each: each[0])[1] if mixtures else None,
    }


def two_sides(width: float = 3, middle: float = 4.2) -> dict[str, object]:
    x = np.arange(9)
    coverage = np.clip(middle + width / 2 - x + 0.5, 0, 1) - np.clip(middle - width / 2 - x + 0.5, 0, 1)
    slope, peaks = np.gradient(coverage), []
    for side in (slope, -slope):  # a parabola through the three slopes round the peak places it between pixels
        at = int(side.argmax())
        before, here, after = side[at - 1 : at + 2]
        peaks.append(at + (before - after) / (2 * (before - 2 * here + after)))
    return {"coverage": coverage, "peaks": peaks, "apart": peaks[1] - peaks[0], "sides": measure_line(coverage)}


def stroke(power: float = -2) -> dict[str, object]:
    """The weight is ten to this power, but at the slider's lowest it is none."""
    x = np.arange(48)
    truth = 0.45 + 0.5 * np.exp(-(((x - 24) / 8) ** 2))
    measured = truth + 0.09 * np.random.default_rng(4).standard_normal(len(x))
    widths = steady_widths(measured, 10.0**power if power > -2 else 0)
    return {"truth": truth, "measured": measured, "widths": widths, "error": typical_error(widths, truth)}


def sprite(pixels: Sequence[Sequence[float]] = SPRITE, strength: float = 0.2) -> dict[str, object]:
    """Blurring and then choosing the nearer ink shortens every outline, as a prior on its length does."""
    picture, factor = np.array(pixels, np.float32), 15
    blurred = gaussian(picture.repeat(factor, 0).repeat(factor, 1), strength * factor)
    enlarged = np.where(blurred < (DARK + LIGHT) / 2, DARK, LIGHT)
    lost = enlarged[factor // 2 :: factor, factor // 2 :: factor] != picture
    return {"enlarged": to_image(enlarged), "places": np.argwhere(lost)[:, ::-1], "lost": lost.sum()}


def cover() -> Image.Image:
    """The lettering's pixels on the left, and the fit on the right."""
    small = load_picture("logo", SMALL)
    blocks, fitted = (enlarge(small, FACTOR, method)[140:380] for method in ("nearest", "fit"))
    return to_image(np.concatenate([blocks[:, :192], fitted[:, 192:]], axis=1))
