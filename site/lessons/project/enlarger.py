"""The project's enlarger, for the figures. It takes whole arrays at once, so that a slider can drive it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats
from erdlite.edges.canny import hysteresis, suppress_non_maxima
from erdlite.edges.gradients import gradient
from erdlite.edges.neighbours import grow

FACTOR = 4


def _stretching(length: int) -> Floats:
    """The matrix that enlarges one axis. Patches are linear in the pixels, so those of an identity matrix give it."""
    rows = np.pad(np.eye(length), [(1, 1), (0, 0)], "edge")
    bend, slope = (rows[2:] + rows[:-2]) / 2 - rows[1:-1], (rows[2:] - rows[:-2]) / 2
    u = np.clip((np.arange(length * FACTOR) + 0.5) / FACTOR - 0.5, 0, length - 1)[:, None] - np.arange(length)
    fade = np.maximum(1 - np.abs(u), 0)
    matrix: Floats = (fade * (u * u - 1 / 12)) @ bend + (fade * u) @ slope + fade
    return matrix


def smooth(picture: Floats) -> Floats:
    planes = _stretching(len(picture)) @ picture.transpose(2, 0, 1) @ _stretching(picture.shape[1]).T
    return planes.transpose(1, 2, 0)


def sharpen(big: Floats, picture: Floats, gain: float) -> Floats:
    near = sliding_window_view(np.pad(picture, [(1, 1), (1, 1), (0, 0)], "edge"), (3, 3), axis=(0, 1))
    near = near.reshape(*picture.shape, 9)
    lightness = near.sum(axis=2, keepdims=True)
    ink, paper = (
        np.take_along_axis(near, pick(lightness, axis=3)[..., None], 3)[..., 0] for pick in (np.argmin, np.argmax)
    )
    at_edge = grow(hysteresis(suppress_non_maxima(gradient(picture, 0.5)), 5, 15))
    step, paper = (each.repeat(FACTOR, 0).repeat(FACTOR, 1) for each in ((ink - paper) * at_edge[..., None], paper))
    shares = np.clip(((big - paper) * step).sum(axis=2) / np.maximum((step * step).sum(axis=2), 1e-9), 0, 1)
    sharper: Floats = big + (np.clip(0.5 + gain * (shares - 0.5), 0, 1) - shares)[..., None] * step
    return sharper


def residual_of(big: Floats, picture: Floats, factor: int = FACTOR) -> Floats:
    height, width, channels = picture.shape
    residual: Floats = picture - big.reshape(height, factor, width, factor, channels).mean(axis=(1, 3))
    return residual


def correct(big: Floats, picture: Floats) -> Floats:
    return big + smooth(residual_of(big, picture))
