"""An image as a file holds it: pixels, and what is needed to show them rightly."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import takewhile
from traceback import walk_stack
from warnings import warn

from erdlite.arrays import Array
from erdlite.errors import ErdliteError, ErdliteWarning
from erdlite.provenance import Provenance


class NoDecoderError(ErdliteError):
    """The file may be sound, but nothing installed can decode it. The page then tries the browser's decoder."""


@dataclass(frozen=True)
class Metadata:
    """What is carried from an input to its output. Camera details, places and comments are not."""

    icc: bytes | None = None  #: the colour profile
    colour_chunks: Mapping[str, bytes] = field(default_factory=dict)  #: a PNG's gAMA, cHRM, sRGB and cICP, verbatim
    dpi: tuple[float, float] | None = None
    maximum: int | None = None  #: a PGM's or PPM's white; the pixels themselves always span their dtype
    provenance: Provenance = field(default=Provenance(), compare=False)  #: how the input was coded; never written

    def scaled(self, across: float, down: float) -> "Metadata":
        return replace(self, dpi=self.dpi and (self.dpi[0] * across, self.dpi[1] * down))

    def profile_for(self, colour: bool) -> bytes | None:
        """The profile, if it describes RGB pixels or grey ones, as asked. Bytes 16-19 of a profile name its space."""
        return self.icc if self.icc and self.icc[16:20] == (b"RGB " if colour else b"GRAY") else None


@dataclass(frozen=True, eq=False)
class Raster:
    pixels: Array  #: (height, width) or (height, width, 2 to 4); uint8, uint16 or float in 0-1
    metadata: Metadata = field(default_factory=Metadata)

    @property
    def size(self) -> tuple[int, int]:
        return self.pixels.shape[1], self.pixels.shape[0]


def notice(text: str) -> None:
    """Tell the user that something was left out or changed."""
    # The warning is laid at the user's own line, which is the first outside this package.
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    inside = sum(1 for _ in takewhile(lambda module: module.startswith("erdlite."), modules))
    warn(text, ErdliteWarning, stacklevel=inside + 1)
