"""How a picture's pixels were made from the scene, and how to undo that.

The solver knows one kind of pixel: the plain mean over its square. For any other, `Degradation.residual` works out what
it would have made of the mesh, and adds only the difference from the input to the mesh's plain means.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import separable
from erdlite.fit.capture.kernel import spread, tabulate
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.pixels import LUMA, has_alpha

#: What halving the colour's resolution and restoring it does on average, as JPEG and WebP do.
CHROMA_BLUR = (1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16)
CHROMA_WEIGHT = 0.7  #: colour is stored more coarsely too, so its residual is smoothed and counts for less


@dataclass(frozen=True)
class Degradation:
    kernel: str = "box"
    blurs_colour: bool = False  #: whether colour has half the resolution of brightness
    noise: float = 0.0  #: in levels, beside strong edges
    jagged: bool = False  #: whether each pixel is the scene at its centre alone

    @property
    def description(self) -> str:
        if self.jagged:
            return "The edges are staircases, so each pixel is taken as a single point of the picture."
        parts = ["plain means over their squares" if self.kernel == "box" else f"made with a {self.kernel} kernel"]
        parts += ["with colour at half resolution"] * self.blurs_colour
        parts += [f"with noise of about {self.noise:.1f} levels"] * (self.noise >= 0.05)
        return f"Judging by the strongest edges, the pixels are {', '.join(parts)}."

    @property
    def margin(self) -> int:
        """How far beyond its core a tile must look, in pixels."""
        return 8

    @property
    def blurs(self) -> bool:
        return self.kernel != "box" and not self.rings

    @property
    def rings(self) -> bool:
        """Whether the kernel leaves ripples beside an edge."""
        return bool(tabulate(self.kernel).min() < 0)

    def residual(self, picture: Picture, means: PixelMeans) -> Floats:
        """The input less what this degradation makes of a mesh, as (channels, pixels)."""
        height, width, channels = picture.shape
        planes = means.planes
        if self.kernel != "box":
            planes = np.clip(planes + spread(means, self.kernel, width, height), 0, 255)
        if not self.blurs_colour:
            return np.subtract(picture.reshape(-1, channels).T, planes, order="C", dtype=np.float32)
        seen = planes.T.reshape(picture.shape).astype(np.float32)
        colour = chroma(seen)
        residual = picture - np.clip(seen - colour + separable(colour, CHROMA_BLUR, CHROMA_BLUR), 0, 255)
        colour, taps = chroma(residual), (0.2, 0.6, 0.2)
        residual += CHROMA_WEIGHT * separable(colour, taps, taps) - colour
        return np.ascontiguousarray(residual.reshape(-1, channels).T)


def brightness(samples: Floats) -> Floats:
    """Luma, or the grey channel, of samples whose last axis is the channel."""
    return samples[..., :3] @ LUMA.astype(np.float32) if samples.shape[-1] >= 3 else samples[..., 0]


def chroma(samples: Floats) -> Floats:
    """What is left of each colour channel when brightness is taken away."""
    colour = samples - brightness(samples)[..., None]
    if has_alpha(samples):
        colour[..., -1] = 0
    return colour
