"""How far to believe the mesh at each pixel, and what to add so that the result still averages to the input."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import gaussian, separable
from erdlite.fit.grain import roughness
from erdlite.fit.subject import Misfit

SIG = 1.5
K = 1.5
C0 = 0.2
TANGLE = 0.0
TSIG = 1.5
SLOPE0 = 2.0
SLOPE1 = 400.0
G0 = 0.3
GFLOOR = 0.7
EXCUSE = 6.0
SHRINK = 10.0


def weigh(misfit: Misfit) -> tuple[Floats, Floats]:
    """The trust, (height, width), and the picture as plain means without its noise, (height, width, channels)."""
    subject = misfit.subject
    error = gaussian(misfit.error, SIG, truncate=3)
    excused = EXCUSE * subject.noise**2
    busy = 0.12 * gaussian(roughness(subject.picture), SIG, truncate=3) + C0
    slopes = gaussian(_steepness(misfit), TSIG, truncate=3)
    trust = 1 / (1 + (K * np.maximum(error - excused, 0) + TANGLE * np.maximum(slopes - SLOPE0, 0)) / busy)
    trust *= GFLOOR + (1 - GFLOOR) / (1 + subject.texture / G0)
    if subject.camera.kernel == "box" and not subject.camera.blurs_colour and subject.noise.max() < 0.1:
        return trust, subject.picture
    kept = error / (error + SHRINK * subject.noise**2 + 1e-6)
    planes = misfit.means.planes + misfit.residual * kept.ravel()
    return trust, (np.rint(planes * 16) / 16).T.reshape(subject.picture.shape)


def _steepness(misfit: Misfit) -> Floats:
    """The squared slope of the face under each pixel."""
    squares = (np.abs(misfit.draft.slopes) ** 2).mean(axis=0)
    return np.minimum(squares, SLOPE1).astype(np.float32)[misfit.means.owners].reshape(misfit.error.shape)
