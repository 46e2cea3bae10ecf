"""Finishing the frames of an animation after they have been scaled."""

from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Picture
from erdlite.files.images.raster import Animation
from erdlite.finishing import PLAIN, Finish, with_alpha
from erdlite.pixels import to_picture
from erdlite.render.resample import resample
from erdlite.steps import Step, Steps, drain
from erdlite.view import View


def finish_frames(source: Animation, scaled: Animation, finish: Finish, wrap: bool) -> Steps[Animation]:
    """Every frame loses the background of the first, so that nothing flickers."""
    if finish == PLAIN:
        return scaled
    background = finish.background_of(to_picture(source.pixels)[0])
    view, frames = View.resized(source.size, *scaled.size), []
    for small, large in zip(source.frames, scaled.frames, strict=True):
        picture, pixel_format = to_picture(small)
        drawn = _Drawn(source.size, to_picture(large, check_size=False)[0])
        model = drain(finish.apply(drawn, picture, background, wrap))
        frames.append((with_alpha(pixel_format) if background else pixel_format).restore(model.paint(view)))
        yield Step("Finishing", len(frames) / len(source.frames))
    return replace(scaled, pixels=frames[0], frames=np.stack(frames))


@dataclass(frozen=True, eq=False)
class _Drawn:
    """A scaled frame, standing in for the model that it was drawn from."""

    size: tuple[int, int]
    picture: Picture

    def paint(self, view: View) -> Picture:
        height, width, _ = self.picture.shape
        across, down = (round(side * factor) for side, factor in zip(self.size, view.factors, strict=True))
        same = View.resized((width, height), across, down).crop(view.left, view.top, view.width, view.height)
        return resample(self.picture, same, "bilinear")
