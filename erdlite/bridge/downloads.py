"""A result as a file."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from erdlite.arrays import Array
from erdlite.bridge.bands import band_steps
from erdlite.bridge.document import Document
from erdlite.errors import ErdliteError
from erdlite.files.meshes import encode_mesh
from erdlite.files.png import encode_png
from erdlite.files.samples import to_depth
from erdlite.files.stored import StoredMesh
from erdlite.files.write import encode_image, find_format
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps, within
from erdlite.view import Model, View

MESH_EXTENSIONS = ("erd", "pdf", "svg")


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
        pixels = yield from within(0, 0.8, _whole(document, model, view))
        yield Step("Saving", 0.8)
        yield encode_image(pixels, extension, document.metadata.scaled(*view.factors))


def _whole(document: Document, model: Model, view: View) -> Steps[Array]:
    pixels, top = np.empty((view.height, view.width, *document.pixels.shape[2:]), document.pixels.dtype), 0
    for item in band_steps(model, view, document.pixel_format):
        if isinstance(item, Step):
            yield item
        else:
            pixels[top : (top := top + len(item))] = item
    return pixels


def _png_pieces(document: Document, model: Model, view: View) -> Iterator[Step | bytes]:
    """Each band is compressed and handed over as it is drawn, so the whole result is never in memory."""
    ready: deque[Array] = deque()

    def feed() -> Iterator[Array]:
        while ready:
            yield ready.popleft()

    # The encoder yields after each band that it takes, and ends the file when it finds no more.
    pieces = encode_png(feed(), view.height, document.metadata.scaled(*view.factors))
    for item in band_steps(model, view, document.pixel_format):
        if isinstance(item, Step):
            yield item
            continue
        ready.append(to_depth(item, 65535) if item.dtype.kind == "f" else item)
        while ready:
            yield next(pieces)
    yield from pieces
