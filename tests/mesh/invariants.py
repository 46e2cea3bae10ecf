"""What must hold of every triangulation and every surface, checked without the package's own predicates."""

import numpy as np


def doubled_areas(vertices, faces):
    a, b, c = (vertices[faces[:, k]] for k in range(3))
    return (b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]


def edge_set(pairs):
    return {frozenset(pair) for pair in np.asarray(pairs).tolist()}


def half_edges(faces):
    return np.stack([faces.ravel(), np.roll(faces, -1, axis=1).ravel()], axis=1)


def check_triangulation(triangulation):
    """The faces tile the rectangle, use every vertex, know their neighbours, and are Delaunay but for the tears."""
    faces, twins, constrained = triangulation.faces, triangulation.twins, triangulation.constrained
    scaled = triangulation.vertices * 4096
    assert (scaled == np.rint(scaled)).all()
    points = scaled.astype(np.int64).astype(object)
    low, high = points.min(axis=0), points.max(axis=0)
    areas = doubled_areas(points, faces)
    assert (areas > 0).all()
    assert areas.sum() == 2 * (high - low).prod()
    assert set(faces.ravel().tolist()) == set(range(len(points)))

    edges = half_edges(faces)
    inner = np.flatnonzero(twins >= 0)
    assert (twins[twins[inner]] == inner).all()
    assert (edges[twins[inner]] == edges[inner, ::-1]).all()
    assert (constrained[twins[inner]] == constrained[inner]).all()
    rim = points[edges[twins < 0]]
    assert ((rim == low).all(axis=1) | (rim == high).all(axis=1)).any(axis=1).all()
    assert edge_set(edges[constrained]) == edge_set(triangulation.tears)
    assert len(edge_set(triangulation.tears)) == len(triangulation.tears) == len(triangulation.tear_segments)

    free = inner[~constrained[inner]]
    apex = np.roll(faces, 1, axis=1).ravel()
    a, b, c = (points[corner] - points[apex[twins[free]]] for corner in (*edges[free].T, apex[free]))
    in_circle = sum(
        (p * p).sum(axis=1) * (q[:, 0] * r[:, 1] - q[:, 1] * r[:, 0]) for p, q, r in ((a, b, c), (b, c, a), (c, a, b))
    )
    assert (in_circle <= 0).all()
