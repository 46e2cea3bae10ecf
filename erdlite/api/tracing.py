"""Tracing an array, a Pillow image or a file to a vector drawing."""

import io
import math
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PIL import Image

from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Array, Picture
from erdlite.colour.profiles import conversion_to_srgb, unchanged
from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.drawings.dxf import to_dxf
from erdlite.files.drawings.pdf import write_pdf
from erdlite.files.drawings.svg import to_svg
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.raster import Metadata, Raster, notice
from erdlite.files.images.read import read_image
from erdlite.files.images.write import mention_lost_colour
from erdlite.fit.tiles import fit_picture
from erdlite.methods import find_method
from erdlite.options import respelt, suggest
from erdlite.pixels import to_picture
from erdlite.provenance import Provenance
from erdlite.render.resample import Resampled
from erdlite.render.scene import Scene
from erdlite.steps import Steps, drain, within
from erdlite.vector.page import Page
from erdlite.vector.paints import Flat, hex_of
from erdlite.vector.shapes import Artwork
from erdlite.vector.stages import trace_scene
from erdlite.vector.style import STYLE_OPTIONS, Style
from erdlite.vector.subject import Subject
from erdlite.view import Model

EXTENSIONS = ("svg", "pdf", "dxf")
#: The options that override the analysis. They are those of the default method.
ANALYSIS_OPTIONS = tuple(option for option in find_method("fit").options if option.name in ("content", "restore"))
OPTIONS = (*STYLE_OPTIONS, *ANALYSIS_OPTIONS)
#: A DXF has outlines and no fills, so these are its defaults.
FOR_DXF = {"layers": "cutout", "gradients": False}


class Drawing:
    """The result of `trace`: filled and stroked paths, which can be saved as SVG, PDF or DXF."""

    def __init__(
        self, artwork: Artwork, dpi: tuple[float, float] | None = None, title: str = "", *, page: Page | None = None
    ) -> None:
        self._artwork, self._page, self._title = artwork, page or Page.of(artwork.extent, Style(), dpi), title

    @property
    def size(self) -> tuple[int, int]:
        """The source's width and height, which are the units of the paths."""
        return self._artwork.size

    @property
    def shape_count(self) -> int:
        return len(self._artwork.shapes)

    @property
    def segment_count(self) -> int:
        """The number of lines and cubic Béziers in all the paths."""
        return sum(len(path) for shape in self._artwork.shapes for path in shape.paths)

    @property
    def millimetres(self) -> tuple[float, float] | None:
        """The width and height of the page, if it has a physical size."""
        return self._page.millimetres if self._page.physical else None

    @property
    def colours(self) -> list[str]:
        """The flat colours that are drawn, such as "#14284b", from the bottom up."""
        return list(dict.fromkeys(hex_of(s.paint) for s in self._artwork.shapes if isinstance(s.paint, Flat)))

    @property
    def note(self) -> str:
        """How the drawing departs from the picture or the options, as it does for a photo. Otherwise it is empty."""
        return self._artwork.note

    def to_svg(self) -> str:
        return to_svg(self._artwork, self._page, self._title)

    def to_pdf(self) -> bytes:
        file = io.BytesIO()
        write_pdf(file, self._artwork, self._page)
        return file.getvalue()

    def to_dxf(self) -> str:
        """The outlines in millimetres, with a layer for each colour. Trace with `layers="cutout"` for this."""
        artwork = self._artwork
        if not self._page.physical:
            notice(
                f"no size was given, so the DXF is {self._page.millimetres[0]:.1f} mm wide, at 96 pixels to the inch"
            )
        if not artwork.separate and len({shape.paint for shape in artwork.shapes}) > 1:
            notice('stacked shapes overlap, and a DXF shows their hidden outlines; for cutting, set layers to "cutout"')
        if not all(isinstance(shape.paint, Flat) for shape in artwork.shapes):
            notice("a DXF has no gradients, so each is a layer of its mean colour")
        return to_dxf(artwork, self._page)

    def save(self, path: PathLike) -> None:
        """Write an .svg, a .pdf or a .dxf, whole or not at all. A file of that name is replaced."""
        check_target(path)
        extension = Path(path).suffix.lower().removeprefix(".")
        if extension not in EXTENSIONS:
            raise ErdliteError(f"{os.fspath(path)}: a drawing can be saved as .dxf, .svg or .pdf")
        with write_whole(path) as file:
            file.write(encode(self, extension))

    def _repr_svg_(self) -> str:
        """Notebooks show the drawing itself."""
        return self.to_svg()

    def __repr__(self) -> str:
        return "<Drawing {}×{}: {}>".format(*self.size, summarise(self))


def trace(
    image: Array | Image.Image | PathLike, *, colours: int | None = None, first_frame: bool = False, **options: object
) -> Drawing:
    """Turn an image into a vector drawing. It is an array or a Pillow image as for `scale`, or a file's path.

    `colours` is the most that may be used; with None, those of the image are found. The other options are the flags
    of `erdlite trace`, such as `palette="#14284b,#f2c230"`, `background=False` or `width="200mm"`.
    Of an animation the first frame is traced, with a warning unless `first_frame` is set.
    An `ErdliteWarning` also tells when the drawing departs from the image, as for a photo.

    >>> import numpy as np
    >>> image = np.full((20, 30), 255, np.uint8)
    >>> image[5:15, 4:26] = 0
    >>> trace(image, background=False)
    <Drawing 30×20: 1 shape, 4 segments>
    """
    settled, title = settle({**options, "colours": colours}), ""
    if isinstance(image, str | os.PathLike):
        raster, title = read_image(image, mention_frames=not first_frame), Path(image).stem
    else:
        raster = from_pillow(image) if isinstance(image, Image.Image) else Raster(image)
    return drain(trace_raster(raster, settled, title))


def settle(given: Mapping[str, object], extension: str | None = None) -> dict[str, Any]:
    """Check the options, and fill in the defaults for a file of this extension."""
    known, given = [option.name for option in OPTIONS], respelt(given, OPTIONS)
    for name in given:
        if name not in known:
            raise ErdliteError(f"trace has no option {name!r}; {suggest(name, known)}")
    given = {**(FOR_DXF if extension == "dxf" else {}), **{k: v for k, v in given.items() if v is not None}}
    settled = {option.name: option.check(given.get(option.name)) for option in OPTIONS}
    if style_of(settled).pixels:
        if settled["content"] not in ("auto", "pixel-art") or settled["restore"] not in ("auto", "off"):
            raise ErdliteError("pixels takes the picture as it is, so it cannot be combined with content or restore")
        settled |= {"content": "pixel-art", "restore": "off"}
    return settled


def style_of(options: Mapping[str, Any]) -> Style:
    return Style(**{option.name: options[option.name] for option in STYLE_OPTIONS})


def trace_raster(raster: Raster, options: Mapping[str, Any], title: str = "", jobs: int = 1) -> Steps[Drawing]:
    """Analyse the picture, fit the mesh and trace it. `options` are settled."""
    picture, style = to_picture(raster.pixels)[0], style_of(options)
    analysing = analyse(picture, raster.metadata.provenance, options["content"], options["restore"], may_whiten=True)
    subject = subject_of(picture, (yield from within(0, 0.05, analysing)), raster.metadata, options)
    del picture, analysing  # the subject may hold a changed copy
    model = yield from within(0.05, 0.6, model_of(subject, jobs))
    artwork = yield from within(0.6, 1, trace_scene(model, subject, style))
    for note in artwork.notes:
        notice(note)
    return drawing_of(artwork, subject, raster.metadata, style, title)


def subject_of(
    picture: Picture, analysis: Analysis, metadata: Metadata, options: Mapping[str, Any], most_pixels: float = math.inf
) -> Subject:
    """The subject, with what its file says of its colours and its size."""
    return replace(
        Subject.of(picture, analysis, options["pixels"], most_pixels),
        to_srgb=(conversion_to_srgb(metadata.icc) if metadata.icc else None) or unchanged,
        dpi=metadata.dpi,
        aspect=metadata.density[0] / metadata.density[1] if metadata.density else 1,
        content_given=options["content"] != "auto",
    )


def model_of(subject: Subject, jobs: int = 1) -> Steps[Model]:
    """What the tracer samples: the fitted mesh, where that is of any use."""
    if subject.squares:
        return Resampled(subject.picture, "nearest")
    if subject.preset.pens and not subject.analysis.note:  # a pen's ragged edge gains nothing from a mesh
        return Resampled(subject.picture, "lanczos")
    return (yield from fit_subject(subject, jobs=jobs))


def drawing_of(artwork: Artwork, subject: Subject, metadata: Metadata, style: Style, title: str) -> Drawing:
    if not (metadata.icc and conversion_to_srgb(metadata.icc)):
        mention_lost_colour(metadata, "a drawing", profile_kept=False)
    return Drawing(artwork, title=title, page=Page.of(artwork.extent, style, subject.dpi, subject.aspect))


def fit_subject(
    subject: Subject, provenance: Provenance | None = None, jobs: int = 1, restore: str = "auto"
) -> Steps[Scene]:
    """Fit the mesh, by the subject's own analysis unless a `provenance` or `restore` says more about its file."""
    analysis = subject.analysis
    # What the file says of its coding is no longer true of a reduced picture.
    provenance = provenance if subject.zoom == 1 else None
    if provenance or restore != "auto":
        analysis = yield from within(0, 0.05, analyse(subject.picture, provenance, analysis.content, restore))
    return (yield from within(0.05, 1, fit_picture(subject.picture, analysis, subject.preset.effort, jobs)))


def encode(drawing: Drawing, extension: str) -> bytes:
    if extension == "pdf":
        return drawing.to_pdf()
    return (drawing.to_dxf() if extension == "dxf" else drawing.to_svg()).encode()


def summarise(drawing: Drawing) -> str:
    counts = (drawing.shape_count, "shape"), (drawing.segment_count, "segment")
    return ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for count, noun in counts)
