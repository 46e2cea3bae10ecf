"""From an edge map to polylines that meet only at their ends (thesis 3.3)."""

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.curves.polylines import Polylines
from erdlite.edges.neighbours import find_neighbours


def link_pixels(edges: Mask) -> Ints:
    """Join each edge pixel to its neighbours. Returns (8, n), as `find_neighbours` does.

    A diagonal link is left out where two straight ones go round the same corner. With it, every stair would be a
    little triangle of junctions, and two links could cross.
    """
    links = find_neighbours(edges)
    straight = links[0::2] >= 0
    links[1::2][straight | np.roll(straight, -1, axis=0)] = -1
    return links


def trace(edges: Mask) -> Polylines:
    """Follow the edge pixels from each end or junction to the next. What is left after that is closed loops.

    >>> [line.tolist() for line in trace(np.eye(3, dtype=bool))]
    [[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]]
    """
    links = link_pixels(edges)
    linked = links >= 0
    plain = linked.sum(axis=0) == 2
    pixel, step = np.nonzero(linked.T)
    setting_out = np.argsort(plain[pixel], kind="stable")  # ends and junctions first
    # A plain pixel has two neighbours, so their sum less the one that we came from is the one to go to.
    both = np.where(linked, links, 0).sum(axis=0).tolist()
    is_plain, unvisited = plain.tolist(), plain.tolist()
    path: list[int] = []
    sizes = []
    for start, here in zip(pixel[setting_out].tolist(), links[step, pixel][setting_out].tolist(), strict=True):
        if not (unvisited[here] if is_plain[here] else start < here and not is_plain[start]):
            continue  # this link has been walked, or will be, from its other end
        begun, previous = len(path), start
        path.append(start)
        unvisited[start] = False
        while unvisited[here]:
            path.append(here)
            unvisited[here] = False
            previous, here = here, both[here] - previous
        path.append(here)
        sizes.append(len(path) - begun)
    places = np.argwhere(edges)[:, ::-1].astype(np.float64)
    return Polylines(places[np.array(path, np.intp)], np.array(sizes, np.intp))


def drop_short(lines: Polylines, shortest: int) -> Polylines:
    """Leave out the polylines of fewer points than `shortest`, but not one that bridges two junctions.

    Without that bridge, the colour on one side of an outline would leak through the gap.
    """
    x, y = lines.points[np.concatenate([lines.first, lines.last])].T
    _, place, meeting = np.unique(x + 1j * y, return_inverse=True, return_counts=True)
    start, end = place.reshape(2, -1)
    bridges = (meeting[start] > 2) & (meeting[end] > 2) & (start != end)
    return lines.with_lines((lines.sizes >= shortest) | bridges)
