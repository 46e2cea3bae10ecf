"""Scaling an array, a Pillow image or a file in one call."""

from collections.abc import Mapping
from typing import overload

from PIL import Image

from erdlite.api.sizing import Sizing
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.pillow import from_pillow, to_pillow
from erdlite.files.raster import Raster
from erdlite.files.read import read_image
from erdlite.files.write import ImageFormat, check_quality, format_of, save_image
from erdlite.methods import DEFAULT, find_method
from erdlite.pipeline import scale_steps
from erdlite.pixels import to_picture
from erdlite.steps import Steps, drain


@overload
def scale(
    image: Array,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    **options: object,
) -> Array: ...
@overload
def scale(
    image: Image.Image,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    **options: object,
) -> Image.Image: ...
def scale(
    image: Array | Image.Image,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    **options: object,
) -> Array | Image.Image:
    """Return the image `factor` times as large, or with the given `width`, `height` or both.

    An array is (H, W) or (H, W, C) with C from 1 to 4, and uint8, uint16 or float in 0-1. With 2 or 4 channels the
    last is alpha. The result has the same dtype and channels. A Pillow image gives a Pillow image.
    `options` are those of the method; `erdlite methods NAME` lists them.

    >>> import numpy as np
    >>> scale(np.zeros((10, 20, 3), np.uint8), 2.5, method="bicubic").shape
    (25, 50, 3)
    """
    sizing = Sizing(factor, width, height)
    if not isinstance(image, Image.Image):
        return drain(scale_raster(Raster(image), sizing, method, options)).pixels
    if image.width and image.height:
        view = sizing.view(image.size)
        limits.check_output(view.width, view.height)
    return to_pillow(drain(scale_raster(from_pillow(image), sizing, method, options)), like=image)


def scale_file(
    source: PathLike,
    target: PathLike,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    quality: int | None = None,
    **options: object,
) -> None:
    """Scale the image file `source` and save it as `target`, whose extension chooses the format.

    The picture is turned upright, and keeps its alpha, bit depth and colour profile; an `ErdliteWarning` tells of
    anything that the format cannot hold. `quality`, from 1 to 100, is for JPEG and WebP. The target is replaced
    if it exists, and is written whole or not at all.
    """
    sizing = Sizing(factor, width, height)
    find_method(method).settle(options)
    check_target(target)
    image_format = format_of(target)
    check_quality(quality)
    result = drain(scale_raster(read_for_scaling(source, sizing, image_format), sizing, method, options))
    with write_whole(target) as file:
        save_image(file, result, image_format, quality)


def read_for_scaling(source: PathLike | bytes, sizing: Sizing, image_format: ImageFormat) -> Raster:
    """Read an image, unless its header shows that the result would be too large to make or to save."""

    def check(size: tuple[int, int]) -> None:
        view = sizing.view(size)
        limits.check_output(view.width, view.height)
        image_format.check_size(view.width, view.height)

    return read_image(source, check)


def scale_raster(raster: Raster, sizing: Sizing, method: str, options: Mapping[str, object]) -> Steps[Raster]:
    """Scale the pixels, and the resolution with them, so that the picture prints at the same size."""
    if getattr(raster.pixels, "ndim", 0) not in (2, 3) or not raster.pixels.size:
        to_picture(raster.pixels)  # it has no size to scale, and this says why
    view = sizing.view(raster.size)
    pixels = yield from scale_steps(raster.pixels, view, method, options, raster.metadata.provenance)
    return Raster(pixels, raster.metadata.scaled(*view.factors))
