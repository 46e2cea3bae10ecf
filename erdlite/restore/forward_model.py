"""How a picture's pixels were made from the scene, as the solver needs to know it."""

from dataclasses import dataclass

from erdlite.restore.denoising import Misfit
from erdlite.restore.kernel import tabulate


@dataclass(frozen=True)
class ForwardModel:
    kernel: str = "box"  #: one of `KERNELS`
    noise: float = 0.0  #: in levels, beside strong edges
    jagged: bool = False  #: whether each pixel is the scene at its centre alone
    photo: bool = False  #: whether the scene is a photo, whose texture no mesh explains
    misfit: Misfit | None = None  #: the file's own data term, if the picture was restored from it
    scatter: float = 0.0  #: in levels: what that leaves over, even of the true scene
    #: In pixel art, which pixels are colours that someone chose: "all", "most" if it may have smoothed parts, or
    #: "squares" if all are, and make up blocks that must stay square.
    cells: str = ""

    @property
    def is_noisy(self) -> bool:
        """Whether the pixels differ from the scene's by more than a kernel accounts for."""
        return self.noise > 0 or self.jagged

    @property
    def blurs(self) -> bool:
        return self.kernel not in ("box", "point") and not self.rings

    @property
    def rings(self) -> bool:
        """Whether the kernel leaves ripples beside an edge."""
        return bool(tabulate(self.kernel).min() < 0)
