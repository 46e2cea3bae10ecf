"""Laying small windows of many frames side by side, like a sprite sheet, so that a method runs once for them all.

A mesh method has a cost for each picture, however small. It also judges blur and noise better from more pixels, and
then judges them alike for all the frames on a sheet.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from erdlite.files.images.frames import Size

#: The number of each window on a sheet, with the column and row of its corner there.
Layout: TypeAlias = dict[int, tuple[int, int]]


def shelve(sizes: Sequence[Size], side: int, grid: int) -> Iterator[Layout]:
    """Fill square sheets row by row, tallest window first. Corners lie on multiples of `grid`.

    A window that is longer than `side` gets a sheet to itself.

    >>> list(shelve([(5, 4), (5, 6), (11, 1), (4, 3)], side=10, grid=1))
    [{2: (0, 0)}, {1: (0, 0), 0: (5, 0), 3: (0, 6)}]
    """
    sheet: Layout = {}
    left = top = bottom = 0
    for number in sorted(range(len(sizes)), key=lambda number: -sizes[number][1]):
        width, height = (length + -length % grid for length in sizes[number])
        if max(width, height) > side:
            yield {number: (0, 0)}
            continue
        if left + width > side:
            left, top = 0, bottom
        if top + height > side:
            yield sheet
            sheet, left, top, bottom = {}, 0, 0, 0
        sheet[number] = left, top
        left, bottom = left + width, max(bottom, top + height)
    if sheet:
        yield sheet
