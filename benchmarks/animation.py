"""What an animation costs, beside one of its frames."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PIL import Image

from benchmarks.common import FACTOR, Setup, report
from erdlite import scale
from erdlite.animation.scaling import animation_steps
from erdlite.arrays import Array
from erdlite.files.images.raster import Animation, Metadata
from erdlite.methods import DEFAULT
from erdlite.steps import drain
from erdlite.view import View

FRAMES = 30
MOVING = 0.1  #: of the picture


def panning(picture: Array, number: int) -> Array:
    """The whole picture passes by, so what moves is as busy as the rest."""
    return np.roll(
        picture, [number * side * laps // FRAMES for side, laps in zip(picture.shape, (1, 7), strict=False)], (0, 1)
    )


def spinning(picture: Array, number: int) -> Array:
    """The middle turns. That is the busiest part of most pictures, and resampling roughens it."""
    return np.asarray(Image.fromarray(picture).rotate(number * 11, Image.Resampling.BICUBIC))


def animate(picture: Array, motion: Callable[[Array, int], Array]) -> Array:
    """Frames in which a square in the middle shows the motion. No two of them show it alike."""
    side = round(len(picture) * MOVING**0.5)
    square = (slice((len(picture) - side) // 2, (len(picture) + side) // 2),) * 2
    frames = np.stack([picture] * FRAMES)
    for number, frame in enumerate(frames):
        frame[square] = motion(picture, number)[square]
    return frames


def measure_animation(setup: Setup) -> None:
    """30 frames at 4×, in which a tenth of the picture moves, as a multiple of one frame."""
    for name, picture in (("a drawing", setup.drawings[0]), ("a photo", setup.photo)):
        still = setup.filled(picture)
        one = setup.seconds(scale, still, FACTOR)
        for motion in (panning, spinning):
            seconds = replace(setup, rounds=1).seconds(_scale_frames, animate(still, motion))
            report(f"{name}, {motion.__name__}", seconds / one, "×", 8)


def _scale_frames(frames: Array) -> Array:
    animation = Animation(frames[0], Metadata(), frames=frames, durations=(40,) * len(frames))
    return drain(animation_steps(animation, View.scaled(animation.size, FACTOR), DEFAULT, {})).frames
