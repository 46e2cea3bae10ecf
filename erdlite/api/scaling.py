"""Scaling an array, a Pillow image or a file in one call."""

from collections.abc import Mapping
from dataclasses import replace
from typing import overload

from PIL import Image

from erdlite.animation.scaling import animation_steps
from erdlite.api.frames import finish_frames
from erdlite.api.sizing import Side, Sizing
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike, check_target, write_whole
from erdlite.files.images.formats import ImageFormat
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow, to_pillow
from erdlite.files.images.raster import Animation, Raster
from erdlite.files.images.read import read_file
from erdlite.files.images.write import check_quality, format_of, save_image
from erdlite.finishing import FINISH_OPTIONS, PLAIN, Finish
from erdlite.methods import DEFAULT, find_method
from erdlite.methods.declare import Method, Option
from erdlite.options import respelt
from erdlite.pipeline import ORDINARY, Texture, scale_steps
from erdlite.pixels import to_picture
from erdlite.steps import Steps, drain, within


@overload
def scale(
    image: Array,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: Side = None,
    height: Side = None,
    dpi: float | None = None,
    wrap: bool = False,
    separate_alpha: bool = False,
    background: bool | None = None,
    keep_palette: bool = False,
    **options: object,
) -> Array: ...
@overload
def scale(
    image: Image.Image,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: Side = None,
    height: Side = None,
    dpi: float | None = None,
    wrap: bool = False,
    separate_alpha: bool = False,
    background: bool | None = None,
    keep_palette: bool = False,
    **options: object,
) -> Image.Image: ...
def scale(
    image: Array | Image.Image,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: Side = None,
    height: Side = None,
    dpi: float | None = None,
    wrap: bool = False,
    separate_alpha: bool = False,
    background: bool | None = None,
    keep_palette: bool = False,
    **options: object,
) -> Array | Image.Image:
    """Return the image `factor` times as large, or with the given `width`, `height` or both.

    An array is (H, W) or (H, W, C) with C from 1 to 4, and uint8, uint16 or float in 0-1. With 2 or 4 channels the
    last is alpha. The result has the same dtype and channels. A Pillow image gives a Pillow image.
    `options` are those of the method; `erdlite methods NAME` lists them.

    A side is a number of pixels, or a length such as "10cm", which is printed at `dpi` or else at 300.
    `background=False` makes a flat background transparent, which adds an alpha channel. `keep_palette` uses no colour
    or alpha that the image lacks.

    For textures: `wrap` keeps one that repeats seamless, and `separate_alpha` keeps the colour under alpha 0.

    >>> import numpy as np
    >>> scale(np.zeros((10, 20, 3), np.uint8), 2.5, method="bicubic").shape
    (25, 50, 3)
    """
    sizing = Sizing.of(factor, width, height, dpi)
    finish, options = _take_finish(options, background=background, keep_palette=keep_palette)
    texture = Texture(*_switches(wrap=wrap, separate_alpha=separate_alpha))
    if not isinstance(image, Image.Image):
        return drain(scale_raster(Raster(image), sizing, method, options, texture, finish)).pixels
    if image.mode in ("I", "F") and not finish.background:
        raise ErdliteError(f"a Pillow image of mode {image.mode} cannot be transparent; pass it as an array")
    if image.width and image.height:
        view = sizing.view(image.size)
        limits.check_output(view.width, view.height)
    return to_pillow(drain(scale_raster(from_pillow(image), sizing, method, options, texture, finish)), like=image)


def scale_file(
    source: PathLike,
    target: PathLike,
    factor: float | None = None,
    *,
    method: str = DEFAULT,
    width: Side = None,
    height: Side = None,
    quality: int | None = None,
    dpi: float | None = None,
    keep_metadata: bool = False,
    first_frame: bool = False,
    wrap: bool = False,
    separate_alpha: bool = False,
    background: bool | None = None,
    keep_palette: bool = False,
    **options: object,
) -> None:
    """Scale the image file `source` and save it as `target`, whose extension chooses the format.

    The picture is turned upright, and keeps its alpha, bit depth and colour profile; an `ErdliteWarning` tells of
    anything that the format cannot hold. `quality`, from 1 to 100, is for JPEG, WebP and JPEG XL. The target is
    replaced if it exists, and is written whole or not at all.

    An animation stays one in GIF, PNG and WebP, unless `first_frame` is set. `dpi` sets the resolution.
    `keep_metadata` carries over EXIF, XMP and text. The other arguments are those of `scale`.
    """
    sizing = Sizing.of(factor, width, height, dpi)
    finish, options = _take_finish(options, background=background, keep_palette=keep_palette)
    find_method(method).settle(options)
    check_target(target)
    image_format = format_of(target)
    check_quality(quality)
    finish.check_format(image_format, quality)
    keep_metadata, first_frame = _switches(keep_metadata=keep_metadata, first_frame=first_frame)
    texture = Texture(*_switches(wrap=wrap, separate_alpha=separate_alpha))
    raster = read_for_scaling(source, sizing, image_format, first_frame)
    result = drain(scale_raster(raster, sizing, method, options, texture, finish))
    result = replace(result, metadata=result.metadata.chosen(keep=keep_metadata))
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
    raster: Raster,
    sizing: Sizing,
    method: Method | str,
    options: Mapping[str, object],
    texture: Texture = ORDINARY,
    finish: Finish = PLAIN,
) -> Steps[Raster]:
    """Scale the pixels, and the resolution with them, so that the printed size stays unless `sizing` sets it."""
    if getattr(raster.pixels, "ndim", 0) not in (2, 3) or not raster.pixels.size:
        to_picture(raster.pixels)  # it has no size to scale, and this says why
    view = sizing.view(raster.size)
    finish.check_alpha(texture.separate_alpha)
    if isinstance(raster, Animation):
        scaled = yield from within(0, 0.95, animation_steps(raster, view, method, options, texture))
        scaled = yield from within(0.95, 1, finish_frames(raster, scaled, finish, texture.wrap))
        return replace(scaled, metadata=scaled.metadata.chosen(sizing.dpi))
    pixels = yield from scale_steps(raster.pixels, view, method, options, raster.metadata.provenance, texture, finish)
    return Raster(pixels, raster.metadata.scaled(*view.factors).chosen(sizing.dpi))


def _take_finish(options: Mapping[str, object], **given: object) -> tuple[Finish, dict[str, object]]:
    """The finish that the keywords ask for, and the method's own options."""
    rest = respelt({**options, **given}, FINISH_OPTIONS)
    return Finish(*(bool(option.check(rest.pop(option.name, None))) for option in FINISH_OPTIONS)), rest


def _switches(**switches: object) -> list[bool]:
    return [bool(Option(name, "bool", False, "").check(value)) for name, value in switches.items()]
