"""Writing an image, with a notice of whatever the format cannot hold."""

import io
import os
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike
from erdlite.files.images.formats import WRITABLE, ImageFormat
from erdlite.files.images.frames import FIRST_FRAME_ONLY
from erdlite.files.images.raster import Animation, Metadata, Raster, notice
from erdlite.files.images.samples import in_bands, luma, to_depth
from erdlite.pixels import has_alpha

SRGB_GAMMA = 45455  #: as a PNG stores it


def find_format(extension: str) -> ImageFormat:
    for image_format in WRITABLE:
        if extension.lower().removeprefix(".") in image_format.extensions:
            image_format.check_installed()  # to refuse before the work is done
            return image_format
    known = ", ".join(image_format.extensions[0] for image_format in WRITABLE)
    raise ErdliteError(f"cannot write images as {extension!r}; choose from {known}")


def format_of(path: PathLike) -> ImageFormat:
    """The format that a file's name asks for."""
    if not Path(path).suffix:
        raise ErdliteError(f"{os.fspath(path)}: add an extension, such as .png, to choose the format")
    return find_format(Path(path).suffix)


def check_quality(quality: object) -> None:
    if quality is not None and (isinstance(quality, bool) or quality not in range(1, 101)):
        raise ErdliteError(f"quality must be a whole number from 1 to 100, not {quality!r}")


def encode_image(pixels: Array, extension: str, metadata: Metadata | None = None, quality: int | None = None) -> bytes:
    """Return the content of an image file."""
    file = io.BytesIO()
    save_image(file, Raster(pixels, metadata or Metadata()), find_format(extension), quality)
    return file.getvalue()


def save_image(file: BinaryIO, raster: Raster, image_format: ImageFormat, quality: int | None = None) -> None:
    """Write an image or an animation. Without a `quality`, WebP and JPEG XL are lossless."""
    check_quality(quality)
    image_format.check_size(*raster.size)
    raster = _fit_frames(raster, image_format)
    pixels, metadata = raster.pixels, raster.metadata
    _mention_lost_metadata(metadata, image_format, colour=pixels.ndim == 3 and pixels.shape[2] > 2)
    image_format.write(file, raster, quality)


def mention_lost_colour(metadata: Metadata, name: str, profile_kept: bool) -> None:
    """For any format but PNG, which alone holds a gamma and primaries without a profile."""
    if metadata.icc and not profile_kept:
        notice(f"{name} cannot hold this colour profile, so the colours may look different")
    elif not profile_kept and not _is_srgb(metadata):
        notice(f"{name} cannot hold the source's gamma or primaries, so the colours may look different")


def _mention_lost_metadata(metadata: Metadata, image_format: ImageFormat, colour: bool) -> None:
    name, holds = image_format.name, image_format.holds
    if name != "PNG" or metadata.icc:
        mention_lost_colour(metadata, name, image_format.profile and metadata.profile_for(colour) is not None)
    if metadata.dpi and "dpi" not in holds:
        notice(f"{name} holds no resolution, so that of {metadata.dpi[0]:.0f} dpi is left out")
    if metadata.density and "density" not in holds:
        notice(f"the source's pixels are not square, which is not kept in {name}, so the picture may look stretched")
    if metadata.keep_tags:
        tags = metadata.tags
        lost = [kind for kind, body in (("EXIF", tags.exif), ("XMP", tags.xmp)) if body and kind not in holds]
        lost += [
            f"the text {key!r}" for key in tags.text if not ("text" in holds or (key == "Comment" and key in holds))
        ]
        if lost:
            notice(f"{name} cannot hold {', '.join(lost)}")


def _fit_frames(raster: Raster, image_format: ImageFormat) -> Raster:
    if isinstance(raster, Animation) and image_format.frames:  # as one tall picture
        count, height = raster.frames.shape[:2]
        tall = _fit_pixels(raster.frames.reshape(count * height, *raster.frames.shape[2:]), image_format)
        frames = tall.reshape(count, height, *tall.shape[1:])
        return replace(raster, pixels=frames[0], frames=frames)
    if isinstance(raster, Animation):
        notice(FIRST_FRAME_ONLY)
    return Raster(_fit_pixels(raster.pixels, image_format), raster.metadata)


def _fit_pixels(pixels: Array, image_format: ImageFormat) -> Array:
    """Give up what the format cannot hold, and say so if that loses anything."""
    pixels = np.atleast_3d(pixels)
    if pixels.dtype.kind == "f":
        notice(f"the floating-point samples are rounded to {16 if image_format.deep else 8} bits")
    elif pixels.dtype == np.uint16 and not image_format.deep:
        notice(f"{image_format.name} has 8 bits a sample, so the 16 bits are rounded")
    peak = 65535 if image_format.deep and pixels.dtype != np.uint8 else 255
    pixels = to_depth(pixels, peak)
    if has_alpha(pixels) and not image_format.alpha:
        if pixels[..., -1].min() < peak:
            notice(f"{image_format.name} has no transparency, so the picture is flattened on white")
        pixels = np.concatenate([_flatten(band, peak) for band in in_bands(pixels)])
    if pixels.shape[2] > 2 and not image_format.colour:
        if (pixels != pixels[..., :1]).any():
            notice(f"{image_format.name} has no colour, so the picture is made grey")
        pixels = np.concatenate([np.rint(luma(band)).astype(band.dtype) for band in in_bands(pixels)])[..., None]
    if pixels.shape[2] <= 2 and not image_format.grey:
        pixels = pixels[..., [0, 0, 0, 1][: pixels.shape[2] + 2]]
    return pixels[..., 0] if pixels.shape[2] == 1 else pixels


def _flatten(pixels: Array, peak: int) -> Array:
    alpha = pixels[..., -1:] / np.float32(peak)
    flattened: Array = np.rint(peak - (peak - pixels[..., :-1]) * alpha)
    return flattened.astype(pixels.dtype)


def _is_srgb(metadata: Metadata) -> bool:
    """Whether a PNG's colour chunks say what a viewer assumes of a file without any."""
    chunks = metadata.colour_chunks
    if "cICP" in chunks:
        return chunks["cICP"][:2] == bytes([1, 13])
    if "sRGB" in chunks:
        return True
    primaries = np.array([31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000])
    return ("gAMA" not in chunks or abs(int.from_bytes(chunks["gAMA"]) - SRGB_GAMMA) < 1000) and (
        "cHRM" not in chunks or bool(np.abs(np.frombuffer(chunks["cHRM"], ">u4") - primaries).max() < 1000)
    )
