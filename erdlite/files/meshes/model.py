"""The `.model` text format.

It is from appendix D of Mostafavian, "Mesh Models of Images, Their Generation, and Their Application in Image Scaling".
"""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import BinaryIO

import numpy as np

from erdlite.arrays import Floats, Ints, sum_by
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.files.images.raster import Metadata, notice
from erdlite.files.images.samples import luma, on_white
from erdlite.files.meshes.stored import MeshError, StoredMesh, check_triangulation, refuse, repeats, signed_areas
from erdlite.files.text import encoding_of, write_table
from erdlite.mesh.surface import Surface
from erdlite.mesh.wedges import find_wedges
from erdlite.pixels import PixelFormat, has_alpha
from erdlite.render.scene import Scene

BATCH_LINES = 1 << 15
LONGEST_LINE = 1000


def read_model(file: BinaryIO) -> StoredMesh:
    """Read a `.model` file, or say which line is wrong and why."""
    encoding = encoding_of(file.read(4))
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="replace")
    tables = _Tables(text)
    try:
        return _read(tables)
    except MeshError as error:
        raise ErdliteError(f"line {tables.line_numbers[error.table][error.row]}: {error}") from None
    finally:
        text.detach()


def write_model(file: BinaryIO, mesh: StoredMesh) -> None:
    """Write the surface in grey. Its order of vertices and faces is kept."""
    surface = mesh.scene.surface
    _mention_losses(mesh.scene)
    maximum = mesh.metadata.maximum or (255 if mesh.pixel_format.dtype == "uint8" else 65535)
    values = luma(on_white(surface.values)).astype(np.float64) * (maximum / 255)
    corner_vertices, corner_wedges = surface.faces.ravel(), surface.wedges.ravel()
    if mesh.samples is not None:
        greys = luma(on_white(mesh.samples)) * (maximum / 255)
    else:  # the image is gone, and the mean of a vertex's wedges is the best guess at it
        vertex, wedge = np.divmod(
            np.unique(corner_vertices.astype(np.int64) * len(values) + corner_wedges), len(values)
        )
        vertex, wedge = vertex.astype(np.intp), wedge.astype(np.intp)
        greys = sum_by(vertex, values[wedge], len(surface.vertices)) / np.bincount(vertex)
    order = np.argsort(corner_vertices, kind="stable")
    counts = len(surface.vertices), len(surface.faces), len(surface.tears), len(order)
    file.write(b"%d %d\n%d\n%d %d %d %d\n" % (*surface.size, maximum, *counts))
    for layout, columns in (
        (b"%.17g %.17g %d\n", (*surface.vertices.T, np.rint(np.clip(greys, 0, maximum)))),
        (b"%d %d %d\n", surface.faces.T),
        (b"%d %d\n", np.sort(surface.tears, axis=1).T),
        (b"%d %d %.9g\n", (corner_vertices[order], order // 3, _tidy(values)[corner_wedges[order]])),
    ):
        file.write(b"\n")
        write_table(file, layout, np.column_stack(tuple(columns)))


def _read(tables: "_Tables") -> StoredMesh:
    width, height = tables.read_counts("header", "the width and height", 2)
    (maximum,) = tables.read_counts("maximum", "the maximum grey level", 1)
    counts = tables.read_counts("counts", "the numbers of vertices, faces, constrained edges and corners", 4)
    vertex_count, face_count, tear_count, corner_count = counts
    if min(width, height) < 1:
        raise MeshError(f"the picture is empty: its size is {width}×{height}", "header")
    if not 1 <= maximum <= 65535:
        raise MeshError(f"the maximum grey level must be from 1 to 65535, not {maximum}", "maximum")
    limits.check_input(width, height)
    limits.check_mesh(face_count)
    if corner_count != 3 * face_count:
        raise MeshError(f"{face_count} faces have {3 * face_count} corners, not {corner_count}", "counts")
    if not 3 <= vertex_count <= corner_count or tear_count > corner_count:
        cause = f"{face_count} faces cannot have {vertex_count} vertices and {tear_count} constrained edges"
        raise MeshError(cause, "counts")

    points = tables.read("vertices", "a vertex (x, y and grey level)", vertex_count, 3)
    faces = tables.indices("faces", tables.read("faces", "a face (three vertices)", face_count, 3))
    tears = tables.indices("tears", tables.read("tears", "a constrained edge (two vertices)", tear_count, 2))
    corners = tables.read("corners", "a corner (vertex, face and value)", corner_count, 3)
    tables.expect_end()
    vertices = np.ascontiguousarray(points[:, :2])
    with suppress(IndexError):  # a wrong index is reported below
        if (signed_areas(vertices, faces) < 0).all():  # counter-clockwise, but as seen with y pointing down
            faces = np.ascontiguousarray(faces[:, ::-1])
    check_triangulation((width, height), vertices, faces, tears)
    wedges, values = _gather_wedges(faces, tears, tables.indices("corners", corners[:, :2]), corners[:, 2], maximum)

    surface = Surface((width, height), vertices, faces, wedges, (values * (255 / maximum)).astype(np.float32), tears)
    pixel_format = PixelFormat("uint8" if maximum < 256 else "uint16")
    return StoredMesh(Scene(surface), pixel_format, Metadata(maximum=maximum), points[:, 2:] * (255 / maximum))


def _gather_wedges(faces: Ints, tears: Ints, corners: Ints, levels: Floats, maximum: int) -> tuple[Ints, Floats]:
    """Turn the file's value for each corner, (vertex, face), into one for each wedge."""
    vertex, face = corners.T
    refuse((face < 0) | (face >= len(faces)), "corners", f"the corner's face is not from 0 to {len(faces) - 1}")
    matches = faces[face] == vertex[:, None]
    refuse(~matches.any(axis=1), "corners", "the corner's vertex is not one of its face's three")
    place = 3 * face + matches.argmax(axis=1)
    refuse(repeats(place), "corners", "this corner was given before")
    wedges, _ = find_wedges(faces, tears)
    wedge = wedges.ravel()[place]
    values = levels[np.unique(wedge, return_index=True)[1]]
    cause = "the value differs from an earlier one at this vertex, with no constrained edge between the two"
    refuse(np.abs(levels - values[wedge]) > 1e-4 * maximum, "corners", cause)
    return wedges, values[:, None]


def _lines(text: io.TextIOBase) -> Iterator[str]:
    """The start of each line, which bounds the memory. Only a comment may run on beyond it."""
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE), ""), start=1):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = text.readline(LONGEST_LINE)
            if "#" not in line and rest.strip():
                raise ErdliteError(f"line {number}: it is over {LONGEST_LINE:,} characters long, and no comment")
        yield line


class _Tables:
    """The file's lines, read as one table after another. Blank lines and comments are skipped."""

    def __init__(self, text: io.TextIOBase) -> None:
        lines = enumerate(_lines(text), start=1)
        stripped = ((number, line.partition("#")[0].strip().strip("\x1a")) for number, line in lines)
        self.lines = (pair for pair in stripped if pair[1])
        self.line_numbers: dict[str, Ints] = {}
        self.last_line = 0

    def read(self, table: str, row_name: str, rows: int, columns: int) -> Floats:
        """Read in batches, so that memory follows what the file holds and not what its header claims."""
        parts: list[Floats] = [np.empty((0, columns))]
        numbers: list[Ints] = [np.empty(0, np.intp)]
        for done in range(0, rows, BATCH_LINES):
            batch = list(islice(self.lines, wanted := min(BATCH_LINES, rows - done)))
            if batch:
                parts.append(_parse(batch, row_name, columns))
                numbers.append(np.array([number for number, _ in batch]))
                self.last_line = batch[-1][0]
            if len(batch) < wanted:
                raise ErdliteError(f"line {self.last_line + 1}: expected {row_name}, but the file ends")
        self.line_numbers[table] = np.concatenate(numbers)
        return np.concatenate(parts)

    def read_counts(self, table: str, row_name: str, columns: int) -> list[int]:
        row = self.read(table, row_name, 1, columns)
        refuse((row < 0) | (row != np.floor(row)), table, f"{row_name} must be whole and not negative")
        return [int(number) for number in row[0]]

    def indices(self, table: str, rows: Floats) -> Ints:
        refuse(rows != np.floor(rows), table, "vertices and faces must be named by whole numbers")
        return np.clip(rows, -1, 2**31 - 1).astype(np.intp)

    def expect_end(self) -> None:
        for number, line in self.lines:
            raise ErdliteError(f"line {number}: expected the end of the file, but found {_quote(line)}")


def _parse(batch: list[tuple[int, str]], row_name: str, columns: int) -> Floats:
    if (table := _numbers((line for _, line in batch), columns)) is not None:
        return table
    number, line = next(pair for pair in batch if _numbers([pair[1]], columns) is None)
    hint = "; write decimals with a point, and separate numbers with spaces" if re.search(r"\d[,;]", line) else ""
    raise ErdliteError(f"line {number}: expected {row_name}, but found {_quote(line)}{hint}")


def _numbers(lines: Iterable[str], columns: int) -> Floats | None:
    with suppress(ValueError):
        table = np.loadtxt(lines, comments=None, ndmin=2)
        if table.shape[1] == columns and (np.abs(table) < 1e15).all():
            return table
    return None


def _quote(line: str) -> str:
    return repr(line if len(line) <= 40 else line[:40] + "…")


def _tidy(values: Floats) -> Floats:
    """Make whole those values that only the rounding of float32 keeps from being whole."""
    return np.where(np.abs(values - np.rint(values)) <= 6e-8 * np.abs(values), np.rint(values), values)


def _mention_losses(scene: Scene) -> None:
    values = scene.surface.values
    losses = {
        "colour": values.shape[1] > 2 and (values[:, :3] != values[:, :1]).any(),
        "transparency": has_alpha(values) and (values[:, -1] < 254.5).any(),
        "the detail layer": scene.detail is not None,
        "the subdivision to be done while drawing": scene.levels > 0,
    }
    if lost := [name for name, present in losses.items() if present]:
        notice(f".model leaves out {' and '.join(lost)}; .erd keeps everything")
