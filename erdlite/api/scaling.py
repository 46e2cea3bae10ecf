"""Scaling an array, a Pillow image or a file in one call."""

from collections.abc import Mapping
from dataclasses import replace
from typing import overload

from PIL import Image

from erdlite.animation.scaling import animation_steps
from erdlite.api.sizing import Sizing
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.images.formats import ImageFormat
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow, to_pillow
from erdlite.files.images.raster import Animation, Raster, check_dpi
from erdlite.files.images.read import read_file
from erdlite.files.images.write import check_quality, format_of, save_image
from erdlite.methods import DEFAULT, find_method
from erdlite.methods.declare import Method, Option
from erdlite.pipeline import ORDINARY, Texture, scale_steps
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
    wrap: bool = False,
    separate_alpha: bool = False,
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
    wrap: bool = False,
    separate_alpha: bool = False,
    **options: object,
) -> Image.Image: ...
def scale(
    image: Array | Image.Image,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    wrap: bool = False,
    separate_alpha: bool = False,
    **options: object,
) -> Array | Image.Image:
    """Return the image `factor` times as large, or with the given `width`, `height` or both.

    An array is (H, W) or (H, W, C) with C from 1 to 4, and uint8, uint16 or float in 0-1. With 2 or 4 channels the
    last is alpha. The result has the same dtype and channels. A Pillow image gives a Pillow image.
    `options` are those of the method; `erdlite methods NAME` lists them.

    For textures: `wrap` keeps one that repeats seamless, and `separate_alpha` keeps the colour under alpha 0.

    >>> import numpy as np
    >>> scale(np.zeros((10, 20, 3), np.uint8), 2.5, method="bicubic").shape
    (25, 50, 3)
    """
    sizing = Sizing(factor, width, height)
    texture = Texture(*_switches(wrap=wrap, separate_alpha=separate_alpha))
    if not isinstance(image, Image.Image):
        return drain(scale_raster(Raster(image), sizing, method, options, texture)).pixels
    if image.width and image.height:
        view = sizing.view(image.size)
        limits.check_output(view.width, view.height)
    return to_pillow(drain(scale_raster(from_pillow(image), sizing, method, options, texture)), like=image)


def scale_file(
    source: PathLike,
    target: PathLike,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: int | None = None,
    height: int | None = None,
    quality: int | None = None,
    dpi: float | None = None,
    keep_metadata: bool = False,
    first_frame: bool = False,
    wrap: bool = False,
    separate_alpha: bool = False,
    **options: object,
) -> None:
    """Scale the image file `source` and save it as `target`, whose extension chooses the format.

    The picture is turned upright, and keeps its alpha, bit depth and colour profile; an `ErdliteWarning` tells of
    anything that the format cannot hold. `quality`, from 1 to 100, is for JPEG, WebP and JPEG XL. The target is
    replaced if it exists, and is written whole or not at all.

    An animation stays one in GIF, PNG and WebP, unless `first_frame` is set. `dpi` sets the resolution.
    `keep_metadata` carries over EXIF, XMP and text. `wrap` and `separate_alpha` are those of `scale`.
    """
    sizing = Sizing(factor, width, height)
    find_method(method).settle(options)
    check_target(target)
    image_format = format_of(target)
    check_quality(quality)
    check_dpi(dpi)
    keep_metadata, first_frame = _switches(keep_metadata=keep_metadata, first_frame=first_frame)
    texture = Texture(*_switches(wrap=wrap, separate_alpha=separate_alpha))
    raster = read_for_scaling(source, sizing, image_format, first_frame)
    result = drain(scale_raster(raster, sizing, method, options, texture))
    result = replace(result, metadata=result.metadata.chosen(dpi, keep_metadata))
    with write_whole(target) as file:
        save_image(file, result, image_format, quality)


def read_for_scaling(
    source: PathLike | bytes, sizing: Sizing, image_format: ImageFormat, first_frame: bool = False
) -> Raster:
    """Read an image or an animation, unless its header shows that the result would be too large to make or save."""

    def check(size: tuple[int, int], frames: int) -> None:
        view = sizing.view(size)
        limits.check_output(view.width, view.height, frames)
        image_format.check_size(view.width, view.height)

    return read_file(source, Request(check, image_format.frames and not first_frame, mention_frames=not first_frame))


def scale_raster(
    raster: Raster, sizing: Sizing, method: Method | str, options: Mapping[str, object], texture: Texture = ORDINARY
) -> Steps[Raster]:
    """Scale the pixels, and the resolution with them, so that the picture prints at the same size."""
    if getattr(raster.pixels, "ndim", 0) not in (2, 3) or not raster.pixels.size:
        to_picture(raster.pixels)  # it has no size to scale, and this says why
    view = sizing.view(raster.size)
    if isinstance(raster, Animation):
        return (yield from animation_steps(raster, view, method, options, texture))
    pixels = yield from scale_steps(raster.pixels, view, method, options, raster.metadata.provenance, texture)
    return Raster(pixels, raster.metadata.scaled(*view.factors))


def _switches(**switches: object) -> list[bool]:
    return [bool(Option(name, "bool", False, "").check(value)) for name, value in switches.items()]
