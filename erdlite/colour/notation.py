"""Colours as users write them. Each is returned in one form, such as "#14284b"."""

import re
from collections.abc import Iterable, Mapping
from numbers import Integral

import numpy as np

from erdlite.arrays import Array
from erdlite.errors import ErdliteError

MOST_COLOURS = 256
NONE = "none"  #: in place of a colour, it leaves the shapes out


def to_hex(rgb: Iterable[int]) -> str:
    return "#{:02x}{:02x}{:02x}".format(*rgb)


def from_hex(colour: str) -> Array:
    """Red, green and blue from 0 to 255."""
    return np.array(list(bytes.fromhex(colour[1:])), np.float64)


def parse_colour(value: object, name: str) -> str:
    """Read hexadecimal digits, a CSS name, or three whole numbers. `name` is that of the option, for the error.

    >>> parse_colour("F80", "palette"), parse_colour("navy", "palette"), parse_colour((1, 2, 3), "palette")
    ('#ff8800', '#000080', '#010203')
    """
    from PIL import ImageColor  # so that declaring options does not wait for Pillow

    if isinstance(value, str):
        text = value.strip().lower()
        if match := re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", text):
            return to_hex(ImageColor.getrgb(f"#{match[1]}"))
        if text in ImageColor.colormap:
            return to_hex(ImageColor.getrgb(text))
    elif isinstance(value, Iterable):
        parts = list(value)
        if len(parts) == 3 and all(isinstance(part, Integral) and 0 <= int(part) <= 255 for part in parts):
            return to_hex(parts)
    raise ErdliteError(f'{name} takes colours such as "#14284b", "#f80" or "navy", with commas between, not {value!r}')


def parse_palette(value: object, name: str) -> list[str]:
    """Read colours from text with commas between them, or from a list. Repeats are dropped."""
    entries = _entries(value)
    colours = list(dict.fromkeys(parse_colour(entry, name) for entry in entries))
    if not 1 <= len(colours) <= MOST_COLOURS:
        raise ErdliteError(f"{name} must have from 1 to {MOST_COLOURS} colours, not {len(colours)}")
    return colours


def parse_recolouring(value: object, name: str) -> dict[str, str]:
    """Read pairs of an old colour and a new one or `NONE`, from text or from a mapping.

    >>> parse_recolouring("f00=navy, #fff=none", "recolour")
    {'#ff0000': '#000080', '#ffffff': 'none'}
    """
    pairs = list(value.items()) if isinstance(value, Mapping) else [str(each).split("=") for each in _entries(value)]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise ErdliteError(f'{name} takes pairs such as "#14284b=#000000,#f2c230=none", not {value!r}')
    return {
        parse_colour(old, name): NONE if str(new).strip().lower() == NONE else parse_colour(new, name)
        for old, new in pairs
    }


def _entries(value: object) -> list[object]:
    if isinstance(value, str):
        return [*value.split(",")]
    return list(value) if isinstance(value, Iterable) else [value]
