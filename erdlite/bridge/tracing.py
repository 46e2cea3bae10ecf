"""The drawing of an open image, for `site/studio/modes/trace.js`. A change of options does not repeat the fit."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.api.tracing import Drawing, encode, fit_subject, settle, style_of, summarise
from erdlite.bridge.document import Document
from erdlite.bridge.runs import Run
from erdlite.files.drawings.svg import path_data
from erdlite.render.scene import Scene
from erdlite.steps import Steps, within
from erdlite.vector.paints import Gradient, opacities, straight_colours
from erdlite.vector.shapes import Artwork, Shape
from erdlite.vector.stages import Style, trace_scene
from erdlite.vector.subject import Subject


class _Tracer:
    """The work on one document under one analysis."""

    def __init__(self, document: Document, analysis: Analysis) -> None:
        self.analysis, self._subject = analysis, Subject.of(document.picture, analysis)
        self._own_fit = Run(fit_subject(self._subject), 0)
        self._last: tuple[Style, Run] | None = None

    def trace(
        self, document: Document, overrides: Mapping[str, str], style: Style
    ) -> Steps[tuple[Artwork, float, list[str]]]:
        """The drawing, the seconds that it and its mesh took, and the notes of the fit."""
        # A drawing is traced from the mesh that the other views show. A photo gets a quicker fit of its own.
        if self._subject.photo or self._subject.zoom > 1:
            yield from within(0, 0.6, _resume(self._own_fit))
            scene, seconds, notes = self._own_fit.result, self._own_fit.seconds, list(self._own_fit.notes)
        else:
            product = yield from within(0, 0.6, document.make({"method": "fit", "options": overrides}))
            scene, seconds, notes = product.model, product.seconds, product.notes
        assert isinstance(scene, Scene)
        if not self._last or self._last[0] != style:
            self._last = style, Run(trace_scene(scene, self._subject, style), 0)
        run = self._last[1]
        yield from within(0.6, 1, _resume(run))
        return run.result, seconds + run.seconds, notes


_tracers: WeakKeyDictionary[Document, _Tracer] = WeakKeyDictionary()


def trace_document(
    document: Document, options: Mapping[str, object], title: str, extension: str | None
) -> Steps[dict[str, Any]]:
    """The drawing's shapes for a canvas; or, with an `extension`, the drawing as a "file"."""
    document.require_whole("tracing")
    settled = settle(options)
    overrides = {name: settled[name] for name in ("content", "restore")}
    analysis = yield from within(0, 0.05, document.analyse(**overrides))
    if document not in _tracers or _tracers[document].analysis is not analysis:
        _tracers[document] = _Tracer(document, analysis)
    tracing = _tracers[document].trace(document, overrides, style_of(settled))
    artwork, seconds, findings = yield from within(0.05, 1, tracing)
    drawing = Drawing(artwork, document.metadata.chosen(settled["dpi"]).dpi, title)
    if extension:
        return {"file": encode(drawing, extension)}
    shapes = [_pack(shape) for shape in artwork.shapes]
    notes = [note[0].upper() + note[1:] for note in (summarise(drawing), drawing.note) if note]
    return {"shapes": shapes, "notes": notes, "findings": findings, "seconds": seconds}


def _resume(run: Run) -> Steps[None]:
    yield from run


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
    if isinstance(paint, Gradient):
        packed["gradient"] = {"radial": paint.radial, "offsets": paint.offsets.tolist(), "matrix": paint.matrix}
    return packed
