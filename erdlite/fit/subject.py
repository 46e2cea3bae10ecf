"""The picture to be fitted, with what is known about how far its pixels can be believed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import gaussian
from erdlite.fit.camera import Camera
from erdlite.fit.draft import Draft
from erdlite.fit.grain import channel_mean, measure_grain
from erdlite.fit.means import Means, measure_means
from erdlite.fit.plane import Points, sample
from erdlite.render.bounds import extreme

LEAST_NOISE = 2.0  #: in levels: what a mesh of straight links leaves unexplained even in a clean drawing
GRAIN_NOISE = 2.0
DOUBT = 0.1  #: a pixel counts for less as the squared error round it grows, by this share of that error
ESIG = 1.0
NEAR = 3
SLACK = 4.0
LEEWAY = 1.0
SAT = 0.05
JAG = 0.12
NK = 2.0
NOISE_NOISE = 2.0


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture
    camera: Camera
    texture: Floats  #: (height, width), the picture's own grain, in levels
    noise: Floats  #: (height, width), what the camera added, where that can be told from texture
    contrast: Floats  #: (height, width), the range of the levels nearby
    lowest: Picture  #: the least and the greatest that the scene can be near each pixel
    highest: Picture

    @staticmethod
    def of(picture: Picture, camera: Camera) -> "Subject":
        low, high = (extreme(picture, NEAR, pick) for pick in (np.minimum, np.maximum))
        contrast, texture = np.sqrt(channel_mean((high - low) ** 2)), measure_grain(picture)
        if camera.jagged:
            return Subject(picture, camera, texture, JAG * contrast, contrast, low, high)
        noise = np.minimum(NK * camera.noise, SAT * contrast) / (1 + (float(np.median(texture)) / 0.2) ** 2)
        # A thin line is paler in its pixels than it really is, but a plateau is just as it seems. So the scene may
        # pass the brightest pixel nearby only in proportion to how that stands over the brightest plateau.
        floor, ceiling = (extreme(extreme(picture, 1, inner), NEAR + 1, outer) for inner, outer in ((np.maximum, np.minimum), (np.minimum, np.maximum)))
        lowest = np.maximum(low - SLACK * np.maximum(floor - low, 0) - LEEWAY, 0)
        highest = np.minimum(high + SLACK * np.maximum(high - ceiling, 0) + LEEWAY, 255)
        return Subject(picture, camera, texture, noise, contrast, lowest, highest)

    @cached_property
    def grain(self) -> Floats:
        """The size of the changes that are no edges."""
        return self.texture if self.camera.jagged else np.maximum(self.texture, self.noise)

    def limits_at(self, points: Points) -> tuple[Floats, Floats]:
        """The least and the greatest values that the scene can have at some points, each (channels, points)."""
        return sample(self.lowest, points).T, sample(self.highest, points).T

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]


@dataclass(frozen=True, eq=False)
class Misfit:
    """How a draft differs from the subject."""

    subject: Subject
    draft: Draft
    means: Means
    residual: Floats  #: (channels, pixels): what to add to the means
    error: Floats  #: (height, width), its mean square over the channels
    local: Floats  #: the same, smoothed
    weights: Floats  #: (pixels,), one over the variance of each pixel's error


def compare(draft: Draft, subject: Subject) -> Misfit:
    means = measure_means(draft)
    residual = subject.camera.residual(subject.picture, means)
    error = (residual**2).mean(axis=0).reshape(subject.grain.shape)
    local = gaussian(error, ESIG, truncate=2)
    variance = (
        LEAST_NOISE**2 + (GRAIN_NOISE * subject.texture) ** 2 + (NOISE_NOISE * subject.noise) ** 2 + DOUBT * local
    )
    return Misfit(subject, draft, means, residual, error, local, 1 / variance.ravel())
