"""A result as a file."""

import io
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from erdlite.animation.scaling import animation_steps
from erdlite.api.frames import finish_frames
from erdlite.arrays import Array
from erdlite.bridge.bands import band_steps
from erdlite.bridge.document import Document, MethodChoice, Product, settle
from erdlite.bridge.limits import ANIMATION_PIXELS, OUTPUT_PIXELS
from erdlite.bridge.sharing import run_shared
from erdlite.errors import ErdliteError
from erdlite.files.images.frames import FIRST_FRAME_ONLY
from erdlite.files.images.png import encode_png
from erdlite.files.images.raster import Animation, Metadata, Raster, notice
from erdlite.files.images.samples import to_depth
from erdlite.files.images.write import find_format, save_image
from erdlite.files.meshes.formats import encode_mesh
from erdlite.files.meshes.stored import StoredMesh
from erdlite.finishing import Finish
from erdlite.methods.rasters import RESTORERS
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps, within
from erdlite.view import View

MESH_EXTENSIONS = ("erd", "pdf", "svg")


def file_pieces(
    document: Document, recipe: MethodChoice, view: View, extension: str, options: Mapping[str, Any]
) -> Iterator[Step | bytes]:
    """The file's content in pieces, with steps between them that tell the progress. See `FILE_OPTIONS`."""
    if extension in MESH_EXTENSIONS:
        yield from _mesh_pieces(document, recipe, extension, options.get("dpi"))
        return
    image_format = find_format(extension)
    image_format.check_size(view.width, view.height)
    Finish(**recipe.get("finish", {})).check_format(image_format)
    metadata = document.metadata.scaled(*view.factors).chosen(options.get("dpi"), options.get("keep_metadata", False))
    animation = None if options.get("first_frame") else document.animation
    if animation and image_format.frames:
        result: Raster = yield from within(0, 0.9, _animation_steps(animation, recipe, view))
    else:
        if animation:
            notice(FIRST_FRAME_ONLY)
        _check_size(view, 1, OUTPUT_PIXELS)
        product = yield from document.make(recipe)
        if extension == "png":
            yield from _png_pieces(product, view, metadata)
            return
        result = Raster((yield from within(0, 0.9, _whole(product, view))))
    yield Step("Saving", 0.9)
    file = io.BytesIO()
    save_image(file, replace(result, metadata=metadata), image_format)
    yield file.getvalue()


def _check_size(view: View, frames: int, most: int) -> None:
    if frames * view.width * view.height > most:
        what = f"{frames} frames" if frames > 1 else "one picture"
        raise ErdliteError(f"a result of {what} of {view.width}×{view.height} is too large for a browser")


def _mesh_pieces(document: Document, recipe: MethodChoice, extension: str, dpi: float | None) -> Iterator[Step | bytes]:
    document.require_whole(f"saving as .{extension}")
    if recipe["method"]:
        recipe = {**recipe, "options": settle(recipe).method.for_mesh(recipe["options"])}
    model = (yield from document.make(recipe)).model
    if not isinstance(model, Scene):
        raise ErdliteError("these settings make no mesh")
    yield Step("Saving", 0.5)
    yield encode_mesh(StoredMesh(model, document.pixel_format, document.metadata.chosen(dpi)), extension)


def _animation_steps(animation: Animation, recipe: MethodChoice, view: View) -> Steps[Animation]:
    _check_size(view, len(animation.frames), ANIMATION_PIXELS)
    order = settle(recipe)
    method = order.method if order.method in RESTORERS else order.method.name  # not every method can be pickled
    scaling = animation_steps(
        animation, view, method, recipe["options"], order.texture, lambda jobs, _: run_shared("Frames", jobs)
    )
    scaled = yield from within(0, 0.95, scaling)
    return (yield from within(0.95, 1, finish_frames(animation, scaled, order.finish, order.texture.wrap)))


def _whole(product: Product, view: View) -> Steps[Array]:
    pixels, top = product.pixel_format.empty(view.width, view.height), 0
    for item in band_steps(product.model, view, product.pixel_format):
        if isinstance(item, Step):
            yield item
        else:
            pixels[top : (top := top + len(item))] = item
    return pixels


def _png_pieces(product: Product, view: View, metadata: Metadata) -> Iterator[Step | bytes]:
    """Each band is compressed and handed over as it is drawn, so the whole result is never in memory."""
    ready: deque[Array] = deque()

    def feed() -> Iterator[Array]:
        while ready:
            yield ready.popleft()

    # The encoder yields after each band that it takes, and ends the file when it finds no more.
    pieces = encode_png(feed(), view.height, metadata)
    for item in band_steps(product.model, view, product.pixel_format):
        if isinstance(item, Step):
            yield item
            continue
        ready.append(to_depth(item, 65535) if item.dtype.kind == "f" else item)
        while ready:
            yield next(pieces)
    yield from pieces
