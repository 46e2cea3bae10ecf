"""Making segments into edges of a triangulation, whether or not they overlap, touch or cross.

A piece is a row (start vertex, end vertex, input segment). Each round follows every piece through the
faces, and either finds that it is an edge, cuts it at a vertex or a crossing, or flips the edges out of its way.
"""

import numpy as np

from erdlite.arrays import Array, Ints, Mask, unroll
from erdlite.mesh.delaunay import insert_points, legalise
from erdlite.mesh.halfedges import NONE, HalfEdges, shuffled_ranks
from erdlite.mesh.predicates import GRID, cross, dot, snap


def insert_segments(mesh: HalfEdges, segments: Ints) -> None:
    """Constrain the (S, 2) segments between vertices, and make the rest Delaunay again."""
    pieces = np.column_stack([segments, np.arange(len(segments))])[~_constrain_existing(mesh, segments)]
    mesh.changed[:] = False
    while len(pieces := pieces[pieces[:, 0] != pieces[:, 1]]):
        pieces = _advance(mesh, pieces)
    legalise(mesh, (3 * np.flatnonzero(mesh.changed)[:, None] + np.arange(3)).ravel())


def _constrain_existing(mesh: HalfEdges, segments: Ints) -> Mask:
    """Short segments are nearly all edges already. Find those, at most one from each vertex, in a single look."""
    leaving, goal = np.full((2, len(mesh.points)), NONE, np.intp)
    leaving[segments[:, 0]], goal[segments[:, 0]] = np.arange(len(segments)), segments[:, 1]
    edges = np.flatnonzero(goal[mesh.faces] == mesh.faces[:, [1, 2, 0]])
    found = leaving[mesh.origin[edges]]
    mesh.constrain(edges, found)
    done = np.zeros(len(segments), bool)
    done[found] = True
    return done


def _advance(mesh: HalfEdges, pieces: Ints) -> Ints:
    """Do one round, and return the pieces that are left."""
    edges, reached = _set_out(mesh, pieces)
    along = reached != NONE
    mesh.constrain(edges[along], pieces[along, 2])
    onward = along & (reached != pieces[:, 1])
    left = [np.column_stack([reached[onward], pieces[onward, 1:]])]
    pieces, edges = pieces[~along], edges[~along]
    if not len(pieces):
        return left[0]

    owners, crossed, reached = _walk(mesh, pieces, edges)
    short = reached != pieces[:, 1]
    left.append(np.column_stack([reached[short], pieces[short, 1:]]))
    pieces[:, 1] = reached

    # Only pieces that have all the faces on their way to themselves act in this round.
    askers = np.concatenate([np.arange(len(pieces)), owners])
    faces = np.concatenate([edges, mesh.twin[crossed]]) // 3
    acting = np.ones(len(pieces), bool)
    acting[askers[~mesh.claim(faces, shuffled_ranks(len(pieces))[askers])]] = False
    left.append(pieces[~acting])

    walls = np.full(len(pieces), NONE, np.intp)
    is_wall = mesh.segment[crossed] != NONE
    walls[owners[is_wall]] = crossed[is_wall]
    blocked, clear = acting & (walls != NONE), acting & (walls == NONE)
    _clear_way(mesh, pieces[owners[clear[owners]]], crossed[clear[owners]], walls)
    if blocked.any():
        left.append(_cut_at_crossings(mesh, pieces[blocked], walls[blocked]))
    return np.concatenate(left)


def _set_out(mesh: HalfEdges, pieces: Ints) -> tuple[Ints, Ints]:
    """Look at the faces round each piece's start.

    Returns an edge that runs along the piece and the vertex at its far end; or else, the first edge that the
    piece crosses and NONE.
    """
    is_start = np.zeros(len(mesh.points), bool)
    is_start[pieces[:, 0]] = True
    spokes = np.flatnonzero(is_start[mesh.faces.ravel()])
    spokes = spokes[np.argsort(mesh.origin[spokes], kind="stable")]
    degrees = np.bincount(mesh.origin[spokes], minlength=len(mesh.points))
    owner, rank = unroll(degrees[pieces[:, 0]])
    ab = spokes[(np.cumsum(degrees) - degrees)[pieces[:, 0]][owner] + rank]
    bc = mesh.next[ab]
    ca = mesh.next[bc]
    b, c = mesh.origin[bc], mesh.origin[ca]
    start = mesh.points[pieces[:, 0]]
    heading, start = (mesh.points[pieces[:, 1]] - start)[owner], start[owner]
    side_b, side_c = cross(heading, mesh.points[b] - start), cross(heading, mesh.points[c] - start)

    facing = np.flatnonzero((side_b <= 0) & (side_c >= 0))
    on_b, on_c = side_b[facing] == 0, side_c[facing] == 0
    edges, reached = np.empty((2, len(pieces)), np.intp)
    found = np.where(on_b, ab[facing], np.where(on_c, ca[facing], bc[facing]))
    edges[owner[facing]] = found
    reached[owner[facing]] = np.where(on_b, b[facing], np.where(on_c, c[facing], NONE))
    return edges, reached


def _walk(mesh: HalfEdges, pieces: Ints, edges: Ints) -> tuple[Ints, Ints, Ints]:
    """Follow each piece from its first crossed edge to the first vertex on it.

    Returns the piece and the half-edge of every crossing, and the vertex that each piece reached.
    """
    start = mesh.points[pieces[:, 0]]
    heading = mesh.points[pieces[:, 1]] - start
    walking, reached = np.arange(len(pieces)), np.empty(len(pieces), np.intp)
    owners, crossed = [], []
    while len(walking):
        owners.append(walking)
        crossed.append(edges)
        right = mesh.next[mesh.twin[edges]]
        left = mesh.next[right]
        reached[walking] = apex = mesh.origin[left]
        side = cross(heading[walking], mesh.points[apex] - start[walking])
        onward = side != 0
        walking, edges = walking[onward], np.where(side > 0, right, left)[onward]
    return np.concatenate(owners), np.concatenate(crossed), reached


def _clear_way(mesh: HalfEdges, pieces: Ints, edges: Ints, follow: Ints) -> None:
    """Flip each of `edges` until it no longer crosses its piece. The half-edges in `follow` are kept up to date."""
    while len(edges):
        twins = mesh.twin[edges]
        ends = np.concatenate([edges, twins])
        corners = mesh.origin[np.concatenate([ends, mesh.next[mesh.next[ends]]])].reshape(4, -1)
        start = mesh.points[pieces[:, 0]]
        points = mesh.points[corners] - start
        sides = cross(mesh.points[pieces[:, 1]] - start, points)
        still_crosses = sides[2] * sides[3] < 0
        useful = np.flatnonzero(_flip_helps(points, sides, still_crosses))
        if not len(useful):
            raise AssertionError("no flip brings a segment nearer")
        chosen = useful[mesh.independent(edges[useful], twins[useful])]
        tracked = np.concatenate([edges, follow])
        mesh.flip(edges[chosen], tracked)
        edges, follow[:] = tracked[: len(edges)], tracked[len(edges) :]
        arrived = chosen[(sides[2, chosen] == 0) & (sides[3, chosen] == 0)]
        mesh.constrain(edges[arrived], pieces[arrived, 2])
        remains = np.ones(len(edges), bool)
        remains[chosen] = still_crosses[chosen]
        pieces, edges = pieces[remains], edges[remains]


def _flip_helps(points: Array, sides: Array, still_crosses: Mask) -> Mask:
    """Whether turning ab to cd is possible and is progress.

    Lift each vertex left of the piece by its distance from it. The lifted faces are lowest when the piece is an
    edge, and until then some flip lowers them, so flips that lower them cannot go on for ever.
    """
    a, b, c, d = points
    # Each corner's share in the point where the diagonals meet is the area of the other three.
    shares = np.stack([cross(b - d, c - d), cross(d - a, c - a), cross(d - a, b - a), cross(b - a, c - a)])
    lifts = shares * np.maximum(sides, 0)
    lowers = lifts[0] + lifts[1] > lifts[2] + lifts[3]
    helps: Mask = (shares[0] > 0) & (shares[1] > 0) & (lowers | ~still_crosses)
    return helps


def _cut_at_crossings(mesh: HalfEdges, pieces: Ints, walls: Ints) -> Ints:
    """Put a vertex where each piece crosses a constrained edge, and return the four pieces that meet there."""
    others = np.column_stack([mesh.origin[walls], mesh.origin[mesh.next[walls]], mesh.segment[walls]])
    places = _meeting_places(*mesh.points[pieces[:, :2].T], *mesh.points[others[:, :2].T])
    mesh.constrain(walls, NONE)
    mesh.changed[walls // 3] = True
    middles = np.tile(insert_points(mesh, places, walls // 3), 2)
    start, end, segment = np.concatenate([pieces, others]).T
    return np.concatenate([np.column_stack([start, middles, segment]), np.column_stack([middles, end, segment])])


def _meeting_places(a: Array, b: Array, c: Array, d: Array) -> Array:
    """Where ab and cd are to meet: at their crossing, or at an end of one that all but touches the other.

    Snapping a crossing to the grid bends both pieces, which can make new crossings. This ends because a piece is
    only ever cut at a point that sees it at an obtuse angle, and so into two shorter ones. If the crossing is no
    such point, one of the four ends is.
    """
    crossings = snap(a + (b - a) * (cross(c - a, d - c) / cross(b - a, d - c)))
    usable = (dot(a - crossings, b - crossings) < 0) & (dot(c - crossings, d - crossings) < 0)
    ends, starts, stops = np.array([[a, b, c, d], [c, c, a, a], [d, d, b, b]])
    gaps = cross(starts - ends, stops - ends) ** 2 / dot(stops - starts, stops - starts)
    gaps[dot(starts - ends, stops - ends) > 0] = np.inf
    nearest = ends[gaps.argmin(axis=0), np.arange(len(a))]
    return np.where(usable & (gaps.min(axis=0) > 1 / GRID**2), crossings, nearest)
