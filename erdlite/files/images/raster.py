"""An image as a file holds it: pixels, and what is needed to show them rightly."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import takewhile
from numbers import Real
from traceback import walk_stack
from warnings import warn

from erdlite.arrays import Array
from erdlite.errors import ErdliteError, ErdliteWarning
from erdlite.files.images.tags import Tags
from erdlite.lengths import MOST_DPI
from erdlite.provenance import Provenance

CAMERA_RAW = "it is a camera's raw file; develop it in a photo editor first, and export it as TIFF or JPEG"


class NoDecoderError(ErdliteError):
    """The file may be sound, but nothing installed can decode it. The page then tries the browser's decoder."""


class DamagedFileError(ErdliteError):
    """The decoder found the file damaged or cut short."""


class DamagedAnimationError(DamagedFileError):
    """The first frame of the animation can be read, but a later one cannot."""


@dataclass(frozen=True)
class Metadata:
    """What is carried from an input to its output. The tags may reveal a location, so they go only on request."""

    icc: bytes | None = None  #: the colour profile
    colour_chunks: Mapping[str, bytes] = field(default_factory=dict)  #: a PNG's gAMA, cHRM, sRGB and cICP, verbatim
    dpi: tuple[float, float] | None = None
    maximum: int | None = None  #: a PGM's or PPM's white; the pixels themselves always span their dtype
    provenance: Provenance = field(default=Provenance(), compare=False)  #: how the input was coded; never written
    density: tuple[float, float] | None = None  #: pixels across and down in no unit, for pixels that are not square
    tags: Tags = field(default_factory=Tags, compare=False)
    keep_tags: bool = False

    def scaled(self, across: float, down: float) -> "Metadata":
        dpi, density = (pair and (pair[0] * across, pair[1] * down) for pair in (self.dpi, self.density))
        if density:  # only their ratio counts, and a file holds whole numbers
            ratio = Fraction(density[0] / density[1]).limit_denominator(10_000)
            density = None if ratio == 1 else (ratio.numerator, ratio.denominator)
        return replace(self, dpi=dpi, density=density)

    def chosen(self, dpi: float | None = None, keep: bool = False) -> "Metadata":
        """With the resolution that the user asks for, if any, and with the tags marked for writing or not."""
        check_dpi(dpi)
        chosen = replace(self, keep_tags=keep)
        return chosen if dpi is None else replace(chosen, dpi=(float(dpi), float(dpi)), density=None)

    def tags_to_write(self, size: tuple[int, int]) -> Tags:
        """No tags unless they are to be kept, and otherwise the tags updated for an upright picture of this size."""
        if not self.keep_tags:
            return Tags()
        tags = self.tags.corrected(size, self.dpi, turned=self.provenance.orientation != 1)
        for text in tags.losses:
            notice(text)
        return tags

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


@dataclass(frozen=True, eq=False, kw_only=True)
class Animation(Raster):
    """Whole frames, as a viewer shows them. To code that knows only a `Raster`, it is its first frame."""

    frames: Array  #: (count, height, width) or (count, height, width, 2 to 4)
    durations: tuple[float, ...]  #: in milliseconds
    plays: int = 0  #: how many times it is shown; 0 is for ever

    @staticmethod
    def of(frames: Array, durations: Sequence[float], plays: int, metadata: Metadata) -> Raster:
        """An animation, or a plain raster if there is just one frame."""
        if len(frames) == 1:
            return Raster(frames[0], metadata)
        return Animation(frames[0], metadata, frames=frames, durations=tuple(durations), plays=plays)


def check_dpi(dpi: object) -> None:
    if dpi is not None and (isinstance(dpi, bool) or not isinstance(dpi, Real) or not 1 <= float(dpi) <= MOST_DPI):
        raise ErdliteError(f"dpi must be a number from 1 to {MOST_DPI}, not {dpi!r}")


def notice(text: str) -> None:
    """Tell the user that something was left out or changed."""
    # The warning is laid at the user's own line, which is the first outside this package.
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    inside = sum(1 for _ in takewhile(lambda module: module.startswith("erdlite."), modules))
    warn(text, ErdliteWarning, stacklevel=inside + 1)
