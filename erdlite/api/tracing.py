"""Tracing an array, a Pillow image or a file to a vector drawing."""

import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from PIL import Image

from erdlite.analysis.stages import analyse
from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.drawings.pdf import write_pdf
from erdlite.files.drawings.svg import to_svg
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.raster import MOST_DPI, Raster, notice
from erdlite.files.images.read import read_image
from erdlite.files.images.write import mention_lost_colour
from erdlite.fit.tiles import fit_picture
from erdlite.methods import find_method
from erdlite.methods.declare import Option, suggest
from erdlite.pixels import to_picture
from erdlite.provenance import Provenance
from erdlite.render.scene import Scene
from erdlite.steps import Steps, drain, within
from erdlite.vector.shapes import Artwork
from erdlite.vector.stages import Style, trace_scene
from erdlite.vector.subject import Subject

EXTENSIONS = ("svg", "pdf")
OPTIONS = (
    Option("colours", "int", None, "The most colours to use, all flat. Without it, as many as are found.", 1, 256),
    Option("simplicity", "float", 0.5, "From 0, which keeps every detail, to 1, which has the fewest nodes.", 0, 1),
    Option("layers", "choice", "stacked", "Shapes overlap, or are cut to fit together.", choices=("stacked", "cutout")),
    Option("background", "bool", True, "Whether to keep a flat background."),
    Option("gradients", "bool", True, "Whether a shape may be filled with a gradient."),
    Option("strokes", "bool", True, "Whether a line of even width may become a stroke."),
    *(option for option in find_method("fit").options if option.name in ("content", "restore")),
    Option("dpi", "float", None, "The source's pixels to the inch, in place of what its file says.", 1, MOST_DPI),
)


class Drawing:
    """The result of `trace`: filled and stroked paths, which can be saved as SVG or PDF."""

    def __init__(self, artwork: Artwork, dpi: tuple[float, float] | None = None, title: str = "") -> None:
        self._artwork, self._dpi, self._title = artwork, dpi, title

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
    def note(self) -> str:
        """A sentence on how the drawing departs from the picture, as it does for a photo. Otherwise it is empty."""
        return self._artwork.note

    def to_svg(self) -> str:
        return to_svg(self._artwork, self._dpi, self._title)

    def to_pdf(self) -> bytes:
        file = io.BytesIO()
        write_pdf(file, self._artwork, self._dpi)
        return file.getvalue()

    def save(self, path: PathLike) -> None:
        """Write an .svg or a .pdf, whole or not at all. A file of that name is replaced."""
        check_target(path)
        extension = Path(path).suffix.lower().removeprefix(".")
        if extension not in EXTENSIONS:
            raise ErdliteError(f"{os.fspath(path)}: a drawing can be saved as .svg or .pdf")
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

    `colours` is the most that may be used; with None, those of the image are found. The other options are
    `simplicity` (0 to 1), `layers` ("stacked" or "cutout"), `background`, `gradients`, `strokes`, `restore` and `dpi`.
    Of an animation the first frame is traced, with a warning unless `first_frame` is set.
    An `ErdliteWarning` also tells when the drawing is only a poster of the image, as for a photo.

    >>> import numpy as np
    >>> image = np.full((20, 30), 255, np.uint8)
    >>> image[5:15, 4:26] = 0
    >>> trace(image, background=False)
    <Drawing 30×20: 1 shape, 4 segments>
    """
    if colours is not None and options.get("colors") is not None:
        raise ErdliteError("give colours or colors, not both")
    colors = options.pop("colors", None)
    settled, title = settle({**options, "colours": colors if colours is None else colours}), ""
    if isinstance(image, str | os.PathLike):
        raster, title = read_image(image, mention_frames=not first_frame), Path(image).stem
    else:
        raster = from_pillow(image) if isinstance(image, Image.Image) else Raster(image)
    return drain(trace_raster(raster, settled, title))


def settle(given: Mapping[str, object]) -> dict[str, Any]:
    """Check the options, and fill in the defaults."""
    known = [option.name for option in OPTIONS]
    for name in given:
        if name not in known:
            raise ErdliteError(f"trace has no option {name!r}; {suggest(name, known)}")
    return {option.name: option.check(given.get(option.name)) for option in OPTIONS}


def trace_raster(raster: Raster, options: Mapping[str, Any], title: str = "", jobs: int = 1) -> Steps[Drawing]:
    """Fit the mesh and then trace it. `options` are settled."""
    picture = to_picture(raster.pixels)[0]
    analysing = analyse(picture, raster.metadata.provenance, options["content"], options["restore"])
    subject = Subject.of(picture, (yield from within(0, 0.05, analysing)))
    scene = yield from within(0.05, 0.7, fit_subject(subject, jobs=jobs))
    artwork = yield from within(0.7, 1, trace_scene(scene, subject, style_of(options)))
    if artwork.note:
        notice(artwork.note)
    mention_lost_colour(raster.metadata, "a drawing", profile_kept=False)
    return Drawing(artwork, raster.metadata.chosen(options["dpi"]).dpi, title)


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


def style_of(options: Mapping[str, Any]) -> Style:
    stacked = options["layers"] == "stacked"
    return Style(
        colours=options["colours"],
        simplicity=options["simplicity"],
        stacked=stacked,
        background=options["background"],
        gradients=options["gradients"] and options["colours"] is None,
        strokes=options["strokes"] and stacked,
    )


def encode(drawing: Drawing, extension: str) -> bytes:
    return drawing.to_pdf() if extension == "pdf" else drawing.to_svg().encode()


def summarise(drawing: Drawing) -> str:
    counts = (drawing.shape_count, "shape"), (drawing.segment_count, "segment")
    return ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for count, noun in counts)
