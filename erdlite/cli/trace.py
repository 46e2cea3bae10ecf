"""`erdlite trace`."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from erdlite.api.tracing import EXTENSIONS, OPTIONS, encode, settle, summarise, trace_raster
from erdlite.cli.arguments import Arguments, Commands, add_command, add_limits, as_usage
from erdlite.cli.batch import Output, add_batch, run_batch
from erdlite.cli.options import add_options, chosen_options
from erdlite.cli.plan import Naming
from erdlite.files.images.raster import Raster
from erdlite.files.images.read import read_image
from erdlite.methods.declare import Method
from erdlite.steps import Steps

EXAMPLES = """
    erdlite trace logo.png                          write logo.svg
    erdlite trace logo.jpg --colours 3 -o logo.pdf
    erdlite trace logo.jpg --palette navy,f2c230 --no-background
    erdlite trace logo.jpg --inks 2 --no-background --trim --width 200mm -o cut.dxf
    erdlite trace signature.jpg --content ink --no-background
    erdlite trace sketch.png --centreline           for a plotter
    erdlite trace sprite.png --pixels
    erdlite trace icons -r -o drawings --skip-existing
    erdlite trace - < logo.png > logo.svg
"""
NAMING = Naming(tag="", extensions=EXTENSIONS)
#: Tracing is no method of enlarging, but its options become flags in the same way.
FLAGS = Method("trace", "Trace", "", "", trace_raster, options=OPTIONS)


@dataclass(frozen=True, eq=False)
class _Titled(Raster):
    title: str = ""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "trace", _trace, "turn images into vector drawings, as SVG, PDF or DXF", EXAMPLES)
    add_batch(parser, NAMING)
    add_options(parser, FLAGS)
    add_limits(parser)


def _trace(arguments: Arguments) -> int:
    options = chosen_options(arguments, FLAGS)
    with as_usage():
        settle(options)
    return run_batch(arguments, NAMING, partial(_convert, options), partial(_read, arguments.first_frame))


def _read(first_frame: bool, source: Path | bytes, _extension: str) -> Raster:
    raster = read_image(source, mention_frames=not first_frame)
    return _Titled(raster.pixels, raster.metadata, source.stem if isinstance(source, Path) else "")


def _convert(options: dict[str, Any], raster: Raster, extension: str, processes: int | None) -> Steps[Output]:
    assert isinstance(raster, _Titled)
    drawing = yield from trace_raster(raster, settle(options, extension), raster.title, processes or 1)
    content = encode(drawing, extension)
    size = ", {:.1f}×{:.1f} mm".format(*drawing.millimetres) if drawing.millimetres else ""
    return Output(summarise(drawing) + size, lambda file: file.write(content))
