"""Reading an image file, whatever its name says, as upright pixels at their full depth.

Nothing here touches a setting of Pillow or of `warnings`, so any number of threads may read at once.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import BinaryIO

from PIL import Image

from erdlite.errors import ErdliteError, LimitError
from erdlite.files.disk import PathLike, open_source
from erdlite.files.images.formats import READABLE, ImageFormat, recognise
from erdlite.files.images.frames import Request, Size
from erdlite.files.images.raster import CAMERA_RAW, DamagedAnimationError, DamagedFileError, NoDecoderError, Raster

#: Files that people take for images, with what to tell them.
LOOKALIKES = {
    rb"%PDF": "it is a PDF; save the page as an image first",
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype html|html)": "it is a web page, not an image",
    rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|svg)": "it is SVG or other XML; a vector drawing can be exported at any size",
    rb"(?s)IIR[OS]|MMOR|IIU\0|FUJIFILMCCD-RAW|....ftypcrx |\0MRM|FOVb|II.{4}HEAPCCDR": CAMERA_RAW,
    rb"\x89ERD": "it is a mesh, not an image; draw it with `erdlite render`",
    rb"\Z": "the file is empty",
}


def identify(start: bytes) -> str | None:
    """The name of a file's format, from its first 64 bytes."""
    image_format = recognise(start)
    return image_format.name if image_format else None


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
        image_format = recognise(start)
        if image_format is None:
            raise _not_an_image(start)
        try:
            with _decoding(image_format.name):
                raster = image_format.read(file, request)
        except DamagedFileError as error:
            if request.all_frames and _has_first_frame(image_format, file, request):
                raise DamagedAnimationError(
                    f"{error}; --first-frame or first_frame=True reads its first frame"
                ) from error
            raise
    icc = raster.metadata.profile_for(colour=raster.pixels.ndim == 3 and raster.pixels.shape[2] > 2)
    return replace(raster, metadata=replace(raster.metadata, icc=icc))


def _has_first_frame(image_format: ImageFormat, file: BinaryIO, request: Request) -> bool:
    file.seek(0)
    try:
        with _decoding(image_format.name):
            image_format.read(file, replace(request, all_frames=False, mention_frames=False))
    except ErdliteError:
        return False
    return True


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """Turn any exception from a decoder into an `ErdliteError` with a one-line message."""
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
        raise DamagedFileError(f"the {kind} file is damaged or cut short{detail}") from error


def _not_an_image(start: bytes) -> ErdliteError:
    for signature, reason in LOOKALIKES.items():
        if re.match(signature, start):
            return ErdliteError(reason)
    return NoDecoderError(f"not an image that erdlite reads ({', '.join(each.name for each in READABLE)})")
