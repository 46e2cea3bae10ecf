"""How a picture's pixels were made from the scene, and how to undo that.

The solver knows one kind of pixel: the plain mean over its square. For any other, `Camera.residual` works out what the
camera would have made of the mesh, and adds only the difference from the input to the mesh's plain means.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from erdlite.arrays import Floats, Picture, sum_by
from erdlite.edges.filters import separable
from erdlite.fit.means import Means
from erdlite.pixels import LUMA, has_alpha
from erdlite.render.resample import cubic, lanczos, triangle

REACH = 3  #: no kernel reaches further, in pixels
FINE = 64  #: kernels are tabulated at so many places a pixel
#: What halving the colour's resolution and restoring it does on average, as JPEG and WebP do.
CHROMA_BLUR = (1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16)
CHROMA_WEIGHT = 0.7  #: colour is stored more coarsely too, so its residual is smoothed and counts for less


def _bell(sigma: float, distance: Floats) -> Floats:
    return np.exp(-0.5 * (distance / sigma) ** 2)


KERNELS: dict[str, Callable[[Floats], Floats]] = {
    "box": lambda distance: 1.0 * (np.abs(distance) < 0.5),
    "Lanczos": lanczos,
    "bicubic": cubic,
    "bilinear": triangle,
    **{f"Gaussian {sigma}": partial(_bell, sigma) for sigma in (0.45, 0.5, 0.55, 0.6, 0.66, 0.72, 0.79, 0.86, 0.95)},
}


@dataclass(frozen=True)
class Camera:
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
    def blurs(self) -> bool:
        return self.kernel != "box" and not self.rings

    @property
    def rings(self) -> bool:
        """Whether the kernel leaves ripples beside an edge."""
        return bool(tabulate(self.kernel).min() < 0)

    def residual(self, picture: Picture, means: Means) -> Floats:
        """The input less what this camera makes of a mesh, as (channels, pixels)."""
        height, width, channels = picture.shape
        planes = means.planes
        if self.kernel != "box":
            planes = np.clip(planes + _spread(means, self.kernel, width, height), 0, 255)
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


@cache
def tabulate(kernel: str) -> Floats:
    """The kernel's share of each of `FINE` slices of the pixels from -`REACH` to `REACH`."""
    weights = KERNELS[kernel]((np.arange((2 * REACH + 1) * FINE) + 0.5) / FINE - REACH - 0.5)
    return weights / float(weights.sum())


def _spread(means: Means, kernel: str, width: int, height: int) -> Floats:
    """What the kernel gives each pixel beyond its plain mean, as (channels, pixels).

    Where the surface is smooth the two agree, so this is a sum over the pieces of the tears. With k the kernel,
    b the box, a = (k + b) / 2 and e = ∫(k - b), a piece adds its jump times e(x) a(y) nx + a(x) e(y) ny.
    """
    excess = tabulate(kernel) - tabulate("box")
    edge = (np.cumsum(excess) - excess / 2).reshape(-1, FINE).T.astype(np.float32)
    average = ((tabulate(kernel) + tabulate("box")) * FINE / 2).reshape(-1, FINE).T.astype(np.float32)
    # Two Gauss points on each piece.
    places = means.middles[:, None] + means.spans[:, None] * np.array([-0.2887, 0.2887])
    x, y = (np.clip((0.5 - part) * FINE, 0, FINE - 1).astype(np.intp) for part in (places.real, places.imag))
    normals = (0.5j * means.spans).astype(np.complex64)[:, None, None]
    across = np.concatenate([edge[x] * normals.real, average[x]], axis=1)
    down = np.concatenate([average[y], edge[y] * normals.imag], axis=1)
    weights = down.transpose(0, 2, 1) @ across
    rows, columns = np.divmod(means.pieces.pixel, width)
    stride, window = width + 2 * REACH, np.arange(2 * REACH + 1)
    pixels = ((rows * stride + columns)[:, None, None] + (window[:, None] * stride + window)).ravel()
    count = stride * (height + 2 * REACH)
    planes = np.stack([sum_by(pixels, (weights * jump[:, None, None]).ravel(), count) for jump in means.jumps])
    return planes.reshape(len(planes), -1, stride)[:, REACH:-REACH, REACH:-REACH].reshape(len(planes), -1)
