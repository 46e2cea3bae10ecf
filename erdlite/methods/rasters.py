"""The methods that use no mesh."""

from erdlite.arrays import Picture
from erdlite.deferred import Deferred
from erdlite.methods.declare import Method, Option
from erdlite.raster import ccem
from erdlite.render.resample import Kernel, Resampled
from erdlite.steps import Step, Steps

_TORONTO = "Toronto, Ventura and Morse, Edge Inference for Image Interpolation"


def _sharpness(default: float) -> Option:
    text = "How many times as steep as they were learnt the edges are drawn; under 1 softens them."
    return Option("sharpness", "float", default, text, low=0, high=10, stage="finish")


def _noise(default: float) -> Option:
    text = "How much is put back of the fine detail that is no edge: none (0) to all (1)."
    return Option("noise", "float", default, text, low=0, high=1, stage="finish")


def _classic(kernel: Kernel, title: str, source: str, summary: str) -> Method:
    """A kernel has nothing to prepare: all of its work is in the drawing."""

    def prepare(picture: Picture) -> Steps[Resampled]:
        yield Step(title, 1.0)
        return Resampled(picture, kernel)

    return Method(kernel, title, source, summary, prepare)


METHODS: tuple[Method, ...] = (
    Method(
        "edge-inference",
        "Edge inference",
        _TORONTO,
        "Fits a soft edge to every 3×3 block with a tiny neural network, and blends the edges.",
        Deferred("erdlite.raster.edge_inference", "infer_edges"),
        Deferred("erdlite.raster.edge_inference", "tune"),
        (_sharpness(1.0), _noise(1.0)),
    ),
    Method(
        "ccem",
        "CCEM",
        "Zhang, Zhang, Li and Cheng, Cubic Surface Fitting to Image with Edges as Constraints",
        "Blends quadratic patches that follow the edges and whose means are the pixels.",
        ccem.fit_surface,
        options=(
            Option(
                "balance",
                "float",
                ccem.BALANCE,
                "The paper's λ: how much a pixel's own bends count against those of its neighbours.",
                low=0,
                high=100,
                advanced=True,
            ),
        ),
    ),
    Method(
        "canny-sobel",
        "Canny-Sobel",
        "Chen and Shi, An Edge Based Adaptive Interpolation Algorithm for Image Scaling",
        "Doubles bilinearly, but along the diagonal edges that Canny and Sobel find.",
        Deferred("erdlite.raster.canny_sobel", "find_edges"),
        Deferred("erdlite.raster.canny_sobel", "enlarge"),
        (Option("zigzag", "bool", True, "Suppress zig-zags by smoothing the pixels beside edges.", stage="finish"),),
    ),
    Method(
        "nedi",
        "NEDI",
        "Li and Orchard, New Edge-Directed Interpolation",
        "Doubles with weights learnt from the pixels nearby, so that they follow edges at any angle.",
        Deferred("erdlite.raster.nedi", "nedi"),
    ),
    Method(
        "dcci",
        "DCCI",
        "Zhou, Shen and Dong, Image Zooming Using Directional Cubic Convolution Interpolation",
        "Doubles with cubics along the direction in which the image changes least.",
        Deferred("erdlite.raster.dcci", "dcci"),
    ),
    Method(
        "srcnn",
        "SRCNN",
        "Dong, Loy, He and Tang, Learning a Deep Convolutional Network for Image Super-Resolution",
        "Sharpens a bicubic enlargement with a small neural network, trained for 2×, 3× and 4×.",
        Deferred("erdlite.raster.srcnn.enlarging", "srcnn"),
    ),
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

#: Edge inference's other uses. They are not scalers: their models are drawn at the source's size.
DENOISE = Method(
    "denoise",
    "Denoise",
    _TORONTO,
    "Keeps the soft edge that fits each 3×3 block, and drops the rest as noise.",
    Deferred("erdlite.raster.edge_inference", "infer_edges"),
    Deferred("erdlite.raster.edge_inference", "denoise"),
    (_noise(0.0),),
)
SHARPEN = Method(
    "sharpen",
    "Sharpen",
    _TORONTO,
    "Redraws the edges steeper, without making the noise stronger.",
    Deferred("erdlite.raster.edge_inference", "infer_edges"),
    Deferred("erdlite.raster.edge_inference", "sharpen"),
    (_sharpness(4.0), _noise(1.0)),
)
RESTORERS = (DENOISE, SHARPEN)
