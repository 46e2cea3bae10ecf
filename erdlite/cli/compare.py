"""`erdlite compare`."""

import json
import math

import numpy as np

from erdlite import metrics
from erdlite.arrays import Array
from erdlite.cli.arguments import Arguments, Commands, UsageError, add_command, add_limits
from erdlite.cli.console import STANDARD, check_output, open_output, quiet_decoders, take_input
from erdlite.cli.plan import format_for
from erdlite.files.images.raster import Raster
from erdlite.files.images.read import read_image
from erdlite.files.images.write import save_image
from erdlite.pixels import PEAKS, PixelFormat, has_alpha, to_picture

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
    erdlite compare truth.png result.png --error-image error.png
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
    text = "also write the inverted absolute difference: white where the images agree, and dark where they do not"
    parser.add_argument("--error-image", metavar="FILE", help=text)
    parser.add_argument("-f", "--force", action="store_true", help="replace that file if it exists")
    add_limits(parser)


def _compare(arguments: Arguments) -> None:
    if arguments.truth == arguments.result == STANDARD:
        raise UsageError("only one of the images can come from standard input")
    if arguments.error_image == STANDARD:
        raise UsageError("--error-image needs a file, since the scores go to standard output")
    if arguments.error_image:
        image_format = format_for(arguments.error_image, None)
        check_output(arguments.error_image, arguments.force)
    with quiet_decoders():
        truth, result = _alike(*(read_image(take_input(name)).pixels for name in (arguments.truth, arguments.result)))
    names = [arguments.measure.removeprefix("m")] if arguments.measure else list(MEASURES)
    scores = {name: MEASURES[name][0](truth, result) for name in names}
    if arguments.error_image:
        with open_output(arguments.error_image, arguments.force) as file:
            save_image(file, Raster(error_image(truth, result)), image_format)
    if arguments.json:
        print(json.dumps({name: score if math.isfinite(score) else None for name, score in scores.items()}))
    elif arguments.measure:
        print(f"{scores[names[0]]:.6f}")
    else:
        for name, (_, title, layout) in MEASURES.items():
            print(f"{title:<12}{layout.format(scores[name])}")


def error_image(truth: Array, result: Array) -> Array:
    """White less the absolute difference (Mostafavian's thesis, 2.8). An error of alpha darkens all colours."""
    errors = np.abs(to_picture(truth)[0] - to_picture(result)[0])
    if has_alpha(errors):
        errors = np.maximum(errors[..., :-1], errors[..., -1:])
    dtype = "uint8" if truth.dtype == result.dtype == np.uint8 else "uint16"
    return PixelFormat(dtype, errors.shape[2], flat=errors.shape[2] == 1).restore(255 - errors)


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
