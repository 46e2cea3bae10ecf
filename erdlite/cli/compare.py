"""`erdlite compare`."""

import json
import math

import numpy as np

from erdlite import metrics
from erdlite.arrays import Array
from erdlite.cli.arguments import Arguments, Commands, UsageError, add_command, add_limits
from erdlite.cli.console import STANDARD, quiet_decoders, take_input
from erdlite.files.read import read_image
from erdlite.pixels import PEAKS

MEASURES = {
    "psnr": (metrics.psnr, "PSNR", "{:.2f} dB"),
    "ssim": (metrics.ssim, "SSIM", "{:.4f}"),
    "pee": (metrics.pee, "PEE", "{:.2f}%"),
    "edge-error": (metrics.edge_error, "Edge error", "{:.2f}%"),
}
EXAMPLES = """
    erdlite compare truth.png result.png           every measure
    erdlite compare truth.png result.png psnr      one bare number
    erdlite compare truth.png result.png --json
"""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "compare", _compare, "measure how close one image is to another", EXAMPLES)
    parser.add_argument("truth", metavar="TRUTH", help="the original image, or -")
    parser.add_argument("result", metavar="RESULT", help="an image of the same size, or -")
    text = f"one of {', '.join(MEASURES)}; mssim is another name for ssim"
    parser.add_argument(
        "measure", nargs="?", type=str.lower, choices=[*MEASURES, "mssim"], metavar="MEASURE", help=text
    )
    parser.add_argument("--json", action="store_true", help="print a JSON object, with null for infinity")
    add_limits(parser)


def _compare(arguments: Arguments) -> None:
    if arguments.truth == arguments.result == STANDARD:
        raise UsageError("only one of the images can come from standard input")
    with quiet_decoders():
        truth, result = _alike(*(read_image(take_input(name)).pixels for name in (arguments.truth, arguments.result)))
    names = [arguments.measure.removeprefix("m")] if arguments.measure else list(MEASURES)
    scores = {name: MEASURES[name][0](truth, result) for name in names}
    if arguments.json:
        print(json.dumps({name: score if math.isfinite(score) else None for name, score in scores.items()}))
    elif arguments.measure:
        print(f"{scores[names[0]]:.6f}")
    else:
        for name, (_, title, layout) in MEASURES.items():
            print(f"{title:<12}{layout.format(scores[name])}")


def _alike(*images: Array) -> list[Array]:
    """Give the images the same channels. Files of one picture often differ in that, as grey and RGB, say."""
    images = tuple(np.atleast_3d(image) for image in images)
    colours = 3 if any(image.shape[2] > 2 for image in images) else 1
    alphas = [
        image[..., -1:] if image.shape[2] in (2, 4) else np.full_like(image[..., :1], PEAKS[image.dtype.name])
        for image in images
    ]
    clear = any(alpha.min() < PEAKS[alpha.dtype.name] for alpha in alphas)
    return [
        np.dstack([image[..., :3] if image.shape[2] > 2 else image[..., [0] * colours], *[alpha] * clear])
        for image, alpha in zip(images, alphas, strict=True)
    ]
