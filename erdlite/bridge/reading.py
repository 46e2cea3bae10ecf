"""Reading an image within a browser's means."""

import math

from erdlite.bridge.document import WHOLE_PIXELS
from erdlite.bridge.downloads import ANIMATION_PIXELS
from erdlite.errors import LimitError
from erdlite.files.raster import NoDecoderError, Raster, notice
from erdlite.files.read import identify, read_frames, read_image


def read_content(content: bytes, with_frames: bool) -> Raster:
    """The package's advice, to raise a limit or install an extra, cannot be followed in a browser."""
    try:
        return _read_all_or_first(content) if with_frames else read_image(content)
    except LimitError as error:
        raise LimitError("it is too large for a browser even to crop; use `erdlite scale`") from error
    except NoDecoderError as error:
        if kind := identify(content[:64]):
            raise NoDecoderError(f"this browser cannot decode this {kind} file; save it as PNG or JPEG") from error
        raise


def _read_all_or_first(content: bytes) -> Raster:
    def check(size: tuple[int, int], count: int) -> None:
        if count > 1 and (math.prod(size) > WHOLE_PIXELS or count * math.prod(size) > ANIMATION_PIXELS):
            raise LimitError("too many pixels over all frames")

    try:
        return read_frames(content, check)
    except LimitError:
        first = read_image(content, mention_frames=False)
        notice(
            "the animation is too large for a browser, so only its first frame is used; `erdlite scale` takes it all"
        )
        return first
