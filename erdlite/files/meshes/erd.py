"""The `.erd` format, which holds a whole scene without loss. docs/formats.md describes it."""

import math
from dataclasses import asdict, fields, replace
from typing import Any, BinaryIO, TypeVar

import numpy as np

from erdlite.arrays import Array, Ints
from erdlite.budget import limits
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.images.png import COLOUR_CHUNKS
from erdlite.files.images.raster import Metadata
from erdlite.files.meshes.packing import LARGEST_NUMBER, Slot, Unpacker, pack
from erdlite.files.meshes.stored import MOST_LEVELS, MOST_SUPERSAMPLE, StoredMesh, check_triangulation, refuse
from erdlite.mesh.surface import Surface
from erdlite.pixels import PEAKS, PixelFormat
from erdlite.render.detail import Detail
from erdlite.render.scene import Scene
from erdlite.view import View

SIGNATURE = b"\x89ERD\r\n\x1a\n"
VERSION = 3
LARGEST_PROFILE = 1 << 24

Kind = TypeVar("Kind")


def write_erd(file: BinaryIO, mesh: StoredMesh) -> None:
    scene, metadata = mesh.scene, mesh.metadata
    tree = {
        "size": scene.size,
        "pixels": asdict(mesh.pixel_format),
        "levels": scene.levels,
        "supersample": scene.supersample,
        "surface": _surface_tree(scene.surface),
        "detail": scene.detail and {field.name: getattr(scene.detail, field.name) for field in fields(scene.detail)},
        "metadata": {
            "icc": np.frombuffer(metadata.icc, np.uint8) if metadata.icc else None,
            "colour_chunks": {name: body.hex() for name, body in metadata.colour_chunks.items()},
            "dpi": metadata.dpi,
            "maximum": metadata.maximum,
        },
    }
    file.write(SIGNATURE + VERSION.to_bytes(4, "little"))
    file.writelines(pack(tree))


def read_erd(file: BinaryIO) -> StoredMesh:
    """Read a file that starts with the signature. Every size is checked before any array is read."""
    version = int.from_bytes(file.read(len(SIGNATURE) + 4)[len(SIGNATURE) :], "little")
    if version > VERSION:
        raise ErdliteError(
            f"the mesh is in format version {version}, but this erdlite reads up to {VERSION}; update it"
        )
    try:
        unpacker = Unpacker(file)
        if not version:
            raise ErdliteError("its version is 0")
        return _read(unpacker)
    except LimitError:
        raise
    except ErdliteError as error:
        raise ErdliteError(f"the mesh file is damaged: {error}") from None


def _surface_tree(surface: Surface) -> dict[str, object]:
    """Indices are stored as small differences. Most vertices have one wedge, so most corners store a zero."""
    first_wedge = np.full(len(surface.vertices), len(surface.values), np.intp)
    np.minimum.at(first_wedge, surface.faces, surface.wedges)
    return {
        "vertices": surface.vertices.astype(np.float64, copy=False),
        "faces": _to_steps(surface.faces),
        "first_wedges": _to_steps(first_wedge),
        "wedge_ranks": (surface.wedges - first_wedge[surface.faces]).astype(np.int32),
        "values": surface.values,
        "tears": _to_steps(surface.tears),
        "pinned": surface.pinned,
    }


def _to_steps(indices: Ints) -> Ints:
    """Each index less the one before it, with steps of 0, -1, 1, -2... numbered 0, 1, 2, 3..."""
    steps: Array = np.diff(indices.ravel(), prepend=0).astype(np.int32).reshape(indices.shape)
    numbered: Ints = (steps << 1) ^ (steps >> 31)
    return numbered


def _from_steps(steps: Ints) -> Ints:
    return np.cumsum((steps >> 1) ^ -(steps & 1), dtype=np.int32).astype(np.intp).reshape(steps.shape)


def _read(unpacker: Unpacker) -> StoredMesh:
    tree = _Entries({"header": unpacker.tree}).part("header")
    width, height = (int(side) for side in tree.pair("size", int))
    limits.check_input(width, height)
    pixels, surface, metadata = tree.part("pixels"), tree.part("surface"), tree.part("metadata")
    pixel_format = PixelFormat(pixels.get("dtype", str), pixels.whole("channels", 1, 4), pixels.get("flat", bool))
    _require(pixel_format.dtype in PEAKS and (pixel_format.channels == 1 or not pixel_format.flat), "pixels")

    faces = surface.slot("faces", "int32", (range(1, 2**31), 3))
    limits.check_mesh(faces.shape[0])
    per_corner = range(3 * faces.shape[0] + 1)
    vertices = surface.slot("vertices", "float64", (per_corner, 2))
    values = surface.slot("values", "float", (per_corner, pixel_format.channels))
    tears = surface.slot("tears", "int32", (per_corner, 2))
    first_wedges = surface.slot("first_wedges", "int32", vertices.shape[:1])
    ranks = surface.slot("wedge_ranks", "int32", faces.shape)
    pinned = surface.slot("pinned", "bool", vertices.shape[:1]) if surface.has("pinned") else None
    icc = metadata.slot("icc", "uint8", (range(LARGEST_PROFILE),)) if metadata.has("icc") else None
    detail = _detail_entries(tree.part("detail"), (height, width)) if tree.has("detail") else None
    expected = [faces, vertices, values, tears, first_wedges, ranks, pinned, icc, *(detail or {}).values()]
    _require(all(slot in expected for slot in unpacker.slots), "arrays")

    unpacker.fill()
    corners, torn = _from_steps(faces.array), _from_steps(tears.array)
    check_triangulation((width, height), vertices.array, corners, torn)
    wedges = _from_steps(first_wedges.array)[corners] + ranks.array
    refuse((wedges < 0) | (wedges >= len(values.array)), "faces", "face {} names a value that is not there")
    scene = Scene(
        Surface((width, height), vertices.array, corners, wedges, values.array, torn, pinned.array if pinned else None),
        levels=tree.whole("levels", 0, MOST_LEVELS),
        supersample=tree.whole("supersample", 1, MOST_SUPERSAMPLE) if tree.has("supersample") else None,
    )
    if detail is not None:
        scene = _with_detail(scene, {name: getattr(value, "array", value) for name, value in detail.items()})
    return StoredMesh(scene, pixel_format, _metadata(metadata, icc.array.tobytes() if icc else None))


def _detail_entries(detail: "_Entries", shape: tuple[int, int]) -> dict[str, Any]:
    """The fields of a `Detail`: rasters of the source's size, and plain numbers."""
    known = {field.name: field for field in fields(Detail)}
    _require(detail.entries.keys() <= known.keys(), "detail")
    for name, field in known.items():
        value = detail.entries.get(name, field.default)
        if field.type in (bool, int, float):
            _require(type(value) in (int, field.type) and abs(value) < LARGEST_NUMBER, name)
        elif isinstance(value, Slot):
            _require(value.shape[:2] == shape and math.prod(value.shape[2:]) <= 4, name)
        else:
            _require(value is None and field.default is None, name)
    return detail.entries


def _with_detail(scene: Scene, entries: dict[str, Any]) -> Scene:
    """Only the code that draws a detail layer knows which channels each raster needs, so draw one pixel to see."""
    try:
        scene = replace(scene, detail=Detail(**entries))
        shape = scene.paint(View.scaled(scene.size, 2).crop(0, 0, 1, 1)).shape
    except (ValueError, TypeError, IndexError):
        shape = ()
    _require(shape == (1, 1, scene.surface.values.shape[1]), "detail")
    return scene


def _metadata(metadata: "_Entries", icc: bytes | None) -> Metadata:
    chunks = metadata.part("colour_chunks")
    try:
        bodies = {name: bytes.fromhex(chunks.get(name, str)) for name in chunks.entries}
    except ValueError:
        raise ErdliteError("a colour chunk is not hexadecimal") from None
    _require(all(COLOUR_CHUNKS.get(name) == len(body) for name, body in bodies.items()), "colour_chunks")
    dpi = metadata.pair("dpi", float) if metadata.has("dpi") else None
    return Metadata(icc, bodies, dpi, metadata.whole("maximum", 1, 65535) if metadata.has("maximum") else None)


def _require(sound: bool, name: str) -> None:
    if not sound:
        raise ErdliteError(f"its entry for {name} is missing or wrong")


class _Entries:
    """One object of the header, which gives out an entry only if it is of the kind asked for."""

    def __init__(self, entries: dict[str, Any]) -> None:
        self.entries = entries

    def has(self, name: str) -> bool:
        return self.entries.get(name) is not None

    def get(self, name: str, kind: type[Kind]) -> Kind:
        _require(type(self.entries.get(name)) is kind, name)
        value: Kind = self.entries[name]
        return value

    def part(self, name: str) -> "_Entries":
        return _Entries(self.get(name, dict))

    def whole(self, name: str, low: int, high: int) -> int:
        _require(low <= self.get(name, int) <= high, name)
        return self.get(name, int)

    def pair(self, name: str, kind: type) -> tuple[float, float]:
        pair = self.get(name, list)
        _require(len(pair) == 2 and all(type(side) in (int, kind) and 0 < side < 1e18 for side in pair), name)
        return pair[0], pair[1]

    def slot(self, name: str, dtype: str, shape: tuple[int | range, ...]) -> Slot:
        """An array, each of whose sides is the number given or in the range given."""
        slot = self.get(name, Slot)
        _require(slot.dtype.startswith(dtype) and len(slot.shape) == len(shape), name)
        sides = zip(slot.shape, shape, strict=True)
        _require(all(side in wanted if isinstance(wanted, range) else side == wanted for side, wanted in sides), name)
        return slot
