"""The pieces of an animation that are new in their frames, and the sheets on which a method sees them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from erdlite.animation.sheets import shelve
from erdlite.animation.stillness import cover
from erdlite.arrays import Array, Ints, Mask
from erdlite.files.images.frames import Box, Size, box_at
from erdlite.view import View


@dataclass(frozen=True, eq=False)
class Piece:
    """Something new in a frame."""

    frame: int
    window: Box  #: what the method is to see of the frame
    place: Box  #: what it is to draw of the result


#: Pieces, each with the column and row of its window's corner on the sheet.
Sheet: TypeAlias = Mapping[Piece, tuple[int, int]]


def find_pieces(owners: Array, under: tuple[Ints, Ints], context: int, grid: int, wrap: bool) -> list[Piece]:
    """`owners` are from `first_seen`, and `under` holds the source row and column of each of the result's."""
    pieces = []
    for number, owner in enumerate(owners):
        for box, window in _windows(owner == number, context, grid, wrap):
            rows, columns = (slice(*np.searchsorted(under[k], (box[k].start, box[k].stop)).tolist()) for k in (0, 1))
            if min(size_of((rows, columns))):
                pieces.append(Piece(number, window, (rows, columns)))
    return pieces


def pack(pieces: Sequence[Piece], frame_size: Size, side: int, grid: int) -> list[Sheet]:
    """A sheet for each piece that is a whole frame, and then sheets of at most this `side` for the rest."""
    rest = [piece for piece in pieces if size_of(piece.window) != frame_size]
    sheets: list[Sheet] = [{piece: (0, 0)} for piece in pieces if size_of(piece.window) == frame_size]
    layouts = shelve([size_of(piece.window) for piece in rest], side, grid)
    return sheets + [{rest[number]: corner for number, corner in layout.items()} for layout in layouts]


def lay_out(sheet: Sheet, frames: Array, view: View, grid: int) -> tuple[Array, list[View]]:
    """The sheet's pixels, and the view of the sheet that gives each piece."""
    boxes = [box_at(*corner, *size_of(piece.window)) for piece, corner in sheet.items()]
    height, width = (max(box[axis].stop for box in boxes) for axis in (0, 1))
    # The gaps show the first frame. Flat ones would add edges that no frame has.
    rows, columns = (
        np.arange(length) % max(side - side % grid, 1)
        for length, side in zip((height, width), frames.shape[1:], strict=False)
    )
    pixels, views = frames[0][rows][:, columns], []
    for (piece, (left, top)), box in zip(sheet.items(), boxes, strict=True):
        pixels[box] = frames[piece.frame][piece.window]
        part = view.crop(piece.place[1].start, piece.place[0].start, *size_of(piece.place))
        views.append(part.from_corner(piece.window[1].start - left, piece.window[0].start - top))
    return pixels, views


def size_of(box: Box) -> Size:
    return box[1].stop - box[1].start, box[0].stop - box[0].start


def _windows(new: Mask, context: int, grid: int, wrap: bool) -> list[tuple[Box, Box]]:
    """Boxes that hold what is new in a frame, each with the window, on the grid, that the method is to see."""
    whole = slice(0, new.shape[0]), slice(0, new.shape[1])
    pairs: list[tuple[Box, Box]] = []
    for box in cover(new, 4 * context):
        starts = [max(span.start - context, 0) // grid * grid for span in box]
        stops = [min(math.ceil((box[k].stop + context) / grid) * grid, new.shape[k]) for k in (0, 1)]
        if wrap and (0 in starts or stops[0] == new.shape[0] or stops[1] == new.shape[1]):
            return [(whole, whole)]  # its context lies at the opposite side
        pairs.append((box, (slice(starts[0], stops[0]), slice(starts[1], stops[1]))))
    return pairs
