"""What an animation costs, beside one of its frames."""

import numpy as np
from PIL import Image

from benchmarks.common import FACTOR, Setup, report
from erdlite import scale
from erdlite.api.animation import animation_steps
from erdlite.arrays import Array
from erdlite.files.raster import Animation, Metadata
from erdlite.methods import DEFAULT
from erdlite.steps import drain
from erdlite.view import View

FRAMES = 30
MOVING = 0.1  #: of the picture


def spinning(picture: Array) -> Array:
    """Frames in which a square in the middle turns, so that no two of them show it alike."""
    side = round(len(picture) * MOVING**0.5)
    square = (slice((len(picture) - side) // 2, (len(picture) + side) // 2),) * 2
    frames = np.stack([picture] * FRAMES)
    for number, frame in enumerate(frames[1:], start=1):
        frame[square] = np.asarray(Image.fromarray(picture).rotate(number * 11, Image.Resampling.BICUBIC))[square]
    return frames


def measure_animation(setup: Setup) -> None:
    """30 frames at 4×, in which a tenth of the picture moves, as a multiple of one frame."""
    for name, picture in (("a drawing", setup.drawings[0]), ("a photo", setup.photo)):
        frames = spinning(setup.filled(picture))
        one = setup.seconds(scale, frames[0], FACTOR)
        report(name, setup.seconds(_scale_frames, frames) / one, "×", 8)


def _scale_frames(frames: Array) -> Array:
    animation = Animation(frames[0], Metadata(), frames=frames, durations=(40,) * len(frames))
    return drain(animation_steps(animation, View.scaled(animation.size, FACTOR), DEFAULT, {})).frames
