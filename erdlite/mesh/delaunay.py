"""Delaunay triangulation by insertion and flips (Lawson), in rounds that each change many faces at once."""

import itertools
import random

import numpy as np

from erdlite.arrays import Array, Ints
from erdlite.mesh.halfedges import NONE, HalfEdges
from erdlite.mesh.predicates import cross, prefers_other_diagonal

#: Rounds of flips between two rounds of insertion. The last few flips of a round cost as much as the first
#: thousand, so they wait and share the next round's.
FLIP_ROUNDS = 3


def legalise(mesh: HalfEdges, edges: Ints, rounds: int | None = None) -> Ints:
    """Flip these edges, and those that their flips disturb, until all are Delaunay or the rounds are spent.

    Returns the edges that are still to be checked.
    """
    for _ in itertools.islice(itertools.count(), rounds):
        ab = mesh.distinct(edges)
        ba = mesh.twin[ab]
        ends = np.concatenate([ab, ba])
        corners = mesh.points[mesh.origin[np.concatenate([ends, mesh.next[mesh.next[ends]]])]]
        wrong = prefers_other_diagonal(*corners.reshape(4, -1))
        ab, ba = ab[wrong], ba[wrong]
        if not len(ab):
            return ab
        chosen = mesh.independent(ab, ba)
        edges = np.concatenate([mesh.flip(ab[chosen]), ab[~chosen]])
    return edges


def locate(mesh: HalfEdges, points: Array, faces: Ints) -> Ints:
    """Walk from each of `faces` to a face that holds its point, by crossing any edge that has the point beyond it."""
    found = np.empty(len(points), np.intp)
    walking = np.arange(len(points))
    # Always trying the edges in one order could lead round in a circle where the faces are not Delaunay.
    dice = random.Random(0)
    orders = np.array([[0, 1, 2, 0], [1, 2, 0, 1], [2, 0, 1, 2]])[..., None]
    while len(walking):
        found[walking] = faces
        edges = 3 * faces + orders[dice.randrange(3)]
        corners = mesh.points[mesh.origin[edges]] - points
        beyond = cross(corners[:3], corners[1:]) < 0
        onward = (beyond[0] | beyond[1] | beyond[2]).nonzero()[0]
        exits = np.where(beyond[0], edges[0], np.where(beyond[1], edges[1], edges[2]))
        walking, points, faces = walking[onward], points[onward], mesh.twin[exits[onward]] // 3
    return found


def insert_points(mesh: HalfEdges, points: Array, near: Ints) -> Ints:
    """Add points inside the frame, each from a face `near` it. Returns their vertices, old or new."""
    first, copy_of = distinct_points(points)
    points = points[first]
    faces = locate(mesh, points, near[first])
    corners = mesh.faces[faces]
    vertices: Ints = np.where(mesh.points[corners] == points[:, None], corners, NONE).max(axis=1)
    new = vertices == NONE
    vertices[new] = mesh.add_points(points[new])
    _insert_all(mesh, vertices[new], faces[new], np.empty(0, np.intp))
    return vertices[copy_of]


def insert_first_vertices(mesh: HalfEdges, vertices: Ints) -> None:
    """Fill a bare frame, from coarse to fine.

    Along a curve that visits every vertex, take every 2ⁿth, then those halfway between, and so on. Each round
    then has about one vertex for a face, and each vertex has a neighbour in place to start its walk from.
    """
    vertices = vertices[np.argsort(_z_order(mesh.points)[vertices], kind="stable")]
    home = np.zeros(len(mesh.points), np.intp)
    waiting: Ints = np.empty(0, np.intp)
    faces = unchecked = waiting
    for level in reversed(range(len(vertices).bit_length())):
        places = np.arange((1 << level) - 1, len(vertices), 2 << level)
        home[waiting] = faces
        home[mesh.faces] = np.arange(mesh.count)[:, None]
        before, after = places - (1 << level), places + (1 << level)
        beside = np.where([before >= 0, after < len(vertices)], [before, after], [after, before])
        beside = vertices.take(beside, mode="clip")
        gaps = np.abs(mesh.points[beside] - mesh.points[vertices[places]])
        neighbours = np.where(gaps[0] <= gaps[1], beside[0], beside[1])
        waiting, faces = np.append(waiting, vertices[places]), np.append(faces, home[neighbours])
        waiting, faces, unchecked = _insert_some(mesh, waiting, faces, unchecked)
    _insert_all(mesh, waiting, faces, unchecked)


def insert_missing_vertices(mesh: HalfEdges) -> None:
    """Make any triangulation of some of the points into the Delaunay triangulation of them all."""
    home = np.full(len(mesh.points), NONE, np.intp)
    home[mesh.faces] = np.arange(mesh.count)[:, None]
    # Each starts its walk from the nearer of the two vertices that come before and after it along a Z curve.
    order = np.argsort(_z_order(mesh.points))
    is_missing = home[order] == NONE
    missing, present = order[is_missing], order[~is_missing]
    beside = present.take(np.cumsum(~is_missing)[is_missing] - [[1], [0]], mode="clip")
    gaps = np.abs(mesh.points[beside] - mesh.points[missing])
    _insert_all(mesh, missing, home[np.where(gaps[0] <= gaps[1], *beside)], np.arange(3 * mesh.count))


def faces_near(mesh: HalfEdges, points: Array) -> Ints:
    """A face close to each point, to start a walk from."""
    keys = _z_order(np.concatenate([mesh.points, points]))
    known, wanted = keys[: len(mesh.points)], keys[len(mesh.points) :]
    order = np.argsort(known, kind="stable")
    home = np.empty(len(known), np.intp)
    home[mesh.faces] = np.arange(mesh.count)[:, None]
    return home[order[np.searchsorted(known[order], wanted, "right") - 1]]


def distinct_points(points: Array) -> tuple[Ints, Ints]:
    """Where each distinct point first comes, in order, and which of those each point is."""
    order = np.argsort(points, kind="stable")
    ordered = points[order]
    starts = np.ones(len(points), bool)
    starts[1:] = ordered[1:] != ordered[:-1]
    earliest = np.empty(len(points), np.intp)
    earliest[order] = order[starts][np.cumsum(starts) - 1]
    is_first = earliest == np.arange(len(points))
    return np.flatnonzero(is_first), (np.cumsum(is_first) - 1)[earliest]


def _insert_all(mesh: HalfEdges, vertices: Ints, faces: Ints, unchecked: Ints) -> None:
    while len(vertices):
        vertices, faces, unchecked = _insert_some(mesh, vertices, faces, unchecked)
    legalise(mesh, unchecked)


def _insert_some(mesh: HalfEdges, vertices: Ints, near: Ints, unchecked: Ints) -> tuple[Ints, Ints, Ints]:
    """Insert at most one vertex in each face. Returns those left, a face near each, and the edges to check."""
    points = mesh.points[vertices]
    faces = locate(mesh, points, near)
    corners = mesh.points[mesh.origin[3 * faces + np.array([[0], [1], [2], [0]])]] - points
    touches = cross(corners[:3], corners[1:]) == 0
    on_edge = touches[0] | touches[1] | touches[2]
    edges = 3 * faces + touches[1] + 2 * touches[2]
    twins = mesh.twin[edges]
    chosen = mesh.independent(edges, np.where(on_edge & (twins != NONE), twins, edges))
    inside, on_edge = chosen & ~on_edge, chosen & on_edge
    disturbed = [unchecked, mesh.split_faces(faces[inside], vertices[inside])]
    if on_edge.any():
        disturbed.append(mesh.split_edges(edges[on_edge], vertices[on_edge]))
    unchecked = legalise(mesh, np.concatenate(disturbed), None if mesh.watch else FLIP_ROUNDS)
    return vertices[~chosen], faces[~chosen], unchecked


def _z_order(points: Array) -> Ints:
    """Interleave the bits of x and y, so that points with close keys are mostly close."""
    places = np.stack([points.real - points.real.min(), points.imag - points.imag.min()])
    bits = (places * ((2**31 - 1) / places.max())).astype(np.int64)
    for shift, mask in ((16, 0x0000FFFF0000FFFF), (8, 0x00FF00FF00FF00FF), (4, 0x0F0F0F0F0F0F0F0F)):
        bits = (bits | bits << shift) & mask
    for shift, mask in ((2, 0x3333333333333333), (1, 0x5555555555555555)):
        bits = (bits | bits << shift) & mask
    keys: Ints = bits[0] | bits[1] << 1
    return keys
