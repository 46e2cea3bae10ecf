"""Reading an image file, whatever its name says, as upright pixels at their full depth.

Nothing here touches a setting of Pillow or of `warnings`, so any number of threads may read at once.
"""

import re
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from typing import Any, BinaryIO

import numpy as np
import PIL
from PIL import Image, features

from erdlite.budget import limits
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.disk import PathLike, open_source
from erdlite.files.images import jxl, netpbm, png_chunks, textures
from erdlite.files.images.frames import Request, Size
from erdlite.files.images.gif import read_gif
from erdlite.files.images.heif import read_heic, with_coded_colour
from erdlite.files.images.jpeg import open_jpeg
from erdlite.files.images.jpeg_chroma import decode_interpolating, needs_interpolating
from erdlite.files.images.pillow import from_pillow, turned, upright
from erdlite.files.images.png import read_png
from erdlite.files.images.raster import CAMERA_RAW, Animation, NoDecoderError, Raster
from erdlite.files.images.tags import tags_of
from erdlite.files.images.tiff import read_tiff
from erdlite.files.images.webp import webp_size

#: How each kind of file starts. Only these reach a decoder, so no file can have Pillow start another program.
SIGNATURES = {
    "PNG": re.escape(png_chunks.SIGNATURE),
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "AVIF": rb"....ftyp(?:....){0,8}avi[fs]",
    "HEIC": rb"....ftyp(?:hei[cxms]|hev[cx]|m[is]f1)",
    "TIFF": rb"II[*+]\x00|MM\x00[*+]",
    "BMP": rb"BM.{12}.\x00\x00\x00",
    "ICO": rb"\x00\x00\x01\x00[^\x00]\x00",
    "PGM or PPM": netpbm.SIGNATURE,
    "PBM": rb"P[14][\s#]",
    "DDS": rb"DDS \x7c\0\0\0",
    "QOI": rb"qoif",
    "JPEG XL": re.escape(jxl.CODESTREAM) + b"|" + re.escape(jxl.CONTAINER),
    "TGA": textures.TGA_HEADER,
}
#: Files that people take for images, with what to tell them.
LOOKALIKES = {
    rb"%PDF": "it is a PDF; save the page as an image first",
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype html|html)": "it is a web page, not an image",
    rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|svg)": "it is SVG or other XML; a vector drawing can be exported at any size",
    rb"(?s)IIR[OS]|MMOR|IIU\0|FUJIFILMCCD-RAW|....ftypcrx |\0MRM|FOVb|II.{4}HEAPCCDR": CAMERA_RAW,
    rb"\x89ERD": "it is a mesh, not an image; draw it with `erdlite render`",
    rb"\Z": "the file is empty",
}
READERS: dict[str, Callable[[BinaryIO, Request], Raster]] = {
    "PNG": read_png,
    "GIF": read_gif,
    "TIFF": read_tiff,
    "HEIC": read_heic,
    "JPEG XL": jxl.read_jxl,
    "PGM or PPM": netpbm.read_netpbm,
}
#: The other kinds are left to these plug-ins of Pillow.
PLUGINS = {
    "WebP": "WebP",
    "AVIF": "Avif",
    "BMP": "Bmp",
    "ICO": "Ico",
    "PBM": "Ppm",
    "DDS": "Dds",
    "QOI": "Qoi",
    "TGA": "Tga",
}
BMP_RLE4 = 2


def identify(start: bytes) -> str | None:
    """The kind of image that a file is, from its first 64 bytes."""
    return next((kind for kind, signature in SIGNATURES.items() if re.match(signature, start, re.DOTALL)), None)


def read_image(
    source: PathLike | bytes, check: Callable[[Size], object] | None = None, *, mention_frames: bool = True
) -> Raster:
    """Read one picture from a path or a file's content: of an animation, the first frame, with a notice.

    `check` sees the width and height before any pixel is decoded, and may raise.
    """
    return read_file(source, Request(lambda size, _: check and check(size), mention_frames=mention_frames))


def read_frames(source: PathLike | bytes, check: Callable[[Size, int], object] | None = None) -> Raster:
    """Like `read_image`, but a file of several frames gives an `Animation`. `check` also sees their number."""
    return read_file(source, Request(check, all_frames=True))


def read_size(source: PathLike | bytes) -> Size:
    """The upright width and height, with nothing decoded."""

    def stop(size: Size, _count: int) -> None:
        raise _SizeFound(size)

    try:
        return read_file(source, Request(stop)).size
    except _SizeFound as found:
        size: Size = found.args[0]
        return size


class _SizeFound(Exception):
    """Ends the reading of a file of which only the header is wanted."""


def read_file(source: PathLike | bytes, request: Request) -> Raster:
    with open_source(source) as file:
        start = file.read(64)
        file.seek(0)
        kind = identify(start)
        if kind is None:
            raise _not_an_image(start)
        with _decoding(kind):
            raster = READERS[kind](file, request) if kind in READERS else _read_with_pillow(kind, file, request)
    icc = raster.metadata.profile_for(colour=raster.pixels.ndim == 3 and raster.pixels.shape[2] > 2)
    return replace(raster, metadata=replace(raster.metadata, icc=icc))


def _read_with_pillow(kind: str, file: BinaryIO, request: Request) -> Raster:
    image = _open(kind, file)
    orientation = tags_of(image.info).orientation
    count = request.admit(turned(image.size, orientation), getattr(image, "n_frames", 1))
    if kind == "BMP" and image.info["compression"] == BMP_RLE4 and int(PIL.__version__.partition(".")[0]) < 13:
        raise NoDecoderError("Pillow before version 13 garbles 4-bit run-length BMPs; update it")
    if kind == "DDS":
        textures.check_dds(image, file)
    raster = from_pillow(image)
    if needs_interpolating(raster.metadata.provenance, image.size) and (rgb := decode_interpolating(file)) is not None:
        raster = replace(raster, pixels=rgb)
    if count > 1:
        raster = _with_later_frames(raster, image, count)
    if kind == "AVIF":
        raster = with_coded_colour(raster, file)
    if kind == "TGA":
        raster = textures.without_unused_alpha(raster, file)
    return upright(raster, orientation)


def _open(kind: str, file: BinaryIO) -> Any:
    """Like `Image.open`, but it leaves the size to our own check, and says what is wrong with a damaged header."""
    if kind == "JPEG":
        return open_jpeg(file)
    if kind in ("WebP", "AVIF") and not features.check(kind.lower()):
        raise NoDecoderError(f"this Pillow was built without {kind}")
    # Merely opening one of these takes memory for all its pixels.
    for size in [webp_size(file)] if kind == "WebP" else _icon_sizes(file) if kind == "ICO" else []:
        limits.check_input(*size)
    file.seek(0)
    return getattr(import_module(f"PIL.{PLUGINS[kind]}ImagePlugin"), f"{PLUGINS[kind]}ImageFile")(file)


def _icon_sizes(file: BinaryIO) -> Iterator[Size]:
    """The sizes that an icon's pictures state themselves. Each is a PNG, or a BMP with its mask below it."""
    count = file.read(6)[4]
    for (place,) in struct.iter_unpack("<12xI", file.read(16 * count)):
        file.seek(place)
        header = file.read(24).ljust(24, b"\0")
        if header.startswith(png_chunks.SIGNATURE):
            yield struct.unpack(">16x2I", header)
        else:
            width, height = struct.unpack("<4x2H16x" if header[0] == 12 else "<4x2i12x", header)
            yield abs(width), abs(height) // 2


def _with_later_frames(first: Raster, image: Image.Image, count: int) -> Raster:
    frames, durations = np.empty((count, *first.pixels.shape), first.pixels.dtype), []
    for number in range(count):
        image.seek(number)
        frames[number] = np.asarray(image)
        durations.append(float(image.info.get("duration", 0)))
    return Animation.of(frames, durations, image.info.get("loop", 0), first.metadata)


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """Turn whatever a decoder raises into one line."""
    try:
        yield
    except Image.DecompressionBombError as error:
        raise LimitError(f"this {kind} is over Pillow's own limit; raise PIL.Image.MAX_IMAGE_PIXELS") from error
    except NotImplementedError as error:
        raise NoDecoderError(f"Pillow cannot decode this kind of {kind} ({error})") from error
    except (LimitError, NoDecoderError, MemoryError, Warning, _SizeFound):
        raise
    except Exception as error:  # decoders raise all kinds on damaged data
        if isinstance(error, ErdliteError) and error.__cause__ is None:
            raise
        reason = " ".join(str(error.__cause__ if isinstance(error, ErdliteError) else error).split())
        detail = f" ({reason})" if re.search("[a-z]{3}", reason) else ""
        raise ErdliteError(f"the {kind} file is damaged or cut short{detail}") from error


def _not_an_image(start: bytes) -> ErdliteError:
    for signature, reason in LOOKALIKES.items():
        if re.match(signature, start):
            return ErdliteError(reason)
    return NoDecoderError(f"not an image that erdlite reads ({', '.join(SIGNATURES)})")
