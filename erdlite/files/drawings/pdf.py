"""A drawing as a one-page PDF of paths, with axial and radial shadings for its gradients (ISO 32000-1, 8.5 and 8.7)."""

from itertools import pairwise
from typing import BinaryIO

import numpy as np

from erdlite.arrays import Floats
from erdlite.files.drawings.svg import number
from erdlite.files.images.raster import notice
from erdlite.files.meshes.pdf import LONGEST_PAGE, _Document
from erdlite.lengths import MM_PER_INCH
from erdlite.vector.outlines.bezier import is_line
from erdlite.vector.page import Page
from erdlite.vector.paints import ColourGradient, Flat, opacities, straight_colours
from erdlite.vector.shapes import Artwork, Shape

SHORTEST_PAGE = 3  #: points; the least that PDF 1.4 to 1.7 allow
POINTS_PER_MM = 72 / MM_PER_INCH


def write_pdf(file: BinaryIO, artwork: Artwork, wanted: Page) -> None:
    """A page whose size is in pixels has one point to each."""
    size = np.array(wanted.extent)
    page = np.array(wanted.size) * (POINTS_PER_MM if wanted.physical else 1)
    if page.max() > LONGEST_PAGE:
        notice(f"a PDF page is at most 5,080 mm long, so this one is {LONGEST_PAGE / page.max():.1%} of the full size")
        page *= LONGEST_PAGE / page.max()
    document, shadings, states = _Document(), "", ""
    across, down = page / size
    content = [f"{across:.8f} 0 0 {-down:.8f} 0 {page[1]:.4f} cm 4 M"]  # y points down, as in the drawing
    page = np.maximum(page, SHORTEST_PAGE)  # the drawing keeps its size, in a margin
    for count, shape in enumerate(artwork.on_page):
        paint, alphas, state = shape.paint, opacities(shape.paint), ""
        colours = straight_colours(paint) / 255
        if isinstance(paint, Flat):
            state = f"/ca {alphas[0]:.3f} /CA {alphas[0]:.3f}"
            drawing = _painted(shape, _numbers(colours[0]))
        else:
            shadings += f"/S{count} {_shading(paint, colours)} "
            drawing = f"{_path(shape)} W n {_numbers(paint.matrix)} cm /S{count} sh"
            if alphas.min() < 1:  # a second shading, whose brightness is the first one's opacity
                mask = document.add(
                    f"/Type /XObject /Subtype /Form /BBox [0 0 {_numbers(size)}] "
                    "/Group << /S /Transparency /CS /DeviceGray >> "
                    f"/Resources << /Shading << /Alpha {_shading(paint, alphas[:, None])} >> >>",
                    f"{_numbers(paint.matrix)} cm /Alpha sh".encode(),
                )
                state = f"/SMask << /S /Luminosity /G {mask} >>"
        if alphas.min() < 1:
            states += f"/G{count} << {state} >> "
            drawing = f"/G{count} gs {drawing}"
        content.append(f"q {drawing} Q")
    contents = document.add("", "\n".join(content).encode())
    pages = f"{len(document.objects) + 2} 0 R"
    leaf = document.add(
        f"/Type /Page /Parent {pages} /MediaBox [0 0 {page[0]:.4f} {page[1]:.4f}] /Contents {contents} "
        f"/Resources << /Shading << {shadings}>> /ExtGState << {states}>> >>"
    )
    document.add(f"/Type /Pages /Kids [{leaf}] /Count 1")
    document.write(file, root=document.add(f"/Type /Catalog /Pages {pages}"))


def _numbers(values: Floats | list[float], places: int = 4) -> str:
    return " ".join(number(float(value), places) for value in values)


def _painted(shape: Shape, colour: str) -> str:
    if not (pen := shape.pen):
        return f"{colour} rg {_path(shape)} f"
    return f"{colour} RG {number(pen.width)} w {pen.cap == 'round':d} J {pen.join == 'round':d} j {_path(shape)} S"


def _path(shape: Shape) -> str:
    commands = []
    for path in shape.paths:
        places = np.ascontiguousarray(path).view(np.float64).tolist()
        commands.append(f"{_numbers(places[0][:2], 2)} m")
        for segment, line in zip(places, is_line(path).tolist(), strict=True):
            commands.append(f"{_numbers(segment[6:], 2)} l" if line else f"{_numbers(segment[2:], 2)} c")
        commands += ["h"] * shape.closes(path)
    return " ".join(commands)


def _shading(gradient: ColourGradient, values: Floats) -> str:
    offsets = gradient.offsets
    if offsets[0] > 0:
        offsets, values = np.append(0, offsets), np.concatenate([values[:1], values])
    ramps = " ".join(
        f"<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [{_numbers(first)}] /C1 [{_numbers(second)}] >>"
        for first, second in pairwise(values)
    )
    kind = "3 /Coords [0 0 0 0 0 1]" if gradient.radial else "2 /Coords [0 0 1 0]"
    return (
        f"<< /ShadingType {kind} /ColorSpace /Device{'RGB' if values.shape[1] == 3 else 'Gray'} /Extend [true true] "
        f"/Function << /FunctionType 3 /Domain [0 1] /Functions [{ramps}] /Bounds [{_numbers(offsets[1:-1])}] "
        f"/Encode [{'0 1 ' * (len(values) - 1)}] >> >>"
    )
