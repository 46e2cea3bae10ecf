"""Pictures with exact answers, drawn by sampling a function of (x, y) finely."""

import numpy as np

import erdlite
from erdlite.pipeline import model_steps
from erdlite.steps import drain


def draw(scene, width, height=None, factor=1):
    """The means of the scene over the pixels of a picture `factor` times as large, as 8-bit samples."""
    fine = max(32 // factor, 2)
    x, y = ((np.arange(length * factor * fine) + 0.5) / (factor * fine) - 0.5 for length in (width, height or width))
    samples = np.asarray(scene(*np.meshgrid(x, y)), float)
    means = samples.reshape(len(y) // fine, fine, len(x) // fine, fine, *samples.shape[2:]).mean(axis=(1, 3))
    return np.rint(means).astype(np.uint8)


def paint(mask, inside, outside):
    return np.where(mask[..., None] if np.ndim(inside) else mask, inside, outside)


def disc(x, y, radius=7.3):
    return paint(np.hypot(x - 15.2, y - 16.4) < radius, 40, 220)


def badge(x, y):
    """Discs and a square in four colours, repeated every 48 pixels."""
    x, y = x % 48, y % 48
    square = np.maximum(np.abs(0.8 * x + 0.6 * y - 40), np.abs(0.6 * x - 0.8 * y + 5)) < 9
    picture = paint(square, (40, 90, 200), np.array([235, 230, 215]))
    picture = paint(np.hypot(x - 16, y - 17) < 11.3, (30, 30, 30), picture)
    return paint(np.hypot(x - 16, y - 17) < 8.1, (220, 70, 50), picture)


def fitted(image, **options):
    return drain(model_steps(image, "fit", options))[0]


def tear_points(surface):
    """The middles and the ends of the tears, as x and y."""
    ends = surface.vertices[surface.tears]
    return np.concatenate([ends.mean(axis=1), ends[:, 0]]).T


def gain(small, truth):
    """Decibels over bicubic."""
    factor = len(truth) // len(small)
    ours, cubic = (erdlite.scale(small, factor, method=method) for method in ("fit", "bicubic"))
    return erdlite.metrics.psnr(truth, ours) - erdlite.metrics.psnr(truth, cubic)
