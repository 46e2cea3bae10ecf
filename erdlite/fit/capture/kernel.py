"""Kernels that reduce or blur a picture, and what each gives a pixel beyond its plain mean."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from erdlite.arrays import Floats, sum_by
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.render.resample import cubic, lanczos, triangle

REACH = 3  #: no kernel reaches further, in pixels
FINE = 64  #: kernels are tabulated at so many places a pixel
SIGMAS = (0.45, 0.5, 0.55, 0.6, 0.66, 0.72, 0.79, 0.86, 0.95, 1.05, 1.2)  #: of the Gaussian kernels
BLURS = tuple(f"Gaussian {sigma}" for sigma in SIGMAS)


def _bell(sigma: float, distance: Floats) -> Floats:
    return np.exp(-0.5 * (distance / sigma) ** 2)


KERNELS: dict[str, Callable[[Floats], Floats]] = {
    "box": lambda distance: 1.0 * (np.abs(distance) < 0.5),
    "point": partial(_bell, 0.1),
    "Lanczos": lanczos,
    "bicubic": cubic,
    "bilinear": triangle,
    **{name: partial(_bell, sigma) for name, sigma in zip(BLURS, SIGMAS, strict=True)},
}


@cache
def tabulate(kernel: str) -> Floats:
    """The kernel's share of each of `FINE` slices of the pixels from -`REACH` to `REACH`."""
    weights = KERNELS[kernel]((np.arange((2 * REACH + 1) * FINE) + 0.5) / FINE - REACH - 0.5)
    return weights / float(weights.sum())


def transfer(kernel: str, frequencies: Floats) -> Floats:
    """The share of a wave of so many cycles a pixel that the kernel lets through."""
    return np.interp(frequencies, *_spectrum(kernel))


@cache
def _spectrum(kernel: str) -> tuple[Floats, Floats]:
    weights, length = tabulate(kernel), 64 * FINE
    frequencies = np.fft.rfftfreq(length, 1 / FINE)
    centring = np.exp(1j * np.pi * frequencies * (len(weights) - 1) / FINE)
    return frequencies, (np.fft.rfft(weights, length) * centring).real


def spread(means: PixelMeans, kernel: str, width: int, height: int) -> Floats:
    """What the kernel gives each pixel beyond its plain mean, as (channels, pixels).

    Where the surface is smooth the two agree, so this is a sum over the pieces of the tears. With k the kernel,
    b the box, a = (k + b) / 2 and e = ∫(k - b), a piece adds its jump times e(x) a(y) nx + a(x) e(y) ny.
    """
    excess = tabulate(kernel) - tabulate("box")
    edge = (np.cumsum(excess) - excess / 2).reshape(-1, FINE).T.astype(np.float32)
    average = ((tabulate(kernel) + tabulate("box")) * FINE / 2).reshape(-1, FINE).T.astype(np.float32)
    # Two Gauss points on each piece.
    places = means.middles[:, None] + means.spans[:, None] * np.array([-0.2887, 0.2887])
    x, y = (np.clip((0.5 - part) * FINE, 0, FINE - 1).astype(np.intp) for part in (places.real, places.imag))
    normals = (0.5j * means.spans).astype(np.complex64)[:, None, None]
    across = np.concatenate([edge[x] * normals.real, average[x]], axis=1)
    down = np.concatenate([average[y], edge[y] * normals.imag], axis=1)
    weights = down.transpose(0, 2, 1) @ across
    rows, columns = np.divmod(means.pieces.pixel, width)
    stride, window = width + 2 * REACH, np.arange(2 * REACH + 1)
    pixels = ((rows * stride + columns)[:, None, None] + (window[:, None] * stride + window)).ravel()
    count = stride * (height + 2 * REACH)
    planes = np.stack([sum_by(pixels, (weights * jump[:, None, None]).ravel(), count) for jump in means.jumps])
    return planes.reshape(len(planes), -1, stride)[:, REACH:-REACH, REACH:-REACH].reshape(len(planes), -1)
