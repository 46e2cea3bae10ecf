"""What there is to go on in recognising degradations. Each measurement is made when a kind first asks for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import channel_mean, extreme
from erdlite.provenance import Provenance
from erdlite.restore.dct import to_ycc
from erdlite.restore.denoising import box
from erdlite.restore.evidence.edge_patches import FEWEST, PLAIN, EdgePatches, Profile
from erdlite.restore.evidence.edge_statistics import STRONG, EdgeStatistics, measure_edges
from erdlite.restore.evidence.flatness import CELL, cut_cells, vote_by_cell
from erdlite.restore.evidence.pixel_art import Hardness
from erdlite.restore.evidence.profile_search import (
    profile_by_trial,
    profile_of_edges,
    profile_of_grid,
    trial_gain,
)
from erdlite.restore.evidence.texture import roughness
from erdlite.restore.evidence.trial_fits import TrialBlocks
from erdlite.restore.planes import as_planes, count_colours

SPOTLESS = 0.1  #: in levels: less ringing than this is none. Rounding a gradient leaves more
DRAWN_EDGE_ERROR = 4.0  #: in levels. The edges of photos leave 6 or more
MOST_CELLS = 12_000  #: that vote on whether a picture is a drawing. A resource limit


@dataclass(frozen=True, eq=False)
class Clues:
    """Most measurements are of a busy part of the picture, so their cost does not grow with it."""

    whole: Picture
    part: tuple[slice, slice]  #: its rows and columns
    corner: tuple[int, int]  #: the column and the row at which it starts, on the grid that its pixels are of
    provenance: Provenance
    content: str = "auto"  #: what the picture is, if that is known
    noise: float = 0.0  #: in levels, left beside edges by the degradations that have been recognised so far
    blurs_colour: bool = False  #: whether one of those is a codec, which leaves colour softer than brightness

    @cached_property
    def picture(self) -> Picture:
        return np.ascontiguousarray(self.whole[self.part], np.float32)

    @cached_property
    def planes(self) -> Floats:
        return as_planes(self.picture)

    @cached_property
    def edges(self) -> Mask:
        """Pixels with a strong step to their neighbours to the right and below."""
        picture = self.picture
        across, down = np.diff(picture, axis=1, append=picture[:, -1:]), np.diff(picture, axis=0, append=picture[-1:])
        return channel_mean(across**2 + down**2) > STRONG**2

    @cached_property
    def statistics(self) -> EdgeStatistics:
        return measure_edges(self.picture)

    @cached_property
    def roughness(self) -> Floats:
        """In levels, over the 3×3 pixels round each."""
        return np.sqrt(box(self._squares))

    @cached_property
    def ringing(self) -> float:
        """The usual roughness three pixels from an edge. A clean drawing is flat there."""
        beside = extreme(self.edges, 3, np.maximum) & ~extreme(self.edges, 2, np.maximum)
        return float(np.sqrt(np.median(self._squares[beside]))) if beside.any() else 0.0

    @property
    def spotless(self) -> bool:
        """Whether it is mostly quite flat beside its edges, as no codec or scanner leaves it."""
        return self.ringing < SPOTLESS and bool(self.edges.any())

    @cached_property
    def hardness(self) -> Hardness:
        if self.content != "auto":
            return Hardness(plain=self.content == "pixel-art", shaded=False)
        return Hardness.of(self.picture)

    @cached_property
    def colours(self) -> tuple[Floats, Ints]:
        """The distinct colours, and how many pixels have each."""
        return count_colours(self.planes)[:2]

    @cached_property
    def patches(self) -> EdgePatches:
        return EdgePatches.of(self._sharp_planes)

    @cached_property
    def blocks(self) -> TrialBlocks:
        return TrialBlocks.of(self._sharp_planes)

    @property
    def exact(self) -> bool:
        """Whether plain means explain its edges down to their rounding, which no degradation would allow."""
        return self.patches.exact

    @cached_property
    def profile(self) -> Profile:
        """How the picture was reduced. Edges that stand alone tell the most, and trial fits need none."""
        if self.patches.exact or self.hardness.plain or not self.drawn:
            return PLAIN
        doubt = self.noise * (0.07 if self.blurs_colour else 0.03)  # A codec softens edges by itself.
        found = profile_of_edges(self.patches, self.noise, doubt)
        # Highlights that were drawn along an edge look like halos, but the mask does not explain the other edges.
        if found == PLAIN or (found.amount and found.amount * trial_gain(self.blocks, found, self.noise) < -0.25):
            found = profile_by_trial(self.blocks, self.patches, self.noise, coded=self.blurs_colour)
        return profile_of_grid(self.picture) if found == PLAIN and not self.noise else found

    @cached_property
    def cell_stride(self) -> int:
        """Pixels between the cells that vote. In a small picture they overlap, so that their places matter little."""
        area = self.whole.shape[0] * self.whole.shape[1]
        return int(max(np.sqrt(area / MOST_CELLS), min(np.sqrt(area / 150), CELL), 3))

    @cached_property
    def votes(self) -> Floats:
        """For cells all over the picture: above 0 where it is like a drawing, and below where it is like a photo."""
        return vote_by_cell(self._cells, self.noise, self.whole.shape[0] * self.whole.shape[1])

    @cached_property
    def drawn(self) -> bool:
        """Whether, under its noise, the picture is mostly flat areas with edges between them."""
        if self.content != "auto":
            return self.content != "photo"
        # Gradients and ripples leave nothing flat, but a drawing's edges are still two colours and an arc.
        return bool(self.votes.sum() >= 0) or (
            self.picture.shape == self.whole.shape and self.edge_error(PLAIN) < DRAWN_EDGE_ERROR
        )

    def edge_error(self, profile: Profile) -> float:
        """What a profile leaves unexplained at the better edges, in levels. It is infinite if there are too few."""
        return float(np.quantile(self.patches.errors(profile), 0.25)) if len(self.patches) >= FEWEST else np.inf

    @cached_property
    def _squares(self) -> Floats:
        return roughness(self.picture)

    @cached_property
    def _cells(self) -> Floats:
        return cut_cells(self.whole, self.cell_stride)

    @property
    def _sharp_planes(self) -> Floats:
        return to_ycc(self.planes[:3])[:1] if self.blurs_colour and len(self.planes) > 2 else self.planes
