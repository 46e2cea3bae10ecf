"""`erdlite render`."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from erdlite.api.meshes import SUPERSAMPLE, render_stored, view_of
from erdlite.api.sizing import sides_in_pixels
from erdlite.arrays import Floats
from erdlite.cli.arguments import (
    Arguments,
    Commands,
    UsageError,
    add_command,
    add_force,
    add_limits,
    add_size,
    as_usage,
    chosen_size,
    size_tag,
)
from erdlite.cli.console import announce, check_output, open_output, progress_bar, take_input
from erdlite.cli.images import add_encoding, check_encoding
from erdlite.cli.plan import beside, format_for
from erdlite.files.images.formats import WRITABLE
from erdlite.files.images.write import save_image
from erdlite.files.meshes.formats import MESH_FORMATS, read_mesh, save_mesh
from erdlite.steps import drain
from erdlite.view import View

EXAMPLES = """
    erdlite render logo.erd -k 8                            write logo-8x.png
    erdlite render logo.erd -k 4 --rotate 30 --transparent -o tilted.png
    erdlite render logo.erd -k 100 --region 4000,3000,800,600 -o corner.png
    erdlite render logo.erd --transform 4,1,0,4 -o leaning.png
    erdlite render logo.erd -o logo.pdf                     export it instead
"""
DRAWING = ("factor", "width", "height", "rotate", "transform", "region", "supersample", "quality")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "render", _render, "draw a mesh at any size or angle, or export it", EXAMPLES)
    parser.add_argument("input", metavar="MESH", help="an .erd or .model file, or - for standard input")
    parser.add_argument("-o", "--output", metavar="OUT", help="a file, a folder, or - (default: beside the input)")
    names = ", ".join(each.extensions[0] for each in WRITABLE)
    text = f"{names}, or to export: {', '.join(MESH_FORMATS)} (default: from the output's name, or png)"
    parser.add_argument("--format", metavar="EXT", help=text)
    add_encoding(parser)
    add_force(parser)
    add_size(parser, default=1)
    group = parser.add_argument_group("drawing")
    text = "average N×N samples a pixel (default: exact areas along the curves)"
    group.add_argument("-a", "--supersample", type=int, metavar="N", help=text)
    turning = group.add_mutually_exclusive_group()
    turning.add_argument("--rotate", type=float, metavar="DEGREES", help="turn clockwise, after scaling")
    text = "a 2×2 or 2×3 matrix, row by row, from source to output; --width and --height then size the canvas"
    turning.add_argument("--transform", type=numbers, metavar="A,B,C,D[,E,F]", help=text)
    group.add_argument("--transparent", action="store_true", help="make what is outside the picture clear, not black")
    text = "draw only this part of the output"
    group.add_argument("--region", type=numbers, metavar="LEFT,TOP,WIDTH,HEIGHT", help=text)
    add_limits(parser)


def numbers(text: str) -> list[float]:
    values = [float(word) for word in text.replace(",", " ").split()]
    return [int(value) if value.is_integer() else value for value in values]


def _render(arguments: Arguments) -> None:
    extension = (arguments.format or Path(arguments.output or "").suffix).lower().removeprefix(".")
    if extension in MESH_FORMATS:
        _export(arguments, extension)
        return
    check_encoding(arguments)
    with as_usage():
        SUPERSAMPLE.check(arguments.supersample)
        (arguments.width, arguments.height), dpi = sides_in_pixels(arguments.width, arguments.height, arguments.dpi)
    moved = arguments.transform is not None or arguments.rotate is not None
    tag = "transformed" if moved else size_tag(chosen_size(arguments))
    target = beside(arguments.input, arguments.output, f"-{tag}.{extension if arguments.format else 'png'}")
    image_format = format_for(target, arguments.format)
    check_output(target, arguments.force)

    mesh = read_mesh(take_input(arguments.input))
    with as_usage():
        view = _view(arguments, mesh.scene.size)
    image_format.check_size(view.width, view.height)
    with progress_bar(not arguments.quiet) as show:
        steps = render_stored(mesh, view, arguments.supersample, arguments.transparent)
        raster = drain(steps, lambda step: show(step.name, step.progress))
    with open_output(target, arguments.force) as file:
        save_image(file, replace(raster, metadata=raster.metadata.chosen(dpi)), image_format, arguments.quality)
    if not arguments.quiet:
        announce(target, f"{view.width}×{view.height}")


def _export(arguments: Arguments, extension: str) -> None:
    for name in DRAWING:
        if getattr(arguments, name) is not None:
            raise UsageError(f"--{name} is for drawing pixels, and has no meaning for .{extension}")
    target = beside(arguments.input, arguments.output, f".{extension}")
    check_output(target, arguments.force)
    check_encoding(arguments)
    mesh = read_mesh(take_input(arguments.input))
    mesh = replace(mesh, metadata=mesh.metadata.chosen(arguments.dpi))
    with open_output(target, arguments.force) as file:
        save_mesh(file, mesh, extension)
    if not arguments.quiet:
        announce(target, "{}×{}".format(*mesh.scene.size))


def _view(arguments: Arguments, size: tuple[int, int]) -> View:
    if arguments.rotate is not None:
        scaled = chosen_size(arguments).view(size).matrix[:, :2]
        return view_of(size, None, None, None, _turn(arguments.rotate) @ scaled, arguments.region)
    transform = None
    if arguments.transform is not None:
        if len(arguments.transform) not in (4, 6):
            raise UsageError(f"--transform takes four or six numbers, not {len(arguments.transform)}")
        transform = np.reshape(arguments.transform, (2, -1))
    return view_of(size, arguments.factor, arguments.width, arguments.height, transform, arguments.region)


def _turn(degrees: float) -> Floats:
    """Clockwise on the screen, where y points down. Rounding makes right angles exact."""
    if not math.isfinite(degrees):
        raise UsageError(f"--rotate takes a number of degrees, not {degrees}")
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cosine, -sine], [sine, cosine]]).round(15)
