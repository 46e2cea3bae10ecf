"""A result as a file."""

from collections.abc import Iterator

from erdlite.arrays import Array
from erdlite.bridge.document import Document
from erdlite.errors import ErdliteError
from erdlite.files.meshes import encode_mesh
from erdlite.files.png import encode_png
from erdlite.files.samples import to_depth
from erdlite.files.stored import StoredMesh
from erdlite.files.write import encode_image, find_format
from erdlite.pipeline import render_steps
from erdlite.render.scene import Scene
from erdlite.steps import Step, within
from erdlite.view import Model, View

MESH_EXTENSIONS = ("erd", "pdf", "svg")
BAND_PIXELS = 1 << 18


def file_pieces(document: Document, model: Model, view: View, extension: str) -> Iterator[Step | bytes]:
    """The file's content in pieces, with steps between them that tell the progress."""
    if extension == "png":
        yield from _png_pieces(document, model, view)
    elif extension in MESH_EXTENSIONS:
        if not isinstance(model, Scene):
            raise ErdliteError("this method makes no mesh")
        yield Step("Saving", 0.5)
        yield encode_mesh(StoredMesh(model, document.pixel_format, document.metadata), extension)
    else:
        find_format(extension).check_size(view.width, view.height)
        pixels = yield from within(0, 0.8, render_steps(model, view, document.pixel_format))
        yield Step("Saving", 0.8)
        yield encode_image(pixels, extension, document.metadata.scaled(*view.factors))


def _png_pieces(document: Document, model: Model, view: View) -> Iterator[Step | bytes]:
    """Each band is compressed and handed over as it is drawn, so the whole result is never in memory."""
    bands = list(view.bands(max(BAND_PIXELS, 64 * view.width)))

    def paint(band: View) -> Array:
        pixels = document.pixel_format.restore(model.paint(band))
        return to_depth(pixels, 65535) if pixels.dtype.kind == "f" else pixels

    pieces = encode_png(map(paint, bands), view.height, document.metadata.scaled(*view.factors))
    for count, piece in enumerate(pieces):
        yield piece
        yield Step("Rendering", min(count / len(bands), 1))
