"""`erdlite scale`."""

from functools import partial

from erdlite.api.scaling import scale_raster
from erdlite.api.sizing import Sizing
from erdlite.cli.arguments import Arguments, Commands, add_command, add_limits, add_size, chosen_size, size_tag
from erdlite.cli.batch import add_batch, run_batch
from erdlite.cli.options import add_method, chosen_method, chosen_options, with_processes
from erdlite.files.raster import Raster
from erdlite.methods import find_method
from erdlite.steps import Steps

EXAMPLES = """
    erdlite scale logo.png                          write logo-4x.png
    erdlite scale logo.png --width 2000 -o big.webp
    erdlite scale photos -k 2 -o large --jobs 4     every image in a folder
    erdlite scale logo.png -m mis --steps steps     with a picture of each step
    erdlite scale - -k 2 < in.jpg > out.png
    erdlite scale -m mis --help                     the options of another method
"""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "scale", _scale, "enlarge images", EXAMPLES)
    add_batch(parser)
    add_method(parser)
    add_size(parser, default=4)
    add_limits(parser)


def _scale(arguments: Arguments) -> int:
    method, sizing = chosen_method(arguments), chosen_size(arguments)
    options = chosen_options(arguments, method)
    return run_batch(arguments, partial(_work, method.name, options, sizing), sizing, size_tag(sizing))


def _work(
    method: str, options: dict[str, object], sizing: Sizing, raster: Raster, processes: int | None
) -> Steps[Raster]:
    return scale_raster(raster, sizing, method, with_processes(find_method(method), options, processes))
