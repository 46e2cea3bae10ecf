"""Reading from a file's header how its pixels were coded."""

from typing import BinaryIO

from PIL import Image, JpegImagePlugin

from erdlite.provenance import Provenance

MOST_CHUNKS = 64  #: a WebP's first bitstream comes after a handful of chunks


def provenance_of(image: Image.Image) -> Provenance:
    """What an opened image says of its coding. Ask before it is loaded, since Pillow then lets go of the file."""
    if isinstance(image, JpegImagePlugin.JpegImageFile):
        # Each entry of `layer` is a component's (id, horizontal sampling, vertical sampling, table).
        known = all(table in image.quantization for *_, table in image.layer)
        tables = tuple(tuple(image.quantization[table]) for *_, table in image.layer) if known else ()
        sampling = tuple((across, down) for _, across, down, _ in image.layer)
        return Provenance("JPEG", lossy=True, jpeg_tables=tables, jpeg_sampling=sampling)
    lossy = image.format == "AVIF" or "jpeg" in str(image.info.get("compression"))
    file = getattr(image, "fp", None)
    if image.format == "WEBP":  # most are lossy, so that is the guess once the file is gone
        lossy = file is None or file.closed or _webp_is_lossy(file)
    return Provenance(image.format, lossy, palette=image.mode in ("P", "PA") or image.format == "GIF")


def _webp_is_lossy(file: BinaryIO) -> bool:
    """Whether the first bitstream is VP8, and not the lossless VP8L (RFC 9649)."""
    before, place, name = file.tell(), 12, b""
    for _ in range(MOST_CHUNKS):
        file.seek(place)
        name, length = file.read(4), int.from_bytes(file.read(4), "little")
        if name in (b"VP8 ", b"VP8L", b""):
            break
        place += 8 + (16 if name == b"ANMF" else length + length % 2)  # a frame's chunks follow its 16-byte header
    file.seek(before)
    return name != b"VP8L"
