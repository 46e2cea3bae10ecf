"""Inks: the two colours of which the pixels of a neighbourhood are mixtures, where two are enough.

In colour space such pixels lie on a segment, and the inks are its ends. How far along it a pixel lies is its coverage.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import channel_mean, correlate, differences, extreme, gaussian, separable
from erdlite.fit.observation import Observation
from erdlite.fit.structure.strokes import WINDOW_REACH, Sources
from erdlite.restore.planes import as_picture, as_planes, brightness

LARGE_AREA = 160**2  #: in pixels. A resource limit: a larger picture has inks only where its fine detail is dense
DENSE_SHARE = 0.7  #: of the pixels within about `OBJECTION_SIGMA`
# The rest were tuned on lettering, charts and icons.
PLATEAU_SPREAD = 6.0  #: in levels: 3×3 pixels within this, plus three times the grain, are a plateau
LEAST_CONTRAST = 24.0  #: in levels, between two inks
FEWEST_THIN = 8  #: thin pixels in a square of 7. Fewer are only the tip of a corner
FINE_REACH = 3  #: fine detail takes in this many pixels round it
OFF_SEGMENT = 2.0  #: in levels: how far a mixture may be from the segment, plus twice the grain
OFF_SEGMENT_SHARE = 0.03  #: and plus this share of the contrast
SHARP_STEP = 0.35  #: a mixed pixel on a sharp edge differs from a neighbour by this share of the contrast, or more
LEAST_BEND = 0.13  #: and its roughness is at least this share of the range of its neighbours
OBJECTION_SIGMA = 4.0  #: in pixels: objections to two inks are averaged over the edges within about this distance
MOST_SHADING = 0.045  #: the share of those that may be mixed though they are on no sharp edge
MOST_THIRD_COLOUR = 0.02  #: the share that may have a third colour
MOST_WITHOUT_PLATEAU = 0.5  #: the share that may have no plateau of either ink
FILLED_WIDTH = 1.2  #: a pixel is taken to be full if its ink adds up to this many pixels, both across and down
CHROMA_WEIGHT = 0.1  #: beside luma, in reading a coverage from a JPEG, whose chroma is coarse


@dataclass(frozen=True, eq=False)
class Inks:
    """Rasters of the picture's size."""

    dark: Picture
    light: Picture
    coverage: Floats  #: the share of each pixel that the light ink covers. A kernel's ripples pass 0 and 1
    fine: Mask  #: where two inks explain the pixels, and one of them is too thin to show a plateau
    known: Mask  #: the part of that where both inks fill a pixel somewhere. A hairline is stronger than it seems
    strokes: Ints  #: (2, height, width): for each ink, a label that pixels share if they share it, or 0 for a plateau
    clipped: Floats  #: 1 or −1 where a ripple was cut off, so that the true coverage may be greater or less


def find_inks(observation: Observation, solid: Mask) -> Inks | None:
    """None if no part of the picture is fine detail in two inks. `solid` pixels are known to hold one colour."""
    plateau = _find_plateaus(observation) | solid
    pixels = Sources(observation.without_ripples, plateau, observation.grain)
    guesses = pixels.extremes(WINDOW_REACH + _blur_reach(observation))
    strong = pixels.contrast(guesses) > LEAST_CONTRAST
    thin = strong & ~plateau & ~plateau.ravel()[guesses].all(axis=0).reshape(plateau.shape)
    fine = extreme(thin & (separable(thin, np.ones(7), np.ones(7)) >= FEWEST_THIN), FINE_REACH, np.maximum)
    if not fine.any():
        return None

    sources = pixels.improved(guesses, fine).reshape(2, *plateau.shape)
    unsure = ~plateau.ravel()[sources]
    dark, light = _colours_of(pixels, sources, unsure, observation)
    coverage, clipped, mixed = _unmix(observation, dark, light)
    contrast = np.sqrt(channel_mean((light - dark) ** 2))
    coverage = np.where(contrast > LEAST_CONTRAST / 2, coverage, pixels.is_light)

    # Shading, and a third colour between the two, lie on the segment too. Taken for coverage, they would be hatched.
    partial = np.maximum(4 * coverage * (1 - coverage), 0) * strong
    objections = (
        partial * np.maximum(1 - _steepness(observation.picture) / (SHARP_STEP * contrast + 1), 0) / MOST_SHADING
    )
    objections += partial * _is_soft(observation) / MOST_SHADING
    objections += np.where(plateau, (partial > 0.3) & ~solid, strong & ~mixed) / MOST_THIRD_COLOUR
    objections += (fine & unsure.all(axis=0)) / MOST_WITHOUT_PLATEAU
    fine &= (contrast > LEAST_CONTRAST) & ~extreme(strong & ~mixed, 1, np.maximum)
    fine = _unopposed(fine, plateau, objections) & ~extreme(solid & (partial > 0.3), 1, np.maximum)
    if not fine.any():
        return None
    known = fine & _fills(1 - coverage, plateau)[sources[0]] & _fills(coverage, plateau)[sources[1]]
    return Inks(dark, light, coverage, fine, known, unsure * (sources + 1), clipped)


def revise_coverage(inks: Inks, observation: Observation, coverage: Floats) -> Floats:
    """The coverages nearest to these that the file allows, if it gives only bounds, as a JPEG does."""
    assert observation.forward.misfit
    span = inks.light - inks.dark
    guess = np.where(inks.fine[..., None], np.clip(inks.dark + span * coverage[..., None], 0, 255), observation.picture)
    gap = as_picture(observation.forward.misfit(as_planes(guess)))
    along = brightness(gap) * brightness(span) + CHROMA_WEIGHT * channel_mean(gap * span)
    squared = brightness(span) ** 2 + CHROMA_WEIGHT * channel_mean(span**2)
    return np.where(inks.fine, coverage + along / (squared + 1), inks.coverage)


def _blur_reach(observation: Observation) -> int:
    """The pixels by which a blur widens every edge."""
    return int(observation.forward.blurs and observation.forward.kernel != "bilinear")


def _find_plateaus(observation: Observation) -> Mask:
    picture = observation.without_ripples
    spread = np.max(extreme(picture, 1, np.maximum).T - extreme(picture, 1, np.minimum).T, axis=0).T
    return extreme(spread < PLATEAU_SPREAD + 3 * observation.grain, 1 + _blur_reach(observation), np.maximum)


def _colours_of(pixels: Sources, sources: Ints, unsure: Mask, observation: Observation) -> Picture:
    """(2, height, width, channels): the dark and the light ink. Those that no plateau shows are `unsure`."""
    inks: Picture = pixels.picture.reshape(unsure[0].size, -1).take(sources, axis=0)
    if observation.forward.rings:  # A stroke's peak passes its ink, and without the ripples it falls as far short.
        peaks = observation.picture.reshape(unsure[0].size, -1).take(sources, axis=0)
        inks += unsure[..., None] * (peaks - inks) / 2
    elif observation.forward.kernel == "box":
        pixels.narrow_level_lines(inks, sources, unsure)
    return inks


def _unmix(observation: Observation, dark: Picture, light: Picture) -> tuple[Floats, Floats, Mask]:
    """Each pixel's coverage by least squares, which way that may have been clipped, and whether it is a mixture."""
    seen, span, rings = observation.picture, light - dark, observation.forward.rings
    free = np.where(((seen <= 0) | (seen >= 255)) & rings, np.float32(1e-3), 1)  # A clipped channel says little.
    leverage, squared = channel_mean(free * span**2), channel_mean(span**2)
    coverage = channel_mean(free * (seen - dark) * span) / np.maximum(leverage, 1e-3)
    coverage = coverage.clip(-0.3, 1.3)
    aside = np.sqrt(channel_mean((np.clip(dark + span * coverage[..., None], 0, 255) - seen) ** 2))
    mixed = aside < OFF_SEGMENT + 2 * observation.grain + OFF_SEGMENT_SHARE * np.sqrt(squared)
    return (
        coverage if rings else coverage.clip(0, 1),
        np.where(leverage < 0.02 * squared, np.sign(coverage - 0.5), 0),
        mixed,
    )


def _steepness(picture: Picture) -> Floats:
    """The length of the gradient, from the greater step on each axis."""
    across, down = ((steps**2).mean(axis=0) for steps in differences(picture.transpose(2, 0, 1)))
    steepness: Floats = np.sqrt(np.maximum(across[:, 1:], across[:, :-1]) + np.maximum(down[1:], down[:-1]))
    return steepness


def _is_soft(observation: Observation) -> Mask:
    """Where the picture bends too gently for its range, for any sharp edge under its kernel."""
    least = 0 if observation.forward.blurs else LEAST_BEND
    spread = extreme(observation.picture, 1, np.maximum) - extreme(observation.picture, 1, np.minimum)
    return extreme(observation.roughness, 1, np.maximum) < least**2 * channel_mean(spread**2)


def _unopposed(fine: Mask, plateau: Mask, objections: Floats) -> Mask:
    """The fine pixels round which the objections average under 1, in patches that are worth the work."""
    allowed = (gaussian(objections - ~plateau, OBJECTION_SIGMA, truncate=2) < 1e-3) & (fine | plateau)
    fine = fine & extreme(extreme(allowed, WINDOW_REACH, np.minimum), WINDOW_REACH, np.maximum)
    if fine.size > LARGE_AREA:
        fine &= extreme(gaussian(fine, OBJECTION_SIGMA, truncate=2) > DENSE_SHARE, int(2 * OBJECTION_SIGMA), np.maximum)
    return fine


def _fills(coverage: Floats, plateau: Mask) -> Mask:
    """Row by row, whether an ink with this coverage is likely to fill each pixel."""
    widths = np.minimum(correlate(coverage, (1, 1, 1), 0), correlate(coverage, (1, 1, 1), 1))
    return (plateau | (widths > FILLED_WIDTH)).ravel()
