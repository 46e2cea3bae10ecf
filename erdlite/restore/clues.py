"""What there is to go on in recognising wear. Each measurement is made when a kind first asks for it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import channel_mean, extreme
from erdlite.provenance import Provenance
from erdlite.restore.dct import to_ycc
from erdlite.restore.denoising import box, restore_drawing
from erdlite.restore.edge_profile import FEWEST, USUAL_MASK, EdgePatches, Profile, best_profile, shows_halos
from erdlite.restore.edge_statistics import STRONG, EdgeStatistics, measure_edges
from erdlite.restore.noise_estimation import roughness
from erdlite.restore.point_samples import is_surely_pixel_art
from erdlite.steps import drain

ICON = 64  #: a picture no larger has no room for flat areas, and is seldom a photo
SPOTLESS = 0.1  #: in levels, of ringing
FLAT = 1.5  #: a slope of fewer levels a pixel is none
GLANCE = 128  #: pixels along each side of a thinned copy of the whole


@dataclass(frozen=True, eq=False)
class Clues:
    """Measurements are of a busy part of the picture, so their cost does not grow with it."""

    whole: Picture
    part: tuple[slice, slice]  #: its rows and columns
    corner: tuple[int, int]  #: the column and the row at which it starts, on the grid that its pixels are of
    provenance: Provenance
    noise: float = 0.0  #: in levels, left beside edges by the wear that has been recognised so far
    coded: bool = False  #: whether that includes a lossy codec or a palette
    photo: bool = False  #: whether it is known to be a photo, whose soft edges are its own
    sampled: bool = False  #: whether the pixels are point samples, which no kernel has touched
    blurs_colour: bool = False  #: whether a codec has left colour softer than brightness
    scanned: bool = False  #: whether it has a scanner's noise, and so may have its blur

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
    def pixel_art(self) -> bool:
        return is_surely_pixel_art(self.picture)

    @cached_property
    def colours(self) -> tuple[Floats, Ints]:
        """The distinct colours, and how many pixels have each."""
        return count_colours(self.planes)[:2]

    @cached_property
    def patches(self) -> EdgePatches:
        return EdgePatches.of(
            to_ycc(self.planes[:3])[:1] if self.blurs_colour and len(self.planes) > 2 else self.planes
        )

    @cached_property
    def small_patches(self) -> EdgePatches:
        """These fit between thin strokes, but show less of the profile."""
        return EdgePatches.of(self.planes, 12, 96)

    @cached_property
    def profile(self) -> Profile:
        if self.sampled or self.photo or self.statistics.sudden > 0.3:  # No kernel leaves edges so sudden.
            return Profile()
        doubt = self.noise * (0.07 if self.blurs_colour else 0.03)  # A codec softens edges by itself.
        best = best_profile(self.patches, self.noise, doubt)
        # Among thin strokes the halos run into each other, and only small patches show them.
        return USUAL_MASK if best == Profile() and not self.coded and shows_halos(self.small_patches) else best

    @cached_property
    def drawn(self) -> bool:
        """Whether, under the marks of compression, the picture is mostly flat areas with edges between them."""
        if max(self.whole.shape[:2]) <= ICON:
            return True
        down, across = (length // GLANCE + (length < GLANCE) for length in self.whole.shape[:2])
        glance = as_planes(self.whole[::down, ::across])
        planes = drain(restore_drawing(glance, lambda guess: 0.3 * (glance - guess), 14, 5))
        steps, counts = slopes(planes), np.sort(count_colours(planes // 12)[1])
        between = steps[~extreme(steps > 25, 1, np.maximum)]
        flat, few_colours = int(np.sum(between < FLAT)) / max(len(between), 1), counts[-4:].sum() / counts.sum()
        sharp = int(np.sum(steps > 25)) / max(int(np.sum(steps > 6)), 1)
        if flat > 0.42 and few_colours > 0.3 and flat + few_colours + sharp > 1.32:
            return True
        return down == across == 1 and replace(self, blurs_colour=True).edge_error(Profile()) < 4.5

    def edge_error(self, profile: Profile) -> float:
        """What a profile leaves unexplained at the better edges, in levels. It is infinite if there are too few."""
        return float(np.quantile(self.patches.errors(profile), 0.25)) if len(self.patches) >= FEWEST else np.inf

    @cached_property
    def _squares(self) -> Floats:
        return roughness(self.picture)


def as_planes(picture: Picture) -> Floats:
    return np.ascontiguousarray(picture.transpose(2, 0, 1), np.float32)


def as_picture(planes: Floats) -> Picture:
    return np.ascontiguousarray(planes.transpose(1, 2, 0), np.float32)


def slopes(planes: Floats) -> Floats:
    """How steep the picture is at each pixel, in levels a pixel."""
    across, down = np.diff(planes, axis=2, append=planes[..., -1:]), np.diff(planes, axis=1, append=planes[:, -1:])
    steepness: Floats = np.hypot(across, down).mean(axis=0)
    return steepness


def count_colours(planes: Floats) -> tuple[Floats, Ints, Ints]:
    """The distinct colours as (colours, channels), how many pixels have each, and which each pixel has."""
    samples = planes.reshape(len(planes), -1)
    keys = sum(np.rint(plane).astype(np.int64) << (8 * channel) for channel, plane in enumerate(samples))
    _, first, which, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    return samples[:, first].T, counts, which.reshape(planes.shape[1:])
