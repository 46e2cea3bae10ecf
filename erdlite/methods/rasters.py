"""The methods that use no mesh."""

from erdlite.arrays import Picture
from erdlite.methods.declare import Method
from erdlite.render.resample import Kernel, Resampled
from erdlite.steps import Step, Steps


def _classic(kernel: Kernel, title: str, source: str, summary: str) -> Method:
    """A kernel has nothing to prepare: all of its work is in the drawing."""

    def prepare(picture: Picture) -> Steps[Resampled]:
        yield Step(title, 1.0)
        return Resampled(picture, kernel)

    return Method(kernel, title, source, summary, prepare)


METHODS: tuple[Method, ...] = (
    _classic("nearest", "Nearest neighbour", "Classic", "Copies the nearest pixel, so pixels become blocks."),
    _classic("bilinear", "Bilinear", "Classic", "Blends the nearest 2×2 pixels in straight lines."),
    _classic(
        "bicubic",
        "Bicubic",
        "Keys, Cubic Convolution Interpolation for Digital Image Processing",
        "Blends the nearest 4×4 pixels along cubic curves: the usual choice of image editors.",
    ),
    _classic(
        "lanczos",
        "Lanczos",
        "Duchon, Lanczos Filtering in One and Two Dimensions",
        "Blends the nearest 6×6 pixels with a windowed sinc: the sharpest kernel, with some ringing.",
    ),
)
