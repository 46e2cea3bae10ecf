"""The simplest picture that agrees with a worn file, found on its own grid of pixels before there is a mesh.

It takes turns: a denoiser makes the picture more like a drawing, and the file's `misfit` puts back what the file
insists on. This is the scheme of Venkatakrishnan, Bouman and Wohlberg, *Plug-and-Play Priors for Model Based
Reconstruction*. Arrays are planes, (channels, rows, columns).
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Floats
from erdlite.steps import Step, Steps

#: The data term: what must be added to a guess at the clean pixels, for it to explain the file.
Misfit: TypeAlias = Callable[[Floats], Floats]

ROUNDS = 20
COOLING = 5.0  #: the denoiser is so many times weaker in the last round than in the first
MOMENTUM = 0.5
FLATTEN = 0.67  #: steps smaller than about this share of the noise are flattened


def restore_drawing(
    planes: Floats, misfit: Misfit, noise: float, rounds: int = ROUNDS, cooling: float = COOLING
) -> Steps[Floats]:
    """`noise` is the size of the marks to remove, in levels."""
    guess = last = clean = planes
    for number, strength in enumerate(np.geomspace(noise, noise / cooling, rounds).tolist()):
        ahead = guess + MOMENTUM * (guess - last)
        clean = np.clip(flatten(onto_colour_lines(ahead, strength), FLATTEN * strength), 0, 255)
        guess, last = clean + misfit(clean), guess
        if number % 2:
            yield Step("Restoring", number / rounds)
    return clean


def onto_colour_lines(planes: Floats, noise: float) -> Floats:
    """Make each 3×3 window one colour, or a blend of two.

    The colours of a window lie near a line through their mean m, along their principal axis u. So each colour x
    becomes m + g u uᵀ(x − m), where g is near 0 if the spread along u is only noise, and near 1 if it is an edge.
    That lets sharp luma place blurred chroma. A pixel is in nine windows, and believes the calm ones most. It is a
    relative of He, Sun and Tang's *Guided Image Filtering*.
    """
    mean = box(planes)
    covariance = box(planes[:, None] * planes) - mean[:, None] * mean
    variances = np.einsum("aa...->a...", covariance)
    # Power iteration, from the row of the channel that varies most.
    axis = (covariance * (variances == variances.max(axis=0))).sum(axis=1)
    axis = (covariance * axis).sum(axis=1)
    axis /= np.sqrt((axis * axis).sum(axis=0)) + 1e-6
    spread = ((covariance * axis).sum(axis=1) * axis).sum(axis=0)
    gain = spread**2 / (spread**2 + noise**4)
    weight = 1 / np.sqrt(np.maximum(variances.sum(axis=0) - gain * spread, 0) + noise**2 * (0.03 + 0.55 * gain))
    slope = (weight * gain * axis)[:, None] * axis
    offset = weight * mean - (slope * mean).sum(axis=1)
    blended: Floats = ((box(slope) * planes).sum(axis=1) + box(offset)) / box(weight)
    return blended


def flatten(planes: Floats, step: float) -> Floats:
    """Two Jacobi sweeps on a membrane whose springs give way where the colour changes by more than `step`."""
    across, down = np.diff(planes, axis=2), np.diff(planes, axis=1)
    change = np.zeros(planes.shape[1:], np.float32)
    change[:, :-1] = (across * across).sum(axis=0)
    change[:-1] += (down * down).sum(axis=0)
    springs = 0.5 / (change / step**2 + 0.25)

    def pulled(values: Floats, own: Floats) -> Floats:
        total = own.copy()
        total[..., :-1] += springs[:, :-1] * values[..., 1:]
        total[..., 1:] += springs[:, :-1] * values[..., :-1]
        total[..., :-1, :] += springs[:-1] * values[..., 1:, :]
        total[..., 1:, :] += springs[:-1] * values[..., :-1, :]
        return total

    stiffness = pulled(ones := np.ones_like(springs), ones)
    return pulled(pulled(planes, planes) / stiffness, planes) / stiffness


def box(planes: Floats) -> Floats:
    """The mean of each 3×3 window over the last two axes. Border pixels repeat outwards."""
    rows = planes.copy()
    rows[..., 1:, :] += planes[..., :-1, :]
    rows[..., :-1, :] += planes[..., 1:, :]
    rows[..., 0, :] += planes[..., 0, :]
    rows[..., -1, :] += planes[..., -1, :]
    total = rows.copy()
    total[..., 1:] += rows[..., :-1]
    total[..., :-1] += rows[..., 1:]
    total[..., 0] += rows[..., 0]
    total[..., -1] += rows[..., -1]
    total *= 1 / 9
    return total
