"""Canny-Sobel: bilinear doubling that follows diagonal edges, then smooths the pixels beside every edge.

From Chen and Shi, "An Edge Based Adaptive Interpolation Algorithm for Image Scaling".
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.edges.canny import link_edges, otsu_threshold, suppress_non_maxima
from erdlite.edges.gradients import TIE, gradient
from erdlite.edges.neighbours import grow
from erdlite.pixels import has_alpha
from erdlite.raster.doubling import Doubled, Lattice, show_doubling
from erdlite.raster.windows import to_planes
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View

#: The step (x, y) across an edge of each direction: horizontal, vertical, rising at 45° and falling at 135°.
ACROSS = ((0, 1), (1, 0), (1, 1), (1, -1))
COLOURS = ((230, 159, 0), (86, 180, 233), (0, 158, 115), (204, 121, 167))  #: of the directions, when they are shown


@dataclass(frozen=True, eq=False)
class DirectedEdges:
    """A picture with the two things that can only be measured on the whole of it."""

    picture: Picture
    edges: Mask  #: Canny's edge map
    near: Mask  #: the pixels on or beside those edges
    thresholds: Floats  #: (4,), the least strength that counts in each direction

    def directions(self, planes: Floats, window: View) -> Mask:
        """Which pixels of a window on some doubling lie on an edge of each direction: (4, height, width)."""
        factor = round(window.factors[0])
        height, width = self.edges.shape
        rows = np.clip((np.arange(window.height) + window.top + factor // 2) // factor, 0, height - 1)[:, None]
        columns = np.clip((np.arange(window.width) + window.left + factor // 2) // factor, 0, width - 1)
        if factor == 1:
            return find_directions(planes, self.edges[rows, columns], self.thresholds)
        # Canny's hysteresis can reach across the whole picture. Nearness to an edge of the source stands in for it.
        ridges = suppress_non_maxima(gradient(planes.transpose(1, 2, 0))) > 0
        return find_directions(planes, ridges & self.near[rows, columns], self.thresholds / factor)


def find_edges(picture: Picture) -> Steps[DirectedEdges]:
    """Run Canny, and set each direction's threshold from the strengths on its edges."""
    slope = gradient(picture)
    yield Step("Edge map", 0.2)
    ridges = suppress_non_maxima(slope)
    del slope
    yield Step("Edge map", 0.3)
    edges = link_edges(ridges, otsu_threshold(ridges))
    yield Step("Edge map", 0.5, "The marked pixels are edges, where colour changes fast.", lambda: Layers(edges=edges))
    found = DirectedEdges(picture, edges, grow(edges), adaptive_thresholds(to_planes(picture), edges))

    def directions() -> Layers:
        image = np.broadcast_to(160 + picture.mean(axis=2, keepdims=True) / 3, (*edges.shape, 3)).copy()
        for colour, chosen in zip(COLOURS, find_directions(to_planes(picture), edges, found.thresholds), strict=True):
            image[chosen] = colour
        return Layers(image=image)

    caption = (
        "The strong edges are sorted by direction: level (orange), upright (blue), rising (green) and falling (pink)."
    )
    yield Step("Edge directions", 0.7, caption, directions)
    yield from show_doubling(
        enlarge(found, zigzag=False),
        "The gap amid four pixels gets their average. On a slanting edge, only the two along the edge count.",
        "Each remaining gap gets the average of its two neighbours. For a larger size, all this is repeated.",
    )
    return found


def enlarge(found: DirectedEdges, *, zigzag: bool = True) -> Doubled:
    """Make the model, with or without the suppression of zig-zags."""
    return Doubled(
        found.picture,
        lambda planes, window: double(planes, found.directions(planes, window)),
        margin=8,
        polish=(lambda planes, window: suppress_zigzag(planes, found.directions(planes, window))) if zigzag else None,
    )


def sobel_strengths(planes: Floats, edges: Mask) -> Floats:
    """The four Sobel masks' responses at each edge pixel, in its strongest channel: (4, edge pixels)."""
    padded = np.pad(planes, ((0, 0), (1, 1), (1, 1)), mode="edge")
    y, x = np.nonzero(edges)
    strengths = []
    for u, v in ACROSS:
        # Each mask has a 2 one step across the edge, a 1 on either side of that, and their negatives opposite.
        ones = [(u - v, v - u), (u + v, v + u)] if u * v == 0 else [(u, 0), (0, v)]
        taps = [(u, v), (u, v), *ones]
        response = np.sum([padded[:, y + 1 + j, x + 1 + i] - padded[:, y + 1 - j, x + 1 - i] for i, j in taps], axis=0)
        strengths.append(np.abs(response).max(axis=0))
    return np.array(strengths)


def adaptive_thresholds(planes: Floats, edges: Mask) -> Floats:
    """For each direction, (μ + σ) / 4 of its mask's responses on the edges."""
    if not edges.any():
        return np.full(4, np.inf)
    strengths = sobel_strengths(planes, edges)
    thresholds: Floats = (strengths.mean(axis=1) + strengths.std(axis=1)) / 4
    return thresholds


def find_directions(planes: Floats, edges: Mask, thresholds: Floats) -> Mask:
    """An edge pixel is horizontal or vertical, and also rising or falling, where the stronger passes its threshold."""
    strengths = sobel_strengths(planes, edges)
    rivals = strengths[[1, 0, 3, 2]]
    directions = np.zeros((4, *edges.shape), bool)
    directions[:, edges] = (strengths > rivals * TIE + 1e-3) & (strengths >= thresholds[:, None])
    return directions


def double(planes: Floats, directions: Mask) -> Floats:
    """Double (channels, height, width) planes. The paper's rule for level and upright edges is bilinear already."""
    lattice = Lattice(planes)
    lattice[1, 0] = (lattice[0, 0] + lattice[2, 0]) / 2
    lattice[0, 1] = (lattice[0, 0] + lattice[0, 2]) / 2
    rising, falling = (lattice[2, 0] + lattice[0, 2]) / 2, (lattice[0, 0] + lattice[2, 2]) / 2
    lattice[1, 1] = np.where(directions[2], rising, np.where(directions[3], falling, (rising + falling) / 2))
    return lattice.weave()


def suppress_zigzag(planes: Floats, directions: Mask) -> Floats:
    """Mix the pixel on each side of an edge with the next one out, the brighter of the two counting for more.

    A pixel that lies beside several edge pixels takes the mean of what they ask for.
    """
    padded = np.pad(planes, ((0, 0), (2, 2), (2, 2)), mode="edge")
    colours = len(planes) - has_alpha(planes.T)
    changes, requests = np.zeros_like(padded), np.zeros_like(padded[0])
    for (u, v), chosen in zip(ACROSS, directions, strict=True):
        y, x = np.add(np.nonzero(chosen), 2)
        for side in (1, -1):
            row, column = y + side * v, x + side * u
            beside, beyond = padded[:, row, column], padded[:, row + side * v, column + side * u]
            near, far = beside[:colours].mean(axis=0), beyond[:colours].mean(axis=0)
            weight = near / (near + far + 1)
            changes[:, row, column] += (1 - weight) * (beyond - beside)
            requests[row, column] += 1
    padded += changes / np.maximum(requests, 1)
    return padded[:, 2:-2, 2:-2]
