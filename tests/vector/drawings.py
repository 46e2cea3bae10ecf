"""Small pictures of known drawings, and the means to look at what is traced from them."""

import io

import numpy as np
from PIL import Image

RED, BLUE, WHITE, INK, CLEAR = (200, 30, 40), (20, 60, 200), (255, 255, 255), (17, 34, 51), (0, 0, 0, 0)


def painted(size, ground, *layers, fineness=16):
    """Exact pixel means of layers (inside, colour), each a function of complex places or a constant. As RGB or RGBA."""
    width, height = size
    places = (np.arange(width * fineness) + 0.5 + 1j * (np.arange(height * fineness)[:, None] + 0.5)) / fineness
    canvas = np.zeros((*places.shape, 4), np.float32)
    for inside, colour in ((lambda z: np.ones(z.shape, bool), ground), *layers):
        where = inside(places)
        values = np.broadcast_to(
            colour(places[where]) if callable(colour) else colour, (where.sum(), 4 if _has_alpha(colour) else 3)
        )
        alpha = values[:, 3:] / 255 if _has_alpha(colour) else np.ones((len(values), 1))
        canvas[where] = np.hstack([values[:, :3] * alpha, 255 * alpha]) + (1 - alpha) * canvas[where]
    means = canvas.reshape(height, fineness, width, fineness, 4).mean(axis=(1, 3))
    means[..., :3] *= 255 / np.maximum(means[..., 3:], 1e-6)
    return np.rint(means[..., : len(ground)]).astype(np.uint8)


def _has_alpha(colour):
    return np.shape(colour(np.zeros(1, complex)) if callable(colour) else colour)[-1] == 4


def disc(centre, radius):
    return lambda z: abs(z - centre) < radius


def box(left, top, right, bottom):
    return lambda z: (z.real > left) & (z.real < right) & (z.imag > top) & (z.imag < bottom)


def ramp(start, end, first, last):
    return lambda z: first + ((z - start) / (end - start)).real.clip(0, 1)[:, None] * np.subtract(last, first)


def emblem():
    """A red disc and a shaded bar on white."""
    return painted((48, 36), WHITE, (disc(27 + 13j, 9), RED), (box(6, 26, 42, 32), ramp(6, 42, BLUE, (20, 180, 200))))


def halves():
    """Red and blue meet along a slanted line, on a clear ground."""
    whole = box(3, 3, 45, 29)
    return painted((48, 32), CLEAR, (whole, RED), (lambda z: whole(z) & (z.real > 19 + 0.3 * z.imag), BLUE))


def by_resvg(svg, width, height):
    """RGBA, not multiplied by alpha."""
    import resvg_py

    png = bytes(resvg_py.svg_to_bytes(svg_string=svg, width=width, height=height))
    return np.array(Image.open(io.BytesIO(png)).convert("RGBA"), int)


def on_white(pixels):
    if pixels.shape[2] == 3:
        return pixels.astype(float)
    return 255 + (pixels[..., :3] - 255.0) * pixels[..., 3:] / 255
