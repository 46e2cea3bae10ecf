"""The picture to be fitted, with what is known about how far its pixels can be believed."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, extreme, gaussian, separable
from erdlite.fit.plane import Points, sample
from erdlite.restore.evidence.texture import line_contrast, measure_texture, roughness
from erdlite.restore.forward_model import ForwardModel

NEAR = 3  #: how far "nearby" reaches, in pixels
MOST_STRENGTHENING = 4.0  #: derived: a line a quarter of a pixel wide is four times as strong as its pixels show
# The rest were tuned on logos, lettering and plots, clean and as JPEG.
LEAST_ERROR = 2.0  #: in levels: what straight links may leave unexplained even in a clean drawing
PHOTO_TEXTURE = 0.6  #: in levels: the least texture that a photo is credited with, however smooth it looks
NOISE_AT_EDGES = 3.5  #: the noise on an edge is this many times what was measured beside it
MOST_NOISE_SHARE = 0.12  #: but at most this share of the contrast nearby
NOISY_CONTRAST = 60.0  #: in levels: compression adds its full noise round edges as strong as this
STAIR_NOISE_SHARE = 0.05  #: the noise of a drawing without smoothing, as a share of the contrast nearby
FAINT_CONTRAST = 34.0  #: in levels, times 1 + the noise: a line of less contrast may be the codec's own ripple
SOFTENING = {"bicubic": 0.08, "Lanczos": 0.14}  #: the side taps of a blur that about cancels each kernel's ripples
RIPPLE_SHARE = 0.05  #: of the contrast: what is left of a ripple after that


@dataclass(frozen=True, eq=False)
class Observation:
    """Rasters are (height, width), in levels."""

    picture: Picture
    forward: ForwardModel
    roughness: Floats  #: squared
    texture: Floats  #: what no mesh should try to follow, but the result should keep
    noise: Floats  #: what the result should lose
    contrast: Floats  #: the range of the pixels nearby
    faint: Floats  #: from 0 to 1: where there are thin lines that are hardly stronger than the noise
    lowest: Picture  #: the least and the greatest that the scene can be nearby
    highest: Picture

    camera = degradation = property(attrgetter("forward"))  # names that released lessons show
    is_photo = property(attrgetter("forward.photo"))

    @staticmethod
    def of(picture: Picture, forward: ForwardModel) -> "Observation":
        low, high = (extreme(picture, NEAR, pick) for pick in (np.minimum, np.maximum))
        contrast, squares = np.sqrt(channel_mean((high - low) ** 2)), roughness(picture)
        texture, faint = np.maximum(measure_texture(squares), PHOTO_TEXTURE * forward.photo), np.zeros_like(contrast)
        if forward.jagged:  # Point samples hold the scene's true colours.
            return Observation(
                picture, forward, squares, texture, STAIR_NOISE_SHARE * contrast, contrast, faint, low, high
            )
        noise = np.minimum(NOISE_AT_EDGES * forward.noise, MOST_NOISE_SHARE * contrast) / (1 + (texture / 0.3) ** 2)
        noise *= np.minimum(extreme(contrast, NEAR + 1, np.maximum) / NOISY_CONTRAST, 1)
        # A thin line is paler in its pixels than it really is, but a plateau is just as it seems. So the scene may
        # pass the brightest pixel nearby only as far as that pixel stands over the brightest plateau.
        floor, ceiling = _plateau_range(picture)
        depth, height = np.maximum(floor - low, 0), np.maximum(high - ceiling, 0)
        if forward.noise:
            thinness = np.sqrt(channel_mean((depth + height) ** 2)) / (contrast + 6 * forward.noise)
            faint = (
                min(2 * forward.noise, 1)
                * np.clip(3 * thinness - 0.8, 0, 1)
                / (1 + (line_contrast(squares) / (FAINT_CONTRAST * (1 + forward.noise))) ** 8)
            )
        slack = MOST_STRENGTHENING * (1 - faint[..., None]) ** 2
        lowest, highest = np.maximum(low - slack * depth - 1, 0), np.minimum(high + slack * height + 1, 255)
        faint = gaussian(faint, 1, truncate=2) if forward.noise else faint
        return Observation(picture, forward, squares, texture, noise, contrast, faint, lowest, highest)

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    @cached_property
    def grain(self) -> Floats:
        """The size of the changes that are no edges."""
        return self.texture if self.forward.jagged else np.maximum(self.texture, self.noise)

    @cached_property
    def without_ripples(self) -> Picture:
        """The picture without the ripples that its kernel leaves beside edges, at the price of a slight blur."""
        if not self.forward.rings:
            return self.picture
        tap = SOFTENING[self.forward.kernel]
        picture = separable(self.picture, (tap, 1 - 2 * tap, tap), (tap, 1 - 2 * tap, tap))
        ripple = RIPPLE_SHARE * (extreme(picture, 2, np.maximum) - extreme(picture, 2, np.minimum))
        floor, ceiling = _plateau_range(picture)
        picture = np.where(picture - ceiling < ripple, np.minimum(picture, ceiling), picture)
        return np.where(floor - picture < ripple, np.maximum(picture, floor), picture)

    @cached_property
    def variance(self) -> Floats:
        """How far a pixel may be from the mesh's mean without the mesh being wrong, squared."""
        return LEAST_ERROR**2 + (2 * self.texture) ** 2 + (3 * self.noise) ** 2

    def limits_at(self, points: Points) -> tuple[Floats, Floats]:
        """The least and the greatest values that the scene can have at some points, each (channels, points)."""
        return sample(self.lowest, points).T, sample(self.highest, points).T


def _plateau_range(picture: Picture) -> tuple[Picture, Picture]:
    """The darkest and the lightest colour nearby that fills 3×3 pixels: a closing and an opening."""
    floor = extreme(extreme(picture, 1, np.maximum), NEAR + 1, np.minimum)
    return floor, extreme(extreme(picture, 1, np.minimum), NEAR + 1, np.maximum)
