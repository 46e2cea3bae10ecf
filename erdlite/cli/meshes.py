"""`erdlite mesh` and `erdlite subdivide`."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageDraw

from erdlite.api.meshes import find_mesh_method, generate_stored, subdivide_stored
from erdlite.arrays import Mask
from erdlite.cli.arguments import (
    Arguments,
    Commands,
    Parser,
    UsageError,
    add_command,
    add_first_frame,
    add_force,
    add_jobs,
    add_limits,
    as_usage,
)
from erdlite.cli.console import (
    STANDARD,
    announce,
    check_output,
    open_output,
    progress_bar,
    quiet_decoders,
    say,
    take_input,
)
from erdlite.cli.options import add_method, chosen_options, with_processes
from erdlite.cli.plan import beside, format_for
from erdlite.cli.steps import add_steps, with_pictures
from erdlite.files.images.raster import Raster
from erdlite.files.images.read import read_image
from erdlite.files.images.write import save_image
from erdlite.files.meshes.formats import MESH_FORMATS, mesh_format, read_mesh, save_mesh
from erdlite.files.meshes.lines import chain_tears, write_svg
from erdlite.files.meshes.stored import StoredMesh
from erdlite.mesh.subdivision import subdivide
from erdlite.mesh.surface import Surface
from erdlite.methods import METHODS
from erdlite.steps import Step, drain, noting

MESH_EXAMPLES = """
    erdlite mesh logo.png                  write logo.erd
    erdlite mesh logo.png -o logo.pdf      a resolution-free PDF
    erdlite mesh in.pgm -m semmg --density 2% -o in.model --save-edges edges.pnm --save-polylines in.poly
"""
SUBDIVIDE_EXAMPLES = """
    erdlite subdivide logo.erd -l 2        write logo-subdivided.erd
    erdlite subdivide - -l 3 --format model < in.model > out.model
"""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "mesh", _mesh, "make a mesh of an image", MESH_EXAMPLES)
    parser.add_argument("input", metavar="IN", help="an image file, or - for standard input")
    _add_outputs(parser)
    parser.add_argument("--save-edges", metavar="FILE", help="also write the edge map, as an image")
    add_steps(parser)
    add_first_frame(parser)
    add_jobs(parser)
    add_method(parser, [method for method in METHODS.values() if method.makes_mesh])
    add_limits(parser)

    parser = add_command(commands, "subdivide", _subdivide, "make a mesh smoother", SUBDIVIDE_EXAMPLES)
    parser.add_argument("input", metavar="MESH", help="an .erd or .model file, or - for standard input")
    text = "each makes four times the faces (default 1)"
    parser.add_argument("-l", "--levels", type=int, default=1, metavar="N", help=text)
    _add_outputs(parser)
    add_limits(parser)


def _add_outputs(parser: Parser) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help="a file, a folder, or - (default: beside the input)")
    text = f"{', '.join(MESH_FORMATS)} (default: from the output's name, or erd)"
    parser.add_argument("--format", metavar="EXT", help=text)
    add_force(parser)
    parser.add_argument("--save-polylines", metavar="FILE", help="also write the curves, as .svg or as text (.poly)")
    text = "also write the triangles, as .svg or as OFF text (.off, .tri)"
    parser.add_argument("--save-triangulation", metavar="FILE", help=text)


@dataclass(frozen=True)
class _Output:
    name: str
    write: Callable[[BinaryIO, StoredMesh], None]


def _mesh(arguments: Arguments) -> None:
    with as_usage():
        method = find_mesh_method(arguments.method)
    options = with_processes(method, chosen_options(arguments, method), arguments.jobs)
    found: list[Mask] = []
    outputs = _outputs(arguments, "", "erd")
    if arguments.save_edges:
        image_format = format_for(arguments.save_edges, None)
        outputs.append(
            _Output(
                arguments.save_edges,
                lambda file, mesh: save_image(file, _edge_map(found, mesh.scene.surface), image_format),
            )
        )
    _check(outputs, arguments.force)
    with quiet_decoders():
        raster = read_image(take_input(arguments.input), mention_frames=not arguments.first_frame)
    steps = generate_stored(raster, method.name, options)
    if arguments.steps:
        steps = with_pictures(steps, Path(arguments.steps), raster.pixels, arguments.force)
    findings: list[str] = []
    with progress_bar(not arguments.quiet) as show:

        def watch(step: Step) -> None:
            show(step.name, step.progress)
            if arguments.save_edges and not found and step.draw and (edges := step.draw().edges) is not None:
                found.append(edges)

        mesh = drain(noting(steps, findings), watch)
    for text in [] if arguments.quiet else findings:
        say(f"{arguments.input}: {text}")
    _write(outputs, mesh, arguments)


def _subdivide(arguments: Arguments) -> None:
    if arguments.levels < 0:
        raise UsageError(f"levels must be at least 0, not {arguments.levels}")
    outputs = _outputs(arguments, "-subdivided", "model" if arguments.input.lower().endswith(".model") else "erd")
    _check(outputs, arguments.force)
    _write(outputs, subdivide_stored(read_mesh(take_input(arguments.input)), arguments.levels), arguments)


def _outputs(arguments: Arguments, tag: str, usual: str) -> list[_Output]:
    with as_usage():
        name = beside(arguments.input, arguments.output, f"{tag}.{mesh_format(arguments.format or usual)}")
        extension = mesh_format(arguments.format or Path(name).suffix or usual)
    outputs = [_Output(name, lambda file, mesh: save_mesh(file, mesh, extension))]
    if lines := arguments.save_polylines:
        svg = _is_svg(lines, "poly", "txt")
        outputs.append(_Output(lines, _write_curves if svg else lambda file, mesh: save_mesh(file, mesh, "poly")))
    if triangles := arguments.save_triangulation:
        kind = "svg" if _is_svg(triangles, "off", "tri") else "off"
        outputs.append(_Output(triangles, lambda file, mesh: save_mesh(file, mesh, kind)))
    return outputs


def _is_svg(name: str, *others: str) -> bool:
    extension = Path(name).suffix[1:].lower()
    if extension not in ("", "svg", *others):
        raise UsageError(f"{name}: the name must end in .svg or .{' or .'.join(others)}")
    return extension == "svg"


def _write_curves(file: BinaryIO, mesh: StoredMesh) -> None:
    write_svg(file, subdivide(mesh.scene.surface, mesh.scene.levels), wireframe=False)


def _check(outputs: list[_Output], force: bool) -> None:
    if len({os.path.realpath(output.name) for output in outputs}) < len(outputs):
        raise UsageError("two of the outputs have the same name")
    for output in outputs:
        check_output(output.name, force)


def _write(outputs: list[_Output], mesh: StoredMesh, arguments: Arguments) -> None:
    surface = mesh.scene.surface
    for output in outputs:
        with open_output(output.name, arguments.force) as file:
            output.write(file, mesh)
    if not arguments.quiet and all(output.name != STANDARD for output in outputs):
        announce(outputs[0].name, f"{len(surface.vertices):,} vertices, {len(surface.faces):,} faces")


def _edge_map(found: list[Mask], surface: Surface) -> Raster:
    """White on black: the edge map that the method showed, or else the pixels that its curves run through."""
    if found:
        return Raster(found[0] * np.uint8(255))
    canvas = Image.new("L", surface.size)
    pen = ImageDraw.Draw(canvas)
    for chain in chain_tears(surface.tears):
        pen.line(np.rint(surface.vertices[chain]).ravel().tolist(), fill=255)
    return Raster(np.asarray(canvas))
