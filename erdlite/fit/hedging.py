"""Trusting the mesh less where a worn picture could have been drawn in many ways.

Through noise, a lone edge can still be placed. A crowd of edges that does not quite explain the file is a guess, and
a sharp guess in the wrong place looks worse than a blur.
"""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Picture, sum_by
from erdlite.edges.filters import gaussian, separable
from erdlite.fit.solve.data_term import data_term
from erdlite.fit.solve.residual import Residual
from erdlite.render.fitted import Fitted
from erdlite.restore.noise_estimation import roughness

CROWDED = 0.4  #: pixels of tear in each pixel
POOR = 0.025  #: and a squared error of this share of the roughness. With both, trust is halved
APART = 0.15  #: the weight of the error from the restored pixels, beside that from the file
RESTORED = 0.75  #: what takes the mesh's place is this share of the restored pixels, and the rest the file's own
DULL, STEERED = (0.07, 0.86, 0.07), 0.4  #: it is blurred and steered less, since its finest waves are largely noise


def hedge(fitted: Fitted, residual: Residual, seen: Picture) -> Fitted:
    """`seen` is the picture before it was denoised."""
    observation, means, shape = residual.observation, residual.means, residual.error.shape
    forward, error = observation.forward, residual.error
    if forward.misfit:
        apart = (data_term(replace(forward, misfit=None), observation.picture, means) ** 2).mean(axis=0)
        error = error + APART * apart.reshape(shape) - forward.scatter**2
    tears = sum_by(means.pieces.pixel, abs(means.spans), error.size).reshape(shape)
    crowding = gaussian(tears, 4, truncate=2.5) + 0.05
    error, rough = (
        gaussian(raster, 1.5, truncate=2.5)
        for raster in (error, roughness(fitted.means) if forward.blurs else observation.roughness)
    )
    belief = 1 / (1 + (np.maximum(error, 0) / (rough + 2) / POOR) ** 1.3 * (crowding / CROWDED) ** 3)
    if residual.estimate.exact is not None:
        belief[residual.estimate.exact] = 1
    cautious = separable(seen + RESTORED * (observation.picture - seen), DULL, DULL)
    assert fitted.source is not None
    source = cautious + belief[..., None] * (fitted.source - cautious)
    return replace(fitted, trust=fitted.trust * belief, steering=STEERED * fitted.steering, source=source)
