"""How far to believe the mesh at each pixel, and what the result should average to."""

import numpy as np

from erdlite.arrays import Floats, Mask, Picture, sum_by
from erdlite.edges.filters import gaussian
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.plane import pixels_of
from erdlite.fit.solve.priors.curvature import turns
from erdlite.fit.solve.residual import Residual
from erdlite.restore.forward_model import ForwardModel

NEAR, SPREAD, WIDE = 0.8, 1.5, 4.0  #: the distances over which things are averaged, in pixels
ERROR, PHOTO_ERROR = 0.025, 0.007  #: trust is halved when the squared error is this share of the picture's roughness
GENTLE, STEEP = 2.0, 50.0  #: or when the faces' squared slope is the roughness. It counts between these two
TANGLED = 0.075  #: the length of the curves in a pixel, times the radians by which they turn in each pixel nearby
UNSTEERED = 0.15  #: where they turn by so much, edges have no direction to follow
SLIGHT = 0.08  #: so much doubt is waived, since even a little of a smooth enlargement would blur a true edge
CALM = 1.7  #: added to the roughness, so that rounding does not count against a flat area
EXCUSED = 20.0  #: so many times the square of the noise is no fault of the mesh
DROPPED = 30.0  #: and a residual of so many times is half dropped
ON_GRID = 0.03  #: a link so near to a border of pixels lies on it


def weigh(residual: Residual, tangle: Floats | None = None) -> tuple[Floats, Picture]:
    """The trust, (height, width), and the picture as plain means without its noise.

    A mesh can be wrong in three ways. It may miss the pixels, which counts for more where they are smooth, since an
    enlargement with no mesh does well there. It may shade with facets. Or it may fit the pixels with a tangle of
    curves, as in letters too small to read, and then other shapes would fit them too.
    """
    observation, estimate, means = residual.observation, residual.estimate, residual.means
    tangle, shape = measure_tangle(estimate) if tangle is None else tangle, residual.error.shape
    lengths = np.abs(means.spans) * ~_on_grid(estimate.network)[means.pieces.segment]
    crowding = gaussian(sum_by(means.pieces.pixel, lengths, residual.error.size).reshape(shape), NEAR, truncate=2.5)
    slopes = np.minimum((np.abs(estimate.slopes) ** 2).mean(axis=0), STEEP)[means.owners].reshape(shape)
    error, slopes, roughness = (
        gaussian(raster, SPREAD, truncate=2.5) for raster in (residual.error, slopes, observation.roughness + CALM)
    )
    misfit = np.maximum(error - EXCUSED * observation.noise**2, 0) / roughness
    facets = np.maximum(slopes - GENTLE, 0) / roughness
    doubt = np.maximum((misfit / (PHOTO_ERROR if observation.is_photo else ERROR) + facets) ** (2 / 3) - SLIGHT, 0)
    if (ambiguity := (tangle * crowding / TANGLED) ** 4.5).max() > 0.1:
        excess = np.maximum(residual.error - EXCUSED * observation.noise**2, 0) + 0.05
        wide_error, wide_roughness = (gaussian(each, WIDE, truncate=2) for each in (excess, observation.roughness))
        doubt += ambiguity * (wide_error / (wide_roughness + CALM)) ** 0.75
    trust = 1 / (1 + doubt)
    if observation.forward == ForwardModel() and estimate.exact is None:
        return trust, observation.picture
    kept = error / (error + DROPPED * observation.noise**2 + 1e-6)
    if estimate.exact is not None:  # Point samples are no means, so nothing is missing from the mesh there.
        trust[estimate.exact], kept[estimate.exact] = 1, 0
    planes = means.planes + residual.planes * kept.ravel()
    return trust, planes.T.reshape(observation.picture.shape)


def measure_tangle(estimate: MeshEstimate) -> Floats:
    """How much the curves turn round each pixel, in radians a pixel. Corners on the grid are certain, and are free."""
    network, (width, height) = estimate.network, estimate.size
    rows, columns = pixels_of(network.points[network.origins[network.bends[:, 0]]], estimate.size)
    angles = np.abs(turns(network)) * ~_on_grid(network)[network.bends // 2].any(axis=1)
    return gaussian(sum_by(rows * width + columns, angles, width * height).reshape(height, width), WIDE, truncate=2)


def steering_for(tangle: Floats) -> Floats:
    """How far the enlargement that stands in for the mesh may follow edges, from 0 to 1."""
    steering: Floats = 1 / (1 + (tangle / UNSTEERED) ** 2)
    return steering


def _on_grid(network: Network) -> Mask:
    """The links that run along a border of pixels."""
    ends = network.points[network.links] + (0.5 + 0.5j)
    upright, level = (np.abs(part - np.rint(part[:, :1])).max(axis=1) < ON_GRID for part in (ends.real, ends.imag))
    either: Mask = upright | level
    return either
