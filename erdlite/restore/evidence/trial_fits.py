"""Trial fits: how well a drawing in two inks, reduced by some kernel, can give back the pixels of a few small blocks.

The drawing is found by the phase field, made two-valued, and put through the kernel. Under the right kernel it gives
the pixels back to about half a percent of their contrast. No edge need stand alone, so this works in lettering.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats
from erdlite.edges.filters import extend
from erdlite.restore.evidence.edge_patches import Profile
from erdlite.restore.phase_field import PhaseField, stages
from erdlite.restore.unsharp_mask import UnsharpMask

# Resource limits:
SIDE = 16  #: of a block, in pixels
MARGIN = 2  #: pixels at its sides that are not scored, since what lies beyond them is unknown
STRIDE = 6  #: pixels between the blocks that are considered
BATCH = 6  #: blocks that are tried at first. As many more are kept for a close contest
PIXELS_FOR_A_BLOCK = 700  #: a smaller picture gets fewer blocks, so the time keeps in proportion
ROUNDS = 6
# Tuned on lettering, logos and icons:
LEAST_CONTRAST = 30.0  #: in levels
CORE_COVERAGE = 0.7  #: an ink is measured where it covers more than this share of a pixel


@dataclass(frozen=True, eq=False)
class TrialBlocks:
    """The blocks of a picture that are most like a drawing in two inks, each in its channel of greatest contrast."""

    pixels: Floats  #: (blocks, SIDE, SIDE)
    spare: "TrialBlocks | None" = None
    _errors: dict[Profile, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.pixels)

    @staticmethod
    def of(planes: Floats) -> "TrialBlocks":
        planes = np.pad(planes, [(0, 0), *((0, max(SIDE - length, 0)) for length in planes.shape[1:])], "edge")
        starts = (np.linspace(0, length - SIDE, (length - SIDE) // STRIDE + 1) for length in planes.shape[1:])
        rows, columns = np.reshape(np.meshgrid(*starts), (2, -1)).astype(np.intp)
        blocks, merits = _rate(sliding_window_view(planes, (SIDE, SIDE), (1, 2))[:, rows, columns].swapaxes(0, 1))
        count, chosen = min(BATCH, 1 + planes[0].size // PIXELS_FOR_A_BLOCK), list[int]()
        while len(chosen) < 2 * count and merits.max() > 0:
            chosen.append(best := int(merits.argmax()))
            merits *= np.maximum(np.abs(rows - rows[best]), np.abs(columns - columns[best])) >= SIDE - 3 * MARGIN
        return TrialBlocks(blocks[chosen[:count]], TrialBlocks(blocks[chosen[count:]]))

    def errors(self, profile: Profile) -> Floats:
        """(blocks,): the mean absolute error of the best drawing under this profile, as a share of the contrast."""
        if profile not in self._errors:
            self._errors[profile] = _fit(self.pixels, profile) if len(self) else np.empty(0)
        return self._errors[profile]


def _fit(seen: Floats, profile: Profile) -> Floats:
    """Find the field and the two inks together."""
    mask = UnsharpMask(profile.amount, profile.radius)
    reduced = mask.remove(seen)  # the pixels as the kernel left them
    dark, light = reduced.min(axis=(1, 2), keepdims=True), reduced.max(axis=(1, 2), keepdims=True) + 1e-3
    ink = PhaseField((reduced - dark) / (light - dark), profile.kernel)
    for progress in stages(ROUNDS):
        # Where a pixel is 0 or 255, a ripple may have been cut off.
        least, most = np.where(reduced <= 0, -999, reduced), np.where(reduced >= 255, 999, reduced)
        ink.advance((least - dark) / (light - dark), (most - dark) / (light - dark), progress)
        sharp = _two_valued(ink.samples) if progress[-1] == 1 else np.clip(1.5 * ink.samples - 0.25, 0, 1)
        coverage = ink.filters.reduce(sharp)
        drawn = np.clip(dark + (light - dark) * coverage, 0, 255)
        reduced = mask.remove(seen, start=drawn)
        dark = np.clip(dark + _mean_over_core(reduced - drawn, 1 - coverage), 0, 250)
        light = np.clip(light + _mean_over_core(reduced - drawn, coverage), dark + 5, 255)
    gap = seen - mask.apply(np.clip(dark + (light - dark) * coverage, 0, 255))
    errors: Floats = np.abs(gap[:, MARGIN:-MARGIN, MARGIN:-MARGIN]).mean(axis=(1, 2)) / np.ptp(seen, axis=(1, 2))
    return errors


def _rate(blocks: Floats) -> tuple[Floats, Floats]:
    """For (blocks, channels, SIDE, SIDE): the channel of each that varies most, and how much a trial would tell.

    A good block has many edges, and slanted ones above all. Its colours lie on one line, and none is flat but the ends.
    """
    centred = (blocks - blocks.mean(axis=(2, 3), keepdims=True)).reshape(*blocks.shape[:2], -1)
    variances, each = np.einsum("bcp,bcp->bc", centred, centred) / SIDE**2, np.arange(len(blocks))
    strongest = variances.argmax(axis=1)
    covariances = np.einsum("bcp,bp->bc", centred, centred[each, strongest]) / SIDE**2
    explained = (covariances**2).sum(axis=1) / (variances.max(axis=1) + 1e-3)
    off_line = np.sqrt(np.maximum(variances.sum(axis=1) - explained, 0))

    pixels = blocks[each, strongest]
    contrast = np.ptp(pixels, axis=(1, 2)) + 1e-3
    coverage = (pixels - pixels.min(axis=(1, 2), keepdims=True)) / contrast[:, None, None]
    inner = coverage[:, MARGIN:-MARGIN, MARGIN:-MARGIN]
    across, down = np.abs(np.diff(inner, axis=2))[:, 1:], np.abs(np.diff(inner, axis=1))[:, :, 1:]
    steepest = np.maximum(across, down)
    third_colour = ((steepest < 0.05) & (np.abs(inner[:, 1:, 1:] - 0.5) < 0.35)).mean(axis=(1, 2))
    edges, slants = steepest.mean(axis=(1, 2)), np.minimum(across, down).mean(axis=(1, 2))
    telling = 0.2 * np.minimum(edges, 0.25) + 3 * np.minimum(slants, 0.05)
    telling *= np.minimum(
        (np.abs(inner - 0.5) < 0.45).mean(axis=(1, 2)) / 0.05, 1
    )  # With no mixtures, any kernel fits.
    return pixels, (contrast > LEAST_CONTRAST) * telling / (0.02 + (off_line + 1) / contrast + third_colour)


def _two_valued(samples: Floats) -> Floats:
    """The field cut at one half. Dividing by the slope gives the distance to the cut, and so each sample's coverage."""
    padded = extend(samples, 1, 1, 2)
    across, down = padded[:, 1:-1, 2:] - padded[:, 1:-1, :-2], padded[:, 2:, 1:-1] - padded[:, :-2, 1:-1]
    coverage: Floats = np.clip((2 * samples - 1) / (np.sqrt(across**2 + down**2) + 2e-3) + 0.5, 0, 1)
    return coverage


def _mean_over_core(values: Floats, coverage: Floats) -> Floats:
    weights = np.maximum(coverage - CORE_COVERAGE, 0) ** 2
    means: Floats = (weights * values).sum(axis=(1, 2)) / (weights.sum(axis=(1, 2)) + 0.01)
    return means[:, None, None]
