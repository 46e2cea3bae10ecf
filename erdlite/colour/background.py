"""Finding the flat colour that a picture stands on."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Mask, Picture
from erdlite.pixels import has_alpha

LEAST_SHARE = 0.3  #: of the frame that the background must cover; tuned on logos
SAME_COLOUR = 12.0  #: levels; pixels of the frame that differ by less in every channel count as one colour
LEAST_TOLERANCE = 6.0  #: levels; about the least difference that is seen across a border
CANDIDATES = 64  #: resource limit: the number of the frame's pixels that are tried as the background

NO_BACKGROUND = "no one colour runs round this picture, so there is no background to take off"
CLEAR_ALREADY = "the background is transparent already, so there is none to take off"


@dataclass(frozen=True, eq=False)
class Background:
    colour: Floats  #: (channels,)
    tolerance: float  #: levels in any channel by which its own noise may differ from that

    @property
    def is_clear(self) -> bool:
        return has_alpha(self.colour) and bool(self.colour[-1] <= self.tolerance)

    @staticmethod
    def of(colour: Floats, tolerance: float = LEAST_TOLERANCE) -> "Background":
        """One that is nearly transparent becomes exactly so."""
        return Background(colour * (not Background(colour, tolerance).is_clear), tolerance)

    def matches(self, colours: Array) -> Mask:
        """Which of some colours, with their channels on the last axis, are the background's."""
        same: Mask = np.abs(colours - self.colour).max(axis=-1) <= self.tolerance
        return same


def find_background(picture: Picture) -> Background | None:
    """The commonest colour round the frame, if it is common enough."""
    if has_alpha(picture) and np.mean(picture[::3, ::3, -1] < 1) >= LEAST_SHARE:  # even if lines run round it
        return Background.of(np.zeros(picture.shape[2], np.float32))
    frame = np.concatenate([picture[0], picture[-1], picture[:, 0], picture[:, -1]])
    # The corners count for a third: a round logo may fill nearly all of the frame, and leave the background only those.
    corners = picture[[0, 0, -1, -1], [0, -1, 0, -1]]
    weights = np.concatenate([np.full(len(frame), 2 / 3 / len(frame)), np.full(4, 1 / 12)])
    frame = np.concatenate([frame, corners])
    candidates = np.concatenate([corners, frame[:: -(-len(frame) // CANDIDATES)]])
    alike = np.abs(frame - candidates[:, None]).max(axis=2) <= SAME_COLOUR
    shares = alike @ weights
    if shares.max() < LEAST_SHARE:
        return None
    members = frame[alike[shares.argmax()]]
    # The member that is nearest to their median, so that the colour is one that the picture has.
    colour = members[np.abs(members - np.median(members, axis=0)).sum(axis=1).argmin()]
    # For Gaussian noise, four in five samples lie within 1.3 standard deviations, so this is about four of them.
    return Background.of(
        colour, max(LEAST_TOLERANCE, 3 * float(np.quantile(np.abs(members - colour).max(axis=1), 0.8)))
    )


def find_ground(picture: Picture) -> Background:
    """What the lines of a line drawing stand on: the background, unless that is only a line round the frame."""
    background, some = find_background(picture), picture[::3, ::3]
    if background and background.matches(some).mean() >= LEAST_SHARE / 2:
        return background
    return Background.of(np.median(some, axis=(0, 1)))


def why_not_removable(background: Background | None) -> str:
    """A note for the user if there is nothing to take off, and otherwise an empty string."""
    return NO_BACKGROUND if background is None else CLEAR_ALREADY if background.is_clear else ""
