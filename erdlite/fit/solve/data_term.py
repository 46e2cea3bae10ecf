"""The data term: how far the pixels that a mesh would have given are from those of the file.

The solver knows one kind of pixel: the plain mean over its square. For any other, `data_term` works out what the
forward model would have made of the mesh, and returns the difference from the input, to be added to the plain means.
"""

import numpy as np

from erdlite.arrays import Floats, Picture, sum_by
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.kernel import FINE, REACH, tabulate

#: Of point samples: the weights of the residual as a mean, which pulls from afar, and as a point, which is exact.
AS_MEAN, AS_POINT = 0.03, 0.6


def data_term(forward: ForwardModel, picture: Picture, means: PixelMeans) -> Floats:
    """The input less what the forward model makes of a mesh, as (channels, pixels)."""
    height, width, channels = picture.shape
    planes = means.planes
    if forward.kernel != "box":
        planes = np.clip(planes + spread(means, forward.kernel, width, height), 0, 255).astype(np.float32)
    residual: Floats = np.subtract(picture.reshape(-1, channels).T, planes, order="C", dtype=np.float32)
    if forward.jagged:
        points = means.planes + spread(means, "point", width, height)
        residual = (AS_MEAN * residual + AS_POINT * (picture.reshape(-1, channels).T - points)).astype(np.float32)
    if forward.misfit:
        residual[:] = forward.misfit(planes.reshape(-1, height, width)).reshape(channels, -1)
    return residual


def spread(means: PixelMeans, kernel: str, width: int, height: int) -> Floats:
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
