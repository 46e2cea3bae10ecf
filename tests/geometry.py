"""What must hold of every triangulation and surface, checked without our own predicates, and some to test on."""

import numpy as np

from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import find_wedges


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


def check_surface(surface, folds=False):
    """The faces tile their rectangle, tears are edges, and values differ between neighbours only across tears."""
    faces, wedges = surface.faces, surface.wedges
    areas = doubled_areas(surface.vertices, faces)
    assert folds or (areas > 0).all()
    assert np.isclose(areas.sum(), 2 * np.ptp(surface.vertices, axis=0).prod())
    assert set(faces.ravel().tolist()) == set(range(len(surface.vertices)))
    assert set(wedges.ravel().tolist()) == set(range(len(surface.values)))
    assert len(set(zip(wedges.ravel().tolist(), faces.ravel().tolist(), strict=True))) == len(surface.values)
    assert surface.values.dtype == np.float32

    sides = dict(zip(map(tuple, half_edges(faces).tolist()), half_edges(wedges).tolist(), strict=True))
    assert len(sides) == faces.size
    tears = edge_set(surface.tears)
    assert tears <= edge_set(list(sides))
    for (start, end), ends in sides.items():
        if (end, start) in sides and frozenset((start, end)) not in tears:
            assert sides[end, start] == ends[::-1]


def frame(width, height, rim=0.5):
    """The corners of the picture, or with no rim, of the thesis's domain."""
    right, bottom = width - 1 + rim, height - 1 + rim
    return np.array([[-rim, -rim], [right, -rim], [right, bottom], [-rim, bottom]])


def make_surface(size, points, segments, colour):
    """Triangulate, and give each wedge colour(x, y, inner x, inner y), the last two from within one of its faces."""
    mesh = Triangulation(points, segments)
    wedges, vertices = find_wedges(mesh.faces, mesh.tears)
    inner = np.empty((len(vertices), 2))
    inner[wedges] = mesh.vertices[mesh.faces].mean(axis=1, keepdims=True)
    values = np.asarray(colour(*mesh.vertices[vertices].T, *inner.T), np.float32).reshape(-1, len(vertices)).T
    return Surface(size, mesh.vertices, mesh.faces, wedges, values, mesh.tears)


def tangle(seed, colour=None, size=(12, 9), rim=0.5, step=0.5):
    """A surface with tears that cross, touch and end anywhere, its points `step` apart, by default in any colours."""
    random = np.random.default_rng(seed)
    corners = frame(*size, rim)
    points = np.clip(np.rint(random.uniform(-1, size, (24, 2)) / step) * step, corners[0], corners[2])
    segments = np.concatenate([random.integers(0, 28, (4, 2)), [[0, 1], [1, 2], [2, 3]]])
    colour = colour or (lambda x, *_: random.uniform(0, 255, (3, len(x))))
    return make_surface(size, np.concatenate([points, corners]), segments, colour)


def polygon(corners, size, inside=255, outside=0):
    """A convex polygon of one value on a ground of another. Its corners go round the way that a face's do."""
    corners = np.asarray(corners, float)
    ring = np.column_stack([np.arange(len(corners)), np.roll(np.arange(len(corners)), -1)])

    def colour(_x, _y, x, y):
        sides = [(q[0] - p[0]) * (y - p[1]) > (q[1] - p[1]) * (x - p[0]) for p, q in corners[ring]]
        return np.where(np.all(sides, axis=0), inside, outside)

    return make_surface(size, np.concatenate([corners, frame(*size)]), ring, colour)
