"""One stroke, one ink: choosing the pixel that shows each ink best.

The darkest and the lightest pixel of a small window are a first guess at its two inks. A thin stroke fills no pixel, so
that guess is too weak, and changes as the stroke crosses the rows. It is replaced by the strongest colour that is found
along the same stroke, or on a like stroke nearby.

An ink is held as its *source*: the number of the pixel, counted row by row, whose colour it has. Arrays of sources are
(2, pixels), for the dark ink and for the light one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import correlate, extend, extreme
from erdlite.edges.neighbours import label_graph
from erdlite.pixels import LIGHTNESS

WINDOW_REACH = 2  #: in pixels, of the window that gives the first guess
SEARCH_REACHES = (5, 12, 28)  #: in pixels: a stronger ink is looked for this far away, in turn
# The rest were tuned on lettering and charts.
HUE_TOLERANCE = 0.05  #: the sine of the angle in colour space within which two inks have the same hue
STROKE_TOLERANCE = 0.25  #: the share of the contrast by which the guess may change between neighbours on one stroke
FRINGE_COVERAGE = 0.12  #: a pixel with less ink than this is only the fringe of a stroke
MOST_STRENGTHENING = 2.1  #: of the contrast, by a stroke nearby. So a pale line beside black letters stays pale
STRADDLE_SHARE = 0.7  #: of the weaker row of a straddling line, which is taken to belong in the stronger
RULE_LENGTH = 11  #: in pixels. So long a level or upright line is no part of a letter, and takes no letter's ink
PLATEAU_BONUS = 20.0  #: levels by which a flat area is preferred as a source, since it shows its ink exactly


@dataclass(frozen=True, eq=False)
class Sources:
    picture: Picture
    plateau: Mask  #: the pixels that are known to hold one colour
    grain: Floats  #: in levels: the size of the changes that are only noise

    @cached_property
    def colours(self) -> Floats:
        """(channels, pixels)."""
        return np.ascontiguousarray(self.picture.reshape(self.plateau.size, -1).T)

    @cached_property
    def lightness(self) -> Floats:
        lightness: Floats = LIGHTNESS[: len(self.colours)] @ self.colours
        return lightness

    @cached_property
    def ruled(self) -> Mask:
        """The pixels of long level or upright lines."""
        lightness, ones = self.lightness.reshape(self.plateau.shape), np.ones(RULE_LENGTH)
        ruled = np.zeros(self.plateau.shape, np.bool_)
        for axis in (0, 1):
            changes = np.abs(np.diff(lightness, axis=axis, prepend=np.float32(-99))) > 3 + 3 * self.grain
            ruled |= correlate(correlate(changes, ones, axis) == 0, ones, axis) > 0
        return ruled

    @property
    def is_light(self) -> Mask:
        """Whether each pixel is lighter than the middle of what lies round it."""
        lightness = self.lightness.reshape(self.plateau.shape)
        lighter: Mask = 2 * lightness > extreme(lightness, 5, np.minimum) + extreme(lightness, 5, np.maximum)
        return lighter

    def contrast(self, sources: Ints) -> Floats:
        """(height, width), in levels: between each pixel's two sources."""
        span = self.colours.take(sources[1], axis=1) - self.colours.take(sources[0], axis=1)
        contrast: Floats = np.sqrt((span * span).mean(axis=0)).reshape(self.plateau.shape)
        return contrast

    def extremes(self, reach: int, bonus: float = 0.01) -> Ints:
        """The darkest and the lightest pixel within `reach` of each. Pixels of plateaus win by `bonus` levels.

        Each pixel's number rides in the low bits of its lightness, so the running maximum finds the place too.
        """
        bits, numbers, found = self.plateau.size.bit_length(), np.arange(self.plateau.size), []
        for merit in (300 - self.lightness, self.lightness):
            keys = (256 * (merit + bonus * self.plateau.ravel())).astype(np.int64) << bits | numbers
            found.append(extreme(keys.reshape(self.plateau.shape), reach, np.maximum).ravel() & (1 << bits) - 1)
        return np.array(found, np.intp)

    def improved(self, guesses: Ints, wanted: Mask) -> Ints:
        """The sources of the `wanted` pixels, given the `extremes` of their windows."""
        sources, pixels = guesses.copy(), np.flatnonzero(wanted)
        offers = [self.extremes(reach, PLATEAU_BONUS) for reach in SEARCH_REACHES]
        for side in (0, 1):
            # A window that holds only the fringe of a stroke looks on from there, to its middle.
            own, base = guesses[side, pixels], guesses[1 - side, pixels]
            further = guesses[side, own]
            share, same_hue = self._along(base, further, own)
            is_fringe = (self._along(base, further, pixels)[0] < FRINGE_COVERAGE) & ~self.plateau.ravel()[own]
            sources[side, pixels] = np.where(is_fringe & (same_hue | (share < 2 * FRINGE_COVERAGE)), further, own)
            self._share_along_strokes(sources, side, wanted)
            self._strengthen(sources, side, pixels, [offer[side] for offer in offers])
            self._share_along_strokes(sources, side, wanted)
        return sources

    def narrow_level_lines(self, inks: Picture, sources: Ints, unsure: Mask) -> None:
        """Strengthen, in place, the (2, height, width, channels) `inks` of level and upright lines that straddle.

        Plain means of such a line show neither its ink nor its width. Most are one pixel wide, so most of what lies in
        the weaker row is added to the stronger, as far as the range of colours allows.
        """
        padded, steps = extend(self.picture, 3, 0, 1), np.arange(7)[:, None]
        for side in (0, 1):
            used, first, which = np.unique(sources[side][unsure[side]], return_index=True, return_inverse=True)
            paper, ink = (each[unsure[side]][first] for each in (inks[1 - side], inks[side]))
            span, (rows, columns) = ink - paper, np.divmod(used, self.picture.shape[1])
            crosses = np.array([padded[rows + 3, columns + steps], padded[rows + steps, columns + 3]])
            coverages = ((crosses - paper) * span).sum(axis=3) / ((span**2).sum(axis=1) + 1)  # (axes, 7, sources)
            runs_on = np.maximum(coverages[:, :4].min(axis=1), coverages[:, 3:].min(axis=1))[::-1] > 0.97
            weaker, stronger = np.sort(coverages[:, [2, 4]], axis=1).swapaxes(0, 1)
            alone = np.maximum(np.abs(weaker), np.abs(coverages[:, [1, 5]]).max(axis=1)) < 0.05
            more = STRADDLE_SHARE * (stronger.clip(0, 1) * (runs_on & alone)).max(axis=0) * self.ruled.ravel()[used]
            room = np.where(np.abs(span) < 8, np.inf, np.where(span > 0, 255 - ink, ink) / (np.abs(span) + 1e-3))
            inks[side][unsure[side]] = (ink + np.minimum(more, room.min(axis=1))[:, None] * span).clip(0, 255)[which]

    def _along(self, start: Ints, end: Ints, pixels: Ints) -> tuple[Floats, Mask]:
        """How far each pixel's colour is from that of `start` to that of `end`, and whether it is on that line."""
        origin = self.colours.take(start, axis=1)
        span, offset = self.colours.take(end, axis=1) - origin, self.colours.take(pixels, axis=1) - origin
        product, length = (span * offset).sum(axis=0), (span * span).sum(axis=0) + 1e-3
        return product / length, product**2 >= (1 - HUE_TOLERANCE**2) * length * ((offset * offset).sum(axis=0) - 9)

    def _share_along_strokes(self, sources: Ints, side: int, wanted: Mask) -> None:
        """Link the sources of neighbouring pixels where they are alike, and give each linked group its strongest."""
        own, flat = sources[side].reshape(wanted.shape), self.plateau.ravel()
        right = np.flatnonzero(np.pad(wanted[:, 1:] & wanted[:, :-1] & (own[:, 1:] != own[:, :-1]), ((0, 0), (0, 1))))
        below = np.flatnonzero(wanted[1:] & wanted[:-1] & (own[1:] != own[:-1]))
        here, there = np.concatenate([right, below]), np.concatenate([right + 1, below + wanted.shape[1]])
        one, other = sources[side, here], sources[side, there]
        ratio, same_hue = self._along(sources[1 - side, here], one, other)
        alike = same_hue & (ratio > 1 - STROKE_TOLERANCE) & (ratio * (1 - STROKE_TOLERANCE) < 1)
        alike &= ~(flat[one] & flat[other])
        used, ends = np.unique(np.concatenate([one[alike], other[alike]]), return_inverse=True)
        groups = label_graph(len(used), *ends.reshape(2, -1))
        weakest_first = np.argsort((2 * side - 1) * self.lightness[used] + PLATEAU_BONUS * flat[used], kind="stable")
        leaders, table = np.empty_like(used), np.arange(wanted.size)
        leaders[groups[weakest_first]] = used[weakest_first]  # the last that is written stays
        table[used] = np.where(flat[used], used, leaders[groups])
        sources[side] = table[sources[side]]

    def _strengthen(self, sources: Ints, side: int, pixels: Ints, offers: list[Ints]) -> None:
        """Move each source that is no plateau to a stronger one of the same hue, of those on offer there."""
        own, first, which = np.unique(sources[side, pixels], return_index=True, return_inverse=True)
        base, best = sources[1 - side, pixels[first]], own
        mixed = ~self.plateau.ravel()[pixels]
        is_rule = np.bincount(which, mixed * (self.ruled.ravel()[pixels] - 0.5)) > 0
        for offer in offers:
            ratio, same_hue = self._along(base, own, offer[own])
            accepted = same_hue & (ratio > 0.9) & (ratio < MOST_STRENGTHENING) & ~self.plateau.ravel()[best] & ~is_rule
            best = np.where(accepted, offer[own], best)
        sources[side, pixels] = best[which]
