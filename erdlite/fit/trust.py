"""How far to believe the mesh at each pixel, and what the result should average to."""

import numpy as np

from erdlite.arrays import Floats, Picture, sum_by
from erdlite.edges.filters import gaussian
from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.solve.residual import Residual

SPREAD = 1.5  #: errors are averaged over about so many pixels
ERROR = 50.0  #: trust is halved when the squared error is the picture's roughness over this
SLOPE = 1.0  #: or when the squared slope of the faces is the roughness over this: shading is better without facets
GENTLE, STEEP = 2.0, 50.0  #: squared slopes count from the first, and no further than the second
CROWDED = 1.2  #: or when the curves have this length for each pixel
CALM = 1.7  #: added to the roughness, so that rounding does not count against a flat area
EXCUSED = 20.0  #: so many times the square of the noise is no fault of the mesh
DROPPED = 30.0  #: and a residual of so many times is half dropped


def weigh(residual: Residual) -> tuple[Floats, Picture]:
    """The trust, (height, width), and the picture as plain means without its noise.

    A mesh can be wrong in two ways. It may miss the pixels, which counts for more where they are smooth, since an
    enlargement with no mesh does well there. Or it may fit them with so many curves that other shapes would fit too.
    """
    observation, means, shape = residual.observation, residual.means, residual.error.shape
    lengths = sum_by(means.pieces.pixel, np.abs(means.spans), residual.error.size).reshape(shape)
    slopes = np.minimum((np.abs(residual.estimate.slopes) ** 2).mean(axis=0), STEEP)[means.owners].reshape(shape)
    error, crowding, slopes, roughness = (
        gaussian(raster, SPREAD, truncate=3) for raster in (residual.error, lengths, slopes, observation.roughness)
    )
    misfit = ERROR * np.maximum(error - EXCUSED * observation.noise**2, 0) / (roughness + CALM)
    misfit += SLOPE * np.maximum(slopes - GENTLE, 0) / (roughness + CALM)
    trust = 1 / (1 + misfit + (crowding / CROWDED) ** 4)
    exact = residual.estimate.exact
    if observation.degradation == Degradation() and exact is None:
        return trust, observation.picture
    kept = error / (error + DROPPED * observation.noise**2 + 1e-6)
    if exact is not None:  # Point samples are no means, so nothing is missing from the mesh there.
        trust[exact], kept[exact] = 1, 0
    planes = means.planes + residual.planes * kept.ravel()
    return trust, planes.T.reshape(observation.picture.shape)
