"""A drawing as DXF in millimetres, with a layer for each colour (Autodesk, "DXF Reference", version AC1018).

Each outline is one polyline of lines and circular arcs. Every cutting and CAD program reads those, and a machine
follows an arc natively, which is not so of splines.
"""

import math
from collections.abc import Iterable
from itertools import count
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Array, Floats, unroll
from erdlite.colour.notation import from_hex
from erdlite.mesh.predicates import cross
from erdlite.vector.outlines.bezier import evaluate, is_line
from erdlite.vector.page import Page
from erdlite.vector.paints import hex_of
from erdlite.vector.shapes import Artwork

#: A group code and its value.
Tag: TypeAlias = tuple[int, object]

TOLERANCE_MM = 0.01  #: how far an arc may be from the curve; less than any cutter's kerf
TOLERANCE_PIXELS = 0.002  #: the same in source pixels, if that is less; outlines are further apart than twice this
MOST_HALVINGS = 7  #: resource limit: a cubic becomes at most 128 arcs
MILLIMETRES = 4  #: the code of that unit
#: The standard colours by their numbers from 1, for programs that read no true colour. Number 7 is black or white.
INDEXED = ("#ff0000", "#ffff00", "#00ff00", "#00ffff", "#0000ff", "#ff00ff", "#000000", "#808080", "#c0c0c0")


def to_dxf(artwork: Artwork, page: Page) -> str:
    handles = (f"{number:X}" for number in count(16))
    model, paper, root, groups, styles, style = (next(handles) for _ in range(6))
    width, height = page.millimetres
    scale = width / page.extent[0], height / page.extent[1]

    def table(name: str, subclass: str, records: Iterable[list[Tag]], own: Iterable[str] = handles) -> list[Tag]:
        handle, records = next(handles), list(records)
        tags: list[Tag] = [(0, "TABLE"), (2, name), (5, handle), (330, 0), (100, "AcDbSymbolTable"), (70, len(records))]
        if name == "DIMSTYLE":
            tags.append((100, "AcDbDimStyleTable"))
        for record, number in zip(records, own, strict=False):
            tags += [(0, name), (5, number), (330, handle), (100, "AcDbSymbolTableRecord")]
            tags += [(100, f"AcDb{subclass}TableRecord"), *record]
        return [*tags, (0, "ENDTAB")]

    def block(name: str, owner: str) -> list[Tag]:
        common: list[Tag] = [(330, owner), (100, "AcDbEntity"), (8, "0")]
        begin: list[Tag] = [(100, "AcDbBlockBegin"), (2, name), (70, 0), (10, 0), (20, 0), (30, 0), (3, name), (1, "")]
        return [
            (0, "BLOCK"),
            (5, next(handles)),
            *common,
            *begin,
            (0, "ENDBLK"),
            (5, next(handles)),
            *common,
            (100, "AcDbBlockEnd"),
        ]

    colours = dict.fromkeys(hex_of(shape.paint) for shape in artwork.shapes)
    layers = [("0", "#000000"), *((_layer_name(colour), colour) for colour in colours)]
    view: list[Tag] = [(2, "*Active"), (70, 0), (10, 0), (20, 0), (11, 1), (21, 1), (12, width / 2), (22, height / 2)]
    line_types = ("ByBlock", "ByLayer", "Continuous")
    tables = [
        *table("VPORT", "Viewport", [[*view, (40, 1.1 * height), (41, width / height)]]),
        *table("LTYPE", "Linetype", ([(2, name), (70, 0), (3, ""), (72, 65), (73, 0), (40, 0)] for name in line_types)),
        *table(
            "LAYER", "Layer", ([(2, name), (70, 0), *_colour(c), (6, "Continuous"), (390, style)] for name, c in layers)
        ),
        *table(
            "STYLE",
            "TextStyle",
            [[(2, "Standard"), (70, 0), (40, 0), (41, 1), (50, 0), (71, 0), (42, 2.5), (3, "txt")]],
        ),
        *table("VIEW", "View", []),
        *table("UCS", "UCS", []),
        *table("APPID", "RegApp", [[(2, "ACAD"), (70, 0)]]),
        *table("DIMSTYLE", "DimStyle", []),
        *table("BLOCK_RECORD", "Block", [[(2, "*Model_Space")], [(2, "*Paper_Space")]], (model, paper)),
    ]
    blocks = [*block("*Model_Space", model), *block("*Paper_Space", paper)]

    entities: list[Tag] = []
    for shape in artwork.on_page:
        colour = hex_of(shape.paint)
        for path in shape.paths:
            placed = path.real * scale[0] + 1j * (height - path.imag * scale[1])  # y points up
            points, bulges = as_arcs(placed, min(TOLERANCE_MM, TOLERANCE_PIXELS * min(scale)))
            if not (closed := shape.closes(path)):
                points, bulges = np.append(points, placed[-1, 3]), np.append(bulges, 0)
            entities += [(0, "LWPOLYLINE"), (5, next(handles)), (330, model), (100, "AcDbEntity")]
            entities += [(8, _layer_name(colour)), (100, "AcDbPolyline"), (90, len(points)), (70, int(closed))]
            for point, bulge in zip(points.tolist(), bulges.tolist(), strict=True):
                entities += [(10, point.real), (20, point.imag), *[(42, bulge)] * bool(bulge)]

    objects: list[Tag] = [(0, "DICTIONARY"), (5, root), (330, 0), (100, "AcDbDictionary")]
    objects += [(3, "ACAD_GROUP"), (350, groups), (3, "ACAD_PLOTSTYLENAME"), (350, styles)]
    objects += [(0, "DICTIONARY"), (5, groups), (330, root), (100, "AcDbDictionary")]
    objects += [
        (0, "ACDBDICTIONARYWDFLT"),
        (5, styles),
        (330, root),
        (100, "AcDbDictionary"),
        (3, "Normal"),
        (350, style),
    ]
    objects += [(100, "AcDbDictionaryWithDefault"), (340, style), (0, "ACDBPLACEHOLDER"), (5, style), (330, styles)]
    header: list[Tag] = [(9, "$ACADVER"), (1, "AC1018"), (9, "$HANDSEED"), (5, next(handles))]
    header += [(9, "$INSUNITS"), (70, MILLIMETRES), (9, "$MEASUREMENT"), (70, 1)]
    header += [(9, "$EXTMIN"), (10, 0), (20, 0), (30, 0), (9, "$EXTMAX"), (10, width), (20, height), (30, 0)]

    sections = {
        "HEADER": header,
        "CLASSES": [],
        "TABLES": tables,
        "BLOCKS": blocks,
        "ENTITIES": entities,
        "OBJECTS": objects,
    }
    tags = [tag for name, body in sections.items() for tag in ((0, "SECTION"), (2, name), *body, (0, "ENDSEC"))]
    return "".join(f"{code:>3}\n{_text(value)}\n" for code, value in (*tags, (0, "EOF")))


def as_arcs(path: Array, tolerance: float) -> tuple[Array, Floats]:
    """The start and the bulge of each arc along (n, 4) segments. A bulge is the tangent of a quarter of the angle.

    Each arc passes through the ends and the middle of its piece, and a cubic's pieces are halved until they fit.
    """
    counts = np.ones(len(path), np.intp)
    for _ in range(MOST_HALVINGS + 1):
        segment, rank = unroll(counts)
        points = evaluate(path[segment, None], (rank[:, None] + np.linspace(0, 1, 5)) / counts[segment, None])[0]
        # The chords to any point of an arc meet at half of its angle. So the other points tell how far off it is.
        before, after = points[:, 1:4] - points[:, :1], points[:, 4:] - points[:, 1:4]
        turns = np.arctan2(cross(before, after), (before.conj() * after).real) * ~is_line(path)[segment, None]
        misses = np.abs(turns - turns[:, 1:2]).max(axis=1) * np.abs(points[:, 4] - points[:, 0]) / 4
        poor = (misses > tolerance) | (np.abs(turns[:, 1]) > math.pi / 3)
        if not poor.any():
            break
        counts[segment[poor]] *= 2
    return points[:, 0], np.tan(turns[:, 1] / 2).round(9)


def _layer_name(colour: str) -> str:
    return f"colour-{colour[1:]}"


def _colour(colour: str) -> list[Tag]:
    nearest = np.argmin([np.linalg.norm(from_hex(colour) - from_hex(indexed)) for indexed in INDEXED])
    return [(62, int(nearest) + 1), (420, int(colour[1:], 16))]


def _text(value: object) -> str:
    return f"{value:.9f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)
