"""The functions that the studio calls. `site/studio/engine.js` is the other side.

The page names each open file with a key, and sends the whole recipe with every call. So no call depends on the one
before it, and any of them can be abandoned at a yield. What the first result does not need is imported by the call
that needs it.
"""

import math
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from erdlite.analysis.pages import SUGGESTION
from erdlite.arrays import Array
from erdlite.bridge.document import OVERVIEW_PIXELS, Document, MethodChoice, Product
from erdlite.bridge.layers import own_backdrop, pack_overlays
from erdlite.bridge.limits import INPUT_PIXELS, WHOLE_PIXELS
from erdlite.bridge.painting import for_screen
from erdlite.bridge.reading import Decoded, read_content
from erdlite.bridge.sharing import PageStep
from erdlite.bridge.trimming import Trim, trimmed
from erdlite.bridge.viewport import preview_steps, result_steps
from erdlite.errors import LimitError
from erdlite.files.images.raster import Animation, Raster
from erdlite.files.images.read import identify
from erdlite.pixels import to_picture
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps
from erdlite.view import Model, View

Result = TypeVar("Result")
Reply: TypeAlias = dict[str, Any]
#: A call that yields its progress, as a "name" and a "progress" from 0 to 1, and then returns.
Call: TypeAlias = Generator[Reply, None, Result]

DRAFT_PAUSE = 5  #: after a draft, the work goes on for this many times as long as the draft took

#: A pan asks for many pictures and abandons all but the last. Yielding this first makes those cost nothing.
_BEGIN: Reply = {"name": "Drawing", "progress": 0}

_documents: dict[int, Document] = {}


def open_file(
    key: int, content: bytes, trim: Trim | None = None, decoded: Decoded | None = None, most: int | None = None
) -> Call[Reply]:
    """Open an image or a mesh. An image that is too large is only described, until it comes with a `trim`.

    `decoded` holds the pixels of a file that needed the browser's decoder. A helper refuses a file of over `most`
    pixels in all, before it is decoded.
    """
    if not identify(content[:64]) and (document := _read_mesh(content, most or WHOLE_PIXELS)):
        return _keep(key, document, "mesh")
    raster, damaged = read_content(content, with_frames=not trim, most=most, decoded=decoded)
    if trim:
        raster = yield from _reporting(trimmed(raster, trim))
    width, height = raster.size
    if width * height <= INPUT_PIXELS:
        animation = raster if isinstance(raster, Animation) else None
        return _keep(key, Document(raster.pixels, raster.metadata, animation=animation), "image") | {"damaged": damaged}
    stride = math.ceil(math.sqrt(width * height / OVERVIEW_PIXELS))
    glimpse = for_screen(to_picture(raster.pixels[::stride, ::stride])[0], raster.metadata)
    return {"kind": "oversize", "width": width, "height": height, "frames": 1, "pixels": glimpse}


def close_file(key: int) -> None:
    _documents.pop(key, None)


def prepare(key: int, recipe: MethodChoice, with_drafts: bool = False) -> Call[Reply]:
    """Make the recipe's model, and list its steps. Some of the progress comes with a "draft" of the picture."""
    document = _documents[key]
    next_draft = 0.0

    def with_draft(step: Step) -> Reply:
        nonlocal next_draft
        reply, start = _progress(step), time.perf_counter()
        if step.draw and start >= next_draft:
            layers = step.draw()
            if layers.shaded and (draft := own_backdrop(layers)) is not None:
                reply["draft"] = for_screen(draft, document.metadata)
                next_draft = start + (1 + DRAFT_PAUSE) * (time.perf_counter() - start)
        return reply

    return _describe((yield from _reporting(document.make(recipe), with_draft if with_drafts else _progress)))


def paint(
    key: int, recipe: MethodChoice, whole: Sequence[int], window: Sequence[int], step: int | None = None
) -> Call[Array | bytes | None]:
    """Draw a window (left, top, width, height) of the result, or of a step's surface, as it is at the size `whole`.

    It never starts a method's slow stage: without the model at hand, it returns nothing.
    """
    yield _BEGIN
    document = _documents.get(key)
    product = document and document.made(recipe)
    if not document or not product:
        return None
    model: Model = product.model
    if step is not None and (draw := product.steps[step].draw) and (surface := draw().surface):
        model = Scene(surface)
    view = View.resized(document.size, *whole).crop(*window)
    return for_screen((yield from _reporting(result_steps(document, recipe, model, view))), document.metadata)


def preview(
    key: int, recipe: MethodChoice, whole: Sequence[int], window: Sequence[int], leading: bool = False
) -> Call[Array | bytes | None]:
    """Like `paint`, for a model that is still to be made. It returns nothing where it would save little time."""
    yield _BEGIN
    document = _documents.get(key)
    if not document or document.made(recipe):
        return None
    view = View.resized(document.size, *whole).crop(*window)
    picture = yield from _reporting(preview_steps(document, recipe, view, leading))
    return None if picture is None else for_screen(picture, document.metadata)


def show_step(key: int, recipe: MethodChoice, index: int) -> Call[Reply]:
    """A step's layers. With no "backdrop" of its own, the input lies under them."""
    document = _documents[key]
    document.require_whole("the view of the steps")
    product = yield from _reporting(document.make(recipe))
    draw = product.steps[index].draw
    assert draw is not None
    layers = draw()
    backdrop = own_backdrop(layers)
    return {
        "layers": pack_overlays(layers, document.size),
        "backdrop": None if backdrop is None else for_screen(backdrop, document.metadata),
        "shaded": layers.shaded,
    }


def trial(key: int, recipe: MethodChoice, factor: float) -> Call[Reply]:
    """Shrink the image, enlarge it back, and score the result as `erdlite evaluate` does."""
    from erdlite.evaluate.pairs import make_pair
    from erdlite.evaluate.scores import Trial, run_trial

    document = _documents[key]
    document.require_whole("the test")
    truth, small = make_pair(document.pixels, factor)
    view = View.resized(Raster(small).size, *Raster(truth).size)
    entrant = Trial("", str(recipe["method"]), recipe["options"])
    score, result = yield from _reporting(run_trial(entrant, truth, small, view))
    picture = to_picture(result)[0]
    error = np.abs(picture - to_picture(truth)[0]).max(axis=2)
    return {
        "scores": {**score.values, "seconds": score.seconds},
        "small": Raster(small).size,
        "result": for_screen(picture, document.metadata),
        "error": np.rint(error).astype(np.uint8),
    }


def export(
    key: int, recipe: MethodChoice, factor: float, extension: str, options: Mapping[str, Any] | None = None
) -> Call[None]:
    """Make a file of the result. Its content comes among the progress, one "piece" at a time.

    A "width" or a "height" among the options takes the place of the factor.
    """
    from erdlite.api.sizing import Sizing
    from erdlite.bridge.downloads import file_pieces

    document, options = _documents[key], options or {}
    width, height = options.get("width"), options.get("height")
    sizing = Sizing.of(factor if width is height is None else None, width, height, options.get("dpi"))
    options = {**options, "dpi": sizing.dpi}
    for item in file_pieces(document, recipe, sizing.view(document.size), extension, options):
        yield _progress(item) if isinstance(item, Step) else {"piece": item}


def trace(key: int, options: Mapping[str, object], title: str, extension: str | None = None) -> Call[Reply]:
    """Trace the image to a drawing: see `trace_document` for the reply."""
    from erdlite.bridge.tracing import trace_document

    return (yield from _reporting(trace_document(_documents[key], options, title, extension)))


def _read_mesh(content: bytes, most: int) -> Document | None:
    """None if the file is no mesh."""
    from erdlite.files.meshes.formats import is_mesh, read_mesh

    if not is_mesh(content[:64]):
        return None
    mesh = read_mesh(content)
    if math.prod(mesh.scene.size) > most:
        raise LimitError("the mesh is too large for a browser; draw it with `erdlite render`")
    return Document.of_mesh(mesh)


def _keep(key: int, document: Document, kind: str) -> Reply:
    _documents[key] = document
    width, height = document.size
    frames = len(document.animation.frames) if document.animation else 1
    pixels = for_screen(document.overview, document.metadata)
    return {"kind": kind, "width": width, "height": height, "frames": frames, "pixels": pixels}


def _describe(product: Product) -> Reply:
    steps = [{"name": step.name, "caption": step.caption} for step in product.steps]
    findings = [note for note in product.notes if note != SUGGESTION]
    reply: Reply = {"steps": steps, "seconds": product.seconds, "findings": findings}
    if SUGGESTION in product.notes:
        reply |= {"notes": [SUGGESTION.capitalize()], "suggested": {"content": "ink"}}
    if isinstance(product.model, Scene):
        reply |= {"vertices": len(product.model.surface.vertices), "faces": len(product.model.surface.faces)}
    return reply


def _progress(step: Step) -> Reply:
    return {"name": step.name, "progress": step.progress, **(step.news if isinstance(step, PageStep) else {})}


def _reporting(work: Steps[Result], describe: Callable[[Step], Reply] = _progress) -> Call[Result]:
    while True:
        try:
            yield describe(next(work))
        except StopIteration as end:
            result: Result = end.value
            return result
