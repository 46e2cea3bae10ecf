"""The boxes of the ISO base media file format (ISO/IEC 14496-12), which AVIF, HEIC and JPEG XL are built from."""

from collections.abc import Iterator

EMPTY = memoryview(b"")


def list_boxes(data: bytes | memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """The name and content of each box in a file, or in the content of another box. Nothing is copied."""
    return ((name, memoryview(data)[start:end]) for name, start, end in _spans(data))


def is_cut_short(data: bytes) -> bool:
    return any(end > len(data) for _, _, end in _spans(data))


def find_box(data: bytes | memoryview, *path: bytes) -> memoryview:
    """The content of the first box at this path of nested names. It is empty if there is no such box."""
    for wanted in path:
        data = next((content for name, content in list_boxes(data) if name == wanted), EMPTY)
    return memoryview(data)


def exif_in(content: bytes | memoryview) -> bytes:
    """The TIFF structure in an Exif box or item, which starts with the number of bytes to skip."""
    if bytes(content[:4]) in (b"II*\0", b"MM\0*"):  # pillow-jxl-plugin leaves that number out
        return bytes(content)
    return bytes(content[4 + int.from_bytes(content[:4]) :])


def pack_box(name: bytes, content: bytes) -> bytes:
    return (8 + len(content)).to_bytes(4) + name + content


def _spans(data: bytes | memoryview) -> Iterator[tuple[bytes, int, int]]:
    """Each box's name, and the start and end that it declares for its content."""
    place = 0
    while place + 8 <= len(data):
        length, name, start = int.from_bytes(data[place : place + 4]), bytes(data[place + 4 : place + 8]), place + 8
        if length == 1:  # the length follows in 64 bits
            length, start = int.from_bytes(data[start : start + 8]), start + 8
        place = max(place + length, start) if length else len(data)
        yield name, start, place
