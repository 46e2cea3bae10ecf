"""Reading an image file, whatever its name says, as upright pixels at their full depth."""

import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, BinaryIO

import PIL
from PIL import ExifTags, Image, features

from erdlite.budget import limits
from erdlite.errors import ErdliteError, LimitError
from erdlite.files import netpbm, png
from erdlite.files.disk import PathLike, open_source
from erdlite.files.heif import read_heic, with_coded_colour
from erdlite.files.pillow import SIDEWAYS, from_pillow, upright
from erdlite.files.raster import NoDecoderError, Raster, notice
from erdlite.files.tiff import decode_tiff, read_rare_tiff

#: How each kind of file starts. Only these reach a decoder, so no file can have Pillow start another program.
SIGNATURES = {
    "PNG": re.escape(png.SIGNATURE),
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
}
#: Files that people take for images, with what to tell them.
LOOKALIKES = {
    rb"%PDF": "it is a PDF; save the page as an image first",
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype html|html)": "it is a web page, not an image",
    rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|svg)": "it is SVG or other XML; a vector drawing can be exported at any size",
    rb"\x89ERD": "it is a mesh, not an image; draw it with `erdlite render`",
    rb"\Z": "the file is empty",
}
BMP_RLE4 = 2
_pillow_settings = threading.RLock()


def identify(start: bytes) -> str | None:
    """The kind of image that a file is, from its first 64 bytes."""
    return next((kind for kind, signature in SIGNATURES.items() if re.match(signature, start, re.DOTALL)), None)


def read_image(source: PathLike | bytes, check: Callable[[tuple[int, int]], object] | None = None) -> Raster:
    """Read a path or a file's content. `check` sees the width and height before any pixel is decoded, and may raise."""

    def check_size(size: tuple[int, int]) -> None:
        if min(size) < 1:
            raise ErdliteError(f"the image is empty: its size is {size[0]}×{size[1]}")
        limits.check_input(*size)
        if check:
            check(size)

    with open_source(source) as file:
        start = file.read(64)
        file.seek(0)
        kind = identify(start)
        if kind is None:
            raise _not_an_image(start)
        with _decoding(kind):
            raster = _decode(kind, file, check_size)
    icc = raster.metadata.profile_for(colour=raster.pixels.ndim == 3 and raster.pixels.shape[2] > 2)
    return Raster(raster.pixels, replace(raster.metadata, icc=icc))


def _decode(kind: str, file: BinaryIO, check: Callable[[tuple[int, int]], None]) -> Raster:
    if kind == "PGM or PPM":
        return netpbm.read_netpbm(file, check)
    if kind == "HEIC":
        return read_heic(file, check)
    if kind in ("WebP", "AVIF") and not features.check(kind.lower()):
        raise NoDecoderError(f"this Pillow was built without {kind}")
    if kind == "WebP":
        limits.check_input(*_webp_size(file))  # merely opening one takes memory for all its pixels
    try:
        image = _open("PPM" if kind == "PBM" else kind.upper(), file)
    except SyntaxError:
        if kind != "TIFF":
            raise
        return read_rare_tiff(file, check)
    if kind == "TIFF":
        check(image.size)
        _mention_other_frames(image)
        return decode_tiff(image, file, check)
    if kind == "BMP" and image.info["compression"] == BMP_RLE4 and int(PIL.__version__.partition(".")[0]) < 13:
        raise NoDecoderError("Pillow before version 13 garbles 4-bit run-length BMPs; update it")
    # A PNG's orientation may come after its pixels, and asking for it would decode them.
    sideways = (kind != "PNG" or "exif" in image.info) and _orientation(image) in SIDEWAYS
    check(image.size[::-1] if sideways else image.size)
    _mention_other_frames(image)
    raster = png.decode_png(image, file) if kind == "PNG" else from_pillow(image)
    if kind == "AVIF":
        raster = with_coded_colour(raster, file)
    return upright(raster, _orientation(image))


def _open(pillow_name: str, file: BinaryIO) -> Any:
    """Like `Image.open`, but it leaves the size to our own check, and says what is wrong with a damaged header."""
    Image.preinit()
    if pillow_name not in Image.OPEN:
        Image.init()
    return Image.OPEN[pillow_name][0](file, "")


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """Give Pillow our limit in place of its own, and turn whatever a decoder raises into one line."""
    with _pillow_settings, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module=r"PIL\.")  # remarks on odd metadata, which is not needed
        before, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, limits.input_pixels
        warnings.simplefilter("error", Image.DecompressionBombWarning)
        try:
            yield
        except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
            raise LimitError(
                f"a frame is over the limit of {limits.input_pixels:,} pixels; "
                "raise it with --max-input-pixels or erdlite.limits.input_pixels"
            ) from error
        except (LimitError, NoDecoderError, MemoryError, Warning):
            raise
        except Exception as error:  # decoders raise all kinds on damaged data
            if isinstance(error, ErdliteError) and error.__cause__ is None:
                raise
            reason = " ".join(str(error.__cause__ if isinstance(error, ErdliteError) else error).split())
            detail = f" ({reason})" if re.search("[a-z]{3}", reason) else ""
            raise ErdliteError(f"the {kind} file is damaged or cut short{detail}") from error
        finally:
            Image.MAX_IMAGE_PIXELS = before


def _orientation(image: Image.Image) -> object:
    with suppress(SyntaxError, ValueError, OSError):  # damaged EXIF is no reason to lose the picture
        return image.getexif().get(ExifTags.Base.Orientation)
    return None


def _mention_other_frames(image: Image.Image) -> None:
    # The further images of a phone's JPEG are previews and depth maps, which nobody misses.
    if image.format != "MPO" and getattr(image, "is_animated", False):
        notice(f"only the first {'page' if image.format == 'TIFF' else 'frame of the animation'} is used")


def _webp_size(file: BinaryIO) -> tuple[int, int]:
    """The size in the first chunk of a WebP file (RFC 9649)."""
    header = file.read(30)
    file.seek(0)
    if header[12:16] == b"VP8 ":
        return int.from_bytes(header[26:28], "little") & 0x3FFF, int.from_bytes(header[28:30], "little") & 0x3FFF
    start, bits = (21, 14) if header[12:16] == b"VP8L" else (24, 24)
    height, width = divmod(int.from_bytes(header[start:], "little") % 4**bits, 2**bits)
    return width + 1, height + 1


def _not_an_image(start: bytes) -> ErdliteError:
    for signature, reason in LOOKALIKES.items():
        if re.match(signature, start):
            return ErdliteError(reason)
    return NoDecoderError(
        "not an image that erdlite reads (PNG, JPEG, WebP, AVIF, HEIC, GIF, BMP, ICO, TIFF, PGM, PPM)"
    )
