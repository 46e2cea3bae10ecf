"""Enlarging a photo, for which no mesh is trusted.

Kriging gives every channel. Then brightness alone is smoothed along edges and steepened across them, since the eye sees
little detail in colour. Faint texture and noise have no direction, and are left as kriging gives them.
"""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.diffusion import Diffusion, structure_tensor
from erdlite.pixels import LUMA
from erdlite.render.kriging import Kriging
from erdlite.render.steered import bounds_of, interpolate, pixel_means, shock

# All were tuned on photos and pencil drawings.
ROUNDS = 2
CALM_GRADIENT = 270.0  #: kriging follows no direction where the squared gradient is under this, in its own units
CALM_DIFFUSION = 60.0  #: nor does diffusion, in levels² at 4 samples to a pixel's side
DIFFUSION_ALONG = 0.28  #: the rate along edges, at 4 samples to a pixel's side
DIFFUSION_EVERYWHERE = 0.045
STEEPENING = 0.62
STEEPENING_AT_2X = 0.33  #: the same at 2 samples to a pixel's side, where a sharper result is less often right
FAINT_RANGE = 32.0  #: in levels: where the range nearby is this small, steepening is halved
DARKER = 0.28  #: a thin dark line may pass its pixels by this share of its depth
LIGHTER = 0.16  #: and a light one by this share of its height
OVER_RELAXATION = 1.23  #: clipping takes back part of each correction, so each is made this much too large


def enlarge_photo(picture: Picture, factor: int) -> Picture:
    """The picture at 2 or 4 times its size, with its pixels as the means of the result."""
    planes, colours = np.ascontiguousarray(picture.transpose(2, 0, 1), np.float32), 3 if picture.shape[2] > 2 else 1
    luma = _luma(planes)
    kriging = Kriging.steered_by(luma, factor, CALM_GRADIENT)
    samples = kriging.enlarge(planes)
    smooth = _luma(samples)
    samples[:colours] += _steepened(smooth, luma, kriging) - smooth
    return samples.transpose(1, 2, 0)


def _luma(planes: Floats) -> Floats:
    red, green, blue = LUMA.tolist()
    return red * planes[:1] + green * planes[1:2] + blue * planes[2:3] if len(planes) > 2 else planes[:1].copy()


def _steepened(samples: Floats, pixels: Floats, kriging: Kriging) -> Floats:
    """A shock filter, within the range of the pixels nearby. After each round the pixels' means are put back."""
    factor, steps = kriging.factor, kriging.factor - 1
    low, high = (interpolate(bound[None], factor) for bound in bounds_of(pixels[0], DARKER, LIGHTER))
    middle, spread = (low + high) / 2, high - low
    strength = spread * spread
    strength *= (STEEPENING_AT_2X if factor == 2 else STEEPENING) / (strength + np.float32(FAINT_RANGE**2))
    scale, pace = 2 / (spread + np.float32(FAINT_RANGE)), factor**2 / 16 * 3 / steps
    tensor = interpolate(pixel_means(structure_tensor(samples), factor), factor)
    diffusion = Diffusion.along_edges(
        tensor, pace * DIFFUSION_ALONG, pace * DIFFUSION_EVERYWHERE, CALM_DIFFUSION * 16 / factor**2
    )
    for _ in range(ROUNDS):
        samples = diffusion.run(samples, steps)
        samples += shock(samples - middle, scale, strength)
        lacking = pixels - pixel_means(np.minimum(np.maximum(samples, low), high), factor)
        samples += kriging.enlarge(OVER_RELAXATION * lacking)
        np.minimum(np.maximum(samples, low, out=samples), high, out=samples)
    samples += kriging.enlarge(pixels - pixel_means(samples, factor))
    return samples
