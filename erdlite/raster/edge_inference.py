"""Edge inference: a cubic B-spline that blends, in place of pixels, the edges inferred round them.

From Toronto, Ventura and Morse, "Edge Inference for Image Interpolation". Equation numbers are the paper's.
"""

from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.raster.networks import INPUTS, Networks, descend, sigmoid, solve_levels
from erdlite.raster.windows import from_planes, paint_function, preview
from erdlite.render.resample import Resampled, resample
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View

BATCH = 8192  #: networks that train together
YCBCR = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]])


@dataclass(frozen=True, eq=False)
class InferredEdges:
    """A picture with a trained network on every pixel."""

    picture: Picture
    networks: Networks  #: (..., height, width), giving the picture's own channels in 0-255
    sharpness: float = 1.0  #: how many times as steep as it was learnt each edge is drawn
    noise: float = 1.0  #: how much is put back of what the networks failed to learn

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    def paint(self, view: View) -> Picture:
        return paint_function(self._blend, self.size, view)

    def _blend(self, view: View) -> Picture:
        """Equation 6: the 16 networks nearest to a point each guess its value, and a B-spline weighs the guesses."""
        x, y = view.source_axes()
        columns, dx, across = _spline_taps(x, self.size[0])
        rows, dy, down = _spline_taps(y, self.size[1])
        window = slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)
        near = _pick(self.networks, *window)
        noise = self.picture[window].transpose(2, 0, 1) - near(0, 0, self.sharpness)
        near = Networks(self.sharpness * near.lines, near.heights, near.levels + self.noise * noise)
        total = np.zeros((len(noise), view.height, view.width), np.float32)
        for column, u, weight_x in zip(columns - columns.min(), dx, across, strict=True):
            (w1, w2, w3), heights, levels = (each.take(column, axis=2) for each in vars(near).values())
            start, heights, levels = w1 * u + w3, heights * weight_x, levels * weight_x
            for row, v, weight_y in zip(rows - rows.min(), dy[..., None], down[..., None], strict=True):
                total += (sigmoid(start[row] + w2[row] * v) * heights[:, row] + levels[:, row]) * weight_y
        return from_planes(total)


@dataclass(frozen=True, eq=False)
class Sharpened:
    """The steepened edges, plus a share of what the edges as they were learnt leave out of the picture."""

    edges: InferredEdges
    sharpness: float
    noise: float

    @property
    def size(self) -> tuple[int, int]:
        return self.edges.size

    def paint(self, view: View) -> Picture:
        # Equation 5 measures the noise after steepening, which at the source's own pixels undoes the steepening.
        steep, learnt = (tune(self.edges, sharpness=each, noise=0).paint(view) for each in (self.sharpness, 1))
        return steep + self.noise * (resample(self.edges.picture, view) - learnt)


def infer_edges(picture: Picture) -> Steps[InferredEdges]:
    """Train a network on the 3×3 block round every pixel."""
    height, width, channels = picture.shape
    count = height * width
    lines, heights, levels = (np.empty((rows, count), np.float32) for rows in (3, channels, channels))
    # Colour is learnt as YCbCr, where brightness gives a network one strong feature to follow.
    basis = np.eye(channels)
    if channels >= 3:
        basis[:3, :3] = YCBCR
    forth, back = (basis / 127.5).astype(np.float32), (np.linalg.inv(basis) * 127.5).astype(np.float32)
    for start in range(0, count, BATCH):
        batch = slice(start, min(start + BATCH, count))
        blocks, present = _blocks(picture, np.arange(batch.start, batch.stop))
        # Samples are measured from the block's own pixel, which keeps a flat block exactly flat.
        middle = blocks[:, 4]
        samples = np.einsum("dc,csn->dsn", forth, blocks - middle[:, None])
        for epoch, weights in enumerate(descend(samples, present)):  # noqa: B007 - the last weights are the result
            if epoch % 40 == 0:
                yield Step("Training", 0.97 * start / count)
        trained = solve_levels(weights, samples, present)
        lines[:, batch] = trained.lines
        heights[:, batch] = np.einsum("cd,dn->cn", back, trained.heights)
        levels[:, batch] = np.einsum("cd,dn->cn", back, trained.levels) + middle
    edges = InferredEdges(picture, Networks(*(each.reshape(-1, height, width) for each in (lines, heights, levels))))
    yield from _show(edges)
    return edges


def tune(edges: InferredEdges, *, sharpness: float = 1.0, noise: float = 1.0) -> InferredEdges:
    """Set the two controls, which need no new training."""
    return replace(edges, sharpness=sharpness, noise=noise)


def denoise(edges: InferredEdges, *, noise: float = 0.0) -> Resampled:
    """Section IV.A: each pixel becomes its own network's estimate, plus a share of what that left out."""
    estimate = from_planes(edges.networks(0, 0))
    return Resampled(noise * edges.picture + (1 - noise) * estimate, "bicubic")


def sharpen(edges: InferredEdges, *, sharpness: float = 4.0, noise: float = 1.0) -> Sharpened:
    """Section IV.B: steeper edges, to be drawn at the source's size. With no noise it is equation 3 alone."""
    return Sharpened(edges, sharpness, noise)


def b_spline(distance: Floats) -> Floats:
    """The cubic B-spline: a smooth bump, four pixels wide."""
    d = np.minimum(np.abs(distance), 2)
    bump: Floats = np.where(d < 1, 3 * d**3 - 6 * d**2 + 4, (2 - d) ** 3)
    return bump / 6


def _spline_taps(positions: Floats, length: int) -> tuple[Ints, Floats, Floats]:
    """The four pixels nearest to each position along an axis, its offset from each, and their weights: all (4, n)."""
    positions = np.clip(positions, -0.5, length - 0.5)
    index = np.floor(positions).astype(np.intp) + np.arange(-1, 3)[:, None]
    offsets = (positions - index).astype(np.float32)
    weights = b_spline(offsets) * ((index >= 0) & (index < length))
    return np.clip(index, 0, length - 1), offsets, weights / weights.sum(axis=0)


def _blocks(picture: Picture, pixels: Ints) -> tuple[Floats, Mask]:
    """The blocks round some pixels, numbered row by row, as (channels, 9, n); and which of their samples exist."""
    height, width = picture.shape[:2]
    dx, dy = INPUTS.T[:2, :, None].astype(np.intp)
    x, y = pixels % width + dx, pixels // width + dy
    blocks = picture[np.clip(y, 0, height - 1), np.clip(x, 0, width - 1)]
    return np.ascontiguousarray(blocks.transpose(2, 0, 1)), (x >= 0) & (x < width) & (y >= 0) & (y < height)


def _pick(networks: Networks, rows: slice | Ints, columns: slice | Ints) -> Networks:
    return Networks(*(each[:, rows, columns] for each in vars(networks).values()))


def _show(edges: InferredEdges) -> Steps[None]:
    def unblended() -> Layers:
        x, y = preview(edges.size, 8).source_axes()
        columns, rows = np.rint(x).astype(np.intp), np.rint(y).astype(np.intp)[:, None]
        own = _pick(edges.networks, rows, columns)
        return Layers(image=from_planes(own((x - columns).astype(np.float32), (y[:, None] - rows).astype(np.float32))))

    def noise() -> Layers:
        return Layers(error=np.abs(edges.picture - from_planes(edges.networks(0, 0))).max(axis=2))

    def blended() -> Layers:
        return Layers(image=tune(edges, noise=0).paint(preview(edges.size, 4)))

    yield Step(
        "Inferred edges",
        0.98,
        "In each pixel, a tiny neural network draws the soft edge that best matches it and its eight neighbours.",
        unblended,
    )
    yield Step("Blended edges", 0.99, "The edges of neighbouring pixels are blended, which hides the seams.", blended)
    yield Step("Noise", 1.0, "This is the fine detail that those edges miss. The Noise option puts it back.", noise)
