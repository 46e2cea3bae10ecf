"""How far to believe the mesh at each pixel, and what the result should average to.

A mesh can be wrong in four ways, and each adds to the doubt d at a pixel. The trust is 1 / (1 + d).

- It misses the pixels. That counts for more where they are smooth, since an enlargement with no mesh does well there.
- It shades with steep facets.
- It fits the pixels with a tangle of curves, as in letters too small to read, where other shapes would fit too.
- In a worn picture, it has a crowd of edges that do not quite explain the file. A sharp guess in the wrong place looks
  worse than a blur.
"""

from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Floats, Mask, Picture, sum_by
from erdlite.edges.filters import gaussian, separable
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.plane import pixels_of
from erdlite.fit.solve.data_term import data_term
from erdlite.fit.solve.priors.curvature import turns
from erdlite.fit.solve.residual import Residual
from erdlite.restore.evidence.texture import roughness

# All were tuned together, on drawings of nine kinds, clean and worn, for the most gain with at most 1% of harm.
# The distances over which things are averaged, as σ in pixels:
NEAR_SIGMA = 0.8
LOCAL_SIGMA = 1.5
WIDE_SIGMA = 4.0
LEAST_ROUGHNESS = 1.7  #: in levels²: added to the picture's, so that rounding does not count against a flat area
EXCUSED_NOISE = 20.0  #: this many times the noise variance is no fault of the mesh
MISFIT_SCALE = 0.022  #: the doubt is 1 where the squared error is this share of the roughness
GENTLE_SLOPE = 2.4  #: in (levels a pixel)²: a face with less is no facet
STEEP_SLOPE = 50.0  #: and one with more counts as this
FACET_WEIGHT = 2.0  #: of a facet's squared slope over the roughness
MISFIT_POWER = 0.56
WAIVED_DOUBT = 0.08  #: even a little of a smooth enlargement would blur a true edge
TANGLE_SCALE = 0.11  #: the length of the curves in a pixel, times the radians by which they turn in each pixel nearby
KERNEL_TANGLE_SCALE = 0.19  #: the same under a wider kernel, which leaves fewer shapes that fit
TANGLE_POWER = 4.0
TANGLE_MISFIT_POWER = 0.6
CROWDING_SCALE = 0.4  #: the length of the curves in each pixel of a worn picture
CROWDING_POWER = 3.0
FILE_MISFIT_SCALE = 0.035  #: its squared error against the file, as a share of the roughness
FILE_MISFIT_POWER = 1.3
RESTORED_WEIGHT = 0.15  #: of the error against the restored pixels, beside that against the file
NOISE_HALVING = 30.0  #: the residual is halved where its square is this many times the noise variance
FALLBACK_RESTORED = 0.75  #: what replaces a worn picture's mesh is this share of the restored pixels
FALLBACK_BLUR = (0.07, 0.86, 0.07)  #: it is blurred, since its finest waves are largely noise
FALLBACK_ANISOTROPY = 0.4  #: and it follows edges by only this share
UNSTEERED_TANGLE = 0.15  #: in radians a pixel: where curves turn by this much, edges have no direction to follow
GRID_DISTANCE = 0.03  #: in pixels: a link so near to a border of pixels lies on it


@dataclass(frozen=True, eq=False)
class Symptoms:
    """What speaks against the mesh round each pixel. Errors and slopes are squares, as shares of the roughness."""

    misfit: Floats
    slopes: Floats  #: of the faces, and not as a share
    roughness: Floats
    tangle: Floats  #: as a multiple of its scale
    wide_misfit: Floats
    crowding: Floats  #: 0 unless the picture is worn
    file_misfit: Floats


def weigh(residual: Residual, tangle: Floats | None = None, seen: Picture | None = None) -> tuple[Floats, Picture]:
    """The trust, (height, width) from 0 to 1, and the picture as plain means without its noise.

    `tangle` is from `measure_tangle`, and `seen` is the picture before it was denoised.
    """
    observation, estimate, forward = residual.observation, residual.estimate, residual.observation.forward
    doubt, guesswork = doubts(_symptoms(residual, measure_tangle(estimate) if tangle is None else tangle))
    trust, belief = 1 / (1 + doubt), (1 - observation.faint) / (1 + guesswork)
    if forward.kernel == "box" and not forward.is_noisy and estimate.exact is None:
        return trust, observation.picture

    error = _smooth(residual.error, LOCAL_SIGMA)
    kept = error / (error + NOISE_HALVING * observation.noise**2 + 1e-6)
    if estimate.exact is not None:  # Point samples are no means, so nothing is missing from the mesh there.
        trust[estimate.exact], belief[estimate.exact], kept[estimate.exact] = 1, 1, 0
    source = (residual.means.planes + residual.planes * kept.ravel()).T.reshape(observation.picture.shape)
    if not forward.is_noisy:
        return trust, source
    seen = observation.picture if seen is None else seen
    fallback = separable(seen + FALLBACK_RESTORED * (observation.picture - seen), FALLBACK_BLUR, FALLBACK_BLUR)
    return trust * belief, fallback + belief[..., None] * (source - fallback)


def doubts(symptoms: Symptoms) -> tuple[Floats, Floats]:
    """The doubt from the first three ways of being wrong, and that from the fourth."""
    facets = FACET_WEIGHT * np.maximum(symptoms.slopes - GENTLE_SLOPE, 0) / symptoms.roughness
    doubt = np.maximum((symptoms.misfit / MISFIT_SCALE + facets) ** MISFIT_POWER - WAIVED_DOUBT, 0)
    doubt += symptoms.tangle**TANGLE_POWER * symptoms.wide_misfit**TANGLE_MISFIT_POWER
    crowded = (symptoms.crowding / CROWDING_SCALE) ** CROWDING_POWER
    return doubt, crowded * (symptoms.file_misfit / FILE_MISFIT_SCALE) ** FILE_MISFIT_POWER


def _symptoms(residual: Residual, tangle: Floats) -> Symptoms:
    observation, estimate, means = residual.observation, residual.estimate, residual.means
    forward, shape, excused = observation.forward, residual.error.shape, EXCUSED_NOISE * observation.noise**2
    lengths = np.abs(means.spans) * ~_on_grid(estimate.network)[means.pieces.segment]
    tears = sum_by(means.pieces.pixel, lengths, residual.error.size).reshape(shape)
    slopes = np.minimum((np.abs(estimate.slopes) ** 2).mean(axis=0), STEEP_SLOPE)[means.owners].reshape(shape)
    rough = _smooth(observation.roughness, LOCAL_SIGMA) + LEAST_ROUGHNESS
    wide_error = _smooth(np.maximum(residual.error - excused, 0) + 0.05, WIDE_SIGMA)
    zero = np.zeros(shape, np.float32)
    return Symptoms(
        misfit=np.maximum(_smooth(residual.error, LOCAL_SIGMA) - excused, 0) / rough,
        slopes=_smooth(slopes, LOCAL_SIGMA),
        roughness=rough,
        tangle=tangle * _smooth(tears, NEAR_SIGMA) / (TANGLE_SCALE if forward.kernel == "box" else KERNEL_TANGLE_SCALE),
        wide_misfit=wide_error / (_smooth(observation.roughness, WIDE_SIGMA) + LEAST_ROUGHNESS),
        crowding=_smooth(tears, WIDE_SIGMA) + 0.05 if forward.is_noisy else zero,
        file_misfit=_file_misfit(residual, rough) if forward.is_noisy else zero,
    )


def _file_misfit(residual: Residual, rough: Floats) -> Floats:
    """How far the mesh, put through the history, is from giving back the file."""
    observation, forward, error = residual.observation, residual.observation.forward, residual.error
    if forward.misfit:
        restored = data_term(replace(forward, misfit=None), observation.picture, residual.means)
        error = error + RESTORED_WEIGHT * (restored**2).mean(axis=0).reshape(error.shape) - forward.scatter**2
    if forward.blurs:  # The picture's own roughness is far less than that of its edges.
        rough = _smooth(roughness(residual.means.planes.T.reshape(observation.picture.shape)), LOCAL_SIGMA)
        rough += LEAST_ROUGHNESS
    misfit: Floats = np.maximum(_smooth(error, LOCAL_SIGMA), 0) / rough
    return misfit


def _smooth(raster: Floats, sigma: float) -> Floats:
    return gaussian(raster, sigma, truncate=2.5 if sigma < WIDE_SIGMA else 2)


def measure_tangle(estimate: MeshEstimate) -> Floats:
    """How much the curves turn round each pixel, in radians a pixel. Corners on the grid are certain, and are free."""
    network, (width, height) = estimate.network, estimate.size
    rows, columns = pixels_of(network.points[network.origins[network.bends[:, 0]]], estimate.size)
    angles = np.abs(turns(network)) * ~_on_grid(network)[network.bends // 2].any(axis=1)
    return gaussian(
        sum_by(rows * width + columns, angles, width * height).reshape(height, width), WIDE_SIGMA, truncate=2
    )


def steering_for(tangle: Floats, observation: Observation) -> Floats:
    """How far the enlargement that stands in for the mesh may follow edges, from 0 to 1."""
    steering: Floats = (1 - observation.faint) / (1 + (tangle / UNSTEERED_TANGLE) ** 2)
    return FALLBACK_ANISOTROPY * steering if observation.forward.is_noisy else steering


def _on_grid(network: Network) -> Mask:
    """The links that run along a border of pixels."""
    ends = network.points[network.links] + (0.5 + 0.5j)
    upright, level = (
        np.abs(part - np.rint(part[:, :1])).max(axis=1) < GRID_DISTANCE for part in (ends.real, ends.imag)
    )
    either: Mask = upright | level
    return either
