"""`erdlite denoise` and `erdlite sharpen`: edge inference at the image's own size."""

from functools import partial

from erdlite.api.sizing import Sizing
from erdlite.cli.arguments import Arguments, Commands, add_command, add_limits
from erdlite.cli.images import add_images, run_images
from erdlite.cli.options import add_options, chosen_options
from erdlite.cli.plan import Naming
from erdlite.methods.declare import Method
from erdlite.methods.rasters import DENOISE, SHARPEN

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
        add_images(parser)
        add_options(parser, method)
        add_limits(parser)


def _restore(method: Method, tag: str, arguments: Arguments) -> int:
    return run_images(arguments, Naming(tag), method, chosen_options(arguments, method), Sizing(1))
