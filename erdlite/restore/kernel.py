"""Kernels that reduce or blur a picture."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from erdlite.arrays import Floats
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
