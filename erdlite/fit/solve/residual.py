"""The data term: the input less what the forward model makes of a mesh, and the weight of each pixel."""

from dataclasses import dataclass
from operator import attrgetter

from erdlite.arrays import Floats
from erdlite.edges.filters import gaussian
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.observation import Observation
from erdlite.fit.solve.data_term import data_term
from erdlite.fit.solve.pixel_means import PixelMeans, measure_means

ROBUSTNESS = 0.05  #: a pixel's variance grows by this share of the squared error round it


@dataclass(frozen=True, eq=False)
class Residual:
    """r = y − A(x), for the observed pixels y, the mesh x and the forward model A."""

    observation: Observation
    estimate: MeshEstimate
    means: PixelMeans
    planes: Floats  #: (channels, pixels): r, which is what to add to the means
    error: Floats  #: (height, width), its mean square over the channels
    local: Floats  #: the same, smoothed
    #: (pixels,) w = 1 / variance, reweighted each round so that outliers do not bend good curves.
    weights: Floats

    # Names that released lessons show.
    subject, draft, residual = (property(attrgetter(name)) for name in ("observation", "estimate", "planes"))


def compare(estimate: MeshEstimate, observation: Observation) -> Residual:
    means = measure_means(estimate)
    planes = data_term(observation.forward, observation.picture, means)
    error = (planes**2).mean(axis=0).reshape(observation.grain.shape)
    local = gaussian(error, 1, truncate=2)
    weights = 1 / (observation.variance + ROBUSTNESS * local).ravel()
    return Residual(observation, estimate, means, planes, error, local, weights)
