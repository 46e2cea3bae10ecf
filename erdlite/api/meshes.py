"""Making, loading, drawing and saving a mesh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from erdlite.api.sizing import Side, Sizing, cropped, sides_in_pixels, transformed_view
from erdlite.arrays import Array, Floats, Ints, Picture
from erdlite.edges.sampling import bilinear
from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.raster import Raster
from erdlite.files.meshes.formats import mesh_format, read_mesh, save_mesh
from erdlite.files.meshes.stored import MOST_SUPERSAMPLE, StoredMesh
from erdlite.mesh.subdivision import subdivide
from erdlite.mesh.surface import Surface
from erdlite.methods import DEFAULT, METHODS, find_method
from erdlite.methods.declare import Method, Option
from erdlite.pipeline import render_steps
from erdlite.pixels import to_picture
from erdlite.render.scene import Scene
from erdlite.steps import Steps, drain
from erdlite.view import View

SUPERSAMPLE = Option("supersample", "int", None, "Samples along each side of a pixel.", 1, MOST_SUPERSAMPLE)


class Mesh:
    """A picture as triangles, which can be drawn at any size. It comes from `generate_mesh` or `load_mesh`.

    A mesh never changes: `subdivide` returns a new one, and its arrays are read-only.
    """

    def __init__(self, stored: StoredMesh) -> None:
        self._stored = stored

    def __repr__(self) -> str:
        return f"<Mesh of {self.size[0]}×{self.size[1]}: {len(self.vertices):,} vertices, {len(self.faces):,} faces>"

    @property
    def size(self) -> tuple[int, int]:
        """The width and height of the source, in pixels."""
        return self._stored.scene.size

    @property
    def vertices(self) -> Floats:
        """(V, 2): x and y. Pixel centres are at whole numbers, and x is the column."""
        return _read_only(self._stored.scene.surface.vertices)

    @property
    def faces(self) -> Ints:
        """(F, 3): the rows of `vertices` that make each triangle."""
        return _read_only(self._stored.scene.surface.faces)

    @property
    def tears(self) -> Ints:
        """(T, 2): the rows of `vertices` at the ends of each edge across which the picture may jump."""
        return _read_only(self._stored.scene.surface.tears)

    def subdivide(self, levels: int = 1) -> "Mesh":
        """Return a smoother mesh, with four times the faces for each level."""
        return Mesh(subdivide_stored(self._stored, levels))

    def render(
        self,
        factor: float | None = None,
        *,
        width: Side = None,
        height: Side = None,
        dpi: float | None = None,
        transform: ArrayLike | None = None,
        region: Sequence[int] | None = None,
        supersample: int | None = None,
        transparent: bool = False,
    ) -> Array:
        """Draw the mesh into an array with the dtype and channels of its source.

        The size is `factor` times the source's, or `width`, `height` or both; with none, it is the source's. A side
        is a number of pixels, or a length such as "10cm", which is printed at `dpi` or else at 300.

        `transform` takes the place of `factor`. A 2×2 matrix turns, shears and scales the picture about the middle
        of the output. A 2×3 or 3×3 one maps the source point (x, y, 1) to its output pixel. `width` and `height`
        then only size the output, which otherwise just holds the picture. Outside the picture all channels are 0;
        `transparent` adds an alpha channel, if there is none, to make that clear instead of black.

        `region` is the part of the output to draw: (left, top, width, height). `supersample` averages so many
        samples along each side of a pixel; without it, each side of a tear counts by its exact area.
        """
        (width, height), _ = sides_in_pixels(width, height, dpi)
        view = view_of(self.size, factor, width, height, transform, region)
        return drain(render_stored(self._stored, view, supersample, transparent)).pixels

    def save(self, path: PathLike) -> None:
        """Write the format that the extension names. `.erd` keeps everything; see docs/formats.md for the rest."""
        check_target(path)
        extension = mesh_format(Path(path).suffix)
        with write_whole(path) as file:
            save_mesh(file, self._stored, extension)


def generate_mesh(
    image: Array | Image.Image,
    *,
    method: str = DEFAULT,
    points: int | None = None,
    density: float | None = None,
    **options: object,
) -> Mesh:
    """Make a mesh of the image, with so many `points`, or `density` points a pixel, or as many as the method likes."""
    raster = from_pillow(image) if isinstance(image, Image.Image) else Raster(image)
    return Mesh(drain(generate_stored(raster, method, {"points": points, "density": density, **options})))


def load_mesh(path: PathLike) -> Mesh:
    """Read an `.erd` or a `.model` file."""
    return Mesh(read_mesh(path))


def find_mesh_method(name: str) -> Method:
    method = find_method(name)
    if not method.makes_mesh:
        names = ", ".join(each.name for each in METHODS.values() if each.makes_mesh)
        raise ErdliteError(f"method {name} makes no mesh; choose from {names}")
    return method


def generate_stored(raster: Raster, name: str, options: Mapping[str, object]) -> Steps[StoredMesh]:
    """Run a method's slow stage. Its instant one, which sets how the mesh is drawn, runs only if it has been set."""
    method = find_mesh_method(name)
    slow, quick = method.settle(method.for_mesh(options))
    picture, pixel_format = to_picture(raster.pixels)
    scene = yield from method.start(picture, slow, raster.metadata.provenance)
    if any(options.get(name) is not None for name in quick):
        scene = method.finish(scene, **quick)
    if scene.detail and not scene.detail.amount:
        scene = replace(scene, detail=None)
    return StoredMesh(scene, pixel_format, raster.metadata, bilinear(picture, *scene.surface.vertices.T))


def subdivide_stored(mesh: StoredMesh, levels: int) -> StoredMesh:
    """Levels that are done now are taken off those that the scene would do while drawing."""
    surface = subdivide(mesh.scene.surface, levels)
    scene = replace(mesh.scene, surface=surface, levels=max(0, mesh.scene.levels - int(levels)))
    return replace(mesh, scene=scene, samples=None if levels else mesh.samples)


def view_of(
    size: tuple[int, int],
    factor: float | None,
    width: int | None,
    height: int | None,
    transform: ArrayLike | None,
    region: Sequence[int] | None,
) -> View:
    """The view that the arguments of `Mesh.render` describe."""
    if transform is None:
        view = Sizing(1 if factor is None and width is None and height is None else factor, width, height).view(size)
    elif factor is None:
        view = transformed_view(size, transform, width, height)
    else:
        raise ErdliteError("give either a factor or a transform, not both")
    return view if region is None else cropped(view, region)


def render_stored(mesh: StoredMesh, view: View, supersample: int | None, transparent: bool) -> Steps[Raster]:
    scene, pixel_format = mesh.scene, mesh.pixel_format
    if (samples := SUPERSAMPLE.check(supersample)) is not None:
        scene = replace(scene, supersample=int(samples))
    if transparent and pixel_format.channels in (1, 3):
        pixel_format = replace(pixel_format, channels=pixel_format.channels + 1, flat=False)
        pixels = yield from render_steps(_CutOut(scene), view, pixel_format)
    else:
        pixels = yield from render_steps(scene, view, pixel_format)
    return Raster(pixels, mesh.metadata.scaled(*view.factors))


@dataclass(frozen=True)
class _CutOut:
    """An opaque scene, with the share of each pixel that the picture covers as its alpha."""

    scene: Scene

    @property
    def size(self) -> tuple[int, int]:
        return self.scene.size

    def paint(self, view: View) -> Picture:
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * self.size - 0.5
        faces = np.array([(0, 1, 2), (0, 2, 3)])
        card = Surface(self.size, corners, faces, faces, np.full((4, 1), 255, np.float32), np.empty((0, 2), np.intp))
        return np.dstack([self.scene.paint(view), Scene(card, supersample=self.scene.supersample).paint(view)])


def _read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view
