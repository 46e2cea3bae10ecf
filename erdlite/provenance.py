"""What an image file says of its own coding, for a method that can undo some of the loss."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Provenance:
    """How the pixels were stored. It is only a hint: they may have been edited since they were decoded.

    Everything describes the picture as the file holds it, before `orientation` was undone. A turn moves a JPEG's
    grid of blocks, and one of 5 to 8 also transposes its tables and sampling.
    """

    format: str | None = None  #: Pillow's name for it, such as "JPEG", "WEBP", "GIF" or "PNG"
    lossy: bool = False  #: whether the codec quantises a transform, as JPEG and most WebP, AVIF and HEIC files do
    palette: bool = False  #: whether the pixels were indices into a table of colours
    jpeg_tables: tuple[tuple[int, ...], ...] = ()  #: each component's 64 quantisation steps, row by row, not zigzag
    jpeg_sampling: tuple[tuple[int, int], ...] = ()  #: each component's (horizontal, vertical) sampling factors
    orientation: int = 1  #: the EXIF orientation that was undone on reading; 1 is none
