"""The ink prior: where a drawing's parts are too fine to show their colours, each value is one of the two inks."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import pixels_of
from erdlite.fit.structure.inks import Inks

STIFFNESS = 0.25  #: of the spring from a value to its ink, in pixels. Like them it counts less where the fit is poor
GIVE = 30.0  #: it has half of that when it is stretched by so many levels


def pull_to_inks(estimate: MeshEstimate, inks: Inks, weights: Floats) -> tuple[Floats, Floats]:
    """For each wedge, the weight w of the cost w (ink − value)², and the (channels, wedges) of ink − value."""
    pixels = pixels_of(estimate.network.points[estimate.wedge_points], estimate.size)
    to_dark, to_light = inks.dark[pixels].T - estimate.values, inks.light[pixels].T - estimate.values
    offsets = np.where((to_dark**2).sum(axis=0) < (to_light**2).sum(axis=0), to_dark, to_light)
    return STIFFNESS * (inks.known * weights.reshape(inks.known.shape))[pixels] / (
        1 + (offsets**2).mean(axis=0) / GIVE**2
    ), offsets
