"""What a mesh file holds, and the checks that it must pass before anything draws it."""

from dataclasses import dataclass, field

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.errors import ErdliteError
from erdlite.files.images.raster import Metadata
from erdlite.mesh.halfedges import NONE, edge_keys, find_twins
from erdlite.pixels import PixelFormat
from erdlite.render.scene import Scene

MOST_LEVELS = 6
MOST_SUPERSAMPLE = 32
SLACK = 1e-6  #: pixels by which a vertex may miss the frame


@dataclass(frozen=True, eq=False)
class StoredMesh:
    """A scene, with what is known of the image that it came from."""

    scene: Scene
    pixel_format: PixelFormat
    metadata: Metadata = field(default_factory=Metadata)
    samples: Floats | None = None  #: (V, channels), the image itself at each vertex, which `.model` lists


class MeshError(ErdliteError):
    """A fault in one row of one table. A text format can turn that into a line number."""

    def __init__(self, cause: str, table: str = "", row: int = 0) -> None:
        super().__init__(cause)
        self.table, self.row = table, row


def refuse(bad: Mask, table: str, cause: str) -> None:
    """Raise for the first row that is bad. `{}` in the cause stands for its number."""
    if bad.any():
        row = int(np.argmax(bad.reshape(len(bad), -1).any(axis=1)))
        raise MeshError(cause.format(row), table, row)


def check_triangulation(size: tuple[int, int], vertices: Floats, faces: Ints, tears: Ints) -> None:
    """Check that the faces tile the picture, with or without its half-pixel rim, and that tears are their edges."""
    inside = (vertices >= -0.5 - SLACK) & (vertices <= np.array(size) - 0.5 + SLACK)
    refuse(~inside, "vertices", f"vertex {{}} lies outside the picture of {size[0]}×{size[1]}")
    for table, noun, rows in (("faces", "face", faces), ("tears", "constrained edge", tears)):
        missing = (rows < 0) | (rows >= len(vertices))
        refuse(missing, table, f"{noun} {{}} names a vertex that is not from 0 to {len(vertices) - 1}")
        refuse(rows == np.roll(rows, 1, axis=1), table, f"{noun} {{}} names one vertex twice")
    start, end = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    areas = signed_areas(vertices, faces)
    if (clashes := repeats(start.astype(np.int64) << 32 | end)).any():
        refuse(areas < 0, "faces", "face {} is not in counter-clockwise order")
        refuse(clashes.reshape(-1, 3), "faces", "face {} overlaps an earlier face")
    refuse(np.bincount(start, minlength=len(vertices)) == 0, "vertices", "vertex {} is in no face")
    _check_cover(size, vertices, faces, areas)
    known = np.isin(edge_keys(tears[:, 0], tears[:, 1]), edge_keys(start, end))
    refuse(~known, "tears", "constrained edge {} is not a side of any face")


def signed_areas(vertices: Floats, faces: Ints) -> Floats:
    """Positive for a face in the right order."""
    (ux, uy), (vx, vy) = ((vertices[faces[:, corner]] - vertices[faces[:, 0]]).T for corner in (1, 2))
    areas: Floats = (ux * vy - uy * vx) / 2
    return areas


def repeats(keys: Ints) -> Mask:
    """Whether each key has come before."""
    again = np.ones(len(keys), np.bool_)
    again[np.unique(keys, return_index=True)[1]] = False
    return again


def _check_cover(size: tuple[int, int], vertices: Floats, faces: Ints, areas: Floats) -> None:
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    if (low > SLACK).any() or (high < np.array(size) - 1 - SLACK).any():
        raise MeshError(f"the faces do not reach the sides of the picture of {size[0]}×{size[1]}", "header")
    # A side needs no twin on the frame or on a seam between tiles, and both run along an axis.
    along_axis = (np.abs(vertices[faces] - vertices[faces[:, [1, 2, 0]]]) <= SLACK).any(axis=2)
    lone = find_twins(faces).reshape(-1, 3) == NONE
    refuse(lone & ~along_axis, "faces", "face {} has a side with no face beyond it, so the mesh has a hole")
    # Subdivision can fold a sliver over, so a little overlap is allowed.
    frame = float(np.prod(high - low))
    if np.abs(areas).sum() > 1.5 * frame:
        refuse(areas < 0, "faces", "face {} is folded over its neighbours")
    if frame == 0 or abs(areas.sum() - frame) > 1e-9 * frame + SLACK * sum(size):
        raise MeshError("the faces do not cover the picture exactly once", "faces")
