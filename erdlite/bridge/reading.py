"""Reading an image within a browser's means."""

import math
from contextlib import suppress

from erdlite.bridge.document import WHOLE_PIXELS
from erdlite.bridge.downloads import ANIMATION_PIXELS
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.images.raster import NoDecoderError, Raster, notice
from erdlite.files.images.read import identify, read_frames, read_image


def read_content(content: bytes, with_frames: bool, most: int | None) -> Raster:
    """The package's advice, to raise a limit or install an extra, cannot be followed in a browser."""

    def check(size: tuple[int, int], count: int = 1) -> None:
        pixels = math.prod(size)
        if most and count * pixels > most:
            raise ErdliteError(f"it has over {most:,} pixels")
        if count > 1 and (pixels > WHOLE_PIXELS or count * pixels > ANIMATION_PIXELS):
            raise LimitError("the animation is too large")

    try:
        if with_frames:
            with suppress(LimitError):
                return read_frames(content, check)
        first = read_image(content, check, mention_frames=not with_frames)
    except LimitError as error:
        raise LimitError("it is too large for a browser even to crop; use `erdlite scale`") from error
    except NoDecoderError as error:
        if kind := identify(content[:64]):
            raise NoDecoderError(f"this browser cannot decode this {kind} file; save it as PNG or JPEG") from error
        raise
    if with_frames:
        notice("the animation is too large for a browser, so only its first frame is used; use `erdlite scale`")
    return first
