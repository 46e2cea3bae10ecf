"""Wedges: the fans of faces into which tears cut the ring round a vertex."""

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.mesh.halfedges import NONE, edge_keys, find_twins, following


def find_wedges(faces: Ints, tears: Ints) -> tuple[Ints, Ints]:
    """The wedge at each corner of each face, (F, 3), and the vertex of each wedge."""
    return label_wedges(faces, find_twins(faces), on_tears(faces, tears))


def on_tears(faces: Ints, tears: Ints) -> Mask:
    """(3F,), whether each half-edge is one of the (T, 2) tears."""
    torn = np.append(np.sort(edge_keys(tears[:, 0], tears[:, 1])), np.iinfo(np.int64).max)
    start, end = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    is_end = np.bincount(tears.ravel().astype(np.intp), minlength=start.max(initial=0) + 1) > 0
    found: Mask = is_end[start] & is_end[end]
    keys = edge_keys(start[found], end[found])
    found[found.nonzero()] = torn[np.searchsorted(torn, keys)] == keys
    return found


def label_wedges(faces: Ints, twins: Ints, constrained: Mask) -> tuple[Ints, Ints]:
    """As `find_wedges`, but quicker, from the `twins` and `constrained` of a triangulation.

    Wedges are numbered in the order of their vertices, so with no tears they are the vertices.
    """
    origin = faces.ravel()
    corners = np.arange(len(origin))
    # A corner has the number of the half-edge that leaves it. If that is a tear or the frame, it is a wedge's first.
    first = constrained | (twins == NONE)
    # A vertex with no such corner is one whole wedge, and any of its corners can stand for it.
    any_corner = np.full(int(origin.max(initial=0)) + 1, NONE, np.intp)
    any_corner[origin] = corners
    any_corner[origin[first]] = NONE
    leader = any_corner[origin]
    # The rest point to the corner before them in the wedge, and then to where that points, doubling the stride.
    seeking = np.flatnonzero(leader == NONE)
    across = twins[seeking]
    leader[seeking] = np.where(first[seeking], seeking, following(across))
    for _ in range(len(origin).bit_length()):
        seeking = seeking[~first[leader[seeking]]]
        leader[seeking] = leader[leader[seeking]]
    leaders = np.flatnonzero(leader == corners)
    leaders = leaders[np.argsort(origin[leaders], kind="stable")]
    number = np.empty(len(origin), np.intp)
    number[leaders] = np.arange(len(leaders))
    return number[leader].reshape(-1, 3), origin[leaders]
