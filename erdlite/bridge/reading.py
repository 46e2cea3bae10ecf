"""Reading an image within a browser's means.

The package's advice, such as to raise a limit, install an extra or give a flag, cannot be followed in a browser. So
the messages here replace it.
"""

import math
from functools import partial
from typing import Any, NamedTuple, TypedDict

from erdlite.bridge.limits import ANIMATION_PIXELS, WHOLE_PIXELS
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.images.boxes import is_cut_short
from erdlite.files.images.frames import FIRST_FRAME_ONLY, Size
from erdlite.files.images.raster import Animation, DamagedAnimationError, NoDecoderError, Raster, notice
from erdlite.files.images.read import identify, read_frames, read_image

TOO_LARGE = "the animation is too large for a browser, so only its first frame is used; use `erdlite scale`"
DAMAGED = "the animation is damaged or cut short, so only its first frame is used"
NOT_DECODED = "this browser could not decode the whole animation, so only its first frame is used"


class Decoded(TypedDict, total=False):
    """What the browser made of a file that Python has no decoder for. It has one of the two keys."""

    still: bytes  #: a PNG
    tracks: list[list[dict[str, Any]]]  #: the frames of each track from `list_tracks`


class Reading(NamedTuple):
    raster: Raster
    damaged: bool = False  #: whether it is the first frame of an animation whose later frames cannot be read


def read_content(content: bytes, with_frames: bool, most: int | None, decoded: Decoded | None = None) -> Reading:
    """Read a file, or take its pixels from `decoded`. One of over `most` pixels in all is refused."""
    try:
        if decoded:
            return Reading(_from_browser(content, decoded, with_frames, most))
        return _read(content, with_frames, most)
    except LimitError as error:
        raise LimitError("it is too large for a browser even to crop; use `erdlite scale`") from error
    except NoDecoderError as error:
        kind = identify(content[:64])
        if kind in ("AVIF", "HEIC") and is_cut_short(content):
            raise NoDecoderError(f"the {kind} file is cut short") from error
        if kind:
            raise NoDecoderError(f"this browser cannot decode this {kind} file; save it as PNG or JPEG") from error
        raise


def list_tracks(content: bytes, with_frames: bool) -> list[dict[str, Any]]:
    """The video tracks that the browser should decode, if the file is an animated AVIF."""
    from erdlite.bridge import transcoding  # the first view does not wait for this import

    return transcoding.list_tracks(content, lambda size, count: with_frames and _fits(size, count))


def _fits(size: Size, count: int) -> bool:
    return math.prod(size) <= WHOLE_PIXELS and count * math.prod(size) <= ANIMATION_PIXELS


def _check(most: int | None, size: Size, count: int = 1) -> None:
    if most and count * math.prod(size) > most:
        raise ErdliteError(f"it has over {most:,} pixels")
    if count > 1 and not _fits(size, count):
        raise LimitError("the animation is too large")


def _read(content: bytes, with_frames: bool, most: int | None) -> Reading:
    check = partial(_check, most)
    if not with_frames:
        return Reading(read_image(content, check))
    try:
        return Reading(read_frames(content, check))
    except (LimitError, DamagedAnimationError) as error:
        damaged = isinstance(error, DamagedAnimationError)
    first = read_image(content, check, mention_frames=False)
    notice(DAMAGED if damaged else TOO_LARGE)
    return Reading(first, damaged)


def _from_browser(content: bytes, decoded: Decoded, with_frames: bool, most: int | None) -> Raster:
    from erdlite.bridge import transcoding

    if tracks := decoded.get("tracks"):
        raster = transcoding.from_tracks(content, tracks, partial(_check, most))
    else:
        raster = transcoding.from_still(content, read_image(decoded["still"], partial(_check, most)))
    if (count := transcoding.count_frames(content)) > 1 and not isinstance(raster, Animation):
        notice(FIRST_FRAME_ONLY if not with_frames else NOT_DECODED if _fits(raster.size, count) else TOO_LARGE)
    return raster
