"""How a picture's pixels were made from the scene, as the solver needs to know it.

The solver knows one kind of pixel: the plain mean over its square. For any other, `Degradation.residual` works out what
it would have made of the mesh, and adds only the difference from the input to the mesh's plain means.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.fit.capture.denoising import Misfit
from erdlite.fit.capture.kernel import spread, tabulate
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.pixels import LUMA

#: Of point samples: the weights of the residual as a mean, which pulls from afar, and as a point, which is exact.
AS_MEAN, AS_POINT = 0.15, 0.4


@dataclass(frozen=True)
class Degradation:
    kernel: str = "box"
    noise: float = 0.0  #: in levels, beside strong edges
    jagged: bool = False  #: whether each pixel is the scene at its centre alone
    photo: bool = False  #: whether it is known to be a photo, though restoring may have left it smooth
    misfit: Misfit | None = None  #: the file's own data term, if the picture was restored from it
    scatter: float = 0.0  #: in levels: what that leaves over, even of the true scene

    @property
    def blurs(self) -> bool:
        return self.kernel not in ("box", "point") and not self.rings

    @property
    def rings(self) -> bool:
        """Whether the kernel leaves ripples beside an edge."""
        return bool(tabulate(self.kernel).min() < 0)

    def residual(self, picture: Picture, means: PixelMeans) -> Floats:
        """The input less what this degradation makes of a mesh, as (channels, pixels)."""
        height, width, channels = picture.shape
        planes = means.planes
        if self.kernel != "box":
            planes = np.clip(planes + spread(means, self.kernel, width, height), 0, 255).astype(np.float32)
        residual: Floats = np.subtract(picture.reshape(-1, channels).T, planes, order="C", dtype=np.float32)
        if self.jagged:
            points = means.planes + spread(means, "point", width, height)
            residual = (AS_MEAN * residual + AS_POINT * (picture.reshape(-1, channels).T - points)).astype(np.float32)
        if self.misfit:
            residual[:] = self.misfit(planes.reshape(-1, height, width)).reshape(channels, -1)
        return residual


def brightness(samples: Floats) -> Floats:
    """Luma, or the grey channel, of samples whose last axis is the channel."""
    return samples[..., :3] @ LUMA.astype(np.float32) if samples.shape[-1] >= 3 else samples[..., 0]
