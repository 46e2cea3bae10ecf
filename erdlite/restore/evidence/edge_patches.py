"""How the pixels rise across an edge, which tells what kernel made them.

This is the slanted-edge method of measuring a camera, on small patches. Each patch is fitted as two colours and an
arc between them, under each profile in turn. The right profile leaves only rounding.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.restore.kernel import transfer
from erdlite.restore.srgb import decode, encode

# Resource limits:
ANGLES = 16  #: in a table of the edge spread, up to 45°
FINE = 16  #: places a pixel in that table
SPAN = 32  #: pixels that it spans
MOST_PATCHES = 48
PIXELS = 24  #: in a patch
REACH = 3  #: of a patch from its centre, in pixels
STEPS = 3  #: of Gauss-Newton
DAMPING = 0.01 * np.eye(5, dtype=np.float32)
# Tuned on logos and emoji:
LEAST_CONTRAST = 40.0  #: of a patch, in levels
EXACT_ERROR = 0.45  #: in levels: plain means that leave no more than this have no rival
FEWEST = 6  #: patches that can be judged by


@dataclass(frozen=True)
class Profile:
    """One way of making pixels from a scene."""

    kernel: str = "box"
    linear: float = 0.0  #: 1 if light was averaged instead of its sRGB code. The original's own smoothing makes it less
    amount: float = 0.0  #: of an unsharp mask afterwards
    radius: float = 1.0  #: that mask's σ, in pixels


PLAIN = Profile()


@lru_cache(64)
def edge_spread(profile: Profile) -> Floats:
    """(angles, places): the value of a pixel at each distance from an edge between 0 and 1.

    By the projection-slice theorem, the spectrum of its slope is a slice through the kernel's spectrum.
    """
    frequencies, angles = np.fft.rfftfreq(SPAN * FINE, 1 / FINE), np.linspace(0, np.pi / 4, ANGLES)[:, None]
    spectrum = transfer(profile.kernel, frequencies * np.cos(angles))
    spectrum *= transfer(profile.kernel, frequencies * np.sin(angles))
    spectrum *= 1 + profile.amount * (1 - np.exp(-2 * (np.pi * profile.radius * frequencies) ** 2))
    slope = np.fft.fftshift(np.fft.irfft(spectrum), axes=1)
    return (np.cumsum(slope, axis=1) - slope / 2).astype(np.float32)


@dataclass(frozen=True, eq=False)
class EdgePatches:
    """Pixels round places where one edge runs alone."""

    colours: Floats  #: (patches, channels, pixels)
    across: Floats  #: (patches, pixels): each pixel's place across the edge
    along: Floats  #: and along it
    angles: Floats  #: (patches,) of the normals
    _known: dict[Profile, tuple[Floats, Floats]] = field(default_factory=dict)  #: errors and arcs

    def __len__(self) -> int:
        return len(self.angles)

    @property
    def slanted(self) -> Mask:
        """Level and upright edges show the profile at a few distances only, and may fit any grid by chance."""
        return np.abs(np.sin(2 * self.angles)) > 0.2

    @staticmethod
    def of(planes: Floats) -> "EdgePatches":
        channels, height, width = planes.shape
        gradient = np.zeros(planes.shape, np.complex64)
        gradient.real[..., 1:-1] = planes[..., 2:] - planes[..., :-2]
        gradient.imag[:, 1:-1] = planes[:, 2:] - planes[:, :-2]
        # Squaring doubles the angle, so that the channels add up whichever way they change.
        squares = (gradient * gradient).mean(axis=0).ravel()
        strength = np.abs(squares)
        inside = np.zeros((height, width), bool)
        inside[REACH:-REACH, REACH:-REACH] = True
        centres = np.flatnonzero(inside.ravel() & (strength > (LEAST_CONTRAST / 2) ** 2))
        step = np.where(squares[centres].real > 0, 1, width)
        centres = centres[
            (strength[centres] > strength[centres - step]) & (strength[centres] >= strength[centres + step])
        ]
        centres = centres[:: len(centres) // (12 * MOST_PATCHES) + 1]

        rows, columns = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1].reshape(2, -1)
        pixels, close = centres[:, None] + rows * width + columns, rows**2 + columns**2 <= PIXELS / 4.5
        total = squares[pixels[:, close]].sum(axis=1)
        coherence, angles = np.abs(total) / strength[pixels[:, close]].sum(axis=1), np.angle(total) / 2
        places = (columns + 1j * rows) * np.exp(-1j * angles)[:, None]
        nearest = np.argsort(places.real**2 + 2 * places.imag**2, axis=1, kind="stable")[:, :PIXELS]
        places, pixels = (np.take_along_axis(part, nearest, axis=1) for part in (places, pixels))
        colours = planes.reshape(channels, -1)[:, pixels].swapaxes(0, 1)

        # A lone edge goes from one end of the patch's range to the other, and a line comes back.
        end = 0.33 * PIXELS**0.5
        ends = np.stack([places.real < -end, places.real > end], axis=2).astype(np.float32)
        rise = np.sqrt(
            (np.diff(colours @ (ends / np.maximum(ends.sum(axis=1, keepdims=True), 1))) ** 2).mean(axis=(1, 2))
        )
        alone = rise / np.sqrt((np.ptp(colours, axis=2) ** 2).mean(axis=1))
        merit = coherence + 0.3 * np.minimum(alone, 0.9) + 0.1 * np.minimum(np.abs(np.sin(2 * angles)), 0.3)
        good = np.flatnonzero((rise > LEAST_CONTRAST) & (alone > 0.55) & (coherence > 0.8))
        good = good[np.argsort(-merit[good], kind="stable")[: 2 * MOST_PATCHES]]
        good = good[:: 1 + (len(good) > MOST_PATCHES)]
        across, along = (part[good].astype(np.float32) for part in (places.real, places.imag))
        return EdgePatches(colours[good], across, along, angles[good])

    def errors(self, profile: Profile) -> Floats:
        """(patches,): what the best arc leaves unexplained under this profile, as a root mean square in levels."""
        return self._fitted(profile)[0]

    def rough_errors(self, profiles: Sequence[Profile]) -> Floats:
        """(profiles, patches): the same for the arcs that plain means have, since no kernel moves an edge."""
        index, share = self._places(self._fitted(PLAIN)[1])
        covers = np.stack([edge_spread(profile).ravel()[np.stack([index, index + 1])] for profile in profiles])
        covers = (covers[:, 0] + share * (covers[:, 1] - covers[:, 0]))[:, :, None]
        first, second = _end_colours(self.colours, covers, np.where((self.colours % 255 == 0), np.float32(0.2), 1))
        return _root_mean_square(np.clip(first + (second - first) * covers, 0, 255) - self.colours)

    @property
    def exact(self) -> bool:
        """Whether plain means leave only rounding at several slanted edges, which no wear would allow."""
        if len(self) < FEWEST:
            return False
        errors = self.errors(PLAIN)[self.slanted]
        return bool(np.count_nonzero(errors < EXACT_ERROR) >= max(FEWEST, 0.4 * len(errors)))

    def _fitted(self, profile: Profile) -> tuple[Floats, Floats]:
        if profile not in self._known:
            self._known[profile] = self._fit(profile)
        return self._known[profile]

    @cached_property
    def _powers(self) -> Floats:
        return np.stack([np.ones_like(self.along), self.along, self.along**2], axis=1)

    def _places(self, arcs: Floats) -> tuple[Ints, Floats]:
        """Where each pixel is in a flattened `edge_spread`: the entry before it, and how far on to the next."""
        slopes = arcs[..., 1] + 2 * arcs[..., 2] * self.along
        distances = (self.across + (arcs @ self._powers)[:, 0]) / np.sqrt(1 + slopes * slopes)
        quarters = (self.angles[:, None] + slopes) * (2 / np.pi)
        rows = np.rint(np.abs(quarters - np.rint(quarters)) * (2 * ANGLES - 2))
        places = (np.clip(distances, -8, 8) + SPAN / 2) * FINE
        columns = np.floor(places)
        return (rows * (SPAN * FINE) + columns).astype(np.intp), places - columns

    def _fit(self, profile: Profile) -> tuple[Floats, Floats]:
        table, powers = edge_spread(profile).ravel(), self._powers
        seen = decode(self.colours, profile.linear) if profile.linear else self.colours
        # Errors count as they look, in codes, and a step of light is more codes in the dark.
        weights = visibility = (
            (decode(self.colours + 1, profile.linear) - seen) ** -2 if profile.linear else np.ones_like(seen)
        )
        # Each arc is an offset, a slope and a bend. Those of plain means are a good start for the rest.
        plain = profile == PLAIN
        arcs = np.zeros((len(self), 1, 3), np.float32) if plain else self._fitted(PLAIN)[1].copy()
        for steps_left in reversed(range(STEPS + plain)):
            index, share = self._places(arcs)
            rate = table[index + 1] - (before := table[index])
            cover = (before + rate * share)[:, None]
            first, second = _end_colours(seen, cover, weights)
            model = first + (second - first) * cover
            if steps_left:
                # A pixel at the end of the range may have been anything beyond it.
                weights = visibility * (
                    1 - np.float32(0.98) * ((seen >= 255) & (model > 255) | (seen <= 0) & (model < 0))
                )
                jump = (second - first).swapaxes(1, 2)
                leverage = (jump * jump) @ weights + 1e-6
                lacking = jump @ (weights * (seen - model)) / leverage
                basis = np.concatenate([powers * (FINE * rate[:, None]), powers[:, :1], cover], axis=1)
                weighted = basis * (leverage / leverage.mean(axis=2, keepdims=True))
                normal = weighted @ basis.swapaxes(1, 2) + DAMPING
                change = np.linalg.solve(normal, weighted @ lacking.swapaxes(1, 2))[:, :3]
                arcs += np.clip(change, -0.5, 0.5).swapaxes(1, 2)
        model = np.clip(model, 0, 255)
        return _root_mean_square((encode(model, profile.linear) if profile.linear else model) - self.colours), arcs


def _end_colours(colours: Floats, cover: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The colours where the cover is 0 and where it is 1, by weighted regression along the last axis."""
    moments = np.concatenate([np.ones_like(cover), cover, cover * cover], axis=-2).swapaxes(-1, -2)
    sums, products = weights @ moments, (weights * colours) @ moments
    mean_cover, mean = sums[..., 1:2] / sums[..., :1], products[..., :1] / sums[..., :1]
    jump = (products[..., 1:2] - mean * sums[..., 1:2]) / (
        sums[..., 2:] - mean_cover * sums[..., 1:2] + 1e-5 * sums[..., :1]
    )
    first = mean - jump * mean_cover
    return np.clip(first, 0, 255), np.clip(first + jump, 0, 255)


def _root_mean_square(gaps: Floats) -> Floats:
    """Over the last two axes."""
    errors: Floats = np.sqrt(np.einsum("...ab,...ab->...", gaps, gaps) / (gaps.shape[-2] * gaps.shape[-1]))
    return errors
