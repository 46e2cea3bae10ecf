"""Between Pillow's images, in any mode, and arrays."""

import io
import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import Image, features

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.files.images.coding import provenance_of
from erdlite.files.images.exif import Exif
from erdlite.files.images.raster import Animation, Metadata, Raster, notice
from erdlite.files.images.samples import in_bands, sample_range, to_depth, with_colour_key
from erdlite.files.images.tags import Tag, resolution_of, tags_of

#: Entries of `Image.info` that stay true of a scaled image. EXIF is among them for its orientation.
KEPT_INFO = ("exif", "gamma", "chromaticity", "srgb")
SIDEWAYS = (5, 6, 7, 8)  #: the EXIF orientations that swap width and height


def from_pillow(image: Image.Image) -> Raster:
    """Return the pixels as grey or RGB, with alpha if there is any transparency. They are not turned upright."""
    limits.check_input(*image.size)
    provenance = provenance_of(image)
    try:
        image.load()
    except (OSError, SyntaxError, ValueError) as error:
        raise ErdliteError(f"the image cannot be decoded: {error}") from error
    metadata = metadata_of(image)
    if image.mode in ("I", "F"):
        low, high = sample_range(samples := np.asarray(image))
        pixels = (samples.astype(np.float64) - low) / (high - low)
    elif image.mode.startswith("I;16"):
        pixels = with_colour_key(np.asarray(image).astype(np.uint16), image.info.get("transparency"))
    else:
        pixels = np.asarray(_grey_or_rgb(image, metadata.icc))
    colour = pixels.ndim == 3 and pixels.shape[2] > 2
    return Raster(pixels, replace(metadata, icc=metadata.profile_for(colour), provenance=provenance))


def to_pillow(raster: Raster, like: Image.Image) -> Image.Image:
    """Undo `from_pillow`, for a result that was made from the image `like`."""
    pixels = raster.pixels
    if like.mode in ("I", "F"):
        low, high = sample_range(np.asarray(like))
        pixels = low + pixels * (high - low)
        pixels = np.rint(pixels).astype(np.int32) if like.mode == "I" else pixels.astype(np.float32)
    elif pixels.dtype == np.uint16 and pixels.ndim == 3:
        notice("Pillow has no mode for 16-bit grey with alpha, so the result has 8 bits")
        pixels = to_depth(pixels, 255)
    image = Image.fromarray(pixels)
    image.info.update({key: like.info[key] for key in KEPT_INFO if key in like.info})
    if raster.metadata.icc:
        image.info["icc_profile"] = raster.metadata.icc
    if raster.metadata.dpi:
        image.info["dpi"] = raster.metadata.dpi
    return image


def metadata_of(image: Image.Image) -> Metadata:
    info: Any = image.info
    tags, dpi, density = tags_of(info), info.get("dpi"), None
    if tags.exif and info.get("jfif_unit") not in (1, 2):
        exif = Exif.parse(tags.exif)
        # For a JPEG with no JFIF unit, Pillow reports XResolution for both axes whatever its unit, or makes up 72.
        across = exif.number(Tag.XResolution) or 0
        if (
            (pair := _pair_over(0, dpi))
            and pair[0] == pair[1]
            and np.isclose(pair[0], (72, across, 2.54 * across)).any()
        ):
            dpi, density = resolution_of(exif)
    if info.get("jfif_unit") == 0:
        density = density or info.get("jfif_density")
    return replace(to_metadata(info.get("icc_profile"), dpi, density), provenance=provenance_of(image), tags=tags)


def to_metadata(icc: object, dpi: Any, density: Any = None) -> Metadata:
    """Metadata from a file's profile, dots per inch and dots in no unit. Invalid values are left out."""
    dpi = _pair_over(1, dpi)  # writers put 0 or 1 for "unknown"
    density = None if dpi else _pair_over(0, density)
    square = density is None or density[0] == density[1]
    return Metadata(icc=icc if isinstance(icc, bytes) and icc else None, dpi=dpi, density=None if square else density)


def _pair_over(least: float, pair: Any) -> tuple[float, float] | None:
    with suppress(TypeError, ValueError, ZeroDivisionError):
        across, down = map(float, pair)
        if least < across < math.inf and least < down < math.inf:
            return across, down
    return None


def upright(raster: Raster, orientation: object) -> Raster:
    """Undo an EXIF orientation: 1 to 4 are flips, and 5 to 8 the same flips after rows and columns are swapped."""
    frames = raster.frames if isinstance(raster, Animation) else raster.pixels[None]
    if orientation in SIDEWAYS:
        frames = frames.swapaxes(1, 2)
    down, across = (-1 if orientation in flipped else 1 for flipped in ((3, 4, 7, 8), (2, 3, 6, 7)))
    frames, metadata = np.ascontiguousarray(frames[:, ::down, ::across]), turned_metadata(raster.metadata, orientation)
    if isinstance(raster, Animation):
        return replace(raster, pixels=frames[0], frames=frames, metadata=metadata)
    return Raster(frames[0], metadata)


def turned(size: tuple[int, int], orientation: object) -> tuple[int, int]:
    """A stored width and height, once the picture is upright."""
    return size[::-1] if orientation in SIDEWAYS else size


def turned_metadata(metadata: Metadata, orientation: object) -> Metadata:
    if isinstance(orientation, int) and 1 <= orientation <= 8:
        metadata = replace(metadata, provenance=replace(metadata.provenance, orientation=orientation))
    if orientation not in SIDEWAYS:
        return metadata
    return replace(
        metadata, dpi=metadata.dpi and metadata.dpi[::-1], density=metadata.density and metadata.density[::-1]
    )


def _grey_or_rgb(image: Image.Image, icc: bytes | None) -> Image.Image:
    if image.mode == "LAB":
        return _from_lab(image)
    if image.mode == "CMYK" and icc:
        try:
            return _from_cmyk(image, icc)
        except ValueError:
            notice("the CMYK profile could not be applied, so the colours are approximate")
    grey = image.mode in ("1", "L", "LA", "La")
    if image.mode == "P":
        palette = np.reshape(image.getpalette("RGB") or [], (-1, 3))
        grey = bool((palette == palette[:, :1]).all()) and Metadata(icc).profile_for(colour=True) is None
    mode = ("L" if grey else "RGB") + ("A" if image.has_transparency_data else "")
    if image.mode == "P" and mode == "LA":
        image = image.convert("RGBA")
    return image if image.mode == mode else image.convert(mode)


def _from_lab(image: Image.Image) -> Image.Image:
    from erdlite.files.images.cie import lab_to_xyz, xyz_to_srgb

    def convert(band: Array) -> Array:
        lab = np.dstack([band[..., 0] * np.float32(100 / 255), band[..., 1:].view(np.int8)])
        return to_depth(xyz_to_srgb(lab_to_xyz(lab)), 255)

    return Image.fromarray(np.concatenate([convert(band) for band in in_bands(np.asarray(image))]))


def _from_cmyk(image: Image.Image, icc: bytes) -> Image.Image:
    if not features.check("littlecms2"):
        from erdlite.files.images.cmyk import cmyk_to_srgb

        return Image.fromarray(cmyk_to_srgb(np.asarray(image), icc))
    from PIL import ImageCms

    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(icc))
        return ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), "CMYK", "RGB").apply(image)
    except (ImageCms.PyCMSError, OSError) as error:
        raise ValueError(error) from error
