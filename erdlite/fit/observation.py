"""The picture to be fitted, with what is known about how far its pixels can be believed."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, extreme
from erdlite.fit.plane import Points, sample
from erdlite.restore.edge_statistics import measure_edges
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.noise_estimation import looks_like_photo, measure_texture, roughness

NEAR = 3  #: how far "nearby" reaches, in pixels
PHOTO_GRAIN = 0.6  #: the least texture that a photo is credited with, in levels, however smooth it looks
NOISE_AT_EDGES = 3.5  #: noise on an edge is so many times what was measured beside it
NOISE_SHARE = 0.12  #: but at most this share of the contrast nearby. Staircases are noise of just that size
NOISY_CONTRAST = 60.0  #: compression adds its noise round edges as strong as this, and less round weaker ones
SLACK = 4.0  #: a line a quarter of a pixel wide is four times as strong as its pixels show
LEAST_ERROR = 2.0  #: in levels: what straight links may leave unexplained even in a clean drawing


@dataclass(frozen=True, eq=False)
class Observation:
    """The rasters are in levels, and have the picture's height and width."""

    picture: Picture
    forward: ForwardModel
    is_photo: bool  #: whether it is mostly textured, so that only its strong edges are worth fitting
    roughness: Floats  #: squared
    texture: Floats  #: the picture's own grain
    noise: Floats  #: what the forward added
    contrast: Floats  #: the range of the pixels nearby
    lowest: Picture  #: the least and the greatest that the scene can be nearby
    highest: Picture

    camera = degradation = property(attrgetter("forward"))  # names that released lessons show

    @staticmethod
    def of(picture: Picture, forward: ForwardModel) -> "Observation":
        low, high = (extreme(picture, NEAR, pick) for pick in (np.minimum, np.maximum))
        contrast, squares = np.sqrt(channel_mean((high - low) ** 2)), roughness(picture)
        texture = measure_texture(squares)
        is_photo = forward.photo or looks_like_photo(squares, texture, compressed=forward.noise > 0)
        texture = np.maximum(texture, PHOTO_GRAIN * is_photo)
        if forward.jagged:  # Point samples hold the scene's true colours.
            return Observation(
                picture, forward, is_photo, squares, texture, NOISE_SHARE * contrast, contrast, low, high
            )
        noise = np.minimum(NOISE_AT_EDGES * forward.noise, NOISE_SHARE * contrast) / (1 + (texture / 0.3) ** 2)
        noise *= np.minimum(extreme(contrast, NEAR + 1, np.maximum) / NOISY_CONTRAST, 1)
        # A thin line is paler in its pixels than it really is, but a plateau is just as it seems. So the scene may
        # pass the brightest pixel nearby only as far as that pixel stands over the brightest plateau.
        floor = extreme(extreme(picture, 1, np.maximum), NEAR + 1, np.minimum)
        ceiling = extreme(extreme(picture, 1, np.minimum), NEAR + 1, np.maximum)
        lowest = np.maximum(low - SLACK * np.maximum(floor - low, 0) - 1, 0)
        highest = np.minimum(high + SLACK * np.maximum(high - ceiling, 0) + 1, 255)
        return Observation(picture, forward, is_photo, squares, texture, noise, contrast, lowest, highest)

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    @cached_property
    def grain(self) -> Floats:
        """The size of the changes that are no edges."""
        return self.texture if self.forward.jagged else np.maximum(self.texture, self.noise)

    @cached_property
    def on_grid(self) -> bool:
        """Whether its level and upright edges were drawn to fall between pixels, as in a screenshot."""
        return measure_edges(self.picture).on_grid > 0.7

    @cached_property
    def variance(self) -> Floats:
        """How far a pixel may be from the mesh's mean without the mesh being wrong, squared."""
        return LEAST_ERROR**2 + (2 * self.texture) ** 2 + (3 * self.noise) ** 2

    def limits_at(self, points: Points) -> tuple[Floats, Floats]:
        """The least and the greatest values that the scene can have at some points, each (channels, points)."""
        return sample(self.lowest, points).T, sample(self.highest, points).T
