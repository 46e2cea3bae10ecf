"""`erdlite denoise` and `erdlite sharpen`: edge inference at the image's own size."""

from functools import partial

from erdlite.api.sizing import Sizing
from erdlite.cli.arguments import Arguments, Commands, add_command, add_limits
from erdlite.cli.batch import add_batch, run_batch
from erdlite.cli.options import add_options, chosen_options
from erdlite.files.raster import Raster
from erdlite.methods.declare import Method
from erdlite.methods.rasters import DENOISE, SHARPEN
from erdlite.pipeline import render_steps
from erdlite.pixels import to_picture
from erdlite.steps import Steps, within
from erdlite.view import View

DENOISE_EXAMPLES = """
    erdlite denoise photo.jpg                 write photo-denoised.png
    erdlite denoise photo.jpg --noise 0.5     keep half of the noise, and of the finest detail
"""
SHARPEN_EXAMPLES = """
    erdlite sharpen photo.jpg                 write photo-sharpened.png
    erdlite sharpen scans --sharpness 2 -o crisp
"""


def add_commands(commands: Commands) -> None:
    for method, tag, summary, examples in (
        (DENOISE, "denoised", "remove noise without blurring edges", DENOISE_EXAMPLES),
        (SHARPEN, "sharpened", "steepen edges without strengthening noise", SHARPEN_EXAMPLES),
    ):
        parser = add_command(commands, method.name, partial(_restore, method, tag), summary, examples)
        add_batch(parser)
        add_options(parser, method)
        add_limits(parser)


def _restore(method: Method, tag: str, arguments: Arguments) -> int:
    return run_batch(arguments, partial(_work, method, chosen_options(arguments, method)), Sizing(1), tag)


def _work(method: Method, options: dict[str, object], raster: Raster, _processes: int | None) -> Steps[Raster]:
    slow, quick = method.settle(options)
    picture, pixel_format = to_picture(raster.pixels)
    model = method.finish((yield from within(0, 0.7, method.start(picture, slow, raster.metadata.provenance))), **quick)
    pixels = yield from within(0.7, 1, render_steps(model, View.scaled(model.size, 1), pixel_format))
    return Raster(pixels, raster.metadata)
