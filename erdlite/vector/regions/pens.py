"""Segmenting strokes on a plain ground: one patch for each connected mark of each pen.

A pen's line is darker where it is pressed and paler where it is thin, so it is not found by its colour. Its border is
where the contrast with the ground is half of the highest nearby, and its pen is told by the hue of that contrast.
"""

import math

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import extend, extreme, gaussian
from erdlite.edges.neighbours import label_pieces
from erdlite.pixels import has_alpha
from erdlite.vector.paints import power
from erdlite.vector.regions.patches import Segmentation

# These are tuned on scans and photos of pages. Lengths are in pixels.
EDGE_REACH = 2  #: from the border of a stroke to its full contrast
DIAGONAL_PER_REACH = 1200.0  #: a large picture is softer, so that reach is at least its diagonal over this
RIDGE_REACH = 1.5  #: from the middle of a thin stroke to the ground on either side
SHARPENING = 1.0  #: the strength of the unsharp mask that keeps thin strokes joined and small loops open
FAINT_SHARE = 0.27  #: a mark with less than this share of the usual ink's contrast is a rule, a smudge or show-through
FAINT_RANGE = 16.0, 60.0  #: levels; the bounds of that threshold
HUE_BLUR = 1.5  #: since a JPEG or a scanner smears colour more than lightness
HUE_SPREAD = 0.12  #: radians; how far the hue of a black pen varies
MOST_PENS = 12
LEAST_PEN_SHARE = 0.01  #: of all the ink
#: A patch with less area than this times the square of its border with another pen belongs to that. One for each round.
FRINGE_RATIOS = 0.5, 1.5, 4.0


def pen_patches(samples: Picture, factor: int, ground: Floats) -> Segmentation:
    """`samples` has `factor` along a pixel's side. They are overwritten, with the pens' colours on the `ground`."""
    samples -= ground
    contrast = np.sqrt(power(samples))
    coverage, peaks = find_marks(contrast, factor)
    marked = coverage > 0.5
    keys: Ints = np.zeros(marked.shape, np.uint8)
    colours = ground[None].astype(np.float32)
    if marked.any():
        hues = np.stack(
            [gaussian(plane, HUE_BLUR * factor, truncate=2)[marked] for plane in np.moveaxis(samples, 2, 0)], 1
        )
        hues /= np.linalg.norm(hues, axis=1, keepdims=True) + 1e-6
        keys[marked] = 1 + (hues @ _find_pens(hues, contrast[marked]).T).argmax(axis=1)
        keys = _without_fringes(keys)
        pens = [_pen_colour(samples[keys == pen], peaks[keys == pen]) for pen in range(1, keys.max() + 1)]
        if has_alpha(ground) and not ground[-1]:  # a thin line is paled by a transparent ground, and no pen is
            pens = [pen * 255 / pen[-1] for pen in pens]
        colours = np.vstack([ground, (ground + np.array(pens)).clip(0, 255)]).astype(np.float32)
    del contrast, peaks

    # The rest of the tracer sees clean strokes, whose smoothed edges tell where the borders are.
    np.multiply(
        (colours - colours[0])[np.where(marked, keys, extreme(keys, 1, np.maximum))], coverage[..., None], out=samples
    )
    samples += colours[0]
    height, _, channels = samples.shape
    pixels = (
        samples.reshape(height // factor, factor, -1, factor, channels).mean(axis=(1, 3)) if factor > 1 else samples
    )
    return Segmentation.of_keys(keys, samples, colours[keys], pixels)


def find_marks(contrast: Floats, factor: int) -> tuple[Floats, Floats]:
    """The share of each sample that is inked, and the highest contrast near it."""
    soft = gaussian(contrast, 0.5 * factor, truncate=3)
    reach = round(max(EDGE_REACH * factor, math.hypot(*contrast.shape) / DIAGONAL_PER_REACH))
    peaks = gaussian(extreme(contrast, reach, np.maximum), factor, truncate=2)
    crests = contrast[(contrast > FAINT_RANGE[0]) & (contrast > 0.9 * peaks)]
    faint = float(np.clip(FAINT_SHARE * np.quantile(crests, 0.9), *FAINT_RANGE)) if len(crests) else FAINT_RANGE[0]
    sharp = contrast + SHARPENING * (soft - gaussian(soft, 1.2 * factor, truncate=3))
    # Beside a dark stroke a pale one is under half of the peak. It stays joined to it, since it is a ridge.
    excess = np.maximum(sharp - np.maximum(peaks / 2, faint), _on_crest(soft, factor, faint))
    # A mark must be well above the threshold somewhere, or noise along a faint rule would leave crumbs.
    marked = excess > 0
    pieces = label_pieces(marked)
    marked[marked] = ~np.isin(pieces, pieces[soft[marked] > 1.25 * faint])
    excess[marked] *= -1
    # The excess over its slope is the distance to the border.
    slope = np.hypot(*np.gradient(excess)) if min(excess.shape) > 1 else 0
    coverage = (0.5 + excess / (slope + 1e-3)).clip(0, 1)
    return coverage * extreme(excess > 0, 1, np.maximum), peaks


def _on_crest(contrast: Floats, factor: int, least: float) -> Floats:
    """Positive along the top of each ridge that stands `least` above both its sides, across a row or a column."""
    result = np.full(contrast.shape, -np.inf, np.float32)
    for lines, found in ((contrast, result), (contrast.T, result.T)):
        near, far = max(round(0.75 * factor), 1), round(RIDGE_REACH * factor)
        wide = extend(lines, far, 0)
        beside, beyond = (
            np.maximum(wide[far - way :][: len(lines)], wide[far + way :][: len(lines)]) for way in (near, far)
        )
        np.maximum(found, np.minimum(lines - beyond - least, lines - 0.8 * beside), out=found)
    return result


def _find_pens(hues: Floats, weights: Floats) -> Floats:
    """The pens among some unit vectors: the commonest hue, then the commonest of those unlike it, and so on."""
    stride = len(hues) // 1500 + 1
    hues, left = hues[::stride], weights[::stride] / weights[::stride].sum()
    alike = hues @ hues.T > np.cos(HUE_SPREAD / 2)
    pens: list[Floats] = []
    while len(pens) < MOST_PENS and (not pens or (alike @ left).max() > LEAST_PEN_SHARE):
        pen = (alike[(alike @ left).argmax()] * left) @ hues
        pens.append(pen / (np.linalg.norm(pen) + 1e-12))
        # A JPEG greys a coloured pen by a varying amount, so a more saturated one covers a wider range.
        saturation = np.linalg.norm(pens[-1] - pens[-1].mean())
        left = left * (hues @ pens[-1] < np.cos(HUE_SPREAD + saturation / 4))
    return np.array(pens)


def _without_fringes(keys: Ints) -> Ints:
    """A short piece of a stroke, or a strip along one, takes the pen of the rest. Pens are then numbered again."""
    for ratio in FRINGE_RATIOS if keys.max() > 1 else ():
        patches = Segmentation.of_keys(keys, *[keys[..., None]] * 3)
        pens = patches.colours[:, 0].astype(np.uint8)
        order = np.argsort(patches.areas[patches.pairs], axis=1)
        small, large = np.take_along_axis(patches.pairs, order, axis=1).T
        fringe: Mask = (pens[small] > 0) & (pens[large] > 0) & (patches.areas[small] < ratio * patches.lengths**2)
        pens[small[fringe]] = pens[large[fringe]]
        keys = pens[patches.labels]
    used = np.bincount(keys.ravel()) > 0
    used[0] = True
    renumbered: Ints = (np.cumsum(used) - 1).astype(np.uint8)[keys]
    return renumbered


def _pen_colour(offsets: Floats, peaks: Floats) -> Floats:
    """Its difference from the ground where its strokes are strong, since thin ones are paled by the blur."""
    contrast = np.sqrt(power(offsets))
    core = contrast >= min(0.85 * np.quantile(peaks, 0.75), contrast.max())
    hue = offsets.sum(axis=0, dtype=np.float64)
    colour: Floats = hue * np.median(contrast[core]) / (np.sqrt(power(hue)) + 1e-9)
    return colour
