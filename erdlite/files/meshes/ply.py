"""The surface in three dimensions, as binary PLY: brightness is height, and a tear is a cliff."""

from typing import BinaryIO

import numpy as np

from erdlite.files.images.samples import luma, on_white
from erdlite.mesh.sheet import cut_open
from erdlite.mesh.surface import Surface
from erdlite.pixels import PixelFormat, has_alpha

RELIEF = 0.25  #: the height of white, as a share of the picture's longer side


def write_ply(file: BinaryIO, surface: Surface) -> None:
    """Write one vertex for each wedge. y is turned to point up, so that the picture is not mirrored from above."""
    sheet, _ = cut_open(surface)
    values = sheet.values.T
    channels = values.shape[1]
    colours = PixelFormat("uint8", channels, flat=False).restore(values)
    colours = colours[:, [0, 0, 0, 1][: channels + 2]] if channels <= 2 else colours
    names = ["red", "green", "blue", "alpha"][: 4 if has_alpha(values) else 3]

    vertices = np.empty(len(values), [("place", "<f4", 3), ("colour", "u1", len(names))])
    heights = luma(on_white(values)) * (RELIEF * max(surface.size) / 255)
    vertices["place"] = np.column_stack([sheet.points.real, surface.size[1] - 1 - sheet.points.imag, heights])
    vertices["colour"] = colours
    faces = np.empty(len(sheet.faces), [("sides", "u1"), ("corners", "<i4", 3)])
    faces["sides"], faces["corners"] = 3, sheet.faces[:, ::-1]
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {len(vertices)}",
        *(f"property float {axis}" for axis in "xyz"),
        *(f"property uchar {name}" for name in names),
        f"element face {len(faces)}",
        "property list uchar int vertex_indices",
        "end_header\n",
    ]
    file.write("\n".join(header).encode() + vertices.tobytes() + faces.tobytes())
