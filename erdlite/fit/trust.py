"""How far to believe the mesh at each pixel, and what the result should average to."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import gaussian
from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.solve.residual import Residual

SPREAD = 1.5  #: errors are averaged over about so many pixels
ERROR = 12.0  #: trust is halved when the squared error is the picture's roughness over this
SLOPE = 2.5  #: or when the squared slope of the faces is the roughness over this
GENTLE, STEEP = 2.0, 400.0  #: squared slopes count from the first, and no further than the second
CALM = 1.7  #: added to the roughness, so that rounding does not count against a flat area
IN_TEXTURE = 0.75  #: the most trust in a textured place, where even a good edge is a little soft
EXCUSED = 20.0  #: so many times the square of the degradation's noise is no fault of the mesh
DROPPED = 30.0  #: and a residual of so many times is half dropped


def weigh(residual: Residual) -> tuple[Floats, Picture]:
    """The trust, (height, width), and the picture as plain means without its noise.

    Two things tell against the mesh: a residual, and faces that slope steeply, since those stand where an edge was
    soft or was missed. Both are weighed against the picture's roughness, which is what a smooth enlargement would
    get wrong.
    """
    observation, means = residual.observation, residual.means
    slopes = np.minimum((np.abs(residual.estimate.slopes) ** 2).mean(axis=0), STEEP)[means.owners]
    error, slopes, roughness = (
        gaussian(raster.reshape(residual.error.shape), SPREAD, truncate=3)
        for raster in (residual.error, slopes, observation.roughness)
    )
    faults = ERROR * np.maximum(error - EXCUSED * observation.noise**2, 0) + SLOPE * np.maximum(slopes - GENTLE, 0)
    trust = (IN_TEXTURE + (1 - IN_TEXTURE) / (1 + observation.texture / 0.3)) / (1 + faults / (roughness + CALM))
    if observation.degradation == Degradation():
        return trust, observation.picture
    kept = error / (error + DROPPED * observation.noise**2 + 1e-6)
    planes = means.planes + residual.planes * kept.ravel()
    return trust, planes.T.reshape(observation.picture.shape)
