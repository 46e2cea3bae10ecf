"""Lesson 2's figures. Each function's defaults are where its figure starts."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from PIL import Image

from erdlite.arrays import Array, Floats, Mask, Picture
from erdlite.edges.canny import canny, hysteresis, link_edges, otsu_threshold, suppress_non_maxima
from erdlite.edges.filters import gaussian
from erdlite.edges.gradients import gradient, sobel
from erdlite.edges.neighbours import grow, label_pieces
from erdlite.edges.otsu import between_class_variance, histogram
from erdlite.edges.sampling import bilinear
from erdlite.edges.susan import DISC, similarity, susan, susan_response
from erdlite.render.resample import resize
from erdlite.view import View
from figures import load_picture, to_image

SIDE = 128
TEAL, ORANGE = (0, 194, 215), (255, 90, 31)


def photograph(scene: Callable[[Floats, Floats], Array], width: int, height: int, noise: float = 0) -> Floats:
    """The pixel means of a scene, with the same seeded noise every time."""
    x, y = View.scaled((width, height), 8).source_axes()
    fine = scene(*np.meshgrid(x, y)).astype(np.float32)[..., None]
    grain = np.random.default_rng(1).standard_normal((height, width))
    pixels: Floats = np.rint(np.clip(resize(fine, width, height, "area")[..., 0] + noise * grain, 0, 255))
    return pixels.astype(np.float32)


def brightened(strengths: Floats) -> Image.Image:
    """The square root lets weak slopes show beside strong ones."""
    return to_image(255 * np.sqrt(strengths / max(strengths.max(), 1)))


def tinted(backdrop: Array, *layers: tuple[Mask, Sequence[int]]) -> Image.Image:
    pixels = np.broadcast_to(np.atleast_3d(backdrop), (*backdrop.shape[:2], 3)).astype(np.float32)
    for mask, colour in layers:
        pixels[mask] = colour
    return to_image(pixels)


def count_pieces(mask: Mask) -> int:
    return len(np.unique(label_pieces(mask)))


@lru_cache(maxsize=4)
def measure(image: str) -> tuple[Picture, Floats, Floats]:
    """A picture, its slopes and its ridges."""
    picture = load_picture(image, SIDE)
    slope = gradient(picture, 1)
    return picture, slope.magnitude, suppress_non_maxima(slope)


def overview(image: str = "camera") -> dict[str, object]:
    picture, slopes, ridges = measure(image)
    edges = link_edges(ridges, otsu_threshold(ridges))
    return {
        "picture": to_image(picture),
        "stages": {
            "slopes": brightened(slopes),
            "ridges": brightened(ridges),
            "edges": tinted(0 * slopes, (edges, TEAL)),
        },
        "counts": {"slopes": np.sum(slopes > 1e-3), "ridges": np.count_nonzero(ridges), "edges": edges.sum()},
    }


SHAPES: dict[str, Callable[[Floats, Floats], Array]] = {
    "disc": lambda x, y: np.where(np.hypot(x - 7, y - 6.5) < 4.6, 200, 40),
    "corner": lambda x, y: np.where((x > 3.5) & (y > 3.5), 200, 40),
    "ramp": lambda x, _: 40 + 20 * x,
}


def arithmetic(shape: str = "disc") -> dict[str, object]:
    pixels = photograph(SHAPES[shape], 9, 9)
    impulse = np.pad([[8.0]], 2)
    # A filter's answer to one bright pixel is its weights, turned half way round.
    weights = sobel(impulse)
    return {
        "pixels": pixels,
        "slope": sobel(pixels),
        "weights": {"dx": weights.dx[3:0:-1, 3:0:-1], "dy": weights.dy[3:0:-1, 3:0:-1]},
    }


def two_discs(x: Floats, y: Floats) -> Array:
    return np.select([np.hypot(x - 17, y - 15.5) < 10, np.hypot(x - 46, y - 15.5) < 10], [230, 110], 70)


def steep_pixels(noise: float = 0, sigma: float = 1, threshold: float = 8) -> dict[str, object]:
    pixels = photograph(two_discs, 64, 32, noise)
    slopes = gradient(pixels, sigma).magnitude
    marked = slopes > threshold
    x, y = np.meshgrid(np.arange(64), np.arange(32))
    off_outline = np.abs(np.hypot(np.minimum(abs(x - 17), abs(x - 46)), y - 15.5) - 10) > 3
    return {
        "blurred": to_image(gaussian(pixels, sigma)),
        "marked": tinted(0 * pixels, (marked, TEAL), (marked & off_outline, ORANGE)),
        "profile": slopes[15],
        "widths": [marked[15, 2:13].sum(), marked[15, 51:62].sum()],
        "false": np.sum(marked & off_outline),
    }


def suppression(pixel: Sequence[int] = (3, 3)) -> dict[str, object]:
    slope = gradient(photograph(SHAPES["disc"], 10, 10), 1)
    x, y = pixel
    uphill = np.array([slope.dx[y, x], slope.dy[y, x]])
    probes = np.array(pixel) + np.outer([-1, 0, 1], uphill / max(np.abs(uphill).max(), 1e-6))
    return {
        "slopes": slope.magnitude,
        "ridges": suppress_non_maxima(slope),
        "probes": probes,
        "values": bilinear(slope.magnitude, *probes.T),
    }


def choose_cut(image: str = "camera", cut: float = 35) -> dict[str, object]:
    _, _, ridges = measure(image)
    counts, centres = histogram(ridges)
    scores = between_class_variance(counts, centres)
    upper = ridges > cut
    share = upper.mean()
    means = [ridges[part].mean() if part.any() else 0 for part in (~upper, upper)]
    return {
        "kept": tinted(np.minimum(45 * np.sqrt(ridges), 130), (upper, TEAL)),
        "bars": np.stack([centres.reshape(-1, 4).mean(axis=1), counts.reshape(-1, 4).sum(axis=1)], axis=1),
        "scores": np.stack([centres[:-1], scores], axis=1),
        "best": otsu_threshold(ridges),
        "share": share,
        "means": means,
        "score": share * (1 - share) * (means[1] - means[0]) ** 2,
    }


def fading_disc(x: Floats, y: Floats) -> Array:
    """A disc that stands out at its left and hardly does at its right, among faint spots."""
    spots = np.min([np.hypot(x - u, y - v) for u, v in ((6, 6), (8, 33), (57, 7), (56, 32))], axis=0)
    return np.select([np.hypot(x - 32, y - 19.5) < 15, spots < 3], [np.interp(x, (17, 42), (220, 105)), 105], 60)


def linking(low: float = 8, high: float = 25) -> dict[str, object]:
    pixels = photograph(fading_disc, 64, 40, noise=3)
    ridges = suppress_non_maxima(gradient(pixels, 1))
    kept = hysteresis(ridges, low, high)
    # For the animation: how many steps along the chain each kept pixel is from a strong one.
    reached = kept & (ridges > high)
    steps = np.where(reached, 0, -1)
    while (new := grow(reached) & kept & ~reached).any():
        steps[new] = steps.max() + 1
        reached |= new
    return {"picture": to_image(pixels), "weak": ridges > low, "steps": steps, "last": max(steps.max(), 0)}


def three_regions(noise: float = 0) -> Floats:
    return photograph(lambda x, y: np.select([y > 12, x > 10], [240, 110], 20), 20, 20, noise)


def junction(sigma: float = 1.5) -> dict[str, object]:
    pixels = three_regions()
    slope, edges = gradient(pixels, sigma), canny(pixels, sigma=sigma, high=8)
    return {"pixels": pixels, "edges": edges, "slope": slope, "pieces": count_pieces(edges)}


def usan(pixel: Sequence[int] = (9, 6), noise: float = 0) -> dict[str, object]:
    pixels = three_regions(noise)
    disc = np.array(pixel) + np.array(DISC)
    alike = similarity(pixels[disc[:, 1], disc[:, 0]] - pixels[pixel[1], pixel[0]], 27)
    detected = {"susan": susan(pixels), "canny": canny(pixels, sigma=1.5, high=8)}
    return {
        "pixels": pixels,
        "disc": np.column_stack([disc, alike]),
        "area": alike.sum(),
        "response": susan_response(pixels).magnitude[pixel[1], pixel[0]],
        "edges": detected,
        "counts": {name: {"pixels": edges.sum(), "pieces": count_pieces(edges)} for name, edges in detected.items()},
    }


def cover() -> Image.Image:
    picture = load_picture("camera", 192)
    return (
        tinted(0.45 * picture, (canny(picture), TEAL))
        .crop((16, 4, 176, 104))
        .resize((480, 300), Image.Resampling.NEAREST)
    )
