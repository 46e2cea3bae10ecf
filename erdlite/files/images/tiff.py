"""Reading a TIFF's main page, whatever its samples, and writing one."""

import zlib
from dataclasses import replace
from itertools import accumulate
from typing import BinaryIO

import numpy as np
from PIL import Image, TiffImagePlugin

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.images.exif import BYTE, LONG, SHORT, UNDEFINED, Exif, Field
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow, to_metadata, turned, turned_metadata, upright
from erdlite.files.images.raster import CAMERA_RAW, Metadata, NoDecoderError, Raster, notice
from erdlite.files.images.tags import DESCRIPTIVE, INCH, NO_UNIT, Tags, descriptive_part, resolution_of, set_resolution
from erdlite.files.images.tiff_codecs import (
    BYTE_CODECS,
    DEFLATE,
    JPEG,
    OLD_JPEG,
    OPTIONAL_CODECS,
    UNCOMPRESSED,
    can_decode,
    load_unchecked,
)
from erdlite.files.images.tiff_colour import COLOURS, GREY, RGB, STRAIGHT, WHITE_IS_ZERO, YCBCR, to_pixels
from erdlite.files.images.tiff_samples import HORIZONTAL, Directory, Layout, Tag, directories, read_samples, values
from erdlite.provenance import Provenance

SENSOR_DATA = (32803, 34892)  #: photometric meanings: a colour filter array, and linear raw
LOSSY_CODECS = (OLD_JPEG, JPEG)
REDUCED = 1  #: the bit of NewSubfileType that marks a thumbnail
IMAGE_DEPTH = 32997
METADATA_TAGS = DESCRIPTIVE | {Tag.XResolution, Tag.YResolution, Tag.ResolutionUnit, Tag.XMLPacket}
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
    if compression != OLD_JPEG:  # the old style of JPEG has its own offsets
        layout.check(file.seek(0, 2))
    metadata = _metadata(file, tags, Provenance("TIFF", compression in LOSSY_CODECS, palette=Tag.ColorMap in tags))
    ycbcr = photometric == YCBCR
    if _is_read_by_segment(tags, layout, compression, ycbcr):
        samples = read_samples(file, tags, layout, ycbcr)
        converted = compression not in BYTE_CODECS and layout.planes == 1
    elif compression == UNCOMPRESSED:
        raise NoDecoderError("an uncompressed TIFF with subsampled colour cannot be read")
    elif image := _read_with_pillow(file, number, compression):  # which also turns it upright
        return Raster(from_pillow(image).pixels, turned_metadata(metadata, orientation))
    else:
        samples, converted = _read_with_tifffile(file, number, compression), compression not in BYTE_CODECS
    pixels = to_pixels(samples, tags, RGB if ycbcr and converted else photometric)
    return upright(Raster(pixels, metadata), orientation)


def _is_read_by_segment(tags: Directory, layout: Layout, compression: int, ycbcr: bool) -> bool:
    """Of the segments' decoders, only JPEG's can enlarge subsampled colour, and only if it gets all three channels."""
    subsampled = ycbcr and values(tags, Tag.YCbCrSubSampling, 2, 2) != (1, 1)
    if subsampled and not (compression == JPEG and layout.planes == 1):
        return False
    return can_decode(compression, layout.samples // layout.planes, max(values(tags, Tag.BitsPerSample, 1)))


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
    found = Exif.read(file, tags.offset, METADATA_TAGS)
    kept = descriptive_part(found)
    losses = ("some of the TIFF's tags are damaged, so they are left out",) if found.damaged else ()
    metadata = to_metadata(tags.get(Tag.InterColorProfile), *resolution_of(found))
    exif, xmp = kept.to_bytes() if kept.fields else b"", found.data(Tag.XMLPacket).rstrip(b"\0")
    return replace(metadata, provenance=provenance, tags=Tags(exif, xmp, losses=losses))


def _read_with_pillow(file: BinaryIO, number: int, compression: int) -> Image.Image | None:
    """Decode the whole page with libtiff, as the fax codes need. None if Pillow cannot, or not at its full depth."""
    file.seek(0)
    try:
        image = TiffImagePlugin.TiffImageFile(file)
        image.seek(number)
    except (SyntaxError, KeyError):
        return None
    try:
        return load_unchecked(image) if max(values(image.tag_v2, Tag.BitsPerSample, 1)) <= 8 else None
    except OSError:
        if compression in OPTIONAL_CODECS:  # Pillow reports a missing codec just as it reports damage
            return None
        raise


def _read_with_tifffile(file: BinaryIO, number: int, compression: int) -> Array:
    missing = NoDecoderError(f"this TIFF's compression ({compression}) needs the packages tifffile and imagecodecs")
    file.seek(0)
    try:
        import tifffile

        if compression not in tifffile.TIFF.DECOMPRESSORS:
            raise missing
        with tifffile.TiffFile(file) as tiff:
            page = tiff.pages[number]
            return np.moveaxis(page.asarray(), 0, -1) if page.axes.startswith("S") else np.atleast_3d(page.asarray())
    except ImportError as error:  # tifffile imports some codecs only when it uses them
        raise missing from error


def write_tiff(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    """Write uint8 or uint16 pixels with Deflate, each as its difference from the pixel to its left."""
    pixels, metadata = np.atleast_3d(raster.pixels), raster.metadata
    height, width, channels = pixels.shape
    # EXIF is itself a TIFF without pixels, so the tags of the pixels are added to it, in its byte order.
    kept = metadata.tags_to_write((width, height))
    tags = descriptive_part(Exif.parse(kept.exif))
    rows = max(1, STRIP_BYTES // pixels[0].nbytes)
    strips = []
    for top in range(0, height, rows):
        differences = np.diff(pixels[top : top + rows], axis=1, prepend=pixels.dtype.type(0))
        strips.append(zlib.compress(np.ascontiguousarray(differences, f"{tags.order}u{pixels.itemsize}").data))
    lengths = tuple(map(len, strips))
    if sum(lengths) > 0xF000_0000:
        raise ErdliteError("a TIFF holds at most 4 GB; use PNG")
    tags.fields |= {
        Tag.ImageWidth: tags.integers(LONG, width),
        Tag.ImageLength: tags.integers(LONG, height),
        Tag.BitsPerSample: tags.integers(SHORT, *[8 * pixels.itemsize] * channels),
        Tag.Compression: tags.integers(SHORT, DEFLATE),
        Tag.PhotometricInterpretation: tags.integers(SHORT, RGB if channels > 2 else GREY),
        Tag.StripOffsets: tags.integers(LONG, *[0] * len(strips)),  # set below, once the tags' length is known
        Tag.SamplesPerPixel: tags.integers(SHORT, channels),
        Tag.RowsPerStrip: tags.integers(LONG, min(rows, height)),
        Tag.StripByteCounts: tags.integers(LONG, *lengths),
        Tag.Predictor: tags.integers(SHORT, HORIZONTAL),
    }
    if channels % 2 == 0:
        tags.fields[Tag.ExtraSamples] = tags.integers(SHORT, STRAIGHT)
    if resolution := metadata.dpi or metadata.density:
        set_resolution(tags, resolution, INCH if metadata.dpi else NO_UNIT)
    if icc := metadata.profile_for(colour=channels > 2):
        tags.fields[Tag.InterColorProfile] = Field(UNDEFINED, icc)
    if kept.xmp:
        tags.fields[Tag.XMLPacket] = Field(BYTE, kept.xmp)
    tags.fields[Tag.StripOffsets] = tags.integers(LONG, *accumulate(lengths[:-1], initial=len(tags.to_bytes())))
    file.writelines([tags.to_bytes(), *strips])
