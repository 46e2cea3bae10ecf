"""The drawing of an open image, for `site/studio/modes/trace.js`. A change of options does not repeat the fit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.api.tracing import drawing_of, encode, model_of, settle, style_of, subject_of, summarise
from erdlite.bridge.document import Document
from erdlite.bridge.limits import WHOLE_PIXELS
from erdlite.bridge.runs import Run
from erdlite.files.drawings.svg import path_data
from erdlite.steps import Steps, within
from erdlite.vector.page import Page
from erdlite.vector.paints import ColourGradient, opacities, straight_colours
from erdlite.vector.shapes import Artwork, Shape
from erdlite.vector.stages import trace_scene
from erdlite.vector.style import Style
from erdlite.vector.subject import Subject


class _Tracer:
    """The work on one document under one analysis."""

    def __init__(self, document: Document, analysis: Analysis, options: Mapping[str, Any]) -> None:
        self._key = analysis, options["pixels"], options["content"]
        self.subject = subject_of(document.picture, analysis, document.metadata, options, WHOLE_PIXELS)
        if self.subject.squares:
            document.require_whole("tracing square pixels")
        self._overrides = {name: options[name] for name in ("content", "restore")}
        self._own_model = Run(model_of(self.subject), 0)
        self._last: tuple[Style, Run] | None = None

    def serves(self, analysis: Analysis, options: Mapping[str, Any]) -> bool:
        return self._key[0] is analysis and self._key[1:] == (options["pixels"], options["content"])

    def trace(self, document: Document, style: Style) -> Steps[tuple[Artwork, float, list[str]]]:
        """The drawing, the seconds that it and its mesh took, and the notes of the fit."""
        subject = self.subject
        # A drawing is traced from the mesh that the other views show. Anything else has a quicker model of its own.
        if subject.photo or subject.zoom > 1 or subject.squares or subject.preset.pens:
            yield from within(0, 0.6, _resume(self._own_model))
            model, seconds, notes = self._own_model.result, self._own_model.seconds, list(self._own_model.notes)
        else:
            product = yield from within(0, 0.6, document.make({"method": "fit", "options": self._overrides}))
            model, seconds, notes = product.model, product.seconds, product.notes
        if style.despeckle is None:  # the size then changes only the page, so there is no need to trace again
            style = replace(style, width=None, height=None, dpi=None)
        if not self._last or self._last[0] != style:
            self._last = style, Run(trace_scene(model, subject, style), 0)
        run = self._last[1]
        yield from within(0.6, 1, _resume(run))
        return run.result, seconds + run.seconds, notes


_tracers: WeakKeyDictionary[Document, _Tracer] = WeakKeyDictionary()


def trace_document(
    document: Document, options: Mapping[str, object], title: str, extension: str | None
) -> Steps[dict[str, Any]]:
    """With an `extension`, which is "svg", "pdf" or "dxf", the drawing as a "file". Otherwise:

    - "shapes": for a canvas, in the source's pixels.
    - "summary": the number of shapes and segments, in words.
    - "notes": sentences that the user should read. "findings" says what was undone in the file.
    - "content": what the picture was taken for.
    - "swatches": the flat colours that were found, the largest first. Each has the colour that was "found", what it is
      "shown" as (or None), its "share" of the area, and whether it is the "background". To change, merge or drop them,
      set the option `recolour` to "found=new" or "found=none", with commas between.
    - "page": its "box" in the source as left, top, width and height, its "width" and "height", and their "unit", which
      is "mm" or "px".
    - "ruledOut": for each switch that now has no effect, the option that is the cause.
    """
    settled = settle(options, extension)
    style = style_of(settled)
    analysis = yield from within(0, 0.05, document.analyse(settled["content"], settled["restore"], may_whiten=True))
    if document not in _tracers or not _tracers[document].serves(analysis, settled):
        _tracers[document] = _Tracer(document, analysis, settled)
    subject = _tracers[document].subject
    artwork, seconds, findings = yield from within(0.05, 1, _tracers[document].trace(document, style))
    drawing = drawing_of(artwork, subject, document.metadata, style, title)
    notes = [note[0].upper() + note[1:] for note in artwork.notes]
    if extension:
        return {"file": encode(drawing, extension), "notes": notes}
    return {
        "shapes": [_pack(shape) for shape in artwork.shapes],
        "summary": summarise(drawing),
        "notes": notes,
        "findings": findings,
        "seconds": seconds,
        "content": analysis.content,
        "swatches": [
            {"found": each.found, "shown": each.shown, "share": each.share, "background": each.is_background}
            for each in artwork.swatches
        ],
        "page": _describe_page(artwork, subject, style),
        "ruledOut": style.ruled_out,
    }


def _resume(run: Run) -> Steps[None]:
    yield from run


def _describe_page(artwork: Artwork, subject: Subject, style: Style) -> dict[str, Any]:
    page, corner = Page.of(artwork.extent, style, subject.dpi, subject.aspect), artwork.box[0] if artwork.box else 0j
    width, height = page.size
    return {
        "box": [corner.real, corner.imag, *page.extent],
        "width": width,
        "height": height,
        "unit": "mm" if page.physical else "px",
    }


def _pack(shape: Shape) -> dict[str, Any]:
    paint, pen, controls = shape.paint, shape.pen, np.concatenate(shape.paths)
    pairs = zip(straight_colours(paint).tolist(), opacities(paint), strict=True)
    packed: dict[str, Any] = {
        "path": path_data(shape),
        "controls": controls.view(np.float64).round(2).ravel().tolist(),
        "colours": ["rgb({} {} {} / {:.3f})".format(*colour, alpha) for colour, alpha in pairs],
        "pen": pen and {"lineWidth": pen.width, "lineCap": pen.cap, "lineJoin": pen.join},
        "gradient": None,
    }
    if isinstance(paint, ColourGradient):
        packed["gradient"] = {"radial": paint.radial, "offsets": paint.offsets.tolist(), "matrix": paint.matrix}
    return packed
