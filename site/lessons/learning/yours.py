"""The package's SRCNN, with the student's `layer` as its first layer."""

import numpy as np

from erdlite.raster.srcnn.enlarging import enlarge_with_margin
from erdlite.raster.srcnn.shipped import load_network
from erdlite.view import View
from figures import Student, load_picture, to_image
from figures.meshes import decibels
from figures.panels import Panel

from .tiny import FACTOR

#: The part of the elephant that is shown. It is small, since the student's code may loop over every pixel.
LEFT, TOP, SIDE = 24, 64, 40


def draw(student: Student) -> Panel:
    network = load_network(FACTOR)
    view = View.scaled((48, 48), FACTOR).crop(LEFT, TOP, SIDE, SIDE)
    blurred = enlarge_with_margin(load_picture("elephant", 48, grey=True), view, network.margin)[..., 0].astype(float)
    # The package subtracts the centre pixel from each window. Changing the filter's centre weight does the same.
    filters, centre = network.first.astype(float), network.first.shape[1] // 2
    filters[:, centre, centre] -= filters.sum(axis=(1, 2))
    features = np.asarray(student.function("layer")(blurred, filters), float)
    mapped = np.maximum(features.transpose(1, 2, 0) @ network.second.T, 0)
    result = blurred[network.margin : -network.margin, network.margin : -network.margin].copy()
    for y, x in np.ndindex(network.third.shape[:2]):
        result += mapped[y : y + SIDE, x : x + SIDE] @ network.third[y, x]
    result = np.nan_to_num(result)[..., None]
    truth = load_picture("elephant", 48 * FACTOR, grey=True)[TOP : TOP + SIDE, LEFT : LEFT + SIDE]
    return Panel((SIDE, SIDE), f"this part of the elephant scores {decibels(result, truth):.1f} dB.", to_image(result))
