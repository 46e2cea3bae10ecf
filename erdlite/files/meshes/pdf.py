"""A surface as a one-page PDF, in the free-form Gouraud shading of ISO 32000-1, section 8.7.4.5.5.

The whole mesh is one shading, which a viewer paints in one go. Separate triangles would each be smoothed against
the paper, and leave hairlines between them.
"""

import zlib
from typing import BinaryIO

import numpy as np

from erdlite.arrays import Array, Floats, Ints
from erdlite.files.images.raster import Metadata
from erdlite.files.images.samples import luma, on_white
from erdlite.mesh.predicates import as_pairs
from erdlite.mesh.sheet import cut_open
from erdlite.mesh.surface import Surface
from erdlite.pixels import has_alpha
from erdlite.render.rim import needs_rim, with_rim

LONGEST_PAGE = 14400  #: points
#: Chrome's viewer leaves out a triangle's row of pixels if its middle corner lies exactly on that row, which shows as
#: white streaks. So the mesh is painted twice, moved up and down by these invisible shares of the page's height.
NUDGES = (3.1e-6, -4.7e-6)


def write_pdf(file: BinaryIO, surface: Surface, metadata: Metadata) -> None:
    """Write a page of the size that the source prints at, or of one point to a pixel if that is not known."""
    sheet, _ = cut_open(surface)
    if needs_rim(sheet, surface.size):
        sheet = with_rim(sheet, surface.size)
    size = np.array(surface.size)
    page = size * 72 / np.array(metadata.dpi or (72, 72))
    page *= min(1, LONGEST_PAGE / page.max())
    # Places as shares of the page, whose y points up.
    corners = (as_pairs(sheet.points)[sheet.faces] + 0.5) / size * (1, -1) + (0, 1)
    values = sheet.values.T[sheet.faces] / 255
    box = "[0 0 {:.4f} {:.4f}]".format(*page)

    document = _Document()
    colours, alpha = (_straight_colours(values), values[..., -1:]) if has_alpha(values) else (values, None)
    order = _lightest_first(on_white(values * 255))
    space = "/DeviceRGB" if colours.shape[2] == 3 else "/DeviceGray"
    if icc := metadata.profile_for(colour=colours.shape[2] == 3):
        space = f"[/ICCBased {document.add(f'/N {colours.shape[2]} /Alternate {space}', icc)}]"
    resources = f"/Shading << /Mesh {_add_shading(document, corners[order], colours[order], space, page)} >>"
    content = b"".join(b"q 1 0 0 1 0 %.8f cm /Mesh sh Q\n" % (nudge * page[1]) for nudge in NUDGES)
    if alpha is not None:  # a second shading, whose brightness is the first one's opacity
        order = _lightest_first(alpha * 255)
        opacity = _add_shading(document, corners[order], alpha[order], "/DeviceGray", page)
        mask = document.add(
            f"/Type /XObject /Subtype /Form /BBox {box} /Group << /S /Transparency /CS /DeviceGray >> "
            f"/Resources << /Shading << /Mesh {opacity} >> >>",
            content,
        )
        # As one group, the mesh is masked once, and not again where a viewer lets its triangles overlap.
        group = document.add(
            f"/Type /XObject /Subtype /Form /BBox {box} /Group << /S /Transparency >> /Resources << {resources} >>",
            content,
        )
        resources = f"/XObject << /Group {group} >> /ExtGState << /Alpha << /SMask << /S /Luminosity /G {mask} >> >> >>"
        content = b"/Alpha gs /Group Do"
    contents = document.add("", content)
    pages = f"{len(document.objects) + 2} 0 R"
    leaf = document.add(
        f"/Type /Page /Parent {pages} /MediaBox {box} /Resources << {resources} >> /Contents {contents}"
    )
    document.add(f"/Type /Pages /Kids [{leaf}] /Count 1")
    document.write(file, root=document.add(f"/Type /Catalog /Pages {pages}"))


def _lightest_first(values: Floats) -> Ints:
    """An order for the faces, which keeps curves smooth.

    Viewers paint every pixel that a face touches. In any order, the two sides of a tear would take turns to spill over
    it, and it would look ragged. In this one, the darker side always does.
    """
    return np.argsort(np.rint(luma(values).mean(axis=1) / -4), kind="stable")


def _straight_colours(values: Floats) -> Floats:
    """Divide the corners' colours by alpha. A clear corner has no colour, and takes the mean of its face's."""
    blended = values + 1e-2 * values.mean(axis=1, keepdims=True) * (values[..., -1:] < 1 / 255)
    colours: Floats = blended[..., :-1] / np.maximum(blended[..., -1:], 1e-9)
    return colours


def _add_shading(document: "_Document", corners: Floats, colours: Floats, space: str, page: Array) -> str:
    channels = colours.shape[2]
    records = np.zeros(corners.shape[:2], [("flag", "u1"), ("place", ">u4", 2), ("colour", ">u2", (channels,))])
    records["place"] = np.rint(corners.clip(0, 1) * (2**32 - 1))
    records["colour"] = np.rint(colours.clip(0, 1) * 65535)
    entries = f"/ShadingType 4 /ColorSpace {space} /BitsPerFlag 8 /BitsPerCoordinate 32 /BitsPerComponent 16"
    return document.add(f"{entries} /Decode [0 {page[0]:.4f} 0 {page[1]:.4f}{' 0 1' * channels}]", records.tobytes())


class _Document:
    """Numbered objects, and the table of where each starts."""

    def __init__(self) -> None:
        self.objects: list[bytes] = []

    def add(self, entries: str, stream: bytes | None = None) -> str:
        """Add a dictionary, or a stream with its dictionary, and return the reference to it."""
        body = f"<< {entries} >>".encode()
        if stream is not None:
            packed = zlib.compress(stream)
            body = f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n".encode()
            body += packed + b"\nendstream"
        self.objects.append(b"%d 0 obj\n%b\nendobj\n" % (len(self.objects) + 1, body))
        return f"{len(self.objects)} 0 R"

    def write(self, file: BinaryIO, root: str) -> None:
        parts = [b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n", *self.objects]
        *starts, table = np.cumsum([len(part) for part in parts], dtype=np.int64)
        file.writelines(parts)
        file.write(b"xref\n0 %d\n0000000000 65535 f \n" % len(parts))
        file.writelines(b"%010d 00000 n \n" % start for start in starts)
        file.write(f"trailer\n<< /Size {len(parts)} /Root {root} >>\nstartxref\n{table}\n%%EOF\n".encode())
