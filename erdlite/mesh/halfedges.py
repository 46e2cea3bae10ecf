"""Triangles as flat arrays of half-edges, and the three ways to change them, each done to many faces at once.

Half-edge 3f + k runs from corner k of face f to the next corner. Its twin runs the other way in the face next door.
"""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Array, Ints, Mask

NONE = -1  #: the twin of a half-edge on the frame, and the segment of one that is free to flip


def following(edges: Ints) -> Ints:
    """The next half-edge round the same face."""
    return edges + 1 - 3 * ((edges + 1) // 3 - edges // 3)  # dividing by a constant is far quicker than `%`


def find_twins(faces: Ints) -> Ints:
    """The twin of each half-edge of any (F, 3) faces, or NONE."""
    start, end = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    keys = edge_keys(start, end)
    order = np.argsort(keys)
    keys = keys[order]
    paired = np.flatnonzero(keys[1:] == keys[:-1])
    one, other = order[paired], order[paired + 1]
    twins = np.full(len(start), NONE, np.intp)
    twins[one], twins[other] = other, one
    return twins


def edge_keys(start: Ints, end: Ints) -> Ints:
    """One number for each edge, the same in both directions."""
    keys: Ints = np.minimum(start, end).astype(np.int64) << 32 | np.maximum(start, end)
    return keys


def shuffled_ranks(count: int) -> Ints:
    """Distinct numbers in no particular order, so that rivals in a row do not each lose to the next."""
    ranks = np.arange(count, dtype=np.int64) * 0x5BD1E995 & 0x7FFFFFFF
    return (ranks ^ ranks >> 15) * 0x2C1B3C6D & 0x7FFFFFFF


class HalfEdges:
    """The arrays have room to spare. Their last place is never a half-edge, so it is safe to write to NONE."""

    def __init__(self, points: Array, corners: Ints) -> None:
        """Cut the frame into two faces. `corners` go round it; the other `points` are not yet in any face."""
        self.points = points  #: complex
        self.count = 2  #: faces
        self.origin = np.append(corners[[0, 1, 2, 2, 3, 0]], NONE)  #: the vertex that each half-edge leaves
        self.twin = np.array([NONE, NONE, 5, NONE, NONE, 2, NONE], np.intp)
        self.segment = np.full(7, NONE, np.intp)  #: the input segment that each half-edge lies on
        self.changed = np.ones(2, bool)  #: set for each face that is touched
        #: Told of each change, with its vertices. While it is set, changes are made one at a time.
        self.watch: Callable[[str, Ints], object] | None = None
        self._make_room()

    def start_from(self, faces: Ints) -> None:
        """Take other (F, 3) faces that fill the frame."""
        self.count = len(faces)
        self.origin[: faces.size], self.twin[: faces.size] = faces.ravel(), find_twins(faces)

    def add_points(self, points: Array) -> Ints:
        """Number new points, which are not yet in any face."""
        self.points = np.concatenate([self.points, points])
        if 2 * len(self.points) > len(self.changed):
            self._make_room()
        return np.arange(len(self.points) - len(points), len(self.points))

    def _make_room(self) -> None:
        faces = max(2 * len(self.points), 2 * len(self.changed))
        spare = np.full(3 * faces + 1 - len(self.origin), NONE, np.intp)
        self.origin, self.twin, self.segment = (np.append(old, spare) for old in (self.origin, self.twin, self.segment))
        self.changed = np.append(self.changed, np.zeros(faces - len(self.changed), bool))
        self._slot = np.append(np.arange(3 * faces), np.intp(NONE))
        self.next = following(self._slot)
        self._ranks = shuffled_ranks(3 * faces)
        self._claims = np.full(faces, NONE, np.int64)
        self._stamps = np.empty(3 * faces + 1, np.intp)

    @property
    def faces(self) -> Ints:
        faces: Ints = self.origin[: 3 * self.count].reshape(-1, 3)
        return faces

    def distinct(self, edges: Ints) -> Ints:
        """Each of these edges that may be flipped, once."""
        edges = np.minimum(edges, self.twin[edges])
        order = np.arange(len(edges))
        self._stamps[edges] = order
        self._stamps[NONE] = NONE
        wanted: Mask = (self._stamps[edges] == order) & (self.segment[edges] == NONE)
        return edges[wanted]

    def claim(self, faces: Ints, ranks: Ints) -> Mask:
        """Give each face to the highest rank that asks for it, and tell which of the requests were granted."""
        np.maximum.at(self._claims, faces, ranks)
        granted: Mask = self._claims[faces] == ranks
        self._claims[faces] = NONE
        return granted

    def independent(self, first: Ints, second: Ints) -> Mask:
        """Choose among changes that each need the faces of two half-edges, so that no two share a face."""
        count = len(first)
        if self.watch or count == 1:
            return np.equal(np.arange(count), 0)
        ranks = self._ranks[:count] if count <= len(self._ranks) else shuffled_ranks(count)
        granted = self.claim(np.concatenate([first, second]) // 3, np.concatenate([ranks, ranks]))
        chosen: Mask = granted[:count] & granted[count:]
        return chosen

    def flip(self, edges: Ints, follow: Ints | None = None) -> Ints:
        r"""Turn each edge to join the other two corners of its faces.

                c                   c
              /   \               / | \
             a --- b     ->      a  |  b
              \   /               \ | /
                d                   d

        Returns the four outer half-edges of each. The half-edges in `follow` are renumbered in place.
        """
        count = len(edges)
        ab_ba = np.concatenate([edges, self.twin[edges]])
        bc_ad = self.next[ab_ba]
        ca_db = self.next[bc_ad]
        db_ca = np.concatenate([ca_db[count:], ca_db[:count]])
        if follow is not None:
            self._slot[ab_ba], self._slot[db_ca] = ca_db, ab_ba
            follow[:] = self._slot[follow]
            self._slot[ab_ba] = ab_ba
        self._move(db_ca, ab_ba)
        self.twin[ca_db] = db_ca
        self.segment[ca_db] = NONE
        self.changed[ab_ba // 3] = True
        if self.watch and count:
            self.watch("flip", self.origin[np.concatenate([bc_ad[::-1], ca_db])])
        return np.concatenate([ab_ba, bc_ad])

    def split_faces(self, faces: Ints, vertices: Ints) -> Ints:
        """Join each vertex p to the corners of the face abc round it. Returns the three outer half-edges."""
        ab = 3 * faces
        bc, ca = self._new_faces(len(faces)), self._new_faces(len(faces))
        a, c = self.origin[ab], self.origin[ab + 2]
        self._move(np.concatenate([ab + 1, ab + 2]), np.concatenate([bc, ca]))
        outer = np.concatenate([ab, bc, ca])
        self.origin[bc + 1], self.origin[ca + 1] = c, a
        self.origin[outer + 2] = np.concatenate([vertices] * 3)
        self._join(outer + 1, np.concatenate([bc, ca, ab]) + 2)
        self.changed[outer // 3] = True
        if self.watch and len(faces):
            self.watch("insert", vertices)
        return outer

    def split_edges(self, edges: Ints, vertices: Ints) -> Ints:
        """Cut each edge ab at a vertex p, and its faces abc into apc and pbc. Returns the half-edges to check."""
        inner = np.flatnonzero(self.twin[edges] != NONE)
        ap = np.concatenate([edges, self.twin[edges[inner]]])
        p = np.concatenate([vertices, vertices[inner]])
        pc, pb = self.next[ap], self._new_faces(len(ap))
        ca = self.next[pc]
        self._move(pc, pb + 1)
        self.origin[pc], self.origin[pb], self.origin[pb + 2] = p, p, self.origin[ca]
        self._join(pc, pb + 2)
        self.segment[pb], self.twin[pb] = self.segment[ap], NONE
        across = slice(len(edges), None)
        self.twin[ap[inner]], self.twin[pb[across]] = pb[across], ap[inner]
        self.twin[pb[inner]], self.twin[ap[across]] = ap[across], pb[inner]
        self.changed[ap // 3] = self.changed[pb // 3] = True
        if self.watch:
            self.watch("insert", vertices)
        return np.concatenate([ca, pb + 1, ap, pb])

    def constrain(self, edges: Ints, segments: Ints | int) -> None:
        """Tie both halves of each edge to a segment, or free them with NONE."""
        twins = self.twin[edges]
        self.segment[np.maximum(edges, twins)] = segments
        self.segment[np.minimum(edges, twins)] = self.segment[np.maximum(edges, twins)]

    def _new_faces(self, count: int) -> Ints:
        """The first half-edges of so many new faces."""
        self.count += count
        return np.arange(3 * (self.count - count), 3 * self.count, 3)

    def _join(self, one: Ints, other: Ints) -> None:
        self.twin[one], self.twin[other] = other, one
        self.segment[one] = self.segment[other] = NONE

    def _move(self, old: Ints, new: Ints) -> None:
        """Renumber half-edges. A twin may be moving too, so its new number is looked up in `_slot`."""
        self._slot[old] = new
        twins = self._slot[self.twin[old]]
        self._slot[old] = old
        self.origin[new], self.segment[new] = self.origin[old], self.segment[old]
        self.twin[new], self.twin[twins] = twins, new
