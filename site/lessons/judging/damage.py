"""Ways to spoil a square grey picture. Each takes an amount from 0 to 1."""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Picture
from erdlite.edges.filters import gaussian
from erdlite.edges.sampling import bilinear
from erdlite.metrics import psnr


def darken(picture: Picture, amount: float) -> Picture:
    return picture * (1 - amount / 2)


def add_noise(picture: Picture, amount: float) -> Picture:
    return picture + 60 * amount * np.random.default_rng(0).standard_normal(picture.shape, np.float32)


def blur(picture: Picture, amount: float) -> Picture:
    return gaussian(picture, 8 * amount)


def shift(picture: Picture, amount: float) -> Picture:
    axis = np.arange(len(picture), dtype=float)
    return bilinear(picture, axis[None] - 8 * amount, axis[:, None])


def blot(picture: Picture, amount: float) -> Picture:
    """A grey disc, where a portrait has its face."""
    side = len(picture)
    y, x, _ = np.ogrid[:side, :side, :1]
    cover: Picture = np.clip(0.5 * side * amount - np.hypot(x - 0.44 * side, y - 0.24 * side), 0, 1)
    return picture + cover * (128 - picture)


DAMAGES: dict[str, Callable[[Picture, float], Picture]] = {
    "darker": darken,
    "shift": shift,
    "noise": add_noise,
    "blur": blur,
    "blot": blot,
}


def spoil(picture: Picture, damage: str, amount: float) -> Picture:
    """The measures take floats from 0 to 1, so the result is on that scale."""
    return np.clip(DAMAGES[damage](picture, amount) / 255, 0, 1)


def spoil_to(picture: Picture, damage: str, decibels: float) -> Picture:
    """Find by bisection the amount that gives this PSNR."""
    low, high = 0.0, 1.0
    for _ in range(14):
        middle = (low + high) / 2
        spoilt = spoil(picture, damage, middle)
        low, high = (middle, high) if psnr(picture / 255, spoilt) > decibels else (low, middle)
    return spoilt
