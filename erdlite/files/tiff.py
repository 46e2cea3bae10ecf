"""Deep TIFFs, which Pillow cuts to 8 bits, misreads or cannot open, and cannot write in colour."""

import sys
from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np
from PIL import Image

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.deep import decode_as
from erdlite.files.pillow import from_pillow, metadata_of, to_metadata, upright
from erdlite.files.raster import Metadata, NoDecoderError, Raster, notice
from erdlite.files.samples import sample_range, to_depth

BITS, PHOTOMETRIC, ORIENTATION, PLANAR, EXTRA_SAMPLES = 258, 262, 274, 284, 338  # the numbers of tags
WHITE_IS_ZERO, GREY, RGB = 0, 1, 2
PREMULTIPLIED, STRAIGHT = 1, 2


def decode_tiff(image: Any, file: BinaryIO, check: Callable[[tuple[int, int]], None]) -> Raster:
    """Decode a TIFF that Pillow has opened, at its full depth. Pillow turns a TIFF upright as it decodes."""
    tags = dict(image.tag_v2)
    bits = tags.get(BITS, (1,))[0]
    if image.mode.startswith("I;16"):
        pixels = to_depth(from_pillow(image).pixels, 65535, white=2**bits - 1)
        return Raster(~pixels if tags.get(PHOTOMETRIC) == WHITE_IS_ZERO else pixels, metadata_of(image))
    if bits != 16 or image.mode == "I":
        return from_pillow(image)
    if image.mode != "CMYK" and tags.get(PLANAR, 1) == 1:
        high = decode_as(image, file, lambda layout: layout.replace("RGBa", "RGBA"))
        pixels = high.astype(np.uint16) << 8 | decode_as(image, file, _other_byte_order)
        return Raster(_straighten(pixels, tags.get(EXTRA_SAMPLES, ())), metadata_of(image))
    try:
        return read_rare_tiff(file, check)
    except NoDecoderError:
        if image.info["compression"] == "raw" and tags.get(PLANAR, 1) != 1:
            raise  # Pillow would take each byte for a sample
        notice("this kind of 16-bit TIFF can be read only at 8 bits")
        return from_pillow(image)


def read_rare_tiff(file: BinaryIO, check: Callable[[tuple[int, int]], None]) -> Raster:
    """Read deep grey with alpha, colour in floats, or colour in separate planes."""
    try:
        import tifffile
    except ImportError as error:
        raise NoDecoderError("this kind of TIFF needs the tifffile package") from error
    file.seek(0)
    with tifffile.TiffFile(file) as tiff:
        page = tiff.pages.first
        check((page.imagewidth, page.imagelength))
        colours = 3 if page.photometric == RGB else 1
        if page.photometric not in (GREY, RGB) or page.samplesperpixel > colours + 1 or page.imagedepth != 1:
            raise NoDecoderError("only grey, RGB and 8-bit CMYK TIFFs can be read")
        if page.compression not in tifffile.TIFF.DECOMPRESSORS or page.predictor not in tifffile.TIFF.UNPREDICTORS:
            raise NoDecoderError("the compression of this TIFF needs the imagecodecs package")
        pixels = page.asarray()
        if page.axes.startswith("S"):
            pixels = np.moveaxis(pixels, 0, -1)
        if pixels.dtype.name not in ("uint8", "uint16"):
            low, high = sample_range(pixels)
            pixels = (pixels.astype(np.float64) - low) / (high - low)
        metadata = to_metadata(page.iccprofile, page.get_resolution(tifffile.RESUNIT.INCH))
        return upright(Raster(_straighten(pixels, page.extrasamples), metadata), page.tags.valueof(ORIENTATION))


def write_tiff(file: BinaryIO, pixels: Array, metadata: Metadata) -> None:
    """Write uint8 or uint16 pixels with Deflate, storing each less the one to its left."""
    channels = np.atleast_3d(pixels).shape[2]
    icc = metadata.profile_for(colour=channels > 2)
    if pixels.dtype == np.uint8 or channels == 1:
        settings: dict[str, Any] = {"icc_profile": icc, "dpi": metadata.dpi}
        settings = {key: value for key, value in settings.items() if value}
        Image.fromarray(pixels).save(file, "TIFF", compression="tiff_adobe_deflate", tiffinfo={317: 2}, **settings)
        return
    try:
        import tifffile
    except ImportError as error:
        raise ErdliteError("writing a 16-bit colour TIFF needs the tifffile package") from error
    tifffile.imwrite(
        file,
        pixels,
        photometric=RGB if channels > 2 else GREY,
        planarconfig="contig",
        extrasamples=None if channels == 3 else (STRAIGHT,),
        compression="zlib",
        predictor=True,
        iccprofile=icc,
        resolution=metadata.dpi,
        metadata=None,
        software=False,
    )


def _other_byte_order(layout: str) -> str:
    order = sys.byteorder[0].upper() if layout[-1] == "N" else layout[-1]
    return layout[:-1].replace("RGBa", "RGBA") + ("B" if order == "L" else "L")


def _straighten(pixels: Array, extra_samples: tuple[int, ...]) -> Array:
    """Divide the colour by alpha, if the file has it multiplied."""
    if tuple(extra_samples[:1]) != (PREMULTIPLIED,):
        return pixels
    straight = pixels.astype(np.float32) / (1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max)
    straight[..., :-1] /= np.maximum(straight[..., -1:], 1e-6)
    return to_depth(straight, 255 if pixels.dtype == np.uint8 else 65535)
