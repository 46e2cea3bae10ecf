"""Reading a TIFF's main page, whatever its samples, and writing one."""

import zlib
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, TiffImagePlugin

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow, to_metadata, turned, turned_metadata, upright
from erdlite.files.images.raster import CAMERA_RAW, Metadata, NoDecoderError, Raster, notice
from erdlite.files.images.tags import EXIF_PREFIX, Tags, describing, load_exif
from erdlite.files.images.tiff_colour import COLOURS, GREY, RGB, STRAIGHT, WHITE_IS_ZERO, YCBCR, to_pixels
from erdlite.files.images.tiff_samples import (
    BYTE_CODECS,
    DEFLATE,
    HORIZONTAL,
    UNCOMPRESSED,
    Directory,
    Layout,
    Tag,
    directories,
    load_unchecked,
    read_samples,
    values,
)
from erdlite.provenance import Provenance

SENSOR_DATA = (32803, 34892)  #: photometric meanings: a colour filter array, and linear raw
JPEG_CODECS = (6, 7)
REDUCED = 1  #: the bit of NewSubfileType that marks a thumbnail
IMAGE_DEPTH = 32997
NO_UNIT, INCH, CENTIMETRE = 1, 2, 3
STRIP_BYTES = 1 << 20


def read_tiff(file: BinaryIO, request: Request) -> Raster:
    """Read the first page that is not a thumbnail."""
    number, tags = _main_page(file)
    layout, orientation = Layout.of(tags), tags.get(Tag.Orientation)
    request.admit(turned(layout.size, orientation))
    compression = tags.get(Tag.Compression, UNCOMPRESSED)
    photometric = tags.get(Tag.PhotometricInterpretation, WHITE_IS_ZERO)
    if photometric not in COLOURS:
        raise NoDecoderError(f"only grey, palette, RGB, CMYK, YCbCr and Lab TIFFs can be read, not kind {photometric}")
    if tags.get(IMAGE_DEPTH, 1) != 1:
        raise NoDecoderError("this TIFF holds a volume, not a picture")
    if compression != JPEG_CODECS[0]:  # the old style of JPEG has its own offsets
        layout.check(file.seek(0, 2))
    metadata = _metadata(file, tags, Provenance("TIFF", compression in JPEG_CODECS, palette=Tag.ColorMap in tags))
    subsampled = photometric == YCBCR and values(tags, Tag.YCbCrSubSampling, 2, 2) != (1, 1)
    if compression in BYTE_CODECS and not subsampled:
        samples = read_samples(file, tags, layout)
    elif compression == UNCOMPRESSED:
        raise NoDecoderError("an uncompressed TIFF with subsampled colour cannot be read")
    elif image := _open_with_pillow(file, number):  # which also turns it upright
        return Raster(from_pillow(load_unchecked(image)).pixels, turned_metadata(metadata, orientation))
    else:
        samples = _read_with_tifffile(file, number, compression)
        photometric = RGB if photometric == YCBCR else photometric
    return upright(Raster(to_pixels(samples, tags, photometric), metadata), orientation)


def _main_page(file: BinaryIO) -> tuple[int, Directory]:
    pages = list(directories(file))
    if not pages or Tag.ImageWidth not in pages[0] or Tag.ImageLength not in pages[0]:
        raise ValueError("it has no page")
    full = [number for number, page in enumerate(pages) if not page.get(Tag.NewSubfileType, 0) & REDUCED]
    file.seek(8)
    # Canon marks its header. Most others put a thumbnail first and the sensor's data in a directory below it.
    if (
        file.read(3) == b"CR\x02"
        or Tag.DNGVersion in pages[0]
        or any(page.get(Tag.PhotometricInterpretation) in SENSOR_DATA for page in pages)
        or (Tag.SubIFDs in pages[0] and 0 not in full)
    ):
        raise ErdliteError(CAMERA_RAW)
    if len(full) > 1:
        notice("only the first page is used")
    number = full[0] if full else 0
    return number, pages[number]


def _metadata(file: BinaryIO, tags: Directory, provenance: Provenance) -> Metadata:
    resolution: Any = tags.get(Tag.XResolution), tags.get(Tag.YResolution)
    unit = tags.get(Tag.ResolutionUnit, INCH)
    if unit == CENTIMETRE and None not in resolution:
        resolution = [2.54 * each for each in resolution]
    dpi, density = (None, resolution) if unit == NO_UNIT else (resolution, None)
    exif = xmp = b""
    with suppress(Exception):  # Pillow raises all kinds on damaged tags, which are no reason to lose the picture
        xmp = bytes(values(tags, Tag.XMLPacket)) if tags.tagtype.get(Tag.XMLPacket) != 7 else tags[Tag.XMLPacket]
        xmp = xmp[0] if isinstance(xmp, tuple) else xmp
        source: Any = Image.Exif()
        source.bigtiff, source.endian = file.seek(2) and b"+" in file.read(2), "<" if tags.prefix == b"II" else ">"
        source.load_from_fp(file, tags.offset)
        exif = kept.tobytes().removeprefix(EXIF_PREFIX) if (kept := describing(source)) else b""
    metadata = to_metadata(tags.get(Tag.InterColorProfile), dpi, density)
    return replace(metadata, provenance=provenance, tags=Tags(exif, xmp))


def _open_with_pillow(file: BinaryIO, number: int) -> Image.Image | None:
    """For JPEG and the fax codes, which know of pixels. None if Pillow cannot give the page at its full depth."""
    file.seek(0)
    try:
        image = TiffImagePlugin.TiffImageFile(file)
        image.seek(number)
    except (SyntaxError, KeyError):
        return None
    return image if max(values(image.tag_v2, Tag.BitsPerSample, 1)) <= 8 else None


def _read_with_tifffile(file: BinaryIO, number: int, compression: int) -> Array:
    missing = NoDecoderError(f"this TIFF's compression ({compression}) needs the packages tifffile and imagecodecs")
    try:
        import tifffile
    except ImportError as error:
        raise missing from error
    if compression not in tifffile.TIFF.DECOMPRESSORS:
        raise missing
    file.seek(0)
    with tifffile.TiffFile(file) as tiff:
        page = tiff.pages[number]
        return np.moveaxis(page.asarray(), 0, -1) if page.axes.startswith("S") else np.atleast_3d(page.asarray())


def write_tiff(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    """Write uint8 or uint16 pixels with Deflate, storing each less the one to its left. The file need not seek."""
    pixels, metadata = np.atleast_3d(raster.pixels), raster.metadata
    height, width, channels = pixels.shape
    rows = max(1, STRIP_BYTES // pixels[0].nbytes)
    strips = []
    for top in range(0, height, rows):
        differences = np.diff(pixels[top : top + rows], axis=1, prepend=pixels.dtype.type(0))
        strips.append(zlib.compress(np.ascontiguousarray(differences, pixels.dtype.newbyteorder("<")).data))
    lengths = tuple(map(len, strips))
    if sum(lengths) > 0xF000_0000:
        raise ErdliteError("a TIFF holds at most 4 GB; use PNG")
    # EXIF is itself a TIFF without pixels, so the tags of the pixels are added to it.
    kept = metadata.tags_to_write((width, height))
    tags = describing(load_exif(kept.exif))
    tags.endian = "<"
    density = metadata.dpi or metadata.density
    entries = {
        Tag.ImageWidth: width,
        Tag.ImageLength: height,
        Tag.BitsPerSample: (8 * pixels.itemsize,) * channels,
        Tag.Compression: DEFLATE,
        Tag.PhotometricInterpretation: RGB if channels > 2 else GREY,
        Tag.StripOffsets: tuple(accumulate(lengths[:-1], initial=0)),  # Pillow counts these from the tags' end
        Tag.SamplesPerPixel: channels,
        Tag.RowsPerStrip: min(rows, height),
        Tag.StripByteCounts: lengths,
        Tag.Predictor: HORIZONTAL,
        Tag.ExtraSamples: None if channels % 2 else STRAIGHT,
        Tag.XResolution: density and density[0],
        Tag.YResolution: density and density[1],
        Tag.ResolutionUnit: density and (INCH if metadata.dpi else NO_UNIT),
        Tag.InterColorProfile: metadata.profile_for(colour=channels > 2),
        Tag.XMLPacket: kept.xmp,
    }
    tags.update({tag: value for tag, value in entries.items() if value})
    file.writelines([tags.tobytes().removeprefix(EXIF_PREFIX), *strips])
