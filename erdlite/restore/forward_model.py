"""How a picture's pixels were made from the scene, as the solver needs to know it."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats
from erdlite.pixels import LUMA
from erdlite.restore.denoising import Misfit
from erdlite.restore.kernel import tabulate


@dataclass(frozen=True)
class ForwardModel:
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


def brightness(samples: Floats) -> Floats:
    """Luma, or the grey channel, of samples whose last axis is the channel."""
    return samples[..., :3] @ LUMA.astype(np.float32) if samples.shape[-1] >= 3 else samples[..., 0]
