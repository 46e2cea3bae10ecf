"""The method: enlarge by bicubic, and add the network's correction to the luma and to the alpha."""

import math
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.pixels import LUMA, has_alpha
from erdlite.raster.srcnn.network import Network, forward
from erdlite.raster.srcnn.shipped import FACTORS, load_network
from erdlite.raster.windows import cut, paint_function, paint_through, preview
from erdlite.render.resample import resample
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View

BLOCK_SIDE = 96  #: output pixels; a resource limit. The layers take about 1 kB for each pixel of a block.
FLAT_RANGE = 1e-3  #: levels. A block that varies less than this is flat but for rounding, and needs no correction.
SHOWN_FACTOR = 2  #: the steps show this factor, which is the quickest to compute


@dataclass(frozen=True, eq=False)
class Learned:
    """A picture that is enlarged on demand, only where a view looks."""

    picture: Picture

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    def paint(self, view: View) -> Picture:
        """A network works only at the factor that it was trained for. Any other view is resampled from the next
        trained factor up, or from the largest."""
        factor = min(math.ceil(max(view.factors) - 1e-9), FACTORS[-1])
        if factor < FACTORS[0]:
            return resample(self.picture, view)
        grid = View.scaled(self.size, factor).matrix
        if np.array_equal(view.matrix, grid):
            return paint_function(self._paint_trained, self.size, view)
        return paint_through(self._paint_trained, grid, self.size, view, "bicubic")

    def _paint_trained(self, window: View) -> Picture:
        network = load_network(round(window.factors[0]))
        return apply_network(network, enlarge_with_margin(self.picture, window, network.margin))


def enlarge_with_margin(picture: Picture, window: View, margin: int) -> Picture:
    """The bicubic enlargement of an upright window, and of a margin round it. Beyond the frame, its pixels repeat."""
    wider = window.crop(-margin, -margin, window.width + 2 * margin, window.height + 2 * margin)
    (left, right), (top, bottom) = ((math.floor(axis[0]) - 2, math.ceil(axis[-1]) + 2) for axis in wider.source_axes())
    return resample(cut(picture, left, top, right - left + 1, bottom - top + 1), wider.from_corner(left, top))


def apply_network(network: Network, enlarged: Picture) -> Picture:
    """Correct a bicubic enlargement. The result is smaller by the network's margin on each side.

    As in the paper, only the luma is corrected: each of red, green and blue gets the same amount. Alpha has its own
    correction. The chroma is multiplied by alpha, so it must follow that one, or soft edges would change colour.
    """
    margin = network.margin
    result = enlarged[margin:-margin, margin:-margin].copy()
    colours = slice(-1) if has_alpha(enlarged) else slice(None)
    chroma = result[..., colours] - _luma(result[..., colours])
    result[..., colours] += _correction(network, _luma(enlarged[..., colours]))
    if has_alpha(enlarged):
        alpha, change = result[..., -1:], _correction(network, enlarged[..., -1:])
        result[..., colours] += change * np.clip(chroma * alpha / (alpha**2 + FLAT_RANGE), -1, 1)  # chroma / alpha
        alpha += change
    return result


def _luma(colours: Picture) -> Picture:
    return colours if colours.shape[2] == 1 else (colours * LUMA.astype(np.float32)).sum(axis=2, keepdims=True)


def _correction(network: Network, channel: Picture) -> Floats:
    """The network's output for a (height, width, 1) channel, a block at a time, so that memory stays bounded."""
    lost = 2 * network.margin
    correction = np.zeros((channel.shape[0] - lost, channel.shape[1] - lost, 1), np.float32)
    for top in range(0, correction.shape[0], BLOCK_SIDE):
        for left in range(0, correction.shape[1], BLOCK_SIDE):
            block = channel[None, top : top + BLOCK_SIDE + lost, left : left + BLOCK_SIDE + lost, 0]
            if np.ptp(block) > FLAT_RANGE:
                correction[top : top + BLOCK_SIDE, left : left + BLOCK_SIDE, 0] = forward(network, block).correction[0]
    return correction


def srcnn(picture: Picture) -> Steps[Learned]:
    """There is nothing to prepare: all of the work is in the drawing."""
    model = Learned(picture)
    view = preview(model.size, SHOWN_FACTOR)

    def bicubic() -> Layers:
        return Layers(image=resample(picture, view))

    def correction() -> Layers:
        change = np.abs(model.paint(view) - resample(picture, view)).max(axis=2)
        width, height = model.size
        return Layers(error=change.reshape(height, -1, width, view.width // width).max(axis=(1, 3)))

    yield Step("Bicubic", 0.8, "The picture is first enlarged as image editors do it, which blurs its edges.", bicubic)
    yield Step(
        "Correction", 0.9, "A neural network, trained on other pictures, guesses what that blur took away.", correction
    )
    yield Step("Corrected", 1.0, "That guess is added to the blurred picture.", lambda: Layers(model.paint(view)))
    return model
