"""`erdlite scale`."""

from erdlite.cli.arguments import (
    Arguments,
    Commands,
    add_command,
    add_limits,
    add_size,
    chosen_size,
    size_tag,
)
from erdlite.cli.images import add_images, run_images
from erdlite.cli.options import add_method, chosen_method, chosen_options
from erdlite.cli.plan import Naming

EXAMPLES = """
    erdlite scale logo.png                          write logo-4x.png
    erdlite scale logo.png --width 2000 -o big.webp
    erdlite scale logo.jpg --width 30cm --dpi 150 --no-background
    erdlite scale sprite.png --keep-palette         no new colours
    erdlite scale photos -k 2 -o large --jobs 4     every image in a folder
    erdlite scale pack -r -o pack-4x --name {stem} --format same --skip-existing
    erdlite scale spinner.gif -o big.gif            every frame
    erdlite scale bricks.tga --wrap --format same   a texture that repeats
    erdlite scale logo.png -m mis --steps steps     with a picture of each step
    erdlite scale - -k 2 < in.jpg > out.png
    erdlite scale -m mis --help                     the options of another method
"""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "scale", _scale, "enlarge images", EXAMPLES)
    add_images(parser)
    add_method(parser)
    add_size(parser, default=4)
    add_limits(parser)


def _scale(arguments: Arguments) -> int:
    method, sizing = chosen_method(arguments), chosen_size(arguments)
    options = chosen_options(arguments, method)
    return run_images(arguments, Naming(size_tag(sizing), sized=True), method, options, sizing)
